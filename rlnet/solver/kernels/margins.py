"""What a routing's prices say about its neighbours, before any of them is routed."""

from typing import NamedTuple

import numpy as np

from rlnet.solver.kernels.compiling import inner, kernel, part
from rlnet.solver.kernels.parcels import NONE, Routing
from rlnet.solver.kernels.rates import Rates, rate
from rlnet.solver.kernels.routing import prices_of
from rlnet.solver.kernels.selection import ITEM, fill

MARGIN = np.dtype([("load", "f8"), ("on_loss", "f8"), ("on_gain", "f8"), ("stiffness", "f8")])
"""A facility's load; at least how much more than its price it costs to lose a unit, and how much
less it saves to gain one; and how fast the cost of turning load away grows."""


class Choices(NamedTuple):
    """Each demand's facility and runner-up, and its rate plus the price at each."""

    prices: np.ndarray
    home: np.ndarray
    least: np.ndarray
    runner_up: np.ndarray
    second: np.ndarray


@part
def _choices_of(rates: Rates, routing: Routing) -> Choices:
    demands, prices = len(rates.load) - 1, prices_of(routing, len(rates.cost))
    home, least = np.full(demands, NONE), np.full(demands, 0.0)
    runner_up, second = np.full(demands, NONE), np.full(demands, np.inf)
    for site in routing.sites:
        parcel = site.first
        while parcel != NONE:
            demand, amount = routing.parcels[parcel].demand, routing.parcels[parcel].amount
            if demand < demands and (home[demand] == NONE or 2 * amount > rates.load[demand]):
                home[demand] = site.facility
                least[demand] = rate(rates, routing.weight, site.facility, demand)
                least[demand] += prices[site.facility]
            parcel = routing.parcels[parcel].next
    for site in routing.sites:
        facility = site.facility
        for demand in range(demands):
            offer = rate(rates, routing.weight, facility, demand) + prices[facility]
            if offer < second[demand] and home[demand] != facility:
                runner_up[demand], second[demand] = facility, offer
    return Choices(prices, home, least, runner_up, second)


@inner
def attracted(
    rates: Rates, weight: float, choices: Choices, facility: int, items: np.ndarray
) -> int:
    """List the demands elsewhere that would gain by moving to a facility, if it were free."""
    count = 0
    for demand in range(len(choices.home)):
        gain = choices.least[demand] - rate(rates, weight, facility, demand)
        items[count].gain, items[count].load = gain, rates.load[demand]
        shared = choices.second[demand] <= choices.least[demand] * (1 + 1e-12)
        count += (gain > 0) & (shared | (choices.home[demand] != facility))
    return count


@kernel
def margins_of(rates: Rates, routing: Routing) -> tuple[Choices, np.ndarray]:
    """Records of MARGIN. Each holds the other facilities' prices still."""
    idle, choices = len(rates.load) - 1, _choices_of(rates, routing)
    margins, items = np.zeros(len(rates.cost), MARGIN), np.empty(idle + 2, ITEM)
    for site in routing.sites:
        margin, count, movable, parcel = margins[site.facility], 0, 0.0, site.first
        while parcel != NONE:
            demand, amount = routing.parcels[parcel].demand, routing.parcels[parcel].amount
            margin.load += amount if demand < idle else 0.0
            if demand < idle and choices.second[demand] < np.inf:
                items[count].gain = choices.least[demand] - choices.second[demand]
                items[count].load = amount
                count, movable = count + 1, movable + amount
            parcel = routing.parcels[parcel].next
        displaced = max(margin.load + 1 - site.units, 0.0)
        margin.on_loss = -fill(items, count, displaced)[0] if movable > displaced - 1e-6 else np.inf
        room = min(movable, 1.0)
        margin.stiffness = -fill(items, count, room)[0] / room**2 if count else np.inf
        count = attracted(rates, routing.weight, choices, site.facility, items)
        margin.on_gain = choices.prices[site.facility] - fill(items, count, 1.0)[0]
    return choices, margins
