"""How much waiting to allow for: a few values of `queue_hours`, each solved and simulated."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from rlnet.analysis.queues.simulation import simulate, usual_periods
from rlnet.analysis.selection import on_time
from rlnet.analysis.sensitivity.parameters import ROUND_HOURS, spare_hours
from rlnet.analysis.sensitivity.sweeps import seconds_per_value
from rlnet.arguments import checks_kinds
from rlnet.errors import InputError, NoPlanError, NoPlanFoundError
from rlnet.model import Front, Plan
from rlnet.solver import solve

MOST_TRIALS, TRIAL_GAP, TRIAL_RETURNS = 5, 0.02, 300_000
TRIAL_SECONDS = 1.5, 4.0
SHORTEST, FIRST, LONGEST = 1 / 60, 1 / 10, 1 / 3
"""Allowances, as shares of the hours that the promise leaves after a repair."""
HIGHEST_SHARE = 0.99
"""Where returns may wait, no plan has them all on time."""
SHORTFALL_PRICE = 10
"""Each point on time that a trial lacks counts as so many percent of its cost."""


@dataclass(frozen=True)
class Allowance:
    """The allowance for queues that gave a plan's share on time most cheaply."""

    queue_hours: float
    share_on_time: float
    """What it reached of that share, rounded down to a whole percent."""
    trials: pd.DataFrame
    """A row for each allowance tried, with its cheapest plan at that share. NaN if it has none."""


@checks_kinds
def suggest_queue_hours(plan: Plan, start: Front | None = None) -> Allowance:
    """An allowance with which the share on time that `plan` states is really delivered.

    It walks along round values of `queue_hours` while the cost falls, with a solve of a few seconds
    for each. `start` lends its designs. Raises as `solve` does if no allowance gives a plan.
    """
    wanted = min(_whole_percent(plan.summary["share_on_time"].iloc[0]), HIGHEST_SHARE)
    shortest, rung, longest = np.searchsorted(
        ROUND_HOURS, spare_hours(plan.network) * np.array([SHORTEST, FIRST, LONGEST])
    ).clip(max=len(ROUND_HOURS) - 1)
    trials: dict[int, dict[str, float]] = {}
    scores, failure = dict[int, float](), None
    while rung < len(ROUND_HOURS) and len(trials) < MOST_TRIALS:
        trials[rung] = {"queue_hours": ROUND_HOURS[rung]}
        try:
            start = _solve_briefly(plan, ROUND_HOURS[rung], start)
        except (NoPlanError, NoPlanFoundError, InputError) as error:
            if isinstance(error, InputError) and error.faults[0].field != "queue_hours":
                raise
            failure = error
        else:
            trials[rung] |= _outcome(start, wanted)
            reached = min(trials[rung]["stated_share_on_time"], trials[rung]["share_on_time"])
            shortfall = max(wanted - reached, 0)
            scores[rung] = trials[rung]["total_cost"] * (1 + SHORTFALL_PRICE * shortfall)
        if not scores:
            rung += 3  # a longer wait needs a smaller reserve
            continue
        best = min(scores, key=scores.__getitem__)
        untried = [n for n in (best + 1, best - 1) if shortest <= n < longest and n not in trials]
        if not untried:
            break
        rung = untried[0]
    if not scores:
        assert failure is not None
        raise failure
    share = min(_whole_percent(trials[best]["stated_share_on_time"]), wanted)
    table = pd.DataFrame([trials[n] for n in sorted(trials)])
    return Allowance(float(ROUND_HOURS[best]), share, table)


def _solve_briefly(plan: Plan, queue_hours: float, start: Front | None) -> Front:
    network = plan.network.with_settings(queue_hours=float(queue_hours))
    seconds = float(np.clip(seconds_per_value(network) / 4, *TRIAL_SECONDS))
    return solve(network, start=start, gap=TRIAL_GAP, time_limit=seconds)


def _outcome(front: Front, wanted: float) -> dict[str, float]:
    plan = on_time(front, min(wanted, front.rows["share_on_time"].max()))
    simulation = simulate(plan, usual_periods(plan, TRIAL_RETURNS))
    return {
        "total_cost": plan.total_cost,
        "stated_share_on_time": simulation.stated_share_on_time,
        "share_on_time": simulation.share_on_time,
    }


def _whole_percent(share: float) -> float:
    return math.floor(100 * share + 1e-6) / 100
