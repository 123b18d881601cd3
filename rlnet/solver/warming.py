"""Loading every kernel ahead of a solve, so that compilation never counts against a time limit."""

import threading
from collections.abc import Callable
from functools import cache

import numpy as np

from rlnet.model import Problem
from rlnet.network import generate
from rlnet.solver.assignment.solver import AssignmentSolver
from rlnet.solver.assignment.tracing import vertex_of
from rlnet.solver.assignment.transportation import prices_of
from rlnet.solver.branch_bound.tasks import start_tree
from rlnet.solver.certify.ledger import Segments
from rlnet.solver.certify.piecewise import NOTHING
from rlnet.solver.certify.propagation import fix_by_reduced_cost
from rlnet.solver.compiling import noticing_compilation
from rlnet.solver.search.effort import Effort
from rlnet.solver.search.exploration import Explorer

_lock = threading.Lock()


def load_kernels(on_compile: Callable[[], None] | None) -> None:
    with _lock, noticing_compilation(on_compile or (lambda: None)):
        _exercise_kernels()


@cache
def _exercise_kernels() -> None:
    """One task of each kind on a small network. A test checks that this reaches every kernel."""
    problem = Problem.of(generate(stores=6, facilities=4))
    effort = Effort(len(problem.load), threading.Event())
    explorer = Explorer(AssignmentSolver(problem), effort, NOTHING, lambda _: False)
    explorer.consider(np.array([problem.units_needed - 4, 4, 0, 0]))
    find = explorer.finds[0]
    explorer.explore(find, 1.0, 4)
    limit = find.curve.tardiness[:1]
    start_tree(
        explorer, find, 1.0, Segments(limit, limit, find.curve.cost[:1], np.zeros(1)), 0, 0.1
    )
    if ends := explorer.ends_of(find):
        prices_of(ends.fastest, explorer.assigner.facilities)
        vertex_of(explorer.assigner.rates, ends.fastest)
    fix_by_reduced_cost(np.zeros((2, 2)), 1.0)
