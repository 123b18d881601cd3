"""The server's side of Celery. The queue stays in SQLite: a task goes out once a worker is idle."""

import logging
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from kombu.exceptions import KombuError
from redis import AuthenticationError, RedisError, ResponseError

from rlnet.runs.workers.crew import WORKER_DIED
from rlnet.runs.workers.messages import Report, Task
from rlnet.runs.workers.remote.board import (
    COMPILING,
    IDLE,
    TASK_NAME,
    Board,
    Posting,
    address,
    celery_app,
)

log = logging.getLogger(__name__)

RETRY_SECONDS = 1
GRACE_SECONDS = 5
"""How long an attempt may go without a worker, while the broker answers, before it is given up."""

NO_WORKER = "No worker is connected. The run is kept, and starts once `rlnet worker` runs."


class RemoteCrew:
    """See `Crew`. Attempts go on while the server restarts, and are picked up by their tickets."""

    def __init__(self, broker: str, _wake: Callable[[], None]) -> None:
        self._address = address(broker)
        self._board, self._celery = Board(broker), celery_app(broker)
        self._fault = ""
        self._retry_at = 0.0
        self._workers: list[str] = []
        self._room = 0
        self._reports_seen: dict[str, int] = {}
        self._untended_since: dict[str, float] = {}
        self._unsent: list[Report] = []
        self._to_stop: set[str] = set()
        self._to_close: set[str] = set()

    @property
    def compiling(self) -> bool:
        return set(self._workers) == {COMPILING}

    @property
    def notice(self) -> str:
        return self._fault or ("" if self._workers else NO_WORKER)

    def poll(self, tickets: set[str]) -> list[Report]:
        reports, self._unsent = self._unsent, []
        if time.monotonic() >= self._retry_at:
            with self._outage_noted():
                self._send_requests()
                self._survey(sorted(tickets), reports)
                if self._fault:
                    log.info("the broker at %s answers again", self._address)
                self._fault = ""
        return reports

    def room(self) -> int:
        return self._room

    def grow(self) -> bool:
        return False

    def start(self, task: Task) -> None:
        self._room -= 1
        with self._outage_noted():
            self._board.post(task)
            self._celery.send_task(TASK_NAME, [task.ticket], task_id=task.ticket)
            return
        self._unsent.append(Report(task.ticket, "queued"))

    def stop(self, ticket: str) -> None:
        self._to_stop.add(ticket)

    def release(self, ticket: str) -> None:
        self._to_close.add(ticket)
        self._reports_seen.pop(ticket, None)
        self._untended_since.pop(ticket, None)

    def close(self) -> None:
        if not self._fault:
            with self._outage_noted():
                self._send_requests()
        self._retry_at = float("inf")
        self._board.close()
        self._celery.close()

    def _send_requests(self) -> None:
        for ticket in self._to_stop - self._to_close:
            self._board.ask_to_stop(ticket)
        for ticket in self._to_close:
            self._board.close_attempt(ticket)
        self._to_stop, self._to_close = set(), set()

    def _survey(self, tickets: list[str], reports: list[Report]) -> None:
        postings = self._board.postings(tickets)
        # Asked second, so that a worker which has just claimed a task is never counted as idle.
        workers = self._board.workers()
        if len(workers) != len(self._workers):
            log.info("workers connected: %d", len(workers))
        self._workers = workers
        self._room = max(workers.count(IDLE) - sum(p.unclaimed for p in postings.values()), 0)
        for ticket, posting in postings.items():
            if report := self._news(ticket, posting) or self._loss(ticket, posting):
                reports.append(report)

    def _news(self, ticket: str, posting: Posting) -> Report | None:
        if posting.reports <= self._reports_seen.get(ticket, 0):
            return None
        try:
            report = self._board.latest_report(ticket)
        except (TypeError, ValueError):
            cause = "A worker's report could not be read. Give it the server's version of rlnet."
            report = Report(ticket, "failed", cause)
        self._reports_seen[ticket] = posting.reports
        return report

    def _loss(self, ticket: str, posting: Posting) -> Report | None:
        now = time.monotonic()
        if ticket in self._workers:
            self._untended_since.pop(ticket, None)
        elif now - self._untended_since.setdefault(ticket, now) > GRACE_SECONDS:
            if posting.unclaimed:
                return Report(ticket, "queued")
            return Report(ticket, "interrupted", WORKER_DIED)
        return None

    @contextmanager
    def _outage_noted(self) -> Iterator[None]:
        try:
            yield
        except (RedisError, KombuError, OSError) as error:
            if isinstance(error, AuthenticationError):
                trouble = "refuses the password"
            else:
                trouble = (
                    "refuses to work" if isinstance(error, ResponseError) else "is unreachable"
                )
            if not self._fault:
                log.error("the broker at %s %s: %s", self._address, trouble, error)
            self._fault = (
                f"The broker at {self._address} {trouble}. "
                "The run is kept, and goes on once the broker is back."
            )
            self._retry_at = time.monotonic() + RETRY_SECONDS
            self._workers, self._room, self._untended_since = [], 0, {}
