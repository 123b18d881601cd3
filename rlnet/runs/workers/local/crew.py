"""A pool of worker processes: one from the start, and more while runs wait."""

import logging
import time
from collections.abc import Callable

from rlnet.runs.workers.crew import SERVER_STOPPED, WORKER_DIED
from rlnet.runs.workers.local.process import WorkerProcess
from rlnet.runs.workers.messages import Report, Task
from rlnet.solver.platforms import usable_cores

log = logging.getLogger(__name__)

WORKER_MODULE = "rlnet.runs.workers.local.worker"
SILENCE_SECONDS = 90
RELAUNCH_SECONDS = 5
CANNOT_START = "The solver's worker cannot start. The server's log says why; it keeps trying."


def usual_workers() -> int:
    """One for each two cores. Two at least, so that two planners can solve at once."""
    return min(max(usable_cores() // 2, 2), 8)


def share_of_cores(runs_due: int, workers: int) -> int:
    """The threads for a run that starts now: all the cores if it is alone, else an even share."""
    return max(usable_cores() // min(runs_due, workers), 1)


class LocalCrew:
    """See `Crew`."""

    def __init__(self, most: int, wake: Callable[[], None]) -> None:
        self.notice = ""
        self._most, self._wake = most, wake
        self._workers: list[WorkerProcess] = []
        self._orphaned: list[Report] = []
        self._polled = time.monotonic()
        self._launch_after = 0.0
        self.grow()

    @property
    def compiling(self) -> bool:
        ready = any(w.ready for w in self._workers)
        return any(w.compiling and (w.ticket or not ready) for w in self._workers)

    def poll(self, tickets: set[str]) -> list[Report]:
        self._end_the_silent()
        reports, self._orphaned = self._orphaned, []
        for worker in list(self._workers):
            gone = worker.gone  # read first: its last report may arrive at any moment before
            reports += self._news(worker)
            if gone:
                reports += self._bury(worker)
        if any(worker.ready for worker in self._workers):
            self.notice = ""
        elif not self._workers:
            self.grow()
        known = {worker.ticket for worker in self._workers} | {r.ticket for r in reports}
        return reports + [Report(t, "interrupted", SERVER_STOPPED) for t in tickets - known]

    def room(self) -> int:
        return len(self._idle())

    def grow(self) -> bool:
        # One at a time, so that the second finds the kernels that the first has compiled.
        if not all(worker.ready for worker in self._workers):
            return True
        if len(self._workers) >= self._most or time.monotonic() < self._launch_after:
            return False
        try:
            self._workers.append(WorkerProcess(WORKER_MODULE, self._wake))
        except OSError as error:
            self._failed_to_start(error)
            return False
        return True

    def start(self, task: Task) -> None:
        if idle := self._idle():
            idle[0].start(task.on_threads(share_of_cores(task.runs_due, self._most)))
        else:
            self._orphaned.append(Report(task.ticket, "queued"))

    def stop(self, ticket: str) -> None:
        for worker in self._workers:
            if worker.ticket == ticket:
                worker.stop()

    def release(self, ticket: str) -> None:
        for worker in [worker for worker in self._workers if worker.ticket == ticket]:
            worker.end()
            self._workers.remove(worker)

    def close(self) -> None:
        self._most = 0
        while self._workers:
            worker = self._workers.pop()
            worker.end()
            self._orphaned += self._news(worker)
            if worker.ticket:
                self._orphaned.append(Report(worker.ticket, "interrupted", SERVER_STOPPED))

    def _idle(self) -> list[WorkerProcess]:
        return [w for w in self._workers if w.ready and not w.ticket and not w.gone]

    def _news(self, worker: WorkerProcess) -> list[Report]:
        if not worker.latest:
            return []
        report = worker.latest.pop()
        if report.final:
            worker.ticket = None
        return [report]

    def _end_the_silent(self) -> None:
        # A long gap between polls is a laptop's sleep, and is not held against the workers.
        now = time.monotonic()
        passed, self._polled = min(now - self._polled, 1), now
        for worker in self._workers:
            worker.silence += passed
            if worker.silence > SILENCE_SECONDS:
                log.warning("worker %d has not answered for %d s", worker.pid, SILENCE_SECONDS)
                worker.end()

    def _bury(self, worker: WorkerProcess) -> list[Report]:
        self._workers.remove(worker)
        cause = f"worker {worker.pid} ended with status {worker.end()}"
        if worker.ready:
            log.warning("%s", cause)
        else:
            self._failed_to_start(cause)
        return [Report(worker.ticket, "interrupted", WORKER_DIED)] if worker.ticket else []

    def _failed_to_start(self, cause: object) -> None:
        log.error("a worker could not start: %s", cause)
        self.notice = CANNOT_START
        self._launch_after = time.monotonic() + RELAUNCH_SECONDS
