"""A snapshot of the front, for choosing work."""

from functools import cached_property

import numpy as np

from rlnet.solver.assignment.curve import Curve
from rlnet.solver.certify import piecewise
from rlnet.solver.certify.ledger import Segments
from rlnet.solver.compiling import brief
from rlnet.solver.frontier.gaps import gaps_at, segments_of
from rlnet.solver.job import Job


class View:
    """The front's rows as they stood when it was made. Its gaps follow the proof."""

    def __init__(self, job: Job) -> None:
        self._job, self.pieces = job, job.envelope.pieces
        self._curves = dict(job.envelope.curves)
        self.points = job.points()
        self.tardiness, self.cost, _ = self.points
        self._hull = convex_hull(self.tardiness, self.cost)
        self._gaps = (-1, np.empty(0))

    @cached_property
    def segments(self) -> Segments:
        return segments_of(self._job.problem, self.pieces, self.points)

    @cached_property
    def row_segments(self) -> np.ndarray:
        """The index of the segment that ends at each row."""
        return np.searchsorted(self.segments.limits, self.tardiness)

    def gaps(self) -> np.ndarray:
        if self._gaps[0] != (proofs := self._job.proofs):
            self._gaps = proofs, gaps_at(self._job.proof, self.tardiness, self.cost)
        return self._gaps[1]

    def slope(self, limit: float) -> float:
        """How steeply the front's convex hull falls just past a limit."""
        corners, slopes = self._slopes
        return float(slopes[max(int(corners.searchsorted(limit, side="right")) - 1, 0)])

    @cached_property
    def _slopes(self) -> tuple[np.ndarray, np.ndarray]:
        tardiness, cost = self.tardiness[self._hull], self.cost[self._hull]
        return tardiness, np.append(-np.diff(cost) / np.diff(tardiness), 0.0)

    @cached_property
    def needs(self) -> tuple[list[Curve], np.ndarray]:
        """The curve of each stretch, and its need of neighbours: its jumps and its gap."""
        numbers = self.pieces[self.points.piece, piecewise.CURVE].astype(np.int64)
        (firsts,) = np.append(True, numbers[1:] != numbers[:-1]).nonzero()
        jumps = np.append(0, 1 - self.cost[firsts[1:]] / self.cost[firsts[1:] - 1])
        need = jumps + np.append(jumps[1:], 0) + np.maximum.reduceat(self.gaps(), firsts) / 2
        return [self._curves[number] for number in numbers[firsts].tolist()], need


@brief
def convex_hull(tardiness: np.ndarray, cost: np.ndarray) -> np.ndarray:
    """The indexes of the lower hull's corners, by Andrew's monotone chain."""
    hull, count = np.full(len(cost), 0), 0
    for point in range(len(cost)):
        while count > 1:
            a, b = hull[count - 2], hull[count - 1]
            before = (cost[b] - cost[a]) * (tardiness[point] - tardiness[b])
            if before < (cost[point] - cost[b]) * (tardiness[b] - tardiness[a]):
                break
            count -= 1
        hull[count], count = point, count + 1
    return hull[:count]
