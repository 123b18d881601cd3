"""What to do next: round a split plan, search near a row of the front, or visit a leaf."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from rlnet.solver.assignment.curve import Curve
from rlnet.solver.certify import piecewise
from rlnet.solver.certify.whole.lines import Multipliers
from rlnet.solver.certify.whole.tables import tables_of
from rlnet.solver.frontier.rows import points_of
from rlnet.solver.job import Job
from rlnet.solver.single_sourcing.ascent import Fractional, ascend
from rlnet.solver.single_sourcing.search import Search, Start
from rlnet.solver.single_sourcing.staircase import Staircase, chord_slope
from rlnet.solver.single_sourcing.tree import Tree, Visit

MOST_LANES_FOR_A_TREE, MOST_STORES_FOR_A_TREE = 30_000, 500
"""In larger networks a store is a small part of a site, and the split bound is the better one."""
VISITS_TO_A_SEARCH = 8
VISITS_TO_A_DIVE, SWEEPS_IN_A_DIVE = 4, 30
SHARE_SHAKEN, SHARE_ROUNDED = 0.4, 0.25
SEARCHES_ONCE_PROVEN, VISITS_ONCE_PROVEN = 200, 300
STEEPEST = 1e3


class Task(NamedTuple):
    """`work` runs on any thread. `take` gets its result on the job's own."""

    work: Callable[[], Any]
    take: Callable[[Any], None]


class Schedule:
    """Every choice rests on counts and the seed, so the timing of the threads changes nothing."""

    def __init__(self, job: Job) -> None:
        self._job, self._tables = job, tables_of(job.problem)
        self._search = Search(job.problem, self._tables)
        self._random = np.random.default_rng(job.options.seed)
        self._front = Staircase(job)
        self._rounded: list[Callable[[], Start]] = []
        self._rounded_at = np.empty(0)
        self._designs: set[bytes] = set()
        self.tree: Tree | None = None
        self._searches = self._visits = self._next_claims = 0
        self._proven_after: tuple[int, int] | None = None

    @property
    def wants_tree(self) -> bool:
        lanes, stores = self._tables.cost.size, len(self._tables.load)
        return lanes <= MOST_LANES_FOR_A_TREE and stores <= MOST_STORES_FOR_A_TREE

    def rounding_tasks(self, split: Job, most: int) -> Iterator[Task]:
        """Take the plans of the split front as starts, and round some that are spread along it."""
        pieces, curves = split.envelope.pieces, split.envelope.curves
        tardiness, cost, piece = points_of(pieces)
        sources = pieces[piece][:, [piecewise.CURVE, piecewise.VERTEX]].astype(int).tolist()
        self._rounded, self._rounded_at = [], tardiness
        for row, (number, vertex) in enumerate(sources):
            slope = chord_slope(tardiness, cost, row, 1 + len(cost) // 50) or self._even_slope()
            slope *= STEEPEST if row == 0 else 1 / STEEPEST if row == len(cost) - 1 else 1
            curve = curves[number]
            start = partial(
                self._search.rounded, curve.units, curve.flows[vertex], tardiness[row], slope
            )
            self._rounded.append(start)
        even = np.searchsorted(-cost, -np.linspace(cost[:1], cost[-1:], most))
        for row in np.unique(np.minimum(even, len(cost) - 1)).tolist():
            yield self._improving(self._rounded[row]())

    def plant_tree(self) -> None:
        self.tree = Tree(self._job, self._tables, self._front)

    def next_task(self) -> Task | None:
        """None if there is nothing to do until a task under way has been taken."""
        searches, visits = self._searches, self._visits
        if self._proven_after is None and self._is_proven():
            self._proven_after = searches, visits
        may_search = may_visit = True
        if self._proven_after:
            may_search = searches < SEARCHES_ONCE_PROVEN
            may_visit = visits < 1.5 * self._proven_after[1] + VISITS_ONCE_PROVEN
        if self.tree is None:
            return self.searching_task() if may_search else None
        if may_search and len(self.tree) and searches * VISITS_TO_A_SEARCH < visits:
            return self.searching_task()
        if may_visit and (visit := self.tree.next_visit()):
            self._visits += 1
            dive = self._random.spawn(1)[0] if self._visits % VISITS_TO_A_DIVE == 0 else None
            return Task(
                partial(self._visit, visit, self._front, dive), partial(self._finish, visit)
            )
        return None

    def searching_task(self) -> Task | None:
        """Search near a row, most likely one with a wide gap or beside a high step."""
        front, random = self._front, self._random
        self._searches += 1
        if not len(front):
            if not self._rounded:
                return None
            return self._improving(self._rounded[random.integers(len(self._rounded))]())
        drop = -np.diff(front.cost, append=front.cost[-1]) / max(front.cost[0], 1e-300)
        chances = (front.gaps(self._job) + drop + 1e-6) ** 2
        chances[[0, -1]] += chances.sum() / 50
        row = int(random.choice(len(front), p=chances / chances.sum()))
        reach = int((2 + len(front) / 10) ** random.random())
        slope = front.slope(row, reach) or self._even_slope()
        limit = front.tardiness[row]
        if row == 0 and random.random() < 0.5:
            limit, slope = 0.0, slope * STEEPEST ** random.random()
        elif row == len(front) - 1:
            slope /= STEEPEST ** random.random()
        elif random.random() < 0.5:
            limit = front.tardiness[row + 1] * (1 - 1e-6)

        way = random.random()
        if way < SHARE_ROUNDED and self._rounded:
            near = self._rounded_at.searchsorted(limit) + round(random.normal(0, 2))
            start = self._rounded[np.clip(near, 0, len(self._rounded) - 1)]()
        else:
            plan = front.plans[np.clip(row + round(random.normal(0, reach)), 0, len(front) - 1)]
            start = Start(plan.flows[0].home, plan.units > 0, 0.0, 0.0)
        start = start._replace(limit=limit, slope=slope)
        if way > 1 - SHARE_SHAKEN:
            start = self._search.shaken(start, random) or start
        return self._improving(start)

    def claim(self) -> None:
        if self.tree is not None:
            self.tree.review(self._front)
            self._next_claims = self._visits + 20 + (len(self.tree) + len(self._front)) // 5

    def _is_proven(self) -> bool:
        front = self._front
        return len(front) > 0 and bool((front.gaps(self._job) <= self._job.gap_wanted).all())

    def _even_slope(self) -> float:
        """For a front of one plan: the weight at which its cost and any tardiness count alike."""
        cost = self._front.cost[0] if len(self._front) else 1.0
        return float(cost / (self._job.problem.most_tardiness or 1))

    def _improving(self, start: Start) -> Task:
        work = partial(self._search.improve, start, self._front, self._random.spawn(1)[0])
        return Task(work, self.offer)

    def offer(self, plans: list[Curve]) -> None:
        designs = {plan.units.tobytes() for plan in plans} - self._designs
        self._designs |= designs
        self._job.designs_tried += len(designs)
        if self._job.offer(plans):
            self._front = Staircase(self._job)
            if self.tree is not None:
                self.tree.follow(self._front)

    def _visit(
        self, visit: Visit, front: Staircase, dive: np.random.Generator | None
    ) -> tuple[Multipliers, Fractional, list[Curve]]:
        """Improve a leaf's multipliers, and now and then search from its fractional plan."""
        multipliers, plan, steps = ascend(self._tables, visit.node, visit.start, visit.aim)
        if dive is None or steps < visit.aim.steps:
            return multipliers, plan, []
        opened = plan.sizes[:, 0] < 0.5
        start = Start(plan.shares.argmax(axis=0), opened, visit.aim.limit, multipliers.weight)
        near = self._search.within(start, opened)
        return (
            multipliers,
            plan,
            self._search.improve(near, front, dive, SWEEPS_IN_A_DIVE) if near else [],
        )

    def _finish(self, visit: Visit, result: tuple[Multipliers, Fractional, list[Curve]]) -> None:
        assert self.tree is not None
        multipliers, plan, found = result
        self.offer(found)
        if (home := self.tree.finish(visit, multipliers, plan)) is not None:
            only = Curve.whole(self._job.problem, home)
            self.offer([only] if np.isfinite(only.cost[0]) else [])
        if self._visits >= self._next_claims:
            self.claim()
