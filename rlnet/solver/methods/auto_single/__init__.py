"""The method `auto` under `single_sourcing`: the split plans, rounded, with the split bound."""

from dataclasses import replace

import numpy as np

from rlnet.errors import NoPlanError, NoPlanFoundError
from rlnet.model import Front, Problem
from rlnet.model.front import Reason
from rlnet.solver.assignment.curve import Curve
from rlnet.solver.feasibility import find_packing
from rlnet.solver.job import Job
from rlnet.solver.methods import auto
from rlnet.solver.options import Options


def run(job: Job) -> Reason:
    problem = job.problem
    options = job.options.changed(time_limit=max(job.seconds_left / 2, 0.01))
    relaxed = replace(problem, single_sourcing=False)
    split = Job(relaxed, options, None, None, lambda: job.over, job.feasible_design)
    auto.run(split)
    job.proof.adopt(split.proof.bound())
    for curve in split.envelope.curves.values():
        homes = (flows.shares(len(curve.units)).argmax(axis=1) for flows in curve.flows)
        job.offer(Curve.whole(problem, home) for home in homes if _fits(problem, home))
    return job.interruption if job.over else "proven" if job.proven else "converged"


def _fits(problem: Problem, home: np.ndarray) -> bool:
    loads = np.bincount(home, problem.load, len(problem.usable))
    return bool((problem.units_for(loads) <= problem.max_units).all())


def route(problem: Problem) -> Front:
    """The plans of the one design that the problem allows."""
    try:
        home = find_packing(problem, problem.max_units, 3)
    except NoPlanError:
        raise NoPlanError("whole stores cannot be packed into this design") from None
    if home is None:
        raise NoPlanFoundError("no way was found to pack whole stores into this design")
    job = Job(problem, Options(time_limit=3), feasible_design=problem.max_units)
    job.offer([Curve.whole(problem, home)])
    run(job)
    return job.front("converged")
