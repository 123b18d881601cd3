"""Will it hold? A frozen design under other volumes or rates."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from rlnet.analysis import words
from rlnet.analysis.comparison import NOTICEABLE
from rlnet.analysis.designs.routing import route_units
from rlnet.analysis.same_service import nearest_in_service, service_of
from rlnet.analysis.selection import best_within
from rlnet.arguments import checks_kinds
from rlnet.errors import InputError, NoPlanError, NoPlanFoundError
from rlnet.model import Front, Plan
from rlnet.network import Network

NEARLY_FULL = 0.95


@dataclass(frozen=True)
class Held:
    """A design routed again after the network changed."""

    curve: Front | None
    """Every efficient routing of the design; None if it cannot carry the new volume."""
    plan: Plan | None
    """The cheapest of them that gives the same service as before, else the nearest to it."""
    problem: str = ""
    """Why there is no plan."""

    def regret(self, front: Front) -> float:
        """How much less a plan as punctual costs on the changed network's front. NaN if no plan."""
        return regret(self.plan, front) if self.plan else math.nan


def regret(plan: Plan, front: Front) -> float:
    """Zero where the front has nothing for less with the same service: see `like_for_like`."""
    match = best_within(front, service_of(plan, plan.network))
    excess = plan.total_cost - match.total_cost if match else 0.0
    return excess if excess > NOTICEABLE * plan.total_cost else 0.0


@checks_kinds
def hold(plan: Plan, changed: Network) -> Held:
    """Freeze a plan's design, and route it again on a changed network with the same facilities."""
    design = plan.capacity.set_index("facility")["units"]
    ids = changed.facilities["id"]
    if missing := design.index.difference(pd.Index(ids)).tolist():
        raise InputError(f"the changed network has no facility {words.some(missing)}")
    try:
        curve = route_units(changed, design.reindex(ids, fill_value=0).to_numpy(np.int64))
    except (NoPlanError, NoPlanFoundError) as error:
        return Held(None, None, str(error))
    return Held(curve, nearest_in_service(plan, curve, by_share=False))


@checks_kinds
def nearly_full(plan: Plan, utilisation: float = NEARLY_FULL) -> pd.DataFrame:
    """The rows of `plan.capacity` at or above a utilisation, the fullest first.

    Unless `queue_hours` allows for it, turnaround at these will be longer than the plan says.
    """
    if not 0 <= utilisation <= 1:
        raise InputError(f"utilisation must be from 0 to 1 (100%), not {utilisation:g}")
    capacity = plan.capacity[plan.capacity["utilisation"] >= utilisation - 1e-9]
    return capacity.sort_values("utilisation", ascending=False, kind="stable", ignore_index=True)


def queueing_warning(plan: Plan) -> str:
    """A sentence on the facilities that are `nearly_full`; empty if none is, or queues count."""
    full = nearly_full(plan)["facility"].map(words.site_names(plan.network))
    if full.empty or plan.network.settings.queue_hours:
        return ""
    every = len(full) == len(plan.capacity) > 1
    who = "Every facility" if every else words.some(full)
    return (
        f"{who} {'runs' if every or len(full) == 1 else 'run'} at {NEARLY_FULL:.0%} of capacity or "
        "more. The plan leaves out queues, so expect longer turnarounds there than it shows."
    )
