"""One way in to every method."""

from collections.abc import Callable
from importlib import import_module
from typing import Any

from rlnet.errors import NoPlanFoundError
from rlnet.model import Front, Problem
from rlnet.network import Network, generate
from rlnet.solver.options import Options


def solve(
    network: Network,
    *,
    start: Front | None = None,
    on_progress: Callable[[Front], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
    **options: Any,
) -> Front:
    """Find the front of total cost against tardiness. `options` are the fields of `Options`.

    `start` lends its designs; if it solved this very network, its plans and its proof stand too.
    `on_progress` gets each improved front. Once `should_stop` returns true, the solve ends with
    what it has. Raises `NoPlanError` if no plan exists, `NoPlanFoundError` if none was found.
    """
    # Imported here so that a command which solves nothing never loads numba or HiGHS.
    from rlnet.solver.feasibility import check_feasible
    from rlnet.solver.job import Job

    chosen = Options(**options)
    problem = Problem.of(network)
    check_feasible(problem)
    warm_up()
    method = import_module(f"rlnet.solver.{chosen.method}")
    job = Job(problem, chosen, start, on_progress, should_stop)
    reason = method.run(job)
    if not job.envelope:
        raise NoPlanFoundError("the solve ended before it found a plan; allow it more time")
    return job.front(reason)


def warm_up(on_compile: Callable[[], None] | None = None) -> None:
    """Load the solver's kernels. `on_compile` is called first if they must be compiled."""
