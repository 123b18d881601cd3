"""The front as it stands: separate plans, so a staircase of cost against the tardiness limit."""

from functools import cached_property

import numpy as np

from rlnet.model.plan import proven_gap
from rlnet.solver.certify import piecewise
from rlnet.solver.frontier.rows import points_of
from rlnet.solver.job import Job

SAME_TARDINESS = 1e-9


class Staircase:
    """A view that later plans do not change, so that tasks on other threads can read it."""

    def __init__(self, job: Job) -> None:
        self.pieces = job.envelope.pieces
        self.tardiness, self.cost, piece = points_of(self.pieces)
        """[row], from the fastest plan to the cheapest."""
        numbers = self.pieces[piece, piecewise.CURVE].astype(int).tolist()
        self.plans = [job.envelope.curves[number] for number in numbers]
        # A large network has far more efficient plans than anyone can tell apart.
        self._resolution = max(min(job.gap_wanted / 20, 1e-8 * job.problem.cost.size), 1e-9)

    def __len__(self) -> int:
        return len(self.cost)

    @cached_property
    def to_beat(self) -> tuple[np.ndarray, np.ndarray]:
        """The tardiness below which each step lies, and what a new plan there must undercut."""
        below = self.tardiness * (1 - SAME_TARDINESS) - SAME_TARDINESS * self.tardiness[-1:]
        return below, np.append(np.inf, self.cost * (1 - self._resolution))

    def gaps(self, job: Job) -> np.ndarray:
        return proven_gap(self.cost, np.maximum(job.proof.at(self.tardiness), 0))

    def slope(self, row: int, reach: int) -> float | None:
        """The cost of less tardiness around a row, from the rows so far on either side."""
        return chord_slope(self.tardiness, self.cost, row, reach)


def chord_slope(tardiness: np.ndarray, cost: np.ndarray, row: int, reach: int) -> float | None:
    left, right = max(row - reach, 0), min(row + reach, len(cost) - 1)
    if left >= right:
        return None
    return float((cost[left] - cost[right]) / (tardiness[right] - tardiness[left]))
