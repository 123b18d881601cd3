"""How much volume a fixed design can carry, and where it runs out."""

import math
from dataclasses import dataclass

import numpy as np

from rlnet.analysis import words
from rlnet.arguments import checks_kinds
from rlnet.model import Plan, Problem
from rlnet.model.capacity import ROUNDING, standard_unit
from rlnet.network import Network


@dataclass(frozen=True)
class Headroom:
    """The tightest spot of a design: stores that can use only some facilities, or all of them."""

    growth: float
    """The share by which every volume can grow before it runs out; negative if it has."""
    facilities: tuple[str, ...]
    stores: tuple[str, ...]
    capacity_hours: float
    """What a plan may use of those facilities."""
    load_hours: float
    sentence: str

    @property
    def fits(self) -> bool:
        return self.load_hours * (1 - ROUNDING) <= self.capacity_hours


@checks_kinds
def headroom(plan: Plan) -> Headroom:
    """The growth in volume at which a plan's design runs out of capacity, however it is routed.

    Under `single_sourcing` it is an upper limit: whole stores may not pack so tightly.
    """
    return design_headroom(plan.network, plan.units)


def design_headroom(network: Network, units: np.ndarray) -> Headroom:
    problem = Problem.of(network, units)
    room = network.sizes.usable_hours(units)
    work = problem.load * standard_unit(network)
    allowed = np.isfinite(problem.cost) & (room > 0)
    limited = ~allowed[:, np.isinf(room)].any(axis=1)  # a site with no size takes all that it may
    if not limited.any() and len(work):
        sentence = "No site has a size, so capacity never runs out."
        return Headroom(math.inf, (), (), math.inf, float(work.sum()), sentence)
    tight = _tightest(allowed[limited], work[limited], np.where(np.isinf(room), 0, room))
    captive = ~allowed[:, ~tight].any(axis=1)
    capacity, load = float(room[tight].sum()), float(work[captive].sum())
    growth = capacity / load - 1 if load else math.inf
    growth = 0.0 if abs(growth) <= ROUNDING else growth
    facilities = tuple(network.facilities["id"][tight])
    stores = tuple(network.stores["id"].iloc[np.unique(problem.store[captive])])

    names = words.site_names(network)
    who, where = (words.some(names[site] for site in ids) for ids in (stores, facilities))
    hours = f"need {words.number(load)} repair hours, and there are {words.number(capacity)}"
    short = f"{words.number(load - capacity)} hours"
    if load and network.facilities["unit_capacity_returns"][units > 0].notna().all():
        each = network.repair_load / network.returns.sum()  # capacity was given in returns
        need, have = words.number(load / each), words.number(capacity / each)
        hours = f"need room for {need}, and there is room for {have}"
        short = f"{words.number((load - capacity) / each)} returns"
    hours += words.usable_because(network)
    if captive.all():
        cause = f"the returns {hours}"
    else:
        cause = f"the returns of {who} can go only to {where}, where they {hours}"
    if not load:
        sentence = "There are no returns, so capacity never runs out."
    elif not facilities and (idle := network.facilities["id"][(units > 0) & (room == 0)]).size:
        reserve = words.number(network.sizes.reserve_hours)
        sentence = (
            f"No facility has room for the returns of {who}: the reserve for queues, {reserve} "
            f"hours, takes all of {words.some(idle.map(names))}."
        )
    elif not facilities:
        sentence = f"No open facility may take the returns of {who}."
    elif growth < 0:
        sentence = f"Capacity is {short} short: {cause}."
    elif growth < 0.001:
        little = "less than 0.1% growth" if growth else "any growth at all"
        sentence = f"Capacity runs out with {little}: {cause}."
    else:
        sooner = ", or sooner, since no store may be split" * problem.single_sourcing
        sentence = (
            f"Capacity runs out once volumes grow by {words.percent(growth)}{sooner}: {cause}."
        )
    return Headroom(growth, facilities, stores, capacity, load, sentence)


def _tightest(allowed: np.ndarray, load: np.ndarray, room: np.ndarray) -> np.ndarray:
    """The set of facilities with the most captive load for each usable hour (Hall's condition).

    An LP routes the load so that the fullest facility is least full. The facilities whose
    capacity then has a price are that set.
    """
    if not allowed.any(axis=1).all():
        return np.zeros(len(room), dtype=bool)
    if allowed[:, room > 0].all():
        return room > 0
    # Imported here because it is slow to load, and few networks bar anything.
    from scipy import optimize, sparse

    choices, group_of = np.unique(allowed, axis=0, return_inverse=True)
    group, facility = np.nonzero(choices)
    flow, ones = np.arange(len(group)), np.ones(len(group))
    sent = sparse.coo_array((ones, (group, flow)), (len(choices), len(flow) + 1))
    received = sparse.coo_array((ones, (facility, flow)), (len(room), len(flow)))
    result = optimize.linprog(
        np.append(np.zeros(len(flow)), 1),
        A_ub=sparse.hstack([received, sparse.coo_array(-room[:, None] / room.sum())]),
        b_ub=np.zeros(len(room)),
        A_eq=sent,
        b_eq=np.bincount(group_of, load / load.sum()),
    )
    if result.fun <= 1 + ROUNDING:  # no set is tighter than the whole
        return room > 0
    price = np.where(room > 0, -result.ineqlin.marginals, 0)
    return price > price.max() / 2
