"""Which limits to prove next."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from rlnet.model.plan import proven_gap
from rlnet.solver.auto.tree import Goals
from rlnet.solver.job import Job
from rlnet.solver.kernels.ascent import Dual
from rlnet.solver.rows import SHORT_OF_JUMP, points_of

NEIGHBOURHOOD = 0.008
"""Limits share a tree if their costs are within this share of each other."""
FIRST_BUDGET = 0.15
GROWTH = 3
SAFETY = 0.999
"""Goals lie this little inside the gap wanted, so that rounding cannot put a row outside it."""


class Targets(NamedTuple):
    """The rows of the front, and the limits just short of each, where the plan before it is dearest."""

    limits: np.ndarray
    cost: np.ndarray
    is_row: np.ndarray
    gap: np.ndarray


def targets_of(job: Job) -> Targets:
    tardiness, cost, _ = points_of(job.envelope.pieces)
    corners = np.append(tardiness[1:] * (1 - SHORT_OF_JUMP), job.problem.most_tardiness)
    level = job.envelope.at(corners) >= cost
    wanted = np.column_stack((cost >= 0, level & (corners > tardiness))).ravel()
    limits, cost = np.column_stack((tardiness, corners)).ravel()[wanted], cost.repeat(2)[wanted]
    gap = proven_gap(cost, np.maximum(job.proof.at(limits), 0))
    return Targets(limits, cost, np.flatnonzero(wanted) % 2 == 0, gap)


@dataclass(eq=False)
class Attempt:
    """A try at proving the limits from `low` to `high`."""

    low: float
    high: float
    budget: float
    running: bool = True
    root: Dual | None = None


@dataclass
class Attempts:
    """Each stretch gets a root bound first, and then trees with ever larger budgets."""

    gap: float
    made: list[Attempt] = field(default_factory=list)

    def next(self, targets: Targets, wanted: np.ndarray) -> tuple[Goals, int, Attempt] | None:
        """The goals around the limit that most repays work, and that limit's place among them."""
        limits, cost = targets.limits, targets.cost
        tries, latest = np.zeros(len(limits)), np.full(len(limits), -1)
        free = wanted.copy()
        firsts = np.searchsorted(limits, [attempt.low for attempt in self.made])
        lasts = np.searchsorted(limits, [attempt.high for attempt in self.made], side="right")
        for number, (attempt, first, last) in enumerate(zip(self.made, firsts, lasts, strict=True)):
            tries[first:last], latest[first:last] = attempt.budget or FIRST_BUDGET / GROWTH, number
            if attempt.running:
                free[first:last] = False
        if not free.any():
            return None
        worth = (targets.gap - self.gap / 2) / (tries + FIRST_BUDGET) ** 0.25
        focus = int(np.where(free, worth, -1).argmax())
        if not tries[focus]:
            focus = _middle(
                free & (tries == 0) & (targets.gap >= targets.gap[focus] / 2), focus, cost
            )
        budget = tries[focus] * GROWTH
        (chosen,) = (
            free & (abs(cost - cost[focus]) <= NEIGHBOURHOOD * cost[focus]) & (tries <= budget)
        ).nonzero()
        since = np.append(0, limits)[chosen]
        goals = Goals(limits[chosen], since, cost[chosen], self.gap * SAFETY)
        root = self.made[latest[focus]].root if tries[focus] else None
        attempt = Attempt(limits[chosen[0]], limits[chosen[-1]], budget, root=root)
        self.made.append(attempt)
        return goals, int(np.searchsorted(chosen, focus)), attempt


def _middle(alike: np.ndarray, inside: int, cost: np.ndarray) -> int:
    """The middle, by cost, of the run of true values around an index."""
    breaks = np.flatnonzero(~np.concatenate(([False], alike, [False])))
    after = np.searchsorted(breaks, inside + 1)
    first, last = breaks[after - 1], breaks[after] - 2
    return int(first + abs(cost[first : last + 1] - (cost[first] + cost[last]) / 2).argmin())


def hull_slope(tardiness: np.ndarray, cost: np.ndarray, limit: float) -> float:
    """The price of tardiness on the points' lower convex hull, at a limit."""
    split = max(int(np.searchsorted(tardiness, limit, side="right")), 1)
    if split == len(cost):
        return 0.0
    left, slope = split - 1, 0.0
    for _ in range(8):
        slopes = (cost[left] - cost[split:]) / (tardiness[split:] - tardiness[left])
        right, slope = split + slopes.argmax(), slopes.max()
        before, left = (
            left,
            ((cost[:split] - cost[right]) / (tardiness[right] - tardiness[:split])).argmin(),
        )
        if left == before:
            break
    return float(slope)
