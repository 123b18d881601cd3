"""The first designs: one for each end of the front, and those of an earlier run."""

import numpy as np
import pandas as pd

from rlnet.model import Front, Problem, capacity
from rlnet.solver.assignment.sensitivity import margins_of
from rlnet.solver.assignment.solver import AssignmentSolver
from rlnet.solver.job import Job
from rlnet.solver.search.covering import few_sites
from rlnet.solver.search.designs import rounded, within_rules


def end_designs(job: Job, assigner: AssignmentSolver) -> list[np.ndarray]:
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
    designs = [_fastest_design(problem, assigner, opened) for opened in choices]
    designs.insert(0, _central_design(problem, assigner.rates.total_load))
    return [units for units in designs if units is not None and within_rules(assigner.rates, units)]


def _fastest_design(
    problem: Problem, assigner: AssignmentSolver, opened: np.ndarray
) -> np.ndarray | None:
    """The least tardy flows among the `opened` facilities, with just the units that they need."""
    units = np.where(opened, problem.max_units, 0)
    assignment = assigner.assign(units, assigner.most_weight, np.zeros(len(units)))
    if assignment is None:
        return None
    loads = margins_of(assigner.rates, assignment)[1]["load"]
    return problem.units_for(loads).clip(problem.min_units, units)


def _central_design(problem: Problem, total_load: float) -> np.ndarray:
    """All the load at the facilities that could take it most cheaply, as few as can hold it."""
    usable = np.flatnonzero(problem.capacity_of(problem.max_units))
    most = problem.max_units[usable]
    per_unit = problem.installation[usable, most] / problem.usable[usable, most]
    worth = problem.cost[:, usable].sum(axis=0) + per_unit * total_load
    units = problem.min_units.copy()
    for facility in usable[worth.argsort()]:
        capacity = problem.capacity_of(units)
        short = max(total_load - capacity.sum(), 0)
        needed = problem.units_for(capacity + short)[facility]
        units[facility] = np.clip(needed, units[facility], problem.max_units[facility])
    return units


def borrowed_designs(
    start: Front, problem: Problem, assigner: AssignmentSolver
) -> list[np.ndarray]:
    """An earlier front's designs, fitted to this network's facilities, load and rules."""
    earlier = pd.DataFrame(start.designs, columns=start.network.facilities["id"])
    designs = earlier.reindex(columns=problem.network.facilities["id"], fill_value=0).to_numpy()
    earlier_load = start.network.repair_load / capacity.standard_unit(start.network)
    growth = problem.units_needed / max(capacity.units_needed(earlier_load), 1)
    fitted = {}
    for design in designs:
        opened = ((design > 0) | (problem.min_units > 0)) & (problem.max_units > 0)
        loads = design * growth * design.sum() / max(design[opened].sum(), 1)
        if (units := rounded(assigner.rates, loads, opened)) is not None:
            fitted[units.tobytes()] = units
    return list(fitted.values())
