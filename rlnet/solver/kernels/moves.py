"""A design's neighbours, and what its prices say about them before any is routed."""

from typing import NamedTuple

import numpy as np

from rlnet.solver.kernels.compiling import inner, kernel
from rlnet.solver.kernels.rates import Rates, rate
from rlnet.solver.kernels.routing import NONE, Routing, figures_of, prices_of
from rlnet.solver.kernels.selection import ITEM, fill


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
def unit_margins(rates: Rates, routing: Routing, choices: Choices) -> tuple[np.ndarray, np.ndarray]:
    """How much more than its price it costs to lose a unit, and how much less it saves to gain one.

    Each holds the other facilities' prices still, so each is a lower bound.
    """
    idle = len(rates.load) - 1
    on_loss, on_gain = np.full(len(rates.cost), 0.0), np.full(len(rates.cost), 0.0)
    items = np.empty(idle + 2, ITEM)
    for site in routing.sites:
        facility, count, movable, parcel = site.facility, 0, 0.0, site.first
        while parcel != NONE:
            demand, amount = routing.parcels[parcel].demand, routing.parcels[parcel].amount
            regret = 0.0 if demand == idle else choices.second[demand] - choices.least[demand]
            if regret < np.inf:
                items[count].gain, items[count].load = -regret, amount
                count, movable = count + 1, movable + amount
            parcel = routing.parcels[parcel].next
        on_loss[facility] = -fill(items, count, 1.0)[0] if movable > 1 - 1e-6 else np.inf
        count = _attracted(rates, routing.weight, choices, facility, items)
        on_gain[facility] = choices.prices[facility] - fill(items, count, 1.0)[0]
    return on_loss, on_gain


@inner
def _round(
    loads: np.ndarray, fewest: np.ndarray, most: np.ndarray, needed: int, units: np.ndarray
) -> bool:
    """Round loads to units by largest remainder. A negative load marks a closed facility."""
    wanted, placed = 0.0, 0
    for facility in range(len(loads)):
        units[facility] = 0
        if loads[facility] >= 0:
            load = min(max(loads[facility], fewest[facility], 1), most[facility])
            units[facility] = int(load + 1e-6)
            wanted, placed = wanted + load, placed + units[facility]
    for _ in range(placed, max(needed, int(wanted + 0.5))):
        neediest, shortfall = NONE, -np.inf
        for facility in range(len(loads)):
            has_room = 0 < units[facility] < most[facility]
            if has_room and loads[facility] - units[facility] > shortfall:
                neediest, shortfall = facility, loads[facility] - units[facility]
        if neediest == NONE:
            return False
        units[neediest] += 1
    return True


@kernel
def rounded(rates: Rates, loads: np.ndarray) -> np.ndarray:
    """The design nearest to loads in units, where negative means closed. It may be too small."""
    units = np.full(len(loads), 0)
    _round(loads, rates.min_units, rates.max_units, rates.units_needed, units)
    return units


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
    going = drawn = 0.0
    for site in routing.sites:
        going += choices.prices[site.facility] / len(routing.sites)
    for index in range(count):
        drawn += items[index].load * (items[index].gain > going)
    drawn = min(drawn, rates.max_units[facility])
    prices = np.full(1 + (drawn > 1.5) + (drawn > 3), 0.0)
    for index, room in enumerate((1.0, drawn, drawn / 2)):
        if index < len(prices):
            prices[index] = fill(items, count, room)[1] * (1 - 1e-12)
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
    before = np.full(facilities, -1.0)
    for site in routing.sites:
        before[site.facility] = site.units
        cost -= rates.installation[site.facility, site.units]
    for index in range(len(changes)):
        closed, opened, units, loads = (
            changes[index, 0],
            changes[index, 1],
            designs[index],
            before.copy(),
        )
        if opened != NONE:
            loads[opened] = 0.0
        dearer, later = _drift(rates, routing.weight, choices, closed, opened, prices[index], loads)
        if closed != NONE:
            loads[closed] = -1.0
        if _round(loads, rates.min_units, rates.max_units, rates.units_needed, units):
            for facility in range(facilities):
                if units[facility]:
                    price = prices[index] if facility == opened else choices.prices[facility]
                    dearer += rates.installation[facility, units[facility]]
                    dearer += price * (loads[facility] - units[facility])
            guesses[index, 0], guesses[index, 1] = cost + dearer, tardiness + later
    return designs, guesses
