"""Running the schedule's tasks on every core.

A few tasks are always under way. Their results are taken in the order that they were given out, and
every choice rests on counted effort, so the timing of the threads changes nothing.
"""

from collections import deque
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import Any

from rlnet.model.front import Reason
from rlnet.solver.job import Job
from rlnet.solver.methods.auto.schedule import Schedule, Task
from rlnet.solver.search.exploration import Explorer

TASKS_UNDER_WAY = 8


def run(job: Job) -> Reason:
    schedule = Schedule(job)
    under_way: deque[tuple[Task, Explorer, Future[Any]]] = deque()
    with ThreadPoolExecutor(min(job.threads, TASKS_UNDER_WAY)) as threads:
        try:
            while not job.over:
                while len(under_way) < TASKS_UNDER_WAY and (task := schedule.next_task()):
                    explorer = schedule.explorer()
                    under_way.append((task, explorer, threads.submit(task.work, explorer)))
                if not under_way:
                    return "proven" if job.proven else "converged"
                while not wait([under_way[0][-1]], timeout=0.02).done and not job.over:
                    pass
                if under_way[0][-1].done():
                    schedule.take(*under_way.popleft())
        finally:
            schedule.halt.set()
            started = [entry for entry in under_way if not entry[-1].cancel()]
        for entry in started:
            schedule.take(*entry)
    return "proven" if job.proven and job.interruption == "time_limit" else job.interruption
