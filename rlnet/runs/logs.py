"""One line for each event, on standard error, where a terminal or a container shows it."""

import logging
import queue
import sys
import threading
from contextlib import suppress
from typing import TextIO

FORMAT = "%(asctime)s %(levelname)s %(name)s[%(process)d] %(message)s"
MOST_LINES_WAITING = 10_000
LAST_WORDS_SECONDS = 2


def start_logging() -> None:
    """Leaves alone the handlers that a host program has set up."""
    if not logging.getLogger().handlers:
        handlers = [BackgroundHandler(sys.stderr)]
        logging.basicConfig(format=FORMAT, datefmt="%Y-%m-%dT%H:%M:%S%z", handlers=handlers)
    logging.getLogger("rlnet").setLevel(logging.INFO)
    # It warns of every request that waits for a thread, which is ordinary for a page that loads.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)


class BackgroundHandler(logging.Handler):
    """Writes from a thread of its own, so that no one who logs ever waits.

    A Windows console takes no output while text in it is selected, and one click does that.
    """

    def __init__(self, stream: TextIO) -> None:
        super().__init__()
        self._stream = stream
        self._waiting: queue.SimpleQueue[str | threading.Event] = queue.SimpleQueue()
        self._lost = 0
        threading.Thread(target=self._write, daemon=True).start()

    def emit(self, record: logging.LogRecord) -> None:
        if self._waiting.qsize() >= MOST_LINES_WAITING:
            self._lost += 1
            return
        self._own_up()
        try:
            self._waiting.put(self.format(record))
        except Exception:
            self.handleError(record)

    def flush(self) -> None:
        """Wait a little for the lines so far. `logging` calls this as the process ends."""
        self._own_up()
        self._waiting.put(written := threading.Event())
        written.wait(LAST_WORDS_SECONDS)

    def _own_up(self) -> None:
        if self._lost:
            self._waiting.put(f"Lines of the log lost while output was held up: {self._lost:,}")
            self._lost = 0

    def _write(self) -> None:
        while True:
            item = self._waiting.get()
            if isinstance(item, threading.Event):
                item.set()
                continue
            with suppress(OSError, ValueError):  # The stream is closed.
                print(item, file=self._stream, flush=True)
