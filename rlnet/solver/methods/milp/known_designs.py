"""The designs whose whole curve is known, which HiGHS need not consider again.

With those excluded, HiGHS's bound B speaks for all other designs, so no plan within the limit costs
less than the lower of B and the front itself. That proves a sloping stretch in one solve, and makes
every solve either find a new design or prove something, so that even a gap of 0 is reached.
"""

from collections.abc import Iterator

import numpy as np

from rlnet.solver.assignment.solver import AssignmentSolver
from rlnet.solver.assignment.tracing import MOST_VERTICES
from rlnet.solver.certify import piecewise
from rlnet.solver.certify.claims import Claim
from rlnet.solver.job import Job

NEAR = 1e-3
"""A design that misses a solve's limits by only this share might slip through its tolerances."""


class KnownDesigns:
    def __init__(self, job: Job) -> None:
        self._job, self._assigner = job, AssignmentSolver(job.problem, job.gap_wanted)
        self._seen: set[bytes] = set()
        self._known: list[tuple[np.ndarray, float, float]] = []
        """Each design with its least tardiness and its least cost."""

    def add(self, design: np.ndarray) -> None:
        """Trace a design, and offer its curve to the front."""
        if design.tobytes() in self._seen:
            return
        self._seen.add(design.tobytes())
        self._job.designs_tried += 1
        if design.any() and (curve := self._assigner.curve(design)):
            self._job.offer([curve])
            if len(curve.cost) < MOST_VERTICES // 2:  # a longer one may have been cut short
                self._known.append((design, curve.tardiness[0], curve.cost[-1]))
        elif not design.any() or self._assigner.overloaded_sites(design) is not None:
            self._known.append((design, 0.0, 0.0))

    def add_trimmed(self, design: np.ndarray) -> None:
        """Add a design without the units that its least tardy plan leaves idle."""
        problem = self._job.problem
        if curve := self._assigner.curve(design):
            loads = problem.load @ curve.flows[0].shares(len(design))
            self.add(problem.units_for(loads).clip(problem.min_units, design))

    def within(self, max_tardiness: float, max_cost: float) -> list[np.ndarray]:
        return [
            design
            for design, tardiness, cost in self._known
            if tardiness * (1 - NEAR) <= max_tardiness and cost * (1 - NEAR) <= max_cost
        ]

    def claims(self, limit: float, others_cost: float) -> Iterator[Claim]:
        """What is proven up to `limit`, once no other design there is below `others_cost`."""
        envelope, limit = self._job.envelope, min(limit, self._job.problem.most_tardiness)
        starts, slopes = envelope.pieces[:, piecewise.START], envelope.pieces[:, piecewise.SLOPE]
        # Each claim ends just short of the next piece, whose exact start is subject to rounding.
        ends = np.append(starts[1:], np.inf)[: len(starts)] / (1 + piecewise.TIE)
        ends = np.minimum(ends, limit * (1 + piecewise.TIE))
        # A traced curve may stand above the true one by the tracer's tolerance.
        trust = 1 - self._assigner.tolerance - piecewise.TIE
        costs, weights = envelope.at(ends) * trust, -slopes * trust
        for start, end, cost, weight in zip(starts, ends, costs, weights, strict=True):
            if start > end:
                continue
            if cost >= others_cost or not weight:
                yield Claim(end, min(cost, others_cost))
            else:
                yield Claim(end, cost, weight, max(start, end - (others_cost - cost) / weight))
