"""The flows of a fixed design, by the dual simplex method."""

from collections.abc import Callable
from dataclasses import dataclass

import highspy
import numpy as np

from rlnet.model import Problem
from rlnet.solver.highs import Program, backend

SLICE_SECONDS = 0.2
"""A long solve pauses this often, to see whether it should stop."""
OPTIONS = {
    "solver": "simplex",
    "simplex_strategy": int(highspy.simplex_constants.kSimplexStrategyDual),
    "presolve": "off",
    "primal_feasibility_tolerance": 1e-9,
    "dual_feasibility_tolerance": 1e-9,
}


class Interrupted(Exception):
    """The time is up, or the planner has pressed Stop."""


@dataclass(frozen=True, eq=False)
class Routing:
    """Y[demand, facility], with its tardiness and the part of its cost that flows decide."""

    shares: np.ndarray
    cost: float
    tardiness: float


class FlowProgram:
    """Minimise one objective under constraints (3) and (4), with a limit on the other.

    Only bounds change from one solve to the next, so the last basis stays dual feasible and the
    method restarts hot from it.
    """

    def __init__(self, problem: Problem, objective: str, should_stop: Callable[[], bool]) -> None:
        self._problem, self._should_stop = problem, should_stop
        self._flows = demand, facility = np.nonzero(np.isfinite(problem.cost))
        self._cost, self._tardiness = problem.cost[self._flows], problem.tardiness[self._flows]
        pair = self._cost, self._tardiness
        minimised, limited = pair if objective == "cost" else pair[::-1]
        self._limit_scale = _typical(limited)

        demands, facilities = problem.cost.shape
        program = Program()
        self._shares = program.add_columns("share", minimised / _typical(minimised))
        work = facility, self._shares, problem.load[demand]
        self._capacity = program.add_rows("capacity", facilities, work)
        program.add_rows("served", demands, (demand, self._shares, 1), lower=1, upper=1)
        self._limit = program.add_row("limit", self._shares, limited / self._limit_scale)
        self._solver = backend.load(program.arrays(), OPTIONS | {"large_matrix_value": np.inf})

    def fix(self, design: np.ndarray) -> None:
        # The load may be above N units by the rounding that N forgives.
        capacity = design * max(1, self._problem.load.sum() / max(design.sum(), 1))
        for row, units in zip(self._capacity, capacity, strict=True):
            self._solver.changeRowBounds(row, -np.inf, units)
        is_open = (design[self._flows[1]] > 0).astype(float)
        self._solver.changeColsBounds(len(is_open), self._shares, np.zeros_like(is_open), is_open)

    def solve(self, limit: float = np.inf) -> Routing | None:
        """The best flows within the limit, if HiGHS finds any."""
        solver = self._solver
        solver.changeRowBounds(self._limit, -np.inf, limit / self._limit_scale)
        while True:
            if self._should_stop():
                raise Interrupted
            # An LP's time limit counts every run of its solver.
            solver.setOptionValue("time_limit", solver.getRunTime() + SLICE_SECONDS)
            solver.run()
            if solver.getModelStatus() != highspy.HighsModelStatus.kTimeLimit:
                break
        if backend.ending(solver) != "optimal":
            return None
        values = np.array(solver.getSolution().col_value)
        shares = np.zeros(self._problem.cost.shape)
        shares[self._flows] = values
        return Routing(shares, float(self._cost @ values), float(self._tardiness @ values))


def _typical(values: np.ndarray) -> float:
    return float(np.median(values[values > 0])) if values.any() else 1.0
