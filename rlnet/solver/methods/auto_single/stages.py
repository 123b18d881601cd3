"""The stages of a solve: split flows, their rounding, then search and proof."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from rlnet.errors import NoPlanError, NoPlanFoundError
from rlnet.model import Front, Problem
from rlnet.model.bound import Bound
from rlnet.model.front import Reason
from rlnet.solver.certify.ledger import bound_trivially
from rlnet.solver.certify.rates import rates_of
from rlnet.solver.feasibility import packing
from rlnet.solver.job import Job
from rlnet.solver.methods import auto
from rlnet.solver.methods.auto_single.relaxation import Relaxation
from rlnet.solver.methods.auto_single.schedule import Schedule
from rlnet.solver.methods.threads import Task, run_tasks
from rlnet.solver.options import Options

SPLIT_SHARE_BEFORE_A_TREE, SPLIT_SHARE, PACKING_SHARE = 0.3, 0.7, 0.3
"""The most of the time left that goes to split flows, and to HiGHS while no plan is known."""
ROUNDED_MEANWHILE, ROUNDED_AFTERWARDS, SEARCHES_BEFORE_HIGHS = 20, 300, 30
ROUNDED_TO_ROUTE, TASKS_TO_ROUTE, SECONDS_TO_ROUTE = 50, 150, 15.0


def run(job: Job) -> Reason:
    stages = Stages(job)
    stages.round_split_plans(ROUNDED_AFTERWARDS)
    stages.search_and_prove()
    if job.over and not (job.proven and job.interruption == "time_limit"):
        return job.interruption
    return "proven" if job.proven else "converged"


def route(problem: Problem) -> Front:
    """Plans of the one design that the problem allows, from a brief solve."""
    packing.check_each_store_fits(problem)
    job = Job(problem, Options(time_limit=SECONDS_TO_ROUTE), feasible_design=problem.max_units)
    try:
        stages = Stages(job)
        stages.round_split_plans(ROUNDED_TO_ROUTE)
        stages.search_and_prove(TASKS_TO_ROUTE)
    except NoPlanError:
        raise NoPlanError("the stores cannot be packed whole into this design's sites") from None
    if not job.envelope:
        raise NoPlanFoundError(packing.UNDECIDED)
    # What holds for one design is no bound for the network.
    return replace(job.front("converged"), bound=Bound(*np.empty((3, 0))))


class Stages:
    """Each stage raises `NoPlanError` if it proves that the stores cannot be packed."""

    def __init__(self, job: Job) -> None:
        """Give even the shortest solve a bound, and a plan if that is easy."""
        self._job, self._schedule = job, Schedule(job)
        self._highs_was_asked = False
        job.prove(bound_trivially(rates_of(job.problem)))
        if job.feasible_design is not None:
            self._schedule.offer_homes(packing.pack_greedily(job.problem, job.feasible_design))

    def round_split_plans(self, count: int) -> None:
        """Solve with split flows. Round a few of its plans meanwhile, and `count` at the end."""
        job = self._job
        share = SPLIT_SHARE_BEFORE_A_TREE if self._schedule.wants_tree else SPLIT_SHARE
        split = Relaxation(job, share * job.seconds_left, partial(self._round, ROUNDED_MEANWHILE))
        auto.run(split)
        job.designs_tried += split.designs_tried
        self._round(count, split)

    def search_and_prove(self, most_tasks: float = math.inf) -> None:
        job, schedule = self._job, self._schedule
        if schedule.wants_tree:
            schedule.plant_tree()
        run_tasks(job, _at_most(most_tasks, schedule.next_task))
        schedule.review()
        if schedule.tree is not None and not len(schedule.tree) and not job.envelope:
            raise packing.no_packing(job.problem)

    def _round(self, count: int, split: Job) -> None:
        job, schedule = self._job, self._schedule
        run_tasks(job, partial(next, schedule.rounding_tasks(split, count), None))
        if not job.envelope:
            run_tasks(job, _at_most(SEARCHES_BEFORE_HIGHS, schedule.searching_task))
        if not (job.envelope or job.over or self._highs_was_asked):
            self._highs_was_asked, seconds = True, PACKING_SHARE * job.seconds_left
            schedule.offer_homes(packing.pack_exactly(job.problem, seconds, lambda: job.over))


def _at_most(count: float, next_task: Callable[[], Task | None]) -> Callable[[], Task | None]:
    def limited() -> Task | None:
        nonlocal count
        task = next_task() if count else None
        count -= task is not None
        return task

    return limited
