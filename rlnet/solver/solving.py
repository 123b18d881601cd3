"""One way in to every method.

The imports inside functions keep numba and HiGHS out of every command that solves nothing.
"""

import time
from collections.abc import Callable
from importlib import import_module
from typing import TYPE_CHECKING, Any

import numpy as np

from rlnet import limits
from rlnet.arguments import checks_kinds
from rlnet.errors import InputError, NoPlanError, NoPlanFoundError
from rlnet.model import Front, Problem
from rlnet.model.front import Reason
from rlnet.network import Network, Settings
from rlnet.solver.options import Options
from rlnet.solver.platforms import check_runtime

if TYPE_CHECKING:
    from rlnet.solver.job import Job


@checks_kinds
def solve(
    network: Network,
    *,
    start: Front | None = None,
    on_progress: Callable[[Front], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
    threads: int | None = None,
    **options: Any,
) -> Front:
    """Find the front of total cost against tardiness. `options` are the fields of `Options`.

    `start` lends its designs; if it solved this very network, its plans and its proof stand too.
    `on_progress` gets each improved front. Once `should_stop` returns true, the solve ends with
    what it has. Raises `NoPlanError` if no plan exists, `NoPlanFoundError` if none was found.
    `threads` is as many as the cores that the process may use, unless given. It changes no result.
    """
    check_runtime()

    from rlnet.solver.feasibility import check_feasible

    if misplaced := sorted(options.keys() & Settings.declarations().keys()):
        raise InputError(f"{misplaced[0]} belongs to the network: use network.with_settings")
    if threads is not None and threads < 1:
        raise InputError(f"threads must be at least 1, not {threads}")
    chosen = Options(**options)
    single = network.settings.single_sourcing
    name = "auto_single" if single and chosen.method == "auto" else chosen.method
    method = import_module(f"rlnet.solver.methods.{name}")
    began = time.monotonic()
    problem = Problem.of(network)
    if check := getattr(method, "check", None):
        check(problem)
    feasible_design = check_feasible(problem, chosen.time_limit, should_stop)
    spent = time.monotonic() - began
    warm_up(single_sourcing=single)

    from rlnet.solver.job import Job

    job = Job(problem, chosen, start, on_progress, should_stop, feasible_design, spent, threads)
    reason = method.run(job) if len(problem.load) else _without_returns(job)
    if not job.envelope:
        cause = "was stopped" if reason == "stopped" else "ended"
        doubt = ", and it is not known whether whole stores can be packed" if single else ""
        raise NoPlanFoundError(
            f"the solve {cause} before it found a plan{doubt}; allow it more time"
        )
    return job.front(reason)


def _without_returns(job: "Job") -> Reason:
    """Nothing flows, so the only efficient plan installs what the rules demand."""
    from rlnet.solver.assignment.curve import Curve
    from rlnet.solver.certify.ledger import bound_trivially
    from rlnet.solver.certify.rates import rates_of

    curve = Curve.of(job.problem, job.problem.min_units, [job.problem.cost])
    job.offer([curve])
    job.prove(bound_trivially(rates_of(job.problem)))
    return "proven"


def route_design(network: Network, units: np.ndarray) -> Front:
    """Every efficient plan of one design, whatever the bounds on units and open facilities.

    Raises `NoPlanError` if the design cannot carry the returns. Under `single_sourcing` the plans
    come from a brief search, which raises `NoPlanFoundError` if it cannot tell whether any exists.
    """
    from rlnet.solver.assignment.curve import Curve
    from rlnet.solver.assignment.solver import AssignmentSolver
    from rlnet.solver.job import Job

    units = np.array(units, dtype=np.int64)
    limits.UNITS.check(units.max())
    problem = Problem.of(network, units)
    warm_up(single_sourcing=problem.single_sourcing)
    if problem.single_sourcing and len(problem.load):
        from rlnet.solver.methods.auto_single import route

        return route(problem)
    if len(problem.load):
        curve = AssignmentSolver(problem, Options().gap / 100).curve(units) if units.any() else None
    else:
        curve = Curve.of(problem, units, [problem.cost])
    if curve is None:
        raise NoPlanError("this design has too little capacity within the stores' reach")
    job = Job(problem, Options())
    job.offer([curve])
    return job.front("converged")


def warm_up(on_compile: Callable[[], None] | None = None, *, single_sourcing: bool = False) -> None:
    """Load the solver's kernels. `on_compile` is called first if they must be compiled.

    Those for `single_sourcing` are loaded only if asked for.
    """
    check_runtime()

    from rlnet.solver.warming import load_kernels

    load_kernels(on_compile, single_sourcing)
