"""The thread that hands queued runs to workers, and stores what they report."""

import logging
import sqlite3
import threading
import time
from collections.abc import Callable
from contextlib import closing
from dataclasses import replace

from rlnet.runs.dispatch.queue import Attempt, Queue
from rlnet.runs.errors import StoreError
from rlnet.runs.store.database import Database, code_of
from rlnet.runs.store.inputs import Inputs
from rlnet.runs.workers.crew import Crew, MakeCrew
from rlnet.runs.workers.messages import Report

log = logging.getLogger(__name__)

TICK_SECONDS = 0.1
RETRY_SECONDS = 1.0
TIDY_SECONDS = 600
STOP_GRACE_SECONDS = 20
SLICE_SECONDS = 120
"""A solve that has run this long gives way to a new one, as a sweep's member always does."""


class Dispatcher:
    """Every server process has one, and the one that holds the data folder's lock does the work.

    The system frees the lock when its holder dies, so another process takes over by itself.
    """

    def __init__(self, database: Database, inputs: Inputs, make_crew: MakeCrew) -> None:
        self.trouble = ""
        """What keeps reports from being stored. It cannot be stored itself."""
        self._lock_file = database.folder / "dispatcher.lock"
        self._queue, self._inputs, self._make_crew = Queue(database), inputs, make_crew
        self._woken, self._closing = threading.Event(), threading.Event()
        self._held: set[str] = set()
        self._unsaved: dict[str, Report] = {}
        self._asked_to_stop: dict[str, float] = {}
        self._giving_way: set[str] = set()
        self._announced: tuple[bool, str] | None = None
        self._tidy_at = 0.0
        self._thread = threading.Thread(target=self._serve, name="dispatcher", daemon=True)
        self._thread.start()

    @property
    def alive(self) -> bool:
        return self._thread.is_alive()

    def wake(self) -> None:
        self._woken.set()

    def close(self) -> None:
        self._closing.set()
        self.wake()
        self._thread.join()

    def _serve(self) -> None:
        while not self._closing.is_set():
            try:
                # An open SQLite transaction is a file lock that works on every system.
                with closing(sqlite3.connect(self._lock_file, timeout=0)) as lock:
                    lock.execute("PRAGMA journal_mode = OFF")
                    lock.execute("BEGIN EXCLUSIVE")
                    self._lead()
            except sqlite3.Error as error:
                taken = code_of(error) == sqlite3.SQLITE_BUSY
                self.trouble = "" if taken else f"Cannot lock {self._lock_file}: {error}."
            self._closing.wait(RETRY_SECONDS)

    def _lead(self) -> None:
        with closing(self._make_crew(self.wake)) as crew:
            while not self._closing.is_set():
                self._woken.clear()
                if self._guarded(lambda: self._tick(crew)):
                    self._woken.wait(TICK_SECONDS)
                else:
                    self._closing.wait(RETRY_SECONDS)
        # Attempts that ended with the crew are marked now, and not at the next start.
        self._guarded(lambda: self._collect(crew, self._queue.attempts()))

    def _guarded(self, step: Callable[[], None]) -> bool:
        """Whatever goes wrong, the reports in hand stay in memory and the step is tried again."""
        trouble = ""
        try:
            step()
        except StoreError as error:
            trouble = f"{error} Results are held in memory until they can be saved."
            if trouble != self.trouble:
                log.error("%s", trouble)
        except Exception:
            trouble = "The server cannot hand out runs. Its log has the details."
            if trouble != self.trouble:
                log.exception("the dispatcher failed")
        self.trouble = trouble
        return not trouble

    def _tick(self, crew: Crew) -> None:
        attempts = self._queue.attempts()
        self._pass_on_stops(crew, attempts)
        self._collect(crew, attempts)
        self._hand_out(crew, [attempt for attempt in attempts if attempt.ticket in self._held])
        if (news := (crew.compiling, crew.notice)) != self._announced:
            self._queue.announce(*news)
            self._announced = news
        if time.monotonic() > self._tidy_at:
            self._tidy_at = time.monotonic() + TIDY_SECONDS
            self._inputs.tidy(time.time())

    def _pass_on_stops(self, crew: Crew, attempts: list[Attempt]) -> None:
        now = time.monotonic()
        for attempt in attempts:
            ticket = attempt.ticket
            if attempt.stopping or ticket in self._giving_way:
                crew.stop(ticket)
                if now - self._asked_to_stop.setdefault(ticket, now) > STOP_GRACE_SECONDS:
                    self._note(Report(ticket, "stopped"))

    def _collect(self, crew: Crew, attempts: list[Attempt]) -> None:
        tickets = {attempt.ticket for attempt in attempts}
        for deleted in self._held - tickets:
            self._release(crew, deleted)
        self._held = tickets
        for report in crew.poll(set(tickets)):
            self._note(report)
        for ticket, report in list(self._unsaved.items()):
            self._queue.record(report, gave_way=ticket in self._giving_way)
            del self._unsaved[ticket]
            if report.final:
                self._release(crew, ticket)

    def _note(self, report: Report) -> None:
        """Keep the latest front and the first ending of each attempt."""
        earlier = self._unsaved.get(report.ticket)
        if earlier and earlier.final:
            return
        if earlier and not report.front:
            report = replace(report, front=earlier.front, summary=earlier.summary)
        self._unsaved[report.ticket] = report

    def _release(self, crew: Crew, ticket: str) -> None:
        crew.release(ticket)
        self._held.discard(ticket)
        self._giving_way.discard(ticket)
        self._asked_to_stop.pop(ticket, None)

    def _hand_out(self, crew: Crew, attempts: list[Attempt]) -> None:
        queued, solves = self._queue.waiting()
        starting = min(queued, crew.room())
        for _ in range(starting):
            if task := self._queue.claim():
                self._held.add(task.ticket)
                crew.start(task)
        if queued > starting and not crew.grow() and not crew.notice:
            self._make_way(attempts, solves - starting)

    def _make_way(self, attempts: list[Attempt], waiting_solves: int) -> None:
        """Free a worker for each new solve. Whoever gives way goes on later from its front."""
        long_ago = time.time() - SLICE_SECONDS
        ending = {a.ticket for a in attempts if a.stopping} | self._giving_way
        patient = [
            a for a in attempts if a.ticket not in ending and (a.in_sweep or a.started < long_ago)
        ]
        patient.sort(key=lambda attempt: (not attempt.in_sweep, -attempt.started))
        for attempt in patient[: max(waiting_solves - len(ending), 0)]:
            self._giving_way.add(attempt.ticket)
            self.wake()
