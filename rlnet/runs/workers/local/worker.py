"""A worker process. Tasks come on standard input, and when that closes the worker is gone."""

import os
import sys
import threading
import time
from contextlib import suppress
from queue import SimpleQueue
from typing import IO

from rlnet.runs.logs import start_logging
from rlnet.runs.workers.attempt import attempt
from rlnet.runs.workers.local import frames, process_group
from rlnet.runs.workers.local.frames import Kind
from rlnet.runs.workers.messages import Task
from rlnet.solver import warm_up

HEARTBEAT_SECONDS = 2


class Worker:
    def __init__(self, incoming: IO[bytes], outgoing: IO[bytes]) -> None:
        self._incoming, self._outgoing = incoming, outgoing
        self._sending = threading.Lock()
        self._tasks: SimpleQueue[Task] = SimpleQueue()
        self._stop = threading.Event()

    def serve(self) -> None:
        threading.Thread(target=self._listen, daemon=True).start()
        threading.Thread(target=self._beat, daemon=True).start()
        self._load_solver(single_sourcing=False)
        while True:
            final = attempt(
                self._tasks.get(),
                send=lambda report: self._send(Kind.REPORT, report.encode()),
                should_stop=self._stop.is_set,
                on_single_sourcing=lambda: self._load_solver(single_sourcing=True),
            )
            self._send(Kind.REPORT, final.encode())

    def _load_solver(self, single_sourcing: bool) -> None:
        warm_up(lambda: self._send(Kind.COMPILING), single_sourcing=single_sourcing)
        self._send(Kind.READY)

    def _listen(self) -> None:
        try:
            for kind, body in frames.read(self._incoming):
                if kind is Kind.STOP:
                    self._stop.set()
                else:
                    self._stop.clear()
                    self._tasks.put(Task.decode(body))
        finally:
            process_group.kill(os.getpid())
            os._exit(1)

    def _beat(self) -> None:
        while True:
            self._send(Kind.HEARTBEAT)
            time.sleep(HEARTBEAT_SECONDS)

    def _send(self, kind: Kind, body: bytes = b"") -> None:
        # A broken pipe means that the server is gone, and `_listen` is about to end this process.
        with self._sending, suppress(OSError):
            frames.write(self._outgoing, kind, body)


def _take_pipes() -> tuple[IO[bytes], IO[bytes]]:
    """Move the pipes off the standard streams, out of reach of stray prints and of children."""
    incoming, outgoing = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(sys.stderr.fileno(), 1)
    return incoming, outgoing


if __name__ == "__main__":
    pipes = _take_pipes()
    start_logging()
    Worker(*pipes).serve()
