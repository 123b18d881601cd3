"""The whole model, with every planning rule, as a mixed-integer program.

It is the paper's, with parts folded into the cost of a flow, and two families of rows that cut off
no plan but lift the LP relaxation: Y_ijk ≤ open_j, and Σ n·X_jn ≥ N. One binary for each level
solves several times faster in HiGHS than an integer count of units, or a binary for each step.
"""

import numpy as np

from rlnet.model import Problem
from rlnet.solver.highs.program import Program

TYPICAL_OBJECTIVE = 1e4
"""Objectives are scaled to about this, where HiGHS's absolute tolerances cost no accuracy."""
LARGEST_COEFFICIENT = 1e9
"""Larger ones are lowered to this, which can only relax the program, so its bounds hold."""
LIMIT_SLACK = 1e-8
"""A limit is eased by this share, so that rounding cannot rule out a plan exactly on it."""


def column_count(problem: Problem) -> int:
    return int(np.isfinite(problem.cost).sum() + np.isfinite(problem.installation).sum())


class Formulation:
    """Columns: `shares` Y for each allowed flow, `levels` X for each allowed size, and `opens`.

    Under `single_sourcing` the shares are binary too.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.program = program = Program()
        demands, facilities = problem.cost.shape
        sites = np.arange(facilities)
        # Each share is a flow from `demand` to `facility`; each level is `units` at `site`.
        self.demand, self.facility = np.nonzero(np.isfinite(problem.cost) & (problem.max_units > 0))
        self.site, self.units = np.nonzero(np.isfinite(problem.installation[:, 1:]))
        self.units = self.units + 1
        usable = problem.usable[self.site, self.units]
        self._load = problem.load[self.demand]

        self.shares = program.add_columns(
            "share", problem.cost[self.demand, self.facility], integer=problem.single_sourcing
        )
        self.levels = program.add_columns(
            "units", problem.installation[self.site, self.units], integer=True
        )
        self.opens = program.add_columns(
            "open", np.zeros(facilities), problem.min_units > 0, problem.max_units > 0, integer=True
        )

        one_level = (self.site, self.levels, 1), (sites, self.opens, -1)
        program.add_rows("one_level", facilities, *one_level, lower=0, upper=0)
        room = (self.facility, self.shares, self._load), (self.site, self.levels, -usable)
        program.add_rows("capacity", facilities, *room, upper=0)
        program.add_rows("served", demands, (self.demand, self.shares, 1), lower=1, upper=1)
        flows = np.arange(len(self.shares))
        link = (flows, self.shares, 1), (flows, self.opens[self.facility], -1)
        program.add_rows("only_if_open", len(flows), *link, upper=0)
        program.add_row("units_needed", self.levels, self.units, lower=problem.units_needed)
        program.add_row("max_facilities", self.opens, 1, upper=problem.max_facilities)

        self.cost = program.arrays()["cost"]
        """Of each column; `problem.constant` comes on top."""
        self.tardiness = np.zeros(program.columns)
        self.tardiness[self.shares] = problem.tardiness[self.demand, self.facility]

    def floor(self, objective: np.ndarray) -> float:
        """A value that `cost` or `tardiness` cannot be below."""
        per_unit = (objective[self.levels] / self.units).min(initial=np.inf)
        installed = per_unit * self.problem.units_needed if self.problem.units_needed else 0.0
        return float(self._least(objective).sum() + installed)

    def scale(self, objective: np.ndarray) -> float:
        """What to divide an objective by."""
        positive = objective[objective > 0]
        size = self.floor(objective) or (np.median(positive) if len(positive) else 1.0)
        return float(size / TYPICAL_OBJECTIVE)

    def add_limit(self, program: Program, objective: np.ndarray, limit: float) -> None:
        """Add the row `objective @ x <= limit`, counting only what a plan could avoid.

        Near the least tardy end nearly all tardiness is unavoidable, and would drown the rest.
        """
        least = self._least(objective)
        avoidable = objective.copy()
        avoidable[self.shares] -= least[self.demand]
        room = limit * (1 + LIMIT_SLACK) - least.sum()
        columns = np.flatnonzero(avoidable)
        if room > 0:
            values = np.minimum(avoidable[columns] / room, LARGEST_COEFFICIENT)
            program.add_row("limit", columns, values, upper=1)
        else:
            program.add_row("limit", columns, 1, upper=np.sign(room))

    def exclude(self, program: Program, design: np.ndarray) -> None:
        """Add a row that rules out one design and no other."""
        same = self.levels[self.units == design[self.site]]
        terms = (0, same, 1), (0, self.opens[design == 0], -1)
        program.add_rows("exclusion", 1, *terms, upper=np.count_nonzero(design) - 1)

    def design(self, values: np.ndarray) -> np.ndarray:
        """The design in a solution."""
        units = np.bincount(self.site, self.units * values[self.levels].round(), len(self.opens))
        return units.astype(np.int64)

    def homes(self, values: np.ndarray) -> np.ndarray:
        """Each store's facility in a solution, under `single_sourcing`."""
        return self.facility[values[self.shares] > 0.5]

    def loads(self, values: np.ndarray) -> np.ndarray:
        """The load of a solution's flows at each facility."""
        return np.bincount(self.facility, self._load * values[self.shares], len(self.opens))

    def _least(self, objective: np.ndarray) -> np.ndarray:
        least = np.full(len(self.problem.load), np.inf)
        np.minimum.at(least, self.demand, objective[self.shares])
        return least
