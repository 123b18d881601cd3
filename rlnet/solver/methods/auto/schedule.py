"""What to do next: search for plans, or prove the ones found."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from threading import Event
from typing import Any, Literal

import numpy as np

from rlnet.solver.assignment.solver import AssignmentSolver
from rlnet.solver.branch_bound import tasks as proving
from rlnet.solver.branch_bound.forest import Band, Forest
from rlnet.solver.certify.ledger import bound_trivially
from rlnet.solver.frontier.gaps import gaps_along
from rlnet.solver.job import Job
from rlnet.solver.methods.threads import Task
from rlnet.solver.search import starts
from rlnet.solver.search import tasks as searching
from rlnet.solver.search.archive import Archive
from rlnet.solver.search.effort import Effort
from rlnet.solver.search.exploration import Explorer

BOUND_WEIGHTS = (3, 30, 300, 1, 10, 100, 0.3, 1e3, 0.1, 2, 5, 20, 0.6, 60, 0)
SKETCH_WEIGHTS = (0, 1, 10, 0.3, 3, 100, 30, 1e3, 2, 0.6, 6, 0.1)
"""Both are times the even weight. Brief descents sketch the front; then root bounds mend it."""
SKETCH_EFFORT, SAMPLE_OF_BORROWED = 0.3, 6
FASTEST_END_GAP, FASTEST_END_EFFORT = 0.1, 0.3
"""Local search is weakest at the fastest end, so it gets a tree aimed at this share of the gap."""
ONLY_PLAN_GAP = 0.002
"""Where nothing can be late, the front is that one plan, and its tree looks for the very best."""
PERTURBING_TO_EXPLORING = 0.15
LONG_SEARCH, MORE_PERTURBING = 4.0, 0.5
"""After so much exploring, the wide gaps need more than one move to close. Perturbing then gets
this further share, and ends in a whole descent."""
HEAD_START, SHARE_ONCE_EXPLORED = 2.0, 0.3
"""Search leads proof by this effort, since a tree is wasted on rows that a better plan replaces.
Once it has explored every design on the front, it gets only this share of the proof's effort."""
SAFETY = 0.999
"""Trees aim this little inside the gap wanted, so that rounding cannot put a row outside it."""
USUAL_GAP = 0.005
SEARCH_ONCE_PROVEN, SEARCH_ONCE_EXPLORED, PROOF_BETWEEN_ROWS = 3.0, 0.5, 0.2
"""Once the rows are proven, search goes on to this effort, or to the second if every design on the
front has been explored. A smaller gap than the usual allows more, in proportion."""

Kind = Literal["explore", "perturb", "prove"]


@dataclass
class Step:
    """A task as it is chosen, before it gets its snapshot of the front."""

    kind: Kind
    work: Callable[[Explorer], Any]
    band: Band | None = None


def _considering(designs: list[np.ndarray]) -> Iterator[Step]:
    for first in range(0, len(designs), 20):
        yield Step("explore", partial(searching.consider, designs=designs[first : first + 20]))


class Schedule:
    """Hands out tasks and takes their results, and shares the effort between search and proof."""

    def __init__(self, job: Job) -> None:
        self._job, self._assigner = job, AssignmentSolver(job.problem, job.gap_wanted)
        self._random = np.random.default_rng(job.options.seed)
        self.halt = Event()
        self._archive = Archive(job)
        self._forest = Forest(job.gap_wanted, bytes_a_node=2_000 + 20 * len(job.problem.load))
        self._spent: dict[Kind, float] = {"explore": 0.0, "perturb": 0.0, "prove": 0.0}
        self._spent_proving_rows = 0.0
        self._fastest_end: Band | None = None
        self._thoroughness = USUAL_GAP / job.gap_wanted
        self._lanes = self._assigner.rates.cost.size
        self._first_proofs = self._first_proof_tasks()
        self._opening = self._opening_tasks(self._begin())

    def explorer(self) -> Explorer:
        effort, pieces = Effort(len(self._job.problem.load), self.halt), self._job.envelope.pieces
        return Explorer(self._assigner, effort, pieces, self._archive.seen_so_far())

    def _take(self, step: Step, explorer: Explorer, proved: proving.Proved | None) -> None:
        self._archive.take(explorer)
        self._spent[step.kind] += explorer.effort.spent
        if proved:
            self._job.prove(proved.claims)
        if proved and (band := step.band):
            band.tree, band.busy = proved.tree, False
            band.spent += explorer.effort.spent

    def _begin(self) -> list[np.ndarray]:
        """Give even the shortest solve both ends and a bound. Returns designs still to borrow."""
        job, problem, explorer = self._job, self._job.problem, self.explorer()
        borrowed = []
        if job.start is not None and not job.continues:
            borrowed = starts.borrowed_designs(job.start, problem, self._assigner)
        at_once = borrowed[:: 1 + len(borrowed) * self._lanes // 200_000]
        searching.consider(explorer, starts.end_designs(job, self._assigner) + at_once)
        self._archive.take(explorer)
        job.prove(bound_trivially(self._assigner.rates))
        return borrowed[:: 1 + len(borrowed) * self._lanes // 20_000_000]

    def _opening_tasks(self, borrowed: list[np.ndarray]) -> Iterator[Step]:
        """A sample of the borrowed designs spans the front soonest. The rest fill it in."""
        assigner = self._assigner
        yield from _considering(borrowed[::SAMPLE_OF_BORROWED])
        sketch = partial(searching.descend, allowed=SKETCH_EFFORT)
        for weight in SKETCH_WEIGHTS if self._job.problem.most_tardiness else (0,):
            yield self._weighted("perturb", sketch, weight * assigner.even_weight)
        yield self._weighted("perturb", sketch, assigner.most_weight)
        yield from _considering([d for n, d in enumerate(borrowed) if n % SAMPLE_OF_BORROWED])

    def _first_proof_tasks(self) -> Iterator[Step]:
        even = self._assigner.even_weight
        if self._job.problem.most_tardiness:
            descend = partial(searching.descend_to_fastest, allowed=10 * SKETCH_EFFORT)
            yield self._weighted("prove", descend, 100 * even)
            for weight in BOUND_WEIGHTS:
                yield self._weighted("prove", proving.bound_at_weight, weight * even)

    def _branch_at_fastest_end(self) -> Step | None:
        """Branch on the fastest row alone, for the designs that a tight gap brings to light."""
        view, band = self._archive.view, self._fastest_end
        if band is None:
            band = self._fastest_end = Band(view.segments.some(view.row_segments[:1]), 0)
        elif not band or band.busy or not band.tree or band.spent >= FASTEST_END_EFFORT:
            return None
        share = FASTEST_END_GAP if self._job.problem.most_tardiness else ONLY_PLAN_GAP
        return self._work_on(band, self._job.gap_wanted * share)

    def _weighted(self, kind: Kind, work: Callable[..., Any], weight: float) -> Step:
        view, weight = self._archive.view, max(weight, self._assigner.least_weight)
        find = self._archive.find_at(view.tardiness[(view.cost + weight * view.tardiness).argmin()])
        return Step(kind, partial(work, find=find, weight=weight))

    def next_task(self) -> Task | None:
        """None if there is nothing to do, until more results are taken."""
        if not self._job.envelope:
            return None
        if not (step := self._choose() or (self._archive.look_again() and self._choose())):
            return None
        explorer = self.explorer()
        return Task(partial(step.work, explorer), partial(self._take, step, explorer))

    def _choose(self) -> Step | None:
        if task := next(self._opening, None):
            return task
        spent = self._spent
        searched = spent["explore"] + spent["perturb"]
        if (self._archive.view.gaps() <= self._job.gap_wanted).all():
            return self._polishing_task(searched)
        self._spent_proving_rows = spent["prove"]
        allowed = SHARE_ONCE_EXPLORED * spent["prove"]
        if not self._archive.all_explored:
            allowed = spent["prove"] + min(HEAD_START, 10 * spent["prove"])
        if searched < allowed:
            return self._perturb() or self._explore() or self._prove_rows()
        return self._prove_rows() or self._explore() or self._polishing_task(searched)

    def _polishing_task(self, searched: float) -> Step | None:
        """The rows need no more proof. Spend a little on better plans, and the limits between."""
        if task := self._branch_at_fastest_end():
            return task
        allowed = SEARCH_ONCE_EXPLORED if self._archive.all_explored else SEARCH_ONCE_PROVEN
        if searched < allowed * self._thoroughness and (task := self._perturb() or self._explore()):
            return task
        allowed = 1.1 * self._spent_proving_rows + PROOF_BETWEEN_ROWS * self._thoroughness
        if self._spent["prove"] < allowed:
            return self._prove(gaps_along(self._job.proof, self._archive.view.segments))
        return None

    def _slope(self, limit: float) -> float:
        return max(self._archive.view.slope(limit), self._assigner.least_weight)

    def _explore(self) -> Step | None:
        """The larger the network, the fewer designs in a task, and the fewer neighbours of each."""
        breadth = int(np.clip(2e5 / self._lanes, 10, 100))
        count = 1 + 80_000 // (self._lanes + 2_000)
        finds = [
            (find, self._slope(find.curve.tardiness[0]), breadth * (1 + times), near_miss)
            for find, times, near_miss in self._archive.to_explore(count)
        ]
        return Step("explore", partial(searching.explore, finds=finds)) if finds else None

    def _perturb(self) -> Step | None:
        """If one is due, perturb a design: most likely on a long stretch with a wide gap."""
        explored = self._spent["explore"]
        more = MORE_PERTURBING * max(explored - LONG_SEARCH, 0)
        if self._spent["perturb"] >= PERTURBING_TO_EXPLORING * explored + more:
            return None
        view, random = self._archive.view, self._random
        stretch = 1e-9 + view.cost / 10_000 - np.diff(view.cost, append=view.cost[-1])
        chances = stretch * (view.gaps() + 1e-6) ** 3
        limit = random.choice(view.tardiness, p=chances / chances.sum())
        ranks = (0.3 * random.random(random.integers(1, 4)) ** 3).tolist()
        weight = self._slope(limit) * random.lognormal(0, 0.3)
        find = self._archive.find_at(limit)
        work = partial(searching.perturb, find=find, weight=weight, ranks=ranks, thorough=more > 0)
        return Step("perturb", work)

    def _prove_rows(self) -> Step | None:
        if task := next(self._first_proofs, None) or self._branch_at_fastest_end():
            return task
        view = self._archive.view
        gaps = np.zeros(len(view.segments.limits))
        gaps[view.row_segments] = view.gaps()
        return self._prove(gaps)

    def _prove(self, gaps: np.ndarray) -> Step | None:
        view = self._archive.view
        band = self._forest.next_band(view.pieces, view.segments, gaps)
        return self._work_on(band, self._job.gap_wanted * SAFETY) if band else None

    def _work_on(self, band: Band, gap: float) -> Step:
        limit, band.busy = band.segments.limits[band.focus], True
        find = self._archive.find_at(limit)
        if band.tree:
            work = partial(proving.grow_tree, find=find, tree=band.tree, budget=band.budget)
        else:
            work = partial(
                proving.start_tree,
                find=find,
                weight=self._slope(limit),
                segments=band.segments,
                focus=band.focus,
                gap=gap,
            )
        return Step("prove", work, band)
