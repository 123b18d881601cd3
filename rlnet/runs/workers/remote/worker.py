"""A Celery worker that solves one run at a time. It shares nothing with the server but Redis."""

import logging
import secrets
import socket
import threading
from contextlib import suppress
from dataclasses import replace

from celery import signals
from redis import RedisError

from rlnet.errors import RlnetError
from rlnet.runs.logs import start_logging
from rlnet.runs.workers.attempt import attempt
from rlnet.runs.workers.messages import Report, Task
from rlnet.runs.workers.remote.board import (
    COMPILING,
    IDLE,
    STARTING,
    TASK_NAME,
    Board,
    address,
    celery_app,
)
from rlnet.solver import warm_up

log = logging.getLogger(__name__)

BEAT_SECONDS = 0.25


class RemoteWorker:
    """A thread does the talking, so a solve goes on while the broker is away."""

    def __init__(self, broker: str, threads: int | None = None) -> None:
        self._broker, self._board, self._threads = broker, Board(broker), threads
        self._name = f"{secrets.token_hex(4)}@{socket.gethostname()}"
        self._doing = STARTING
        self._latest: tuple[Report, int] | None = None
        self._delivered: tuple[Report, int] | None = None
        self._reports = 0
        self._cut_off = False
        self._talking = threading.Lock()
        self._stop, self._leaving, self._gone = (threading.Event() for _ in range(3))

    def serve(self) -> None:
        start_logging()
        beat = threading.Thread(target=self._beat, daemon=True)
        beat.start()
        try:
            warm_up(on_compile=self._compiling)
            self._consume()
        finally:
            self._gone.set()
            beat.join()
            with suppress(RedisError):
                self._board.leave(self._name)

    def solve(self, ticket: str) -> None:
        """The Celery task. Given a ticket that is taken, closed or unknown, it does nothing."""
        with self._talking:
            self._stop.clear()
            self._doing, self._reports = ticket, 0
        try:
            self._board.be_present(self._name, ticket)
            if task := self._board.claim(ticket, self._name):
                log.info("attempt %.8s started", ticket)
                self._send(final := self._attempt(ticket, task))
                log.info("attempt %.8s %s. %s", ticket, final.state, final.message)
                while not self._talk() and not self._leaving.wait(BEAT_SECONDS):
                    pass
        except RedisError as error:
            log.error("attempt %.8s could not be fetched: %s", ticket, error)
        finally:
            with self._talking:
                self._latest = self._delivered = None
                self._doing = STARTING if self._leaving.is_set() else IDLE
            self._talk()

    def _attempt(self, ticket: str, encoded: bytes) -> Report:
        try:
            task = Task.decode(encoded).on_threads(self._threads)
        except (TypeError, ValueError):
            cause = "A worker could not read this task. Give it the server's version of rlnet."
            return Report(ticket, "failed", cause)
        final = attempt(task, self._send, lambda: self._stop.is_set() or self._leaving.is_set())
        handed_back = final.state == "stopped" and not self._stop.is_set()
        return replace(final, state="queued") if handed_back else final

    def _consume(self) -> None:
        app = celery_app(self._broker)

        @app.task(name=TASK_NAME, shared=False)
        def solve(ticket: str) -> None:
            self.solve(ticket)

        signals.setup_logging.connect(lambda **_: None, weak=False)  # keeps ours as it is
        signals.worker_ready.connect(lambda **_: self._ready(), weak=False)
        signals.worker_shutting_down.connect(lambda **_: self._leaving.set(), weak=False)
        # The solo pool never forks, and lets a method start a process of its own.
        worker = app.Worker(
            hostname=self._name, pool_cls="solo", concurrency=1, quiet=True,
            without_gossip=True, without_mingle=True, without_heartbeat=True,
        )  # fmt: skip
        worker.start()
        # Celery logs a fatal error and returns. It counts Ctrl-C as a failure too.
        if worker.exitcode and not self._leaving.is_set():
            raise RlnetError("the worker cannot go on. The log above says why")

    def _compiling(self) -> None:
        self._doing = COMPILING
        log.info("compiling the solver; this happens once, and takes about half a minute")

    def _ready(self) -> None:
        self._doing = IDLE
        log.info("worker %s is ready, on the broker at %s", self._name, address(self._broker))

    def _send(self, report: Report) -> None:
        self._reports += 1
        self._latest = (report, self._reports)

    def _beat(self) -> None:
        while not self._gone.wait(BEAT_SECONDS):
            self._talk()

    def _talk(self) -> bool:
        """Show a sign of life, deliver the latest report, and learn whether to stop."""
        with self._talking:
            try:
                self._board.be_present(self._name, self._doing)
                if (latest := self._latest) and latest is not self._delivered:
                    self._board.report(*latest)
                    self._delivered = latest
                busy = self._doing not in (IDLE, STARTING, COMPILING)
                if busy and self._board.asked_to_stop(self._doing):
                    self._stop.set()
            except RedisError as error:
                if not self._cut_off:
                    log.error("cannot use the broker at %s: %s", address(self._broker), error)
                # A broker that comes back may have forgotten the last report.
                self._cut_off, self._delivered = True, None
            else:
                self._cut_off = False
            return not self._cut_off
