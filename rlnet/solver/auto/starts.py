"""The first designs: one for each end of the front, and those of an earlier run."""

import numpy as np
import pandas as pd

from rlnet.model import Front, Problem, costs
from rlnet.model.flows import Flows
from rlnet.solver.auto.covering import few_sites
from rlnet.solver.auto.neighbours import rounded, within_rules
from rlnet.solver.job import Job
from rlnet.solver.kernels.tracing import vertex_of
from rlnet.solver.router import Router


def end_designs(job: Job, router: Router) -> list[np.ndarray]:
    """Each store's nearest site is as quick as can be, but often far fewer sites are too."""
    problem = job.problem
    usable = np.isfinite(problem.cost) & (problem.max_units > 0)
    tardiness = np.where(usable, problem.tardiness, np.inf)
    quickest = usable & (tardiness == tardiness.min(axis=1, keepdims=True))
    choices = [few_sites(problem, quickest)]
    if not usable[:, problem.max_units > 0].all():  # Then the central design may not reach all.
        choices.insert(0, few_sites(problem, usable))
    if job.feasible_design is not None:
        choices.append(job.feasible_design > 0)
    designs = [_central_design(problem), *(_fastest_design(problem, router, c) for c in choices)]
    return [units for units in designs if units is not None and within_rules(router.rates, units)]


def _fastest_design(problem: Problem, router: Router, opened: np.ndarray) -> np.ndarray | None:
    """The least tardy flows among the `opened` facilities, with just the units that they need."""
    units = np.where(opened, problem.max_units, 0)
    routing = router.route(units, router.most_weight, np.zeros(len(units)))
    if routing is None:
        return None
    demand, facility, share = Flows(*vertex_of(router.rates, routing)[4:]).listed()
    loads = np.bincount(facility, problem.load[demand] * share, len(units))
    needed = np.array([costs.units_needed(load) for load in loads])
    return needed.clip(problem.min_units, units)


def _central_design(problem: Problem) -> np.ndarray:
    """All the load at the facilities that could take it most cheaply, as few as can hold it."""
    usable = np.flatnonzero(problem.max_units)
    most = problem.max_units[usable]
    per_unit = problem.installation[usable, most] / most
    worth = problem.cost[:, usable].sum(axis=0) + per_unit * problem.units_needed
    units = problem.min_units.copy()
    for facility in usable[worth.argsort()]:
        short = max(problem.units_needed - units.sum(), 0)
        units[facility] = min(units[facility] + short, problem.max_units[facility])
    return units


def borrowed_designs(start: Front, problem: Problem, router: Router) -> list[np.ndarray]:
    """An earlier front's designs, fitted to this network's facilities, load and rules."""
    earlier = pd.DataFrame(start.designs, columns=start.network.facilities["id"])
    designs = earlier.reindex(columns=problem.network.facilities["id"], fill_value=0).to_numpy()
    growth = problem.units_needed / max(
        costs.units_needed(start.network.repair_load / start.network.unit_hours), 1
    )
    fitted = {}
    for design in designs:
        opened = ((design > 0) | (problem.min_units > 0)) & (problem.max_units > 0)
        loads = design * growth * design.sum() / max(design[opened].sum(), 1)
        if (units := rounded(router.rates, loads, opened)) is not None:
            fitted[units.tobytes()] = units
    return list(fitted.values())
