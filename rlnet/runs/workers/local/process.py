"""The server's end of one worker process."""

import logging
import threading
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from queue import SimpleQueue

from rlnet.runs.workers.local import frames, process_group
from rlnet.runs.workers.local.frames import Kind
from rlnet.runs.workers.messages import Report, Task

log = logging.getLogger(__name__)


class WorkerProcess:
    """A thread serves each pipe, so a worker that hangs never holds up the dispatcher."""

    def __init__(self, module: str, wake: Callable[[], None]) -> None:
        self.ready = self.compiling = self.gone = False
        self.ticket: str | None = None
        self.silence = 0.0
        """Seconds since its last word, as counted by the crew."""
        self.latest: deque[Report] = deque(maxlen=1)
        self._wake = wake
        self._stop_sent = False
        self._outbox: SimpleQueue[tuple[Kind, bytes] | None] = SimpleQueue()
        self._process = process_group.launch(module)
        self.pid = self._process.pid
        self._listener = threading.Thread(target=self._listen, daemon=True)
        self._listener.start()
        threading.Thread(target=self._speak, daemon=True).start()
        log.info("worker %d started", self.pid)

    def start(self, task: Task) -> None:
        self.ticket, self._stop_sent = task.ticket, False
        self._outbox.put((Kind.TASK, task.encode()))

    def stop(self) -> None:
        if not self._stop_sent:
            self._stop_sent = True
            self._outbox.put((Kind.STOP, b""))

    def end(self) -> int:
        """Kill what is left of it, and give its exit status."""
        # Until it is waited for, its id cannot pass to another process.
        if self._process.returncode is None:
            process_group.kill(self.pid)
        self._outbox.put(None)
        status = self._process.wait()
        self._listener.join(timeout=5)
        self.gone = True
        return status

    def _listen(self) -> None:
        assert self._process.stdout
        try:
            with self._process.stdout as pipe:
                for kind, body in frames.read(pipe):
                    self._hear(kind, body)
        finally:
            self.gone = True
            self._wake()

    def _hear(self, kind: Kind, body: bytes) -> None:
        self.silence = 0.0
        if kind is Kind.COMPILING:
            self.compiling = True
            log.info("compiling the solver; this happens once, and takes about half a minute")
        elif kind is Kind.READY:
            if self.compiling or not self.ready:
                log.info("worker %d is ready", self.pid)
            self.ready, self.compiling = True, False
        elif kind is Kind.REPORT:
            self.latest.append(Report.decode(body))
        self._wake()

    def _speak(self) -> None:
        assert self._process.stdin
        with suppress(OSError), self._process.stdin as pipe:
            for kind, body in iter(self._outbox.get, None):
                frames.write(pipe, kind, body)
