"""Loading every kernel ahead of a solve, so that compilation never counts against a time limit.

numba compiles on one core. So a second process, this module as a program, takes the exercises from
their other end, and each finds in the cache what the other has finished.
"""

import gc
import os
import subprocess
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache

from rlnet.solver.compiling import NotCompiledError, only_loading
from rlnet.solver.exercises import EXERCISES, SINGLE_SOURCING, Exercise
from rlnet.solver.kernel_cache import cache_folder, turn_to_compile
from rlnet.solver.platforms import usable_cores

_lock = threading.Lock()


def load_kernels(on_compile: Callable[[], None] | None, single_sourcing: bool = False) -> None:
    groups = (EXERCISES, SINGLE_SOURCING) if single_sourcing else (EXERCISES,)
    with _lock:
        if _loaded(groups):
            return
        if on_compile:
            on_compile()
        with turn_to_compile():
            if not _loaded(groups):
                with _second_compiler(single_sourcing), _collecting_seldom():
                    for exercises in groups:
                        _run(exercises)


def _loaded(groups: Iterable[tuple[Exercise, ...]]) -> bool:
    """Load the kernels, as far as the cache has them."""
    with suppress(NotCompiledError), only_loading():
        for exercises in groups:
            _run(exercises)
        return True
    return False


@cache
def _run(exercises: Iterable[Exercise]) -> None:
    for exercise in exercises:
        exercise()


@contextmanager
def _second_compiler(single_sourcing: bool) -> Iterator[None]:
    """Nothing depends on it: whatever it leaves undone, this process compiles."""
    with ExitStack() as started:
        if cache_folder() and usable_cores() > 1:
            paths = os.pathsep.join(path or os.curdir for path in sys.path)
            with suppress(OSError):
                process = subprocess.Popen(
                    [sys.executable, "-P", "-m", __name__, *["single"] * single_sourcing],
                    stdin=subprocess.DEVNULL,
                    stdout=subprocess.DEVNULL,
                    stderr=subprocess.DEVNULL,
                    env=os.environ | {"PYTHONPATH": paths},
                )
                started.enter_context(process)
                started.callback(process.kill)
        yield


@contextmanager
def _collecting_seldom() -> Iterator[None]:
    """The compiler makes millions of objects, and looking among them for garbage is slow."""
    usual = gc.get_threshold()
    gc.set_threshold(200_000)
    try:
        yield
    finally:
        gc.set_threshold(*usual)


if __name__ == "__main__":
    with _collecting_seldom():
        _run((EXERCISES + SINGLE_SOURCING * ("single" in sys.argv))[::-1])
