"""What to do next: search for plans, or prove the ones found."""

from collections.abc import Callable, Iterator
from concurrent.futures import Future
from dataclasses import dataclass
from functools import partial
from threading import Event
from typing import Any, Literal

import numpy as np

from rlnet.solver.auto import starts, tasks
from rlnet.solver.auto.archive import Archive
from rlnet.solver.auto.effort import Effort
from rlnet.solver.auto.exploration import Explorer
from rlnet.solver.auto.forest import Forest, Plot
from rlnet.solver.auto.goals import gaps_along, gaps_at
from rlnet.solver.job import Job
from rlnet.solver.proof import Claim
from rlnet.solver.router import Router

SEED_WEIGHTS = (3, 30, 300, 1, 10, 100, 0.3, 1e3, 0.1, 2, 5, 20, 0.6, 60, 0)
SKETCH_WEIGHTS = (0, 1, 10, 0.3, 3, 100, 30, 1e3, 2, 0.6, 6, 0.1)
"""Both are times the even weight. Brief descents sketch the front; then seeds bound and mend it."""
SKETCH_EFFORT = 0.3
FASTEST_END_GAP, FASTEST_END_EFFORT = 0.1, 1.0
"""Local search is weakest at the fastest end, so it gets a tree aimed at this share of the gap."""
KICKS_TO_EXPLORING = 0.25
SAFETY = 0.999
"""Trees aim this little inside the gap wanted, so that rounding cannot put a row outside it."""
USUAL_GAP = 0.005
SEARCH_ONCE_PROVEN, PROOF_BETWEEN_ROWS = 1.5, 0.3
"""The effort allowed for these at the usual gap. A smaller gap allows more, in proportion."""

Kind = Literal["explore", "kick", "prove"]


@dataclass
class Task:
    kind: Kind
    work: Callable[[Explorer], Any]
    plot: Plot | None = None


class Schedule:
    def __init__(self, job: Job) -> None:
        self._job, self._router = job, Router(job.problem, job.gap_wanted)
        self._random = np.random.default_rng(job.options.seed)
        self.halt = Event()
        self._archive = Archive(job)
        self._forest = Forest(job.gap_wanted, bytes_a_node=2_000 + 20 * len(job.problem.load))
        self._spent: dict[Kind, float] = {"explore": 0.0, "kick": 0.0, "prove": 0.0}
        self._spent_proving_rows = 0.0
        self._thoroughness = USUAL_GAP / job.gap_wanted
        self._lanes = self._router.rates.cost.size
        self._seeds = self._seed_tasks()
        self._opening = self._opening_tasks(self._begin())

    def explorer(self) -> Explorer:
        effort, pieces = Effort(len(self._job.problem.load), self.halt), self._job.envelope.pieces
        return Explorer(self._router, effort, pieces, self._archive.seen_so_far())

    def take(self, task: Task, explorer: Explorer, future: Future[Any]) -> None:
        proved: tasks.Proved | None = future.result()
        self._archive.take(explorer)
        self._spent[task.kind] += explorer.effort.spent
        if proved:
            self._job.prove(proved.claims)
        if proved and (plot := task.plot):
            plot.tree, plot.busy = proved.tree, False
            plot.spent += explorer.effort.spent

    def _begin(self) -> list[np.ndarray]:
        """Give even the shortest solve both ends and a bound. Returns designs still to borrow."""
        job, problem, explorer = self._job, self._job.problem, self.explorer()
        borrowed = []
        if job.start is not None and not job.continues:
            borrowed = starts.borrowed_designs(job.start, problem, self._router)
        at_once = borrowed[:: 1 + len(borrowed) * self._lanes // 200_000]
        tasks.consider(explorer, starts.end_designs(job, self._router) + at_once)
        self._archive.take(explorer)
        least = problem.cost.min(axis=1).sum() + problem.installation_cost(problem.min_units)
        job.prove([Claim(np.inf, (problem.constant + least) * (1 - 1e-10))])
        return borrowed[:: 1 + len(borrowed) * self._lanes // 20_000_000]

    def _opening_tasks(self, borrowed: list[np.ndarray]) -> Iterator[Task]:
        router = self._router
        for first in range(0, len(borrowed), 20):
            yield Task("explore", partial(tasks.consider, designs=borrowed[first : first + 20]))
        sketch = partial(tasks.descend, allowed=SKETCH_EFFORT)
        for weight in SKETCH_WEIGHTS if self._job.problem.most_tardiness else (0,):
            yield self._weighted("kick", sketch, weight * router.even_weight)
        yield self._weighted("kick", sketch, router.most_weight)

    def _seed_tasks(self) -> Iterator[Task]:
        even = self._router.even_weight
        if self._job.problem.most_tardiness:
            hasten = partial(tasks.hasten, allowed=10 * SKETCH_EFFORT)
            yield self._weighted("prove", hasten, 100 * even)
            yield from (self._weighted("prove", tasks.seed, w * even) for w in SEED_WEIGHTS)
            yield self._perfect_fastest_end()

    def _perfect_fastest_end(self) -> Task:
        view = self._archive.view
        limit = view.tardiness[0]
        work = partial(
            tasks.perfect,
            find=self._archive.find_at(limit),
            weight=self._slope(limit),
            goal=view.goals.some(view.goals.limits == limit),
            gap=self._job.gap_wanted * FASTEST_END_GAP,
            budget=FASTEST_END_EFFORT,
        )
        return Task("prove", work)

    def _weighted(self, kind: Kind, work: Callable[..., Any], weight: float) -> Task:
        view, weight = self._archive.view, max(weight, self._router.least_weight)
        find = self._archive.find_at(view.tardiness[(view.cost + weight * view.tardiness).argmin()])
        return Task(kind, partial(work, find=find, weight=weight))

    def next_task(self) -> Task | None:
        if not self._job.envelope:
            return None
        if task := next(self._opening, None):
            return task
        spent = self._spent
        searched = spent["explore"] + spent["kick"]
        if (self._archive.view.gaps() <= self._job.gap_wanted).all():
            return self._polishing_task(searched)
        self._spent_proving_rows = spent["prove"]
        if searched < spent["prove"]:
            if spent["kick"] < KICKS_TO_EXPLORING * spent["explore"]:
                return self._kick()
            return self._explore() or self._prove_rows()
        return self._prove_rows() or self._explore() or self._polishing_task(searched)

    def _polishing_task(self, searched: float) -> Task | None:
        """The rows need no more proof. Spend a little on better plans, and the limits between."""
        if searched < SEARCH_ONCE_PROVEN * self._thoroughness:
            if self._spent["kick"] < KICKS_TO_EXPLORING * self._spent["explore"]:
                return self._kick()
            if task := self._explore():
                return task
        allowed = 1.2 * self._spent_proving_rows + PROOF_BETWEEN_ROWS * self._thoroughness
        if self._spent["prove"] < allowed:
            return self._prove(gaps_along(self._job, self._archive.view.goals))
        return None

    def _slope(self, limit: float) -> float:
        return max(self._archive.view.slope(limit), self._router.least_weight)

    def _explore(self) -> Task | None:
        """The larger the network, the fewer designs in a task, and the fewer neighbours of each."""
        breadth = int(np.clip(2e5 / self._lanes, 10, 100))
        finds = [
            (find, self._slope(find.curve.tardiness[0]), breadth * (1 + times))
            for find, times in self._archive.to_explore(1 + 60_000 // (self._lanes + 2_000))
        ]
        return Task("explore", partial(tasks.explore, finds=finds)) if finds else None

    def _kick(self) -> Task:
        """Perturb a design, most likely one on a long stretch of the front with a wide gap."""
        view, random = self._archive.view, self._random
        stretch = 1e-9 + view.cost / 10_000 - np.diff(view.cost, append=view.cost[-1])
        chances = stretch * (view.gaps() + 1e-6) ** 2
        limit = random.choice(view.tardiness, p=chances / chances.sum())
        ranks = (0.3 * random.random(random.integers(1, 4)) ** 3).tolist()
        weight = self._slope(limit) * random.lognormal(0, 0.3)
        work = partial(tasks.kick, find=self._archive.find_at(limit), weight=weight, ranks=ranks)
        return Task("kick", work)

    def _prove_rows(self) -> Task | None:
        if task := next(self._seeds, None):
            return task
        view = self._archive.view
        gaps = gaps_at(self._job, view.goals.limits, view.goals.cost)
        return self._prove(gaps * np.isin(view.goals.limits, view.tardiness))

    def _prove(self, gaps: np.ndarray) -> Task | None:
        if not (plot := self._forest.next_plot(self._archive.view.goals, gaps)):
            return None
        limit = plot.goals.limits[plot.focus]
        find, gap = self._archive.find_at(limit), self._job.gap_wanted * SAFETY
        if plot.tree:
            work = partial(tasks.grow, find=find, tree=plot.tree, budget=plot.budget)
        else:
            work = partial(
                tasks.plant,
                find=find,
                weight=self._slope(limit),
                goals=plot.goals,
                focus=plot.focus,
                gap=gap,
            )
        return Task("prove", work, plot)
