"""What plans deliver, beside what they state: the simulations that screens and reports show."""

from functools import lru_cache

import numpy as np
import pandas as pd

from rlnet.analysis import words
from rlnet.analysis.comparison import describe_cost_change
from rlnet.analysis.queues.simulation import Simulation, simulate, usual_periods
from rlnet.analysis.selection import spread_rows
from rlnet.errors import InputError
from rlnet.limits import Limit
from rlnet.model import Front, Plan

WORTH_SAYING = 0.05
"""The difference in the share on time, stated against simulated, that gets a sentence."""
UNASKED_RETURNS = Limit(2_000_000, "returns in a period", "Use rlnet simulate, which takes more.")
FRONT_PLANS, FRONT_RETURNS = 14, 5_000_000
"""So many plans of a front are simulated, with about so many returns among them."""


@lru_cache(maxsize=8)
def delivered(plan: Plan) -> Simulation | InputError:
    """The plan's usual simulation, or why it has none."""
    try:
        UNASKED_RETURNS.check(plan.network.returns.sum())
        return simulate(plan)
    except InputError as error:
        return error


@lru_cache(maxsize=4)
def delivered_along(front: Front, solutions: tuple[int, ...] = ()) -> pd.DataFrame:
    """The simulated figures of these plans, or of some that are spread along the front.

    Each gets fewer periods than it would alone. Raises as `simulate` does.
    """
    returns = front.network.returns.sum()
    UNASKED_RETURNS.check(returns)
    count = len(solutions) or int(np.clip(FRONT_RETURNS / max(4 * returns, 1), 3, FRONT_PLANS))
    plans = [front.plan(n) for n in solutions or [row + 1 for row in spread_rows(front, count)]]
    periods = usual_periods(plans[0], FRONT_RETURNS / count)
    rows = [simulate(plan, periods).summary.assign(solution=plan.solution) for plan in plans]
    return pd.concat(rows, ignore_index=True)


def falls_short(simulation: Simulation) -> bool:
    return simulation.stated_share_on_time - simulation.share_on_time > WORTH_SAYING


def describe_delivery(simulation: Simulation) -> str:
    """The simulated service in a sentence, with its margin."""
    margin = words.points(simulation.share_on_time_margin)
    return (
        f"Played through {simulation.periods:,} periods of random arrivals, it delivers "
        f"{words.percent(simulation.share_on_time)} on time (±{margin}), and a tardiness of "
        f"{words.number(simulation.tardiness)} (±{words.number(simulation.tardiness_margin)})."
    )


def explain_difference(simulation: Simulation) -> str:
    """Why the simulated share on time is far from the stated one; empty if it is near."""
    if abs(simulation.stated_share_on_time - simulation.share_on_time) <= WORTH_SAYING:
        return ""
    network = simulation.plan.network
    allowed = network.settings.queue_hours
    if not falls_short(simulation):
        mean = simulation.summary["mean_wait_hours"].iloc[0]
        return (
            f"The stated figure is cautious: it allows a wait of {words.hours(allowed or 0)}, "
            f"and the simulated mean is {words.hours(mean)}."
        )
    sites = simulation.facilities
    worst = sites.iloc[np.argmax(sites["mean_wait_hours"] * simulation.plan.capacity["returns"])]
    cause = f"allows only {words.hours(allowed)} for queues" if allowed else "leaves out queues"
    return (
        f"The stated figure {cause}: with random arrivals, returns wait "
        f"{words.hours(worst['mean_wait_hours'])} at {words.site_names(network)[worst['facility']]}"
        f", which is {words.percent(worst['utilisation'], 0)} full."
    )


def compare_delivery(before: Simulation, after: Simulation) -> str:
    """What another allowance for queues costs, and what it delivers."""
    allowed = after.plan.network.settings.queue_hours
    allowing = f"Allowing {words.hours(allowed)} for queues" if allowed else "Leaving out queues"
    return (
        f"{allowing}, this plan {describe_cost_change(before.plan, after.plan)} and delivers "
        f"{words.percent(after.share_on_time)} on time, where the last delivered "
        f"{words.percent(before.share_on_time)}."
    )
