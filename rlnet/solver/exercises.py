"""Tasks on a small network that between them call every kernel, so that it is compiled or loaded.

Two processes take them from opposite ends. So those at one end share no kernel with the other's,
and small kernels are in the middle, where both may compile the same one.
"""

import threading
from collections.abc import Callable
from functools import cache

import numpy as np

from rlnet.model import Problem
from rlnet.network import generate
from rlnet.solver.assignment.sensitivity import margins_of
from rlnet.solver.assignment.solver import AssignmentSolver
from rlnet.solver.assignment.transportation import prices_of
from rlnet.solver.branch_bound.branching import choose
from rlnet.solver.branch_bound.probing import probe
from rlnet.solver.branch_bound.tasks import start_tree
from rlnet.solver.certify.ledger import Ledger, Segments, bound_all
from rlnet.solver.certify.lines import CapacityPrices, design_line
from rlnet.solver.certify.nodes import root_node
from rlnet.solver.certify.piecewise import NOTHING, lowest
from rlnet.solver.certify.propagation import fix_by_reduced_cost
from rlnet.solver.lagrangian.dual import blank_dual, climb, multipliers_of, rounded_design
from rlnet.solver.lagrangian.volume import Aim
from rlnet.solver.search.designs import rounded, within_rules
from rlnet.solver.search.effort import Effort
from rlnet.solver.search.exploration import Explorer, Find
from rlnet.solver.search.site_moves import site_moves
from rlnet.solver.search.tasks import perturb
from rlnet.solver.search.view import convex_hull

Exercise = Callable[[], None]


@cache
def _problem() -> Problem:
    return Problem.of(generate(stores=6, facilities=4))


def _explorer() -> Explorer:
    problem = _problem()
    effort = Effort(len(problem.load), threading.Event())
    return Explorer(AssignmentSolver(problem), effort, NOTHING, lambda _: False)


@cache
def _first_find() -> tuple[Explorer, Find]:
    explorer = _explorer()
    explorer.consider(np.array([explorer.assigner.rates.units_needed - 4, 4, 0, 0]))
    return explorer, explorer.finds[0]


def _segment_of(find: Find) -> Segments:
    limit = find.curve.tardiness[:1]
    return Segments(limit, limit, find.curve.cost[:1], np.zeros(1))


def _move_units() -> None:
    explorer, find = _first_find()
    explorer.explore(find, 1.0, 4, near_miss=-np.inf)
    if ends := explorer.assigner.ends(find.curve.units, explorer.ends_of(find)):
        prices_of(ends.fastest, explorer.assigner.facilities)
        margins_of(explorer.assigner.rates, ends.fastest)


def _descend() -> None:
    explorer, find = _first_find()
    perturb(explorer, find, 1.0, [])
    explorer.explore(find, 1.0, 4, near_miss=1.0)
    start_tree(explorer, find, 1.0, _segment_of(find), 0, 0.1)


def _probe() -> None:
    explorer, find = _first_find()
    ledger = Ledger(explorer.assigner.rates, _segment_of(find))
    probe(ledger, ledger.root, explorer.assigner, explorer.effort)
    lowest([explorer.envelope] * 2)


def _move_sites() -> None:
    explorer, find = _first_find()
    if ends := explorer.ends_of(find):
        site_moves(explorer.assigner.rates, ends.cheapest)


def _bound() -> None:
    explorer = _explorer()
    rates, one = explorer.assigner.rates, np.ones(1)
    root = root_node(rates)
    dual = climb(
        explorer.assigner, root, blank_dual(rates, 1.0), Aim(1.0, 1.0, 1.0), 1, explorer.effort
    )
    ledger = Ledger(rates, Segments(one, one, one, one))
    ledger.close_reached(ledger.root, one)
    bound_all(rates, multipliers_of(dual), 1.0)
    choose(rates, root, dual)


def _round() -> None:
    rates, one = _explorer().assigner.rates, np.ones(1)
    units = rates.max_units.copy()
    within_rules(rates, units)
    rounded(rates, units * 1.0, units > 0)
    rounded_design(rates, blank_dual(rates, 1.0).facilities)
    fix_by_reduced_cost(np.zeros((2, 2)), 1.0)
    design_line(rates, units, CapacityPrices(1.0, np.zeros(len(units))), 0.0)
    convex_hull(one, one)


def _anneal() -> None:
    from rlnet.solver.single_sourcing.exercises import anneal_once

    anneal_once()


def _prove_whole() -> None:
    from rlnet.solver.single_sourcing.exercises import bound_once

    bound_once()


EXERCISES: tuple[Exercise, ...] = (_move_units, _round, _probe, _descend, _move_sites, _bound)
SINGLE_SOURCING: tuple[Exercise, ...] = (_anneal, _prove_whole)
"""These kernels are compiled only once a network has that rule."""
