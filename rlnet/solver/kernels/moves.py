"""A design's neighbours, and what its prices say about them before any is routed."""

from typing import Any, NamedTuple

import numpy as np

from rlnet.solver.kernels.compiling import inner, kernel
from rlnet.solver.kernels.rates import Rates, rate
from rlnet.solver.kernels.routing import NONE, Routing, figures_of, prices_of
from rlnet.solver.kernels.selection import ITEM, fill

MARGIN = np.dtype([("load", "f8"), ("on_loss", "f8"), ("on_gain", "f8"), ("stiffness", "f8")])
"""A facility's load; at least how much more than its price it costs to lose a unit, and how much
less it saves to gain one; and how fast the cost of turning load away grows."""
STRAIN = 0.8
"""Neighbours that trade load with each other both count the strain, so it is scaled down."""


class Choices(NamedTuple):
    """Each demand's facility and runner-up, and its rate plus the price at each."""

    prices: np.ndarray
    home: np.ndarray
    least: np.ndarray
    runner_up: np.ndarray
    second: np.ndarray


@kernel
def choices_of(rates: Rates, routing: Routing) -> Choices:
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
def _attracted(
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
def margins_of(rates: Rates, routing: Routing, choices: Choices) -> np.ndarray:
    """Records of MARGIN. Each holds the other facilities' prices still."""
    idle = len(rates.load) - 1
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
        count = _attracted(rates, routing.weight, choices, site.facility, items)
        margin.on_gain = choices.prices[site.facility] - fill(items, count, 1.0)[0]
    return margins


@inner
def _strain(
    rates: Rates, facility: int, units: int, load: float, price: float, margin: Any
) -> float:
    """A guess at what it costs to install so many units under a load, and trade the difference."""
    over, installation = load - units, rates.installation[facility, units]
    if over > 1e-9:
        return installation + price * over + STRAIN * margin.stiffness * over**2
    # Spare room is worth the price at first, and `first_unit` for a whole unit.
    first_unit = price - margin.on_gain
    if over > -1e-9 or first_unit <= 0:
        return installation
    return installation + price * over * first_unit / (first_unit - margin.on_gain * over)


@inner
def _fit(
    rates: Rates, loads: np.ndarray, prices: np.ndarray, margins: np.ndarray, units: np.ndarray
) -> float:
    """Add units where they relieve the most strain, until there are enough. Returns the strain."""
    placed = 0
    for count in units:
        placed += count
    while True:
        total, best, change = 0.0, NONE, np.inf
        for facility, count in enumerate(units):
            if count:
                load, price, margin = loads[facility], prices[facility], margins[facility]
                now = _strain(rates, facility, count, load, price, margin)
                total += now
                if count < rates.max_units[facility]:
                    added = _strain(rates, facility, count + 1, load, price, margin) - now
                    if added < change and (load > count + 1e-9 or placed < rates.units_needed):
                        best, change = facility, added
        if best == NONE or (placed >= rates.units_needed and change >= 0):
            return total if placed >= rates.units_needed else np.inf
        units[best] += 1
        placed += 1


@inner
def _drift(
    rates: Rates,
    weight: float,
    choices: Choices,
    closed: int,
    opened: int,
    price: float,
    loads: np.ndarray,
) -> tuple[float, float]:
    """Let demands choose again at the old prices; add to `loads`, and return the two changes."""
    cost = tardiness = 0.0
    for demand in range(len(choices.home)):
        home = choices.home[demand]
        moved_to, least = home, choices.least[demand]
        if home == closed:
            moved_to, least = choices.runner_up[demand], choices.second[demand]
        if opened != NONE and rate(rates, weight, opened, demand) + price < least:
            moved_to = opened
        if moved_to == NONE:
            return np.inf, 0.0
        if moved_to != home:
            load = rates.load[demand]
            loads[home] = max(loads[home] - load, 0.0)
            loads[moved_to] += load
            cost += load * (rates.cost[moved_to, demand] - rates.cost[home, demand])
            tardiness += load * (rates.tardiness[moved_to, demand] - rates.tardiness[home, demand])
    return cost, tardiness


@kernel
def opening_prices(rates: Rates, routing: Routing, choices: Choices, facility: int) -> np.ndarray:
    """Prices at which a new facility would draw one unit, all it can at the going price, or half."""
    items = np.empty(len(rates.load), ITEM)
    count = _attracted(rates, routing.weight, choices, facility, items)
    one_unit, going, drawn = rates.installation[facility, 1], 0.0, 0.0
    for site in routing.sites:
        going += min(choices.prices[site.facility], one_unit) / len(routing.sites)
    for index in range(count):
        drawn += items[index].load * (items[index].gain > going)
    drawn = min(drawn, rates.max_units[facility])
    prices = np.full(1 + (drawn > 1.5) + (drawn > 3), 0.0)
    for index, room in enumerate((1.0, drawn, drawn / 2)):
        if index < len(prices):
            prices[index] = min(fill(items, count, room)[1] * (1 - 1e-12), 4 * one_unit)
    return prices


@kernel
def takeover_costs(rates: Rates, routing: Routing, choices: Choices) -> np.ndarray:
    """[closed, open]: the weighted cost of a closed facility taking over an open one's work."""
    facilities = len(rates.cost)
    costs = np.full((facilities, facilities), 0.0)
    for facility in range(facilities):
        if not np.isnan(choices.prices[facility]):
            continue
        for demand, home in enumerate(choices.home):
            there = rate(rates, routing.weight, facility, demand) + choices.prices[home]
            costs[facility, home] += rates.load[demand] * min(there, choices.second[demand])
        for site in routing.sites:
            units = max(min(site.units, rates.max_units[facility]), 1)
            costs[facility, site.facility] += (
                rates.installation[facility, units] * site.units / units
            )
    return costs


@kernel
def resitings(
    rates: Rates, routing: Routing, choices: Choices, changes: np.ndarray, prices: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """For each change (facility closed, facility opened), a design and a guess at its two figures.

    Only the loads that drift are rounded again, so the rest of the design keeps its tuning.
    """
    facilities, (cost, tardiness) = len(rates.cost), figures_of(rates, routing)
    designs, guesses = np.full((len(changes), facilities), 0), np.full((len(changes), 2), np.inf)
    margins, loads, worth = (
        margins_of(rates, routing, choices),
        np.empty(facilities),
        choices.prices.copy(),
    )
    for index in range(len(changes)):
        closed, opened, units = changes[index, 0], changes[index, 1], designs[index]
        for facility in range(facilities):
            loads[facility] = margins[facility].load
        dearer, later = _drift(rates, routing.weight, choices, closed, opened, prices[index], loads)
        for site in routing.sites:
            facility, margin = site.facility, margins[site.facility]
            # What is strained already is part of the present cost.
            dearer -= _strain(rates, facility, site.units, margin.load, worth[facility], margin)
            if facility != closed:
                drifted = loads[facility] != margin.load
                units[facility] = (
                    _floor(rates, facility, loads[facility]) if drifted else site.units
                )
        if opened != NONE:
            like = margins[routing.sites[0].facility if closed == NONE else closed]
            units[opened], worth[opened] = _floor(rates, opened, loads[opened]), prices[index]
            margins[opened].stiffness, margins[opened].on_gain = like.stiffness, prices[index]
        guesses[index, 0] = cost + dearer + _fit(rates, loads, worth, margins, units)
        guesses[index, 1] = tardiness + later
    return designs, guesses


@inner
def _floor(rates: Rates, facility: int, load: float) -> int:
    return min(max(int(load + 1e-6), rates.min_units[facility], 1), rates.max_units[facility])
