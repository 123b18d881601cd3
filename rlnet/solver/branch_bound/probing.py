"""Probing: finding the units that a facility needs for a tight limit, by trying fewer."""

import numpy as np

from rlnet.solver.assignment.arcs import Assignment
from rlnet.solver.assignment.sensitivity import margins_of
from rlnet.solver.assignment.solver import AssignmentSolver
from rlnet.solver.assignment.transportation import evaluate_designs, figures_of, prices_of
from rlnet.solver.certify.ledger import Leaf, Ledger
from rlnet.solver.certify.lines import LIMIT_MARGIN, CapacityPrices
from rlnet.solver.certify.rates import capacity_of
from rlnet.solver.search.effort import Effort


def probe(ledger: Ledger, leaf: Leaf, assigner: AssignmentSolver, effort: Effort) -> None:
    """Give every facility its most units, then one at a time fewer, and see if the limit holds.

    The ledger gets the prices of each design that is too slow, and checks them.
    """
    rates, most, fewest = assigner.rates, leaf.node.most, leaf.node.fewest.copy()
    segments = ledger.segments.some(leaf.open)
    effort.spend_on_assignment(most, afresh=True, times=2)
    if not (roomy := assigner.assign(most, assigner.most_weight, np.zeros(len(most)))):
        ledger.propagate(leaf)
        return
    # Cost still has a little weight, so a plan could be this much less tardy than the one found.
    doubt = (segments.cost + segments.rise).max() / assigner.most_weight
    limit = segments.limits[-1] * (1 + LIMIT_MARGIN) + doubt
    loads = margins_of(rates, roomy)[1]["load"] - 1e-7
    in_reach = figures_of(rates, roomy)[1] <= limit
    (short,) = ((loads > capacity_of(rates, fewest)) & in_reach).nonzero()
    while len(short) and not effort.halted:
        designs = np.tile(most, (len(short), 1))
        designs[np.arange(len(short)), short] = fewest[short]
        effort.spend_on_assignment(most, afresh=False, times=len(short))
        tardiness = evaluate_designs(rates, roomy, designs)[:, 1]
        short = short[(limit < tardiness) & (tardiness < np.inf)]
        fewest[short] += 1
        short = short[loads[short] > rates.usable[short, fewest[short]]]
    for facility in np.flatnonzero(fewest > leaf.node.fewest).tolist():
        design = most.copy()
        design[facility] = fewest[facility] - 1
        if too_slow := assigner.reassign(roomy, design):
            ledger.probe(leaf, facility, design[facility], _dual(too_slow, len(most)))
    ledger.drop_too_slow(leaf, _dual(roomy, len(most)))
    if len(leaf.open):
        ledger.propagate(leaf)


def _dual(assignment: Assignment, facilities: int) -> CapacityPrices:
    return CapacityPrices(assignment.weight, prices_of(assignment, facilities))
