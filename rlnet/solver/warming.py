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

import numpy as np

from rlnet.model import Problem
from rlnet.network import generate
from rlnet.solver.assignment.solver import AssignmentSolver
from rlnet.solver.assignment.tracing import vertex_of
from rlnet.solver.assignment.transportation import prices_of
from rlnet.solver.branch_bound.branching import choose
from rlnet.solver.branch_bound.probing import probe
from rlnet.solver.branch_bound.tasks import start_tree
from rlnet.solver.certify.ledger import Ledger, Segments
from rlnet.solver.certify.lines import CapacityPrices, design_line
from rlnet.solver.certify.nodes import root_node
from rlnet.solver.certify.piecewise import NOTHING, lowest
from rlnet.solver.certify.propagation import fix_by_reduced_cost
from rlnet.solver.compiling import NotCompiledError, only_loading
from rlnet.solver.kernel_cache import cache_folder, turn_to_compile
from rlnet.solver.lagrangian.dual import dual_near
from rlnet.solver.platforms import usable_cores
from rlnet.solver.search.designs import rounded, within_rules
from rlnet.solver.search.effort import Effort
from rlnet.solver.search.exploration import Explorer, Find
from rlnet.solver.search.tasks import perturb
from rlnet.solver.search.view import convex_hull

Exercise = Callable[[Explorer, Find], None]


def _search(explorer: Explorer, find: Find) -> None:
    explorer.explore(find, 1.0, 4, 1.0)
    lowest([explorer.envelope] * 2)
    perturb(explorer, find, 1.0, [])
    assigner, units = explorer.assigner, find.curve.units
    within_rules(assigner.rates, units)
    rounded(assigner.rates, units * 1.0, units > 0)
    if ends := assigner.ends(units, explorer.ends_of(find)):
        prices_of(ends.fastest, assigner.facilities)
        vertex_of(assigner.rates, ends.fastest)


def _bound(explorer: Explorer, find: Find) -> None:
    assigner, units, limit = explorer.assigner, find.curve.units, find.curve.tardiness[:1]
    rates, segments = assigner.rates, Segments(limit, limit, find.curve.cost[:1], np.zeros(1))
    fix_by_reduced_cost(np.zeros((2, 2)), 1.0)
    start_tree(explorer, find, 1.0, segments, 0, 0.1)
    if ends := explorer.ends_of(find):
        choose(rates, root_node(rates), dual_near(rates, units, ends.cheapest))
    ledger = Ledger(rates, segments)
    probe(ledger, ledger.root, assigner, explorer.effort)
    design_line(rates, units, CapacityPrices(1.0, find.cheapest_prices), 0.0)
    convex_hull(limit.copy(), limit.copy())


EXERCISES: tuple[Exercise, ...] = (_search, _bound)
"""Tasks on a small network. A test checks that together they reach every kernel."""


def _anneal(*_: object) -> None:
    from rlnet.solver.single_sourcing.exercises import anneal_once

    anneal_once()


def _prove_whole(*_: object) -> None:
    from rlnet.solver.single_sourcing.exercises import bound_once

    bound_once()


SINGLE_SOURCING: tuple[Exercise, ...] = (_anneal, _prove_whole)
"""These kernels are compiled only once a network has that rule."""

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
    problem = Problem.of(generate(stores=6, facilities=4))
    effort = Effort(len(problem.load), threading.Event())
    explorer = Explorer(AssignmentSolver(problem), effort, NOTHING, lambda _: False)
    explorer.consider(np.array([problem.units_needed - 4, 4, 0, 0]))
    for exercise in exercises:
        exercise(explorer, explorer.finds[0])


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
