"""HiGHS in a process of its own, which can be ended at once however busy it is.

On a large model HiGHS overruns its time limit by seconds, and heeds a cancel later still. The
process runs a plain script, so it neither forks this one nor imports the caller's main module.
"""

import logging
import os
import pickle
import queue
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

import numpy as np

from rlnet.errors import NoPlanFoundError

SCRIPT = Path(__file__).with_name("backend.py")
POLL_SECONDS = 0.02
GRACE_SECONDS = 0.5
"""How long HiGHS may overrun before its process is ended."""
FAILURES_TO_GIVE_UP = 3

log = logging.getLogger(__name__)


@dataclass
class Answer:
    """What HiGHS has said about one program."""

    ending: str = "unfinished"
    """Or "optimal", to within the gap, or "infeasible"."""
    values: np.ndarray | None = None
    bound: float = -np.inf


class HighsProcess:
    """Solves one program after another. Use it in a `with` block."""

    def __init__(self) -> None:
        self._child: subprocess.Popen[bytes] | None = None
        self._talk: threading.Thread | None = None
        self._failures, self._has_answered = 0, False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._end()

    def solve(
        self,
        arrays: Mapping[str, np.ndarray],
        options: Mapping[str, Any],
        seconds: float,
        should_stop: Callable[[], bool],
        on_solution: Callable[[np.ndarray], None],
    ) -> Answer:
        """Returns within `seconds` and the grace, or once `should_stop`, with all heard by then."""
        give_up = time.monotonic() + seconds + GRACE_SECONDS
        heard = self._ask((arrays, {**options, "time_limit": seconds, "threads": 1}))
        answer = Answer()
        while not should_stop() and time.monotonic() < give_up:
            try:
                kind, content = heard.get(timeout=POLL_SECONDS)
            except queue.Empty:
                continue
            if kind == "bound":
                answer.bound = content
            elif kind == "solution":
                answer.values = content
                on_solution(content)
            elif kind == "end":
                self._has_answered = True
                return Answer(*content)
            else:
                self._failed(content)
                break
        self._end()
        return answer

    def _failed(self, cause: str) -> None:
        """Once HiGHS has worked, the caller has results that an error would lose."""
        self._failures += 1
        if self._failures >= FAILURES_TO_GIVE_UP and not self._has_answered:
            raise NoPlanFoundError(f"HiGHS keeps failing: {cause}. Use the method auto")
        log.warning("HiGHS failed and is started again: %s", cause)

    def _ask(self, question: object) -> queue.SimpleQueue[tuple[str, Any]]:
        self._child = self._child or subprocess.Popen(
            [sys.executable, "-P", SCRIPT],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(map(str, filter(None, sys.path)))},
        )
        heard: queue.SimpleQueue[tuple[str, Any]] = queue.SimpleQueue()
        self._talk = threading.Thread(
            target=_converse, args=(self._child, question, heard.put), daemon=True
        )
        self._talk.start()
        return heard

    def _end(self) -> None:
        if self._child and self._talk:
            with suppress(OSError), self._child:
                self._child.kill()
                self._talk.join()
        self._child = None


def _converse(child: Any, question: object, tell: Callable[[tuple[str, Any]], None]) -> None:
    """Both directions of a pipe can block, so neither is used from the caller's thread."""
    try:
        pickle.dump(question, child.stdin)
        child.stdin.flush()
        kind = ""
        while kind not in ("end", "error"):
            kind, content = pickle.load(child.stdout)
            tell((kind, content))
    except (OSError, EOFError, pickle.UnpicklingError):
        tell(("error", "its process ended without an answer, perhaps for lack of memory"))
