"""The designs that open, close or swap one site, with a guess at their cost and tardiness.

Demands choose again at the old prices. Only the loads that drift are rounded afresh, so the rest of
the design keeps its tuning.
"""

from typing import Any

import numpy as np

from rlnet.model.capacity import ROUNDING
from rlnet.solver.assignment.arcs import NONE, Assignment
from rlnet.solver.assignment.knapsack import ITEM, fill
from rlnet.solver.assignment.sensitivity import Choices, attracted, margins_of
from rlnet.solver.assignment.transportation import figures_of
from rlnet.solver.certify.rates import Rates, rate, units_holding
from rlnet.solver.compiling import as_int, inner, kernel, part

STRAIN = 0.8
"""Neighbours that trade load with each other both count the strain, so it is scaled down."""
SWAPS_TRIED, FEWEST_SWAPS_A_SITE = 300, 3


@inner
def _strain(
    rates: Rates, facility: int, units: int, load: float, price: float, margin: Any
) -> float:
    """A guess at what it costs to install so many units under a load, and trade the difference."""
    over, installation = load - rates.usable[facility, units], rates.installation[facility, units]
    if over > 1e-9:
        return installation + price * over + STRAIN * margin.stiffness * over**2
    # Spare room is worth the price at first, and `first_unit` for a whole unit.
    discount = margin.on_gain / margin.gained
    first_unit = price - discount
    if over > -1e-9 or not first_unit > 0:
        return installation
    return installation + price * over * first_unit / (first_unit - discount * over / margin.gained)


@inner
def _fit(
    rates: Rates, loads: np.ndarray, prices: np.ndarray, margins: np.ndarray, units: np.ndarray
) -> float:
    """Add units where they relieve the most strain, until there are enough. Returns the strain."""
    short = rates.total_load * (1 - ROUNDING)
    for facility, count in enumerate(units):
        short -= rates.usable[facility, count]
    while True:
        total, best, change = 0.0, NONE, np.inf
        for facility, count in enumerate(units):
            if count:
                load, price, margin = loads[facility], prices[facility], margins[facility]
                now = _strain(rates, facility, count, load, price, margin)
                total += now
                if count < rates.max_units[facility]:
                    usable = rates.usable[facility]
                    added = _strain(rates, facility, count + 1, load, price, margin) - now
                    added /= usable[count + 1] - usable[count]
                    if added < change and (load > usable[count] + 1e-9 or short > 0):
                        best, change = facility, added
        if best == NONE or (short <= 0 and change >= 0):
            return total if short <= 0 else np.inf
        units[best] += 1
        short -= rates.usable[best, units[best]] - rates.usable[best, units[best] - 1]


@inner
def _floor(rates: Rates, facility: int, load: float) -> int:
    """The most units that a load fills, within an open facility's bounds."""
    filled = units_holding(rates.usable[facility], load + 1e-6) - 1
    return min(max(filled, rates.smallest[facility]), rates.max_units[facility])


@inner
def _first_cost(rates: Rates, facility: int) -> float:
    """What capacity costs for each unit of load at a facility's smallest size."""
    units = rates.smallest[facility]
    return rates.installation[facility, units] / rates.usable[facility, units]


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


@part
def _opening_prices(
    rates: Rates, assignment: Assignment, choices: Choices, facility: int
) -> np.ndarray:
    """Prices at which a new facility draws one unit, all it can at the going price, or half."""
    items = np.empty(len(rates.load), ITEM)
    count = attracted(rates, assignment.weight, choices, facility, items)
    one_unit, going, drawn = _first_cost(rates, facility), 0.0, 0.0
    for site in assignment.sites:
        going += min(choices.prices[site.facility], one_unit) / len(assignment.sites)
    for index in range(count):
        drawn += items[index].load * (items[index].gain > going)
    drawn = min(drawn, rates.usable[facility, rates.max_units[facility]])
    first = rates.usable[facility, rates.smallest[facility]]
    prices = np.full(1 + (drawn > 1.5 * first) + (drawn > 3 * first), 0.0)
    for index, room in enumerate((first, drawn, drawn / 2)):
        if index < len(prices):
            prices[index] = min(fill(items, count, room)[1] * (1 - 1e-12), 4 * one_unit)
    return prices


@part
def _takeover_costs(rates: Rates, assignment: Assignment, choices: Choices) -> np.ndarray:
    """[closed, open]: the weighted cost of a closed facility taking over an open one's work."""
    facilities = len(rates.cost)
    costs = np.full((facilities, facilities), 0.0)
    for facility in range(facilities):
        if not np.isnan(choices.prices[facility]):
            continue
        for demand, home in enumerate(choices.home):
            there = rate(rates, assignment.weight, facility, demand) + choices.prices[home]
            costs[facility, home] += rates.load[demand] * min(there, choices.second[demand])
        for site in assignment.sites:
            units = _floor(rates, facility, site.capacity)
            costs[facility, site.facility] += (
                rates.installation[facility, units] * site.capacity / rates.usable[facility, units]
            )
    return costs


@part
def _changes(
    rates: Rates, assignment: Assignment, choices: Choices
) -> list[tuple[int, int, float]]:
    """Each change worth a guess, as the facility closed, the one opened, and that one's price."""
    changes, none = [(0, 0, 0.0) for _ in range(0)], as_int(NONE)
    takeover = _takeover_costs(rates, assignment, choices)
    for facility, price in enumerate(choices.prices):
        if not np.isnan(price) or rates.max_units[facility] == 0:
            takeover[facility] = np.inf
        elif len(assignment.sites) < rates.max_facilities:
            for asked in _opening_prices(rates, assignment, choices, facility):
                changes.append((none, facility, asked))
    for site in assignment.sites:
        closed = site.facility
        if rates.min_units[closed]:
            continue
        changes.append((closed, none, 0.0))
        for _ in range(max(SWAPS_TRIED // len(assignment.sites), FEWEST_SWAPS_A_SITE)):
            heir = as_int(takeover[:, closed].argmin())
            if not takeover[heir, closed] < np.inf:
                break
            takeover[heir, closed] = np.inf
            changes.append((closed, heir, min(choices.prices[closed], _first_cost(rates, heir))))
    return changes


def site_moves(rates: Rates, assignment: Assignment) -> tuple[np.ndarray, np.ndarray]:
    """Designs with one site opened, closed or swapped, and a guess at (cost, tardiness) of each."""
    designs, guesses = _guess_all(rates, assignment)
    possible = np.isfinite(guesses[:, 0])
    return designs[possible], guesses[possible]


@kernel
def _guess_all(rates: Rates, assignment: Assignment) -> tuple[np.ndarray, np.ndarray]:
    """The designs, and for each a (cost, tardiness); the cost is infinite if it cannot work."""
    facilities, (cost, tardiness) = len(rates.cost), figures_of(rates, assignment)
    choices, margins = margins_of(rates, assignment)
    changes = _changes(rates, assignment, choices)
    designs, guesses = np.full((len(changes), facilities), 0), np.full((len(changes), 2), np.inf)
    loads, prices = np.empty(facilities), choices.prices.copy()
    for site in assignment.sites:
        margin, price = margins[site.facility], prices[site.facility]
        cost -= _strain(rates, site.facility, site.units, margin.load, price, margin)
    for index, (closed, opened, price) in enumerate(changes):
        units = designs[index]
        for facility in range(facilities):
            loads[facility] = margins[facility].load
        dearer, later = _drift(rates, assignment.weight, choices, closed, opened, price, loads)
        for site in assignment.sites:
            facility = site.facility
            if facility != closed:
                drifted = loads[facility] != margins[facility].load
                units[facility] = (
                    _floor(rates, facility, loads[facility]) if drifted else site.units
                )
        if opened != NONE:
            units[opened], prices[opened] = _floor(rates, opened, loads[opened]), price
            like = margins[assignment.sites[0].facility if closed == NONE else closed]
            size = rates.usable[opened, units[opened] + 1] - rates.usable[opened, units[opened]]
            margins[opened].stiffness, margins[opened].gained = like.stiffness, size
            margins[opened].on_gain = price * size
        guesses[index, 0] = cost + dearer + _fit(rates, loads, prices, margins, units)
        guesses[index, 1] = tardiness + later
    return designs, guesses
