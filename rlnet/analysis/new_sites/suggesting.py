"""The towns in which a new facility would save most, for one plan of a front."""

from dataclasses import dataclass
from functools import partial
from itertools import islice

import numpy as np
import pandas as pd

from rlnet import solver
from rlnet.analysis.new_sites import candidate
from rlnet.analysis.new_sites.spots import spots_for
from rlnet.analysis.selection import balanced
from rlnet.arguments import checks_kinds
from rlnet.errors import InputError
from rlnet.model import Front, Plan, Problem
from rlnet.model.evaluator import Evaluator
from rlnet.network import Network
from rlnet.network.columns import GLOBE, PLANE

MOST_SUGGESTED = 20
_SLOPE_WINDOW = 0.05
"""Of the front's range of tardiness, on each side of the plan."""
_APART = 2.5
"""Suggestions are at least this many steps of the grid of spots from each other."""


@dataclass(frozen=True, eq=False)
class Suggestions:
    table: pd.DataFrame
    """In the order chosen: `id`, `name`, the position, `saving`, and the site that it `replaces`.

    A saving is an estimate for the same hours late, on top of the savings above it. Where it is
    negative, the site would have to cost that much less than assumed to be worth opening.
    """
    network: Network
    """With those sites as candidates."""


@checks_kinds
def suggest_sites(
    front: Front, plan: Plan | None = None, *, count: int = 3, **cells: float
) -> Suggestions:
    """Where else a facility would pay, for a plan of the front: the balanced one unless given.

    Each site costs what `add_candidate` assumes, or what `cells` say. For the true saving, solve
    the result's `network` with `start=front`, and ask `like_for_like`.
    """
    if not (isinstance(count, int | np.integer) and 1 <= count <= MOST_SUGGESTED):
        raise InputError(f"count must be a whole number from 1 to {MOST_SUGGESTED}, not {count!r}")
    plan, network = plan or balanced(front), front.network
    if plan.network is not network and not plan.network.sites.equals(network.sites):
        raise InputError("the plan must be one of this front's")
    axes = candidate.axes_of(network)
    if not network.returns.any():
        raise InputError("there are no returns, so no site can save anything")
    solver.warm_up()

    from rlnet.solver.search.siting import Prospects, best_openings

    spots, points, spacing = spots_for(network)
    if spots.empty:
        raise InputError("there is a candidate wherever a site could be suggested")
    positions = [(first, second) for first, second in spots[axes].to_numpy().tolist()]
    # Prices come from flows that may split, also where the plan's may not.
    is_single = network.settings.single_sourcing
    splitting = network.with_settings(single_sourcing=False) if is_single else network
    with_one = candidate.add_candidate(splitting, positions[0], name="spot", **cells)
    rivals = np.linalg.norm(points[:, None] - points, axis=2) < _APART * spacing
    prospects = Prospects(*_flows_to(spots, with_one), rivals)
    weight, units = _price_of_an_hour(front, plan), np.append(plan.units, 0)
    worth, rows = partial(_saving, front, plan, weight), []
    for each in islice(best_openings(Problem.of(with_one), units, weight, prospects, worth), count):
        town = spots["name"][each.prospect]
        name = None if town in set(network.facilities["name"]) else town
        network = candidate.add_candidate(network, positions[each.prospect], name=name, **cells)
        replaced = "" if each.closes is None else network.facilities["id"][each.closes]
        rows.append({"saving": each.saving, "replaces": replaced})
    if not rows:
        raise InputError("no new site fits this plan's rules")
    added = network.facilities[["id", "name", *axes]][-len(rows) :].reset_index(drop=True)
    return Suggestions(added.join(pd.DataFrame(rows)), network)


def _flows_to(spots: pd.DataFrame, with_one: Network) -> tuple[np.ndarray, np.ndarray]:
    """The cost and tardiness of each demand at each spot, for a site like the network's last."""
    like = with_one.facilities.iloc[-1].drop(["id", "name", *GLOBE, *PLANE])
    sites = spots.drop(columns="name").assign(id=[f"\0{n}" for n in spots.index], **like)
    settings, ratios = with_one.settings, candidate.lane_ratios(with_one)
    rates = {"cost_per_distance": "cost", "hours_per_distance": "hours"}
    scaled = {rate: getattr(settings, rate) * ratios.get(name, 1) for rate, name in rates.items()}
    others = with_one.sites[with_one.sites["kind"] != "facility"].assign(current_facility="")
    network = Network(
        pd.concat([others, sites]), with_one.products, None, settings.changed(**scaled)
    )
    return Evaluator(network).tables()


def _price_of_an_hour(front: Front, plan: Plan) -> float:
    """The slope of the front at the plan. On a front of one point, lateness is all but barred."""
    most, least = front.rows["tardiness"][[0, -1]]
    if most == least:
        return plan.total_cost / (plan.network.returns.sum() or 1)
    reach = _SLOPE_WINDOW * (most - least)
    sooner, later = np.clip(plan.tardiness + np.array([-reach, reach]), least, most)
    dearer, cheaper = front.cost_at([sooner, later])
    # Between two designs the front is level, though an hour is worth something there too.
    across = np.ptp(front.rows["total_cost"]) / (most - least)
    return float(max((dearer - cheaper) / ((later - sooner) or reach), across / 20))


def _saving(front: Front, plan: Plan, weight: float, cost: float, tardiness: float) -> float:
    """The lesser of the gain at the price of an hour, and how far below the front it lies."""
    at_price = plan.total_cost - cost + weight * (plan.tardiness - tardiness)
    below = front.cost_at(max(tardiness, front.rows["tardiness"][-1])) - cost
    return float(min(at_price, below))
