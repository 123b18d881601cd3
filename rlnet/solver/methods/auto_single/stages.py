"""The stages of a solve, and the threads that run their tasks."""

from collections import deque
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import Any

import numpy as np

from rlnet.errors import NoPlanError, NoPlanFoundError
from rlnet.model import Front, Problem
from rlnet.model.bound import Bound
from rlnet.model.front import Reason
from rlnet.solver.assignment.curve import Curve
from rlnet.solver.feasibility import find_packing
from rlnet.solver.feasibility.packing import no_packing
from rlnet.solver.job import Job
from rlnet.solver.methods import auto
from rlnet.solver.methods.auto_single.relaxation import Relaxation
from rlnet.solver.methods.auto_single.schedule import Schedule, Task
from rlnet.solver.options import Options

TASKS_UNDER_WAY = 8
SPLIT_SHARE_BEFORE_A_TREE, SPLIT_SHARE = 0.3, 0.7
"""The most of a solve's time that goes to split flows."""
ROUNDED_MEANWHILE, ROUNDED_AFTERWARDS = 20, 300
SECONDS_TO_ROUTE, SEARCHES_TO_ROUTE = 3.0, 100


def run(job: Job) -> Reason:
    schedule = Schedule(job)
    _round_split_plans(job, schedule)
    if schedule.wants_tree:
        schedule.plant_tree()
    _work(job, schedule.next_task)
    schedule.claim()
    if schedule.tree is not None and not len(schedule.tree) and not job.envelope:
        raise no_packing(job.problem)
    if job.over and not (job.proven and job.interruption == "time_limit"):
        return job.interruption
    return "proven" if job.proven else "converged"


def route(problem: Problem) -> Front:
    """Plans of the one design that the problem allows, from a brief search."""
    job = Job(problem, Options(time_limit=SECONDS_TO_ROUTE), feasible_design=problem.max_units)
    schedule = Schedule(job)
    _round_split_plans(job, schedule)
    if not job.envelope:
        try:
            home = find_packing(problem, problem.max_units, 3 * SECONDS_TO_ROUTE)
        except NoPlanError:
            raise NoPlanError("whole stores cannot be packed into this design") from None
        if home is None:
            raise NoPlanFoundError("no way was found to pack whole stores into this design")
        job.offer([Curve.whole(problem, home)])
    searches = islice(iter(schedule.searching_task, None), SEARCHES_TO_ROUTE)
    _work(job, partial(next, searches, None))
    # What holds for one design is no bound for the network.
    return replace(job.front("converged"), bound=Bound(*np.empty((3, 0))))


def _round_split_plans(job: Job, schedule: Schedule) -> None:
    def round_some(split: Job, most: int = ROUNDED_MEANWHILE) -> None:
        _work(job, partial(next, schedule.rounding_tasks(split, most), None))

    share = SPLIT_SHARE_BEFORE_A_TREE if schedule.wants_tree else SPLIT_SHARE
    split = Relaxation(job, share * job.seconds_left, round_some)
    auto.run(split)
    job.designs_tried = split.designs_tried
    round_some(split, ROUNDED_AFTERWARDS)


def _work(job: Job, next_task: Callable[[], Task | None]) -> None:
    """Run tasks until there are none or the job is over. Results are taken in the order given."""
    under_way: deque[tuple[Task, Future[Any]]] = deque()
    with ThreadPoolExecutor(min(job.threads, TASKS_UNDER_WAY)) as threads:
        try:
            while not job.over:
                while len(under_way) < TASKS_UNDER_WAY and (task := next_task()):
                    under_way.append((task, threads.submit(task.work)))
                if not under_way:
                    return
                task, future = under_way.popleft()
                task.take(future.result())
        finally:
            threads.shutdown(cancel_futures=True)
