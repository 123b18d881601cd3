"""Loading every kernel ahead of a solve, so that compilation never counts against a time limit."""

import contextlib
import threading
from collections.abc import Callable
from functools import cache

import numpy as np

from rlnet.model import Problem
from rlnet.network import generate
from rlnet.solver.auto import tasks
from rlnet.solver.auto.effort import Effort
from rlnet.solver.auto.exploration import Explorer
from rlnet.solver.auto.goals import Goals
from rlnet.solver.envelope import NOTHING
from rlnet.solver.kernels.certificate import kept_range
from rlnet.solver.kernels.compiling import cache_folder
from rlnet.solver.kernels.routing import prices_of
from rlnet.solver.kernels.tracing import vertex_of
from rlnet.solver.router import Router

_lock = threading.Lock()


def load_kernels(on_compile: Callable[[], None] | None) -> None:
    folder = cache_folder()
    with _lock:
        if _exercise_kernels.cache_info().currsize:
            return
        if on_compile and not (folder and (folder / "complete").exists()):
            on_compile()
        _exercise_kernels()
        if folder:
            with contextlib.suppress(OSError):
                (folder / "complete").touch()


@cache
def _exercise_kernels() -> None:
    """One task of each kind on a small network. A test checks that this reaches every kernel."""
    problem = Problem.of(generate(stores=6, facilities=4))
    effort = Effort(len(problem.load), threading.Event())
    explorer = Explorer(Router(problem), effort, NOTHING, lambda _: False)
    explorer.consider(np.array([problem.units_needed - 4, 4, 0, 0]))
    find = explorer.finds[0]
    tasks.explore(explorer, [(find, 1.0, 4)])
    limit = find.curve.tardiness[:1]
    tasks.plant(explorer, find, 1.0, Goals(limit, limit, find.curve.cost[:1], np.zeros(1)), 0, 0.1)
    if ends := explorer.ends_of(find):
        prices_of(ends.fastest, explorer.router.facilities)
        vertex_of(explorer.router.rates, ends.fastest)
    kept_range(np.zeros((2, 2)), 1.0)
