"""Running a method's tasks on every core.

A few tasks are always under way. Their results are taken in the order that they were given out, and
every choice rests on counted effort, so the timing of the threads changes nothing.
"""

from collections import deque
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import Any, NamedTuple

from rlnet.solver.job import Job

TASKS_UNDER_WAY = 8


class Task(NamedTuple):
    """`work` runs on any thread. `take` gets its result on the job's own."""

    work: Callable[[], Any]
    take: Callable[[Any], None]


def run_tasks(
    job: Job, next_task: Callable[[], Task | None], halt: Callable[[], None] = lambda: None
) -> bool:
    """Run tasks until there are none, which returns true, or the job is over.

    Then `halt` tells those under way to end soon, and what they have is taken too.
    """
    under_way: deque[tuple[Task, Future[Any]]] = deque()
    with ThreadPoolExecutor(min(job.threads, TASKS_UNDER_WAY)) as threads:
        try:
            while not job.over:
                while len(under_way) < TASKS_UNDER_WAY and (task := next_task()):
                    under_way.append((task, threads.submit(task.work)))
                if not under_way:
                    return True
                task, future = under_way[0]
                while not wait([future], timeout=0.02).done and not job.over:
                    pass
                if future.done():
                    under_way.popleft()
                    task.take(future.result())
        finally:
            halt()
            started = [(task, future) for task, future in under_way if not future.cancel()]
        for task, future in started:
            task.take(future.result())
    return False
