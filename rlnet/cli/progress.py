"""What a long command shows while it works, and how it is stopped."""

import math
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

from tqdm import tqdm

from rlnet.analysis.words import gap
from rlnet.model import Front
from rlnet.model.front import size_in_words
from rlnet.solver import warm_up

TICK_SECONDS = 0.25
ECHO_SECONDS = 1.0
"""Signals this close together are one Ctrl-C, which a launcher or `timeout` has passed on."""
STOP_SIGNALS = [
    getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)
]


def tell(message: str) -> None:
    """Write a line to standard error. A closed stream is ignored, so that a solve goes on."""
    with suppress(OSError):
        tqdm.write(message, file=sys.stderr)


def load_solver(single_sourcing: bool = False) -> None:
    notice = "Compiling the solver. This takes about half a minute, the first time only."
    warm_up(lambda: tell(notice), single_sourcing=single_sourcing)


def progress_bar(total: float, description: str, **style: Any) -> tqdm:
    """A bar on standard error, shown only if that is a terminal."""
    return tqdm(
        total=total, desc=description, disable=None, leave=False, dynamic_ncols=True, **style
    )


@contextmanager
def solve_progress(time_limit: float) -> Iterator[Callable[[Front], None] | None]:
    """A bar that follows the clock. Gives the `on_progress` of a solve; None off a terminal."""
    layout = "{desc} {bar} {n:.0f} of at most {total:.0f} s{postfix}"
    with progress_bar(time_limit, "Solving", bar_format=layout) as bar:
        if bar.disable:
            yield None
            return
        started, ended = time.monotonic(), threading.Event()

        def tick() -> None:
            while not ended.wait(TICK_SECONDS):
                bar.n = min(time.monotonic() - started, time_limit)
                bar.refresh()

        clock = threading.Thread(target=tick, daemon=True)
        clock.start()
        try:
            yield lambda front: bar.set_postfix_str(describe(front), refresh=False)
        finally:
            ended.set()
            clock.join()


def describe(front: Front) -> str:
    found = size_in_words(front)
    return found if math.isnan(front.gap) else f"{found}, proven within {gap(front.gap)}"


@contextmanager
def stop_on_interrupt() -> Iterator[Callable[[], bool]]:
    """Give a `should_stop` that Ctrl-C turns true. A second Ctrl-C interrupts as usual."""
    asked: list[float] = []

    def on_signal(number: int, _: object) -> None:
        asked.append(time.monotonic())
        if number == signal.SIGINT and asked[-1] - asked[0] > ECHO_SECONDS:
            raise KeyboardInterrupt

    # A signal that is ignored, as under nohup, stays ignored.
    heeded = [number for number in STOP_SIGNALS if signal.getsignal(number) != signal.SIG_IGN]
    before = {number: signal.signal(number, on_signal) for number in heeded}
    try:
        yield lambda: bool(asked)
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
