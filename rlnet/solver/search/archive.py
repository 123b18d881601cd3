"""What the search remembers: the designs on the front, and all that it has seen."""

from collections.abc import Callable

import numpy as np

from rlnet.solver.assignment.curve import Curve
from rlnet.solver.certify import piecewise
from rlnet.solver.job import Job
from rlnet.solver.search.exploration import WIDEST_MISS, Explorer, Find
from rlnet.solver.search.view import View

FIRST_MISS, SITE_MOVES_EVERY = 0.003, 3
TASKS_BETWEEN_VIEWS = 6
"""Looking over a long front takes a while, and holds the interpreter's lock."""


class Archive:
    """Takes in each finished task's finds, and says which designs to explore next."""

    def __init__(self, job: Job) -> None:
        self._job = job
        self._finds: dict[Curve, Find] = {}
        self._explored: dict[Curve, int] = {}
        """How often each curve has been explored."""
        self._resting: set[Curve] = set()
        """Curves that are being explored, or have no neighbour left."""
        self._with_sites: dict[bytes, int] = {}
        self._seen: dict[int, int] = {}
        self._taken = 0
        self._view: View | None = None
        self._viewed_after = 0

    @property
    def view(self) -> View:
        """The front, perhaps as it stood a few tasks ago."""
        allowed = min(TASKS_BETWEEN_VIEWS, len(self._job.envelope.pieces) // 200)
        if self._view is None or self._taken > self._viewed_after + allowed:
            self.look_again()
        assert self._view
        return self._view

    def look_again(self) -> bool:
        """Bring the view up to date. True if the front had changed."""
        changed = self._view is None or self._view.pieces is not self._job.envelope.pieces
        if changed:
            self._view, self._viewed_after = View(self._job), self._taken
        return changed

    def seen_so_far(self) -> Callable[[int], bool]:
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

    @property
    def all_explored(self) -> bool:
        """Whether every design in view has been explored, or has left the front since."""
        waiting = set(self.view.needs[0]) - self._explored.keys()
        return waiting.isdisjoint(self._job.envelope.curves.values())

    def to_explore(self, count: int) -> list[tuple[Find, int, float]]:
        """The designs beside the largest jumps and gaps.

        With each come how often it was explored before, and how wide to look among its site moves.
        """
        curves, need = self.view.needs
        showing = set(self._job.envelope.curves.values())
        times = np.array([self._explored.get(curve, 0) for curve in curves])
        chosen = []
        for index in np.argsort(-need / (1 + times) ** 6).tolist():
            if (curve := curves[index]) in showing and curve not in self._resting:
                self._resting.add(curve)
                self._explored[curve] = int(times[index]) + 1
                near_miss = WIDEST_MISS if times[index] else self._first_miss(curve)
                chosen.append((self._find(curve), int(times[index]), near_miss))
                if len(chosen) == count:
                    break
        return chosen

    def _first_miss(self, curve: Curve) -> float:
        """Designs that open the same sites have much the same site moves, so only some try them."""
        sites = (curve.units > 0).tobytes()
        before = self._with_sites[sites] = self._with_sites.get(sites, -1) + 1
        return FIRST_MISS if before % SITE_MOVES_EVERY == 0 else -np.inf
