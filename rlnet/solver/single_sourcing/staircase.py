"""The front as it stands: separate plans, so a staircase of cost against the tardiness limit."""

from functools import cached_property

import numpy as np

from rlnet.model.flows import Flows
from rlnet.model.plan import proven_gap
from rlnet.solver.certify import piecewise
from rlnet.solver.job import Job


class Staircase:
    """A view that later plans do not change, so that tasks on other threads can read it."""

    def __init__(self, job: Job) -> None:
        self._pieces, self._curves = job.envelope.pieces, dict(job.envelope.curves)
        self.tardiness, self.cost, self._piece = job.points()
        """[row], from the fastest plan to the cheapest."""
        # A large network has far more efficient plans than anyone can tell apart.
        self._resolution = max(min(job.gap_wanted / 20, 1e-8 * job.problem.cost.size), 1e-9)

    def __len__(self) -> int:
        return len(self.cost)

    def plan(self, row: int) -> tuple[np.ndarray, Flows]:
        """A row's units and flows. On a front of split flows, those of the vertex before it."""
        piece = self._pieces[self._piece[row]]
        curve = self._curves[int(piece[piecewise.CURVE])]
        return curve.units, curve.flows[int(piece[piecewise.VERTEX])]

    def row_at(self, limit: float) -> int:
        """The first row that is not within a limit, or else the last."""
        return min(int(self.tardiness.searchsorted(limit)), len(self) - 1)

    @cached_property
    def to_beat(self) -> tuple[np.ndarray, np.ndarray]:
        """The tardiness below which each step lies, and what a new plan there must undercut."""
        below = self.tardiness - piecewise.TIE * (self.tardiness + self.tardiness[-1:])
        return below, np.append(np.inf, self.cost * (1 - self._resolution))

    def gaps(self, job: Job) -> np.ndarray:
        return proven_gap(self.cost, np.maximum(job.proof.at(self.tardiness), 0))

    def slope(self, row: int, reach: int) -> float | None:
        """The cost of less tardiness, between the rows so far on either side; None if just one."""
        left, right = max(row - reach, 0), min(row + reach, len(self) - 1)
        if left >= right:
            return None
        rise = self.cost[left] - self.cost[right]
        return float(rise / (self.tardiness[right] - self.tardiness[left]))
