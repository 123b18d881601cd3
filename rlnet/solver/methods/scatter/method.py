"""The scatter search as a method of `solve`."""

from typing import TYPE_CHECKING

import numpy as np

from rlnet.errors import InputError
from rlnet.limits import Limit
from rlnet.model import Problem
from rlnet.model.front import Reason
from rlnet.network import Network
from rlnet.phrases import listing
from rlnet.solver.methods.scatter.constraint_method import ConstraintMethod
from rlnet.solver.methods.scatter.search import search
from rlnet.solver.methods.scatter.simplex import Interrupted, Routing

if TYPE_CHECKING:
    from rlnet.solver.job import Job

FLOWS = Limit(500_000, "possible flows for the method scatter", "Use the method auto.")


def check(problem: Problem) -> None:
    """Refuse what the paper's method cannot do."""
    FLOWS.check(int(np.isfinite(problem.cost).sum()))
    if beyond := _beyond_the_paper(problem.network):
        raise InputError(
            "the method scatter keeps to the paper's model, which has no "
            f"{' and no '.join(beyond)}. Use the method auto or milp"
        )
    demanded = np.minimum(problem.min_units, problem.max_units).sum()
    if demanded > problem.units_needed > 0:
        network = problem.network
        by_column = problem.min_units == network.facility_values("min_units")
        keepers = {"min_units": by_column, "current_units_paid": ~by_column}
        rules = [
            f"{rule} at {listing(network.facilities['id'][kept].tolist())}"
            for rule, sites in keepers.items()
            if (kept := sites & (problem.min_units > 0)).any()
        ]
        raise InputError(
            f"the method scatter cannot honour {' and '.join(rules)}: that is {demanded} units, "
            f"and it installs exactly {problem.units_needed}. Use the method auto or milp"
        )


def _beyond_the_paper(network: Network) -> list[str]:
    settings, size = network.settings, network.settings.unit_capacity_hours
    rules = {
        "sites of their own size": (network.sizes.unit_hours != size).any(),
        "max_utilisation": settings.max_utilisation < 1,
        "queue_hours": settings.queue_hours,
        "single_sourcing": settings.single_sourcing,
    }
    return [rule for rule, applies in rules.items() if applies]


def run(job: "Job") -> Reason:
    """The job's envelope is the final dominance filter."""
    from rlnet.solver.assignment.curve import Curve

    def keep(units: np.ndarray, plans: list[Routing]) -> None:
        job.offer([Curve.of(job.problem, units, [plan.shares for plan in plans])])

    def is_over() -> bool:
        job.designs_tried = len(method.evaluated)
        return job.over

    method = ConstraintMethod(job.problem, job.options.gamma, keep, is_over)
    try:
        search(job.problem, job.options, method.evaluate)
    except Interrupted:
        return job.interruption
    job.designs_tried = len(method.evaluated)
    if not job.envelope:
        raise InputError(
            f"the method scatter cannot honour {_hard_rules(job.problem)} here: none of the "
            f"{job.designs_tried:,} designs that it drew, of {job.problem.units_needed} units "
            "each, could carry every return. Use the method auto or milp"
        )
    return "converged"


def _hard_rules(problem: Problem) -> str:
    """The rules in force that a design can break although it has enough units."""
    network = problem.network
    rules = {
        "max_cycle_hours": network.settings.max_cycle_hours,
        "max_facilities": network.settings.max_facilities,
        "the barred lanes (allowed is no)": (network.lanes["allowed"] == "no").any(),
    }
    return " and ".join(rule for rule, applies in rules.items() if applies) or "the rules"
