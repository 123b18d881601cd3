"""Whether any plan exists, and if none does, why not and what would help."""

import time
from collections.abc import Callable

import numpy as np

from rlnet.errors import NoPlanError
from rlnet.model import Problem
from rlnet.solver.feasibility.explanation import explain
from rlnet.solver.feasibility.max_flow import Demands
from rlnet.solver.feasibility.packing import homeless
from rlnet.solver.feasibility.rules import Rules
from rlnet.solver.feasibility.site_choice import Undecided, sites_to_open

__all__ = ["check_feasible"]


def check_feasible(
    problem: Problem, seconds: float = 10.0, should_stop: Callable[[], bool] | None = None
) -> np.ndarray | None:
    """A design that can carry every return: each site that it opens has all the units it may.

    Raises `NoPlanError` if there is none. Only `max_facilities` makes the question hard; if time
    runs out on it, or `should_stop` says so, the answer is None and a plan may yet exist.

    Under `single_sourcing` each store also fits some site. Whether all fit together is a question
    for `packing`.
    """
    deadline = time.monotonic() + seconds

    def seconds_left() -> float:
        return 0.0 if should_stop and should_stop() else deadline - time.monotonic()

    demands = Demands.grouped(problem.load, np.isfinite(problem.cost))
    fewest, most = problem.min_units, problem.max_units
    capacity, count = problem.capacity_of(most), problem.max_facilities
    opened = None
    try:
        if (fewest <= most).all() and not (problem.single_sourcing and homeless(problem).any()):
            opened = sites_to_open(demands, fewest > 0, capacity, count, seconds_left)
    except Undecided:
        return None
    if opened is None:
        raise NoPlanError(explain(Rules.of(problem), seconds_left))
    return np.where(opened, most, 0)
