"""What to do next: search for plans, or prove the ones found.

A few tasks are always under way on the threads. Their results are taken in the order that they were
given out, and choices rest on counted effort, so the timing of the threads changes nothing.
"""

import heapq
import os
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from functools import partial
from itertools import count
from threading import Event
from typing import Any

import numpy as np

from rlnet.model.front import Reason
from rlnet.solver.auto import starts, tasks
from rlnet.solver.auto.effort import Effort
from rlnet.solver.auto.exploration import Explorer, Find
from rlnet.solver.auto.targets import Attempt, Attempts, hull_slope, targets_of
from rlnet.solver.curve import Curve
from rlnet.solver.job import Job
from rlnet.solver.kernels import pieces as piece
from rlnet.solver.proof import Claim
from rlnet.solver.router import Router
from rlnet.solver.rows import points_of

TASKS_UNDER_WAY = 6
FIRST_WEIGHTS = (10, 1, 100, 3, 30, 0.3, 1e3, 300, 0.1, 1e4, 2, 5, 20, 0.6, 60)
V = float(os.environ.get("V", 0))


@dataclass
class Task:
    kind: str
    work: Callable[[Explorer], Any]
    attempt: Attempt | None = None


def run(job: Job) -> Reason:
    return Schedule(job).run()


class Schedule:
    def __init__(self, job: Job) -> None:
        self._job, self._router = job, Router(job.problem, job.gap_wanted)
        self._random = np.random.default_rng(job.options.seed)
        self._halt = Event()
        self._finds: dict[Curve, Find] = {}
        self._unexplored: list[tuple[float, int, Find]] = []
        self._seen: dict[bytes, int] = {}
        self._taken = 0
        self._order = count()
        self._spent = dict.fromkeys(("start", "descend", "explore", "prove"), 0.0)
        self._attempts = Attempts(job.gap_wanted)
        self._first = self._first_tasks()
        self._rows_spent = 0.0

    def run(self) -> Reason:
        job = self._job
        self._begin()
        under_way: deque[tuple[Task, Explorer, Future[Any]]] = deque()
        with ThreadPoolExecutor(min(os.cpu_count() or 1, TASKS_UNDER_WAY)) as threads:
            try:
                while not job.over:
                    while len(under_way) < TASKS_UNDER_WAY and (task := self._next_task()):
                        explorer = self._explorer()
                        under_way.append((task, explorer, threads.submit(task.work, explorer)))
                    if not under_way:
                        break
                    if wait([under_way[0][-1]], timeout=0.02).done:
                        task, explorer, future = under_way.popleft()
                        self._take(task, explorer, future.result())
                        continue
                    while not job.over and not wait([under_way[0][-1]], timeout=0.02).done:
                        pass
                else:
                    self._halt.set()
                    for task, explorer, future in under_way:
                        if not future.cancel():
                            self._take(task, explorer, future.result())
                    if V:
                        print(self._spent, len(self._unexplored), len(self._attempts.made))
                    return job.interruption
            finally:
                self._halt.set()
        if V:
            print(self._spent, len(self._unexplored), len(self._attempts.made))
        return "proven" if job.proven else "converged"

    def _begin(self) -> None:
        job, problem, router = self._job, self._job.problem, self._router
        explorer = self._explorer()
        designs = [starts.central_design(problem, router)]
        if job.feasible_design is not None:
            designs.append(starts.fastest_design(problem, router, job.feasible_design))
        for units in designs:
            if units is not None:
                explorer.consider(units)
        self._take(Task("start", print), explorer, None)
        least = problem.cost.min(axis=1).sum() + problem.installation_cost(problem.min_units)
        job.prove([Claim(np.inf, (problem.constant + least) * (1 - 1e-10))])

    def _explorer(self) -> Explorer:
        taken, seen = self._taken, self._seen
        effort = Effort(len(self._job.problem.load), self._halt)
        return Explorer(
            self._router,
            effort,
            self._job.envelope.pieces,
            lambda key: seen.get(key, taken) < taken,
        )

    def _take(self, task: Task, explorer: Explorer, result: tasks.Proved | None) -> None:
        job = self._job
        for key in explorer.seen:
            self._seen.setdefault(key, self._taken)
        self._taken += 1
        self._spent[task.kind] += explorer.effort.spent
        job.designs_tried += len(explorer.seen)
        finds = {find.curve: find for find in explorer.finds}
        for curve in job.offer(finds):
            self._finds[curve] = find = finds[curve]
            heapq.heappush(self._unexplored, (-find.depth, next(self._order), find))
        if finds:
            self._finds = {
                c: self._finds[c] for c in job.envelope.curves.values() if c in self._finds
            }
        if task.attempt and result:
            task.attempt.running, task.attempt.root = False, result.root
            job.prove(result.claims)

    def _find_at(self, limit: float) -> Find:
        pieces = self._job.envelope.pieces
        index = max(np.searchsorted(pieces[:, piece.START], limit, side="right") - 1, 0)
        curve = self._job.envelope.curves[int(pieces[index, piece.CURVE])]
        unknown = np.full(len(curve.units), np.nan)
        return self._finds.get(curve) or Find(curve, unknown, unknown, 0.0)

    def _descent(self, weight: float, kicks: list[float]) -> Task:
        tardiness, cost, _ = points_of(self._job.envelope.pieces)
        find = self._find_at(tardiness[(cost + weight * tardiness).argmin()])
        return Task("descend", partial(tasks.descend, find=find, weight=weight, kicks=kicks))

    def _first_tasks(self) -> Iterator[Task]:
        job, router = self._job, self._router
        if job.start is not None and not job.continues:
            designs = starts.borrowed_designs(job.start, job.problem, router)
            designs = designs[:: 1 + len(designs) // 60]
            for part in range(0, len(designs), 10):
                yield Task("start", partial(tasks.consider, designs=designs[part : part + 10]))
        yield self._descent(router.least_weight, [])
        yield self._descent(router.most_weight, [])
        for weight in FIRST_WEIGHTS:
            yield self._descent(weight * router.even_weight, [])

    def _next_task(self) -> Task | None:
        if not self._job.envelope:
            return None
        if task := next(self._first, None):
            return task
        spent = self._spent
        search = spent["explore"] + spent["descend"]
        if search < spent["prove"] and (task := self._search_task(True)):
            return task
        return self._proof_task() or self._search_task(False)

    def _search_task(self, kick: bool) -> Task | None:
        tardiness, cost, _ = points_of(self._job.envelope.pieces)
        spent, router = self._spent, self._router

        def slope(limit: float) -> float:
            return max(hull_slope(tardiness, cost, limit), router.least_weight)

        if kick and spent["descend"] < 0.2 * spent["prove"]:
            limit = np.interp(-self._random.uniform(cost[-1], cost[0]), -cost, tardiness)
            kicks = (self._random.random(self._random.integers(1, 4)) ** 3 * 0.5).tolist()
            find = self._find_at(limit)
            return Task(
                "descend", partial(tasks.descend, find=find, weight=slope(limit), kicks=kicks)
            )
        size = self._router.rates.cost.size
        finds = []
        while self._unexplored and len(finds) < 1 + 40_000 // (size + 1000):
            find = heapq.heappop(self._unexplored)[-1]
            if find.curve in self._finds:
                finds.append((find, slope(find.curve.tardiness[0])))
        breadth = int(np.clip(1e6 / size, 12, 200))
        return (
            Task("explore", partial(tasks.explore, finds=finds, breadth=breadth)) if finds else None
        )

    def _proof_task(self) -> Task | None:
        job, targets = self._job, targets_of(self._job)
        unproven = targets.gap > job.gap_wanted
        if (unproven & targets.is_row).any():
            self._rows_spent = self._spent["prove"]
            unproven &= targets.is_row
        elif self._spent["prove"] > 2 * self._rows_spent + 1:
            return None
        if not (chosen := self._attempts.next(targets, unproven)):
            return None
        goals, focus, attempt = chosen
        tardiness, cost, _ = points_of(job.envelope.pieces)
        limit = goals.limits[focus]
        weight = max(hull_slope(tardiness, cost, limit), self._router.least_weight)
        work = partial(
            tasks.prove,
            goals=goals,
            focus=focus,
            find=self._find_at(limit),
            weight=weight,
            dual=attempt.root,
            budget=attempt.budget,
        )
        return Task("prove", work, attempt)
