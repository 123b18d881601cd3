"""What the search remembers: the designs on the front, and all that it has seen."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from rlnet.solver.assignment.curve import Curve
from rlnet.solver.certify import piecewise
from rlnet.solver.certify.ledger import Segments
from rlnet.solver.frontier.gaps import gaps_at, segments_of
from rlnet.solver.frontier.rows import points_of
from rlnet.solver.job import Job
from rlnet.solver.search.exploration import Explorer, Find

TANGENT_STEPS = 8


class View:
    """The front as it stands, for choosing work."""

    def __init__(self, job: Job) -> None:
        self._job, self.pieces = job, job.envelope.pieces
        self.points = points_of(self.pieces)
        self.tardiness, self.cost, _ = self.points

    @cached_property
    def segments(self) -> Segments:
        return segments_of(self._job.problem, self._job.envelope, self.points)

    def gaps(self) -> np.ndarray:
        return gaps_at(self._job.proof, self.tardiness, self.cost)

    def slope(self, limit: float) -> float:
        """The slope of the front's convex hull, by tangents from either side in turn."""
        tardiness, cost = self.tardiness, self.cost
        split = max(int(np.searchsorted(tardiness, limit, side="right")), 1)
        left, slope = split - 1, 0.0
        for _ in range(TANGENT_STEPS if split < len(cost) else 0):
            slopes = (cost[left] - cost[split:]) / (tardiness[split:] - tardiness[left])
            right, slope, before = split + slopes.argmax(), slopes.max(), left
            left = ((cost[:split] - cost[right]) / (tardiness[right] - tardiness[:split])).argmin()
            if left == before:
                break
        return float(slope)


class Archive:
    """Takes in each finished task's finds, and says which designs to explore next."""

    def __init__(self, job: Job) -> None:
        self._job = job
        self._finds: dict[Curve, Find] = {}
        self._explored: dict[Curve, int] = {}
        """How often each curve has been explored."""
        self._resting: set[Curve] = set()
        """Curves that are being explored, or have no neighbour left."""
        self._seen: dict[bytes, int] = {}
        self._taken = 0
        self._view: View | None = None

    @property
    def view(self) -> View:
        if self._view is None or self._view.pieces is not self._job.envelope.pieces:
            self._view = View(self._job)
        return self._view

    def seen_so_far(self) -> Callable[[bytes], bool]:
        """A test that later arrivals do not change, however long the task that holds it runs."""
        seen, taken = self._seen, self._taken
        return lambda key: seen.get(key, taken) < taken

    def take(self, explorer: Explorer) -> None:
        for key in explorer.seen:
            self._seen.setdefault(key, self._taken)
        self._taken += 1
        self._job.designs_tried = len(self._seen)
        self._resting -= {find.curve for find in explorer.unfinished}
        finds = {find.curve: find for find in explorer.finds}
        self._finds |= {curve: finds[curve] for curve in self._job.offer(finds)}
        if len(self._finds) > 1.2 * len(self._job.envelope.curves):
            self._forget_hidden_curves()

    def _forget_hidden_curves(self) -> None:
        showing = set(self._job.envelope.curves.values())
        self._finds = {curve: find for curve, find in self._finds.items() if curve in showing}
        self._explored = {curve: n for curve, n in self._explored.items() if curve in showing}
        self._resting &= showing

    def find_at(self, limit: float) -> Find:
        """The cheapest design within a limit, or the fastest if none meets it."""
        pieces = self._job.envelope.pieces
        index = max(int(np.searchsorted(pieces[:, piecewise.START], limit, side="right")) - 1, 0)
        return self._find(self._job.envelope.curves[int(pieces[index, piecewise.CURVE])])

    def _find(self, curve: Curve) -> Find:
        unknown = np.full(len(curve.units), np.nan)
        return self._finds.get(curve) or Find(curve, unknown, unknown)

    def to_explore(self, count: int) -> list[tuple[Find, int]]:
        """The designs beside the largest jumps and gaps, and how often each was explored before."""
        view, curves = self.view, self._job.envelope.curves
        numbers = view.pieces[view.points.piece, piecewise.CURVE].astype(np.int64)
        (firsts,) = np.append(True, numbers[1:] != numbers[:-1]).nonzero()
        jumps = np.append(0, 1 - view.cost[firsts[1:]] / view.cost[firsts[1:] - 1])
        need = jumps + np.append(jumps[1:], 0) + np.maximum.reduceat(view.gaps(), firsts) / 2
        showing = [curves[number] for number in numbers[firsts].tolist()]
        times = np.array([self._explored.get(curve, 0) for curve in showing])
        chosen = []
        for index in np.argsort(-need / (1 + times) ** 2).tolist():
            if (curve := showing[index]) not in self._resting:
                self._resting.add(curve)
                self._explored[curve] = times[index] + 1
                chosen.append((self._find(curve), int(times[index])))
                if len(chosen) == count:
                    break
        return chosen
