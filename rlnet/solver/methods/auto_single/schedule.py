"""What to do next: round a split plan, search near a row of the front, or visit a leaf."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from rlnet.solver.assignment.curve import Curve
from rlnet.solver.certify.whole.lines import Multipliers
from rlnet.solver.certify.whole.tables import tables_of
from rlnet.solver.job import Job
from rlnet.solver.methods.threads import Task
from rlnet.solver.single_sourcing.ascent import Fractional, ascend
from rlnet.solver.single_sourcing.search import Search, Start, within
from rlnet.solver.single_sourcing.staircase import Staircase
from rlnet.solver.single_sourcing.starts import Starts
from rlnet.solver.single_sourcing.tree import Tree, Visit

MOST_LANES_FOR_A_TREE, MOST_STORES_FOR_A_TREE = 30_000, 500
"""In larger networks a store is a small part of a site, and the split bound is the better one."""
VISITS_TO_A_SEARCH = 8
VISITS_TO_A_DIVE, SWEEPS_IN_A_DIVE = 4, 30
"""A dive is a brief search from a leaf's fractional plan."""
SEARCHES_ONCE_PROVEN, VISITS_ONCE_PROVEN = 200, 300
"""Once the rows are proven, a little more effort goes to better plans and the limits between."""
USUAL_GAP = 0.005
"""A smaller gap allows more such visits, in proportion."""


class Visited(NamedTuple):
    multipliers: Multipliers
    fractional: Fractional
    plans: list[Curve]


class Schedule:
    """Every choice rests on counts and the seed, so the timing of the threads changes nothing."""

    def __init__(self, job: Job) -> None:
        self._job, self._tables = job, tables_of(job.problem)
        self._random = np.random.default_rng(job.options.seed)
        self._search = Search(job.problem, self._tables)
        self._starts = Starts(job, self._tables, self._random)
        self._front = Staircase(job)
        self._designs: set[bytes] = set()
        self.tree: Tree | None = None
        self._searches = self._visits = self._next_review = 0
        self._visits_to_prove: int | None = None

    @property
    def wants_tree(self) -> bool:
        lanes, stores = self._tables.cost.size, len(self._tables.load)
        return lanes <= MOST_LANES_FOR_A_TREE and stores <= MOST_STORES_FOR_A_TREE

    def plant_tree(self) -> None:
        self.tree = Tree(self._job, self._tables, self._front)

    def next_task(self) -> Task | None:
        """None if there is nothing to do until a task under way has been taken."""
        gaps = self._front.gaps(self._job)
        may_search = may_visit = True
        if len(gaps) and gaps.max() <= self._job.gap_wanted:
            if self._visits_to_prove is None:
                self._visits_to_prove = self._visits
            may_search = self._searches < SEARCHES_ONCE_PROVEN
            extra = VISITS_ONCE_PROVEN * USUAL_GAP / self._job.gap_wanted
            may_visit = self._visits < 1.5 * self._visits_to_prove + extra
        if self.tree is None:
            return self.searching_task() if may_search else None
        if may_search and len(self.tree) and self._searches * VISITS_TO_A_SEARCH < self._visits:
            return self.searching_task()
        return self._visiting_task(self.tree) if may_visit else None

    def rounding_tasks(self, split: Job, count: int) -> Iterator[Task]:
        return map(self._improving, self._starts.along(split, count))

    def searching_task(self) -> Task | None:
        self._searches += 1
        start = self._starts.near(self._front)
        return self._improving(start) if start else None

    def offer_homes(self, home: np.ndarray | None) -> None:
        if home is not None:
            self._offer(self._search.plans([home]))

    def review(self) -> None:
        """Hand the job what the tree has proven. That takes longer as the tree grows."""
        if self.tree is not None:
            self.tree.review(self._front)
            self._next_review = self._visits + 20 + (len(self.tree) + len(self._front)) // 5

    def _improving(self, start: Start) -> Task:
        work = partial(self._search.improve, start, self._front, self._random.spawn(1)[0])
        return Task(work, self._offer)

    def _offer(self, plans: list[Curve]) -> None:
        designs = {plan.units.tobytes() for plan in plans} - self._designs
        self._designs |= designs
        self._job.designs_tried += len(designs)
        if self._job.offer(plans):
            self._front = Staircase(self._job)
            if self.tree is not None:
                self.tree.follow(self._front)

    def _visiting_task(self, tree: Tree) -> Task | None:
        if not (visit := tree.next_visit()):
            return None
        self._visits += 1
        dive = self._random.spawn(1)[0] if self._visits % VISITS_TO_A_DIVE == 0 else None
        work = partial(self._visit, visit, self._front, dive)
        return Task(work, partial(self._finish, tree, visit))

    def _visit(self, visit: Visit, front: Staircase, dive: np.random.Generator | None) -> Visited:
        multipliers, fractional, steps = ascend(self._tables, visit.node, visit.start, visit.aim)
        plans = []
        if dive and steps == visit.aim.steps:
            home, opened = fractional.shares.argmax(axis=0), fractional.sizes[:, 0] < 0.5
            start = Start(home, opened, visit.aim.limit, multipliers.weight)
            if near := within(self._tables, start, opened):
                plans = self._search.improve(near, front, dive, SWEEPS_IN_A_DIVE)
        return Visited(multipliers, fractional, plans)

    def _finish(self, tree: Tree, visit: Visit, visited: Visited) -> None:
        self._offer(visited.plans)
        self.offer_homes(tree.finish(visit, visited.multipliers, visited.fractional))
        if self._visits >= self._next_review:
            self.review()
