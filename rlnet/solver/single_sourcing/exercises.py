"""Small tasks that between them call every kernel for `single_sourcing`."""

import numpy as np

from rlnet.model import Problem
from rlnet.network import generate
from rlnet.solver.certify.whole.ledger import Ledger
from rlnet.solver.certify.whole.lines import Multipliers
from rlnet.solver.certify.whole.tables import Tables, tables_of
from rlnet.solver.single_sourcing.annealing import Walk, anneal
from rlnet.solver.single_sourcing.ascent import Aim, ascend

STORES, FACILITIES = 6, 4


def anneal_once() -> None:
    home, opened = np.zeros(STORES, np.int16), np.ones(FACILITIES, bool)
    anneal(_tables(), home, opened, Walk(1.0, 0.0, 0.0, 1.0, 1, 0), np.empty(0), np.ones(1))


def bound_once() -> None:
    tables, multipliers = _tables(), Multipliers(np.zeros(STORES), 0.0, 0.0)
    ledger = Ledger(tables, float(tables.tardiness.sum()))
    ascend(tables, ledger.root.node, multipliers, Aim(0.0, 1.0, 1.0, 1))
    ledger.bound(ledger.root, multipliers)
    ledger.claims()


def _tables() -> Tables:
    network = generate(stores=STORES, facilities=FACILITIES)
    return tables_of(Problem.of(network.with_settings(single_sourcing=True)))
