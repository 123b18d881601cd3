"""The best flows of one design, for one weight on tardiness.

This is a transportation problem with many sources and few sinks, so it is solved on the graph of
open facilities alone. The invariant: every parcel of demand sits where its rate plus the facility's
price is least. Overflow is pushed along shortest paths, which keeps that true, until none is left.
Idle capacity is a demand like any other, so every facility ends exactly full.
"""

import numpy as np

from rlnet.solver.kernels.balancing import INFEASIBLE, ROUTED, balance
from rlnet.solver.kernels.compiling import as_int, brief, inner, kernel
from rlnet.solver.kernels.parcels import (
    DUST,
    NONE,
    PARCEL,
    SITE,
    Routing,
    add,
    cheapest_site,
    link,
    take,
)
from rlnet.solver.kernels.rates import Rates, rate
from rlnet.solver.kernels.selection import ITEM, fill


@inner
def _assign(
    rates: Rates, routing: Routing, home: np.ndarray, least: np.ndarray, items: np.ndarray
) -> None:
    """Find each demand's best site. A site without a price gets the one that just fills it."""
    sites, weight = routing.sites, routing.weight
    for priced in (True, False):
        for site in range(len(sites)):
            facility = sites[site].facility
            if np.isnan(sites[site].price) == priced:
                continue
            if not priced:
                count, room = 0, float(sites[site].units)
                for demand in range(len(home)):
                    gain = least[demand] - rate(rates, weight, facility, demand)
                    items[count].gain, items[count].load = gain, rates.load[demand]
                    count += np.isfinite(gain)
                    room -= rates.load[demand] if gain == np.inf else 0.0
                sites[site].price = fill(items, count, max(room, DUST))[1]
            price = sites[site].price
            for demand in range(len(home)):
                offer = rate(rates, weight, facility, demand) + price
                home[demand] = site if offer < least[demand] else home[demand]
                least[demand] = min(offer, least[demand])


@inner
def _find_moves(rates: Rates, routing: Routing, home: np.ndarray, own: np.ndarray) -> None:
    """Parcel d is still the whole of demand d, so the rates can be read in order."""
    for demand in range(len(home)):
        own[demand] = rate(rates, routing.weight, routing.sites[home[demand]].facility, demand)
    for other in range(len(routing.sites)):
        facility = routing.sites[other].facility
        for demand in range(len(home)):
            change, site = rate(rates, routing.weight, facility, demand) - own[demand], home[demand]
            if change < routing.move_cost[site, other]:
                routing.move_cost[site, other], routing.move_parcel[site, other] = change, demand


@kernel
def route(
    rates: Rates, units: np.ndarray, weight: float, prices: np.ndarray
) -> tuple[int, Routing]:
    """Route a design, starting from any prices for its facilities, or NaN. Returns the outcome."""
    demands, count = len(rates.load) - 1, 0
    sites = np.empty(len(units), SITE)
    for facility in range(len(units)):
        site = sites[count]
        site.facility, site.units, site.price = facility, units[facility], prices[facility]
        site.overflow, site.first, site.reached_from = -units[facility], NONE, 0
        count += units[facility] > 0
    parcels = np.empty(demands + demands // 4 + 16 * count + 16, PARCEL)
    for parcel in range(len(parcels)):
        parcels[parcel].next = parcel + 1
    move_cost, move_parcel = np.full((count, count), np.inf), np.full((count, count), NONE)
    free = np.full(2, 0)
    free[1] = len(parcels)
    routing = Routing(weight, sites[:count], parcels, move_cost, move_parcel, free)

    home, least = np.full(demands, NONE), np.full(demands, np.inf)
    _assign(rates, routing, home, least, np.empty(demands + 1, ITEM))
    idle = rates.load[demands] + (units.sum() - rates.units_needed)
    for demand in range(demands):
        if home[demand] == NONE:
            return INFEASIBLE, routing
        link(routing, home[demand], demand, rates.load[demand])
    if units.sum() < rates.units_needed:
        return INFEASIBLE, routing
    _find_moves(rates, routing, home, least)
    if idle > 0:
        add(rates, routing, cheapest_site(routing), demands, idle)
    return balance(rates, routing), routing


@inner
def _resize(rates: Rates, routing: Routing, units: np.ndarray) -> int:
    sites, parcels, idle = routing.sites, routing.parcels, len(rates.load) - 1
    added = 0.0
    for site in range(len(sites)):
        change = units[sites[site].facility] - sites[site].units
        sites[site].units += change
        sites[site].overflow -= change
        added += change
    if added > 0:
        add(rates, routing, cheapest_site(routing), idle, added)
    for site in range(len(sites)):
        parcel = sites[site].first if added < -DUST else NONE
        while parcel != NONE and parcels[parcel].demand != idle:
            parcel = as_int(parcels[parcel].next)
        if parcel != NONE:
            added += take(routing, site, parcel, -added)
    return balance(rates, routing)


@brief
def prices_of(routing: Routing, facilities: int) -> np.ndarray:
    """The worth of one more unit of capacity at each facility; NaN where closed."""
    prices = np.full(facilities, np.nan)
    for site in routing.sites:
        prices[site.facility] = site.price - routing.sites[cheapest_site(routing)].price
    return prices


@kernel
def reroute(rates: Rates, routing: Routing, units: np.ndarray) -> tuple[int, Routing]:
    """Route another design. If it opens the same facilities, only the difference is moved."""
    kept = opened = 0
    for site in routing.sites:
        kept += units[site.facility] > 0
    for count in units:
        opened += count > 0
    if kept != len(routing.sites) or opened != kept or units.sum() < rates.units_needed:
        return route(rates, units, routing.weight, prices_of(routing, len(units)))
    copy = Routing(
        routing.weight,
        routing.sites.copy(),
        routing.parcels.copy(),
        routing.move_cost.copy(),
        routing.move_parcel.copy(),
        routing.free.copy(),
    )
    return _resize(rates, copy, units), copy


@brief
def figures_of(rates: Rates, routing: Routing) -> tuple[float, float]:
    """Total cost and tardiness."""
    cost, tardiness = rates.constant, 0.0
    for site in routing.sites:
        cost += rates.installation[site.facility, site.units]
        parcel = site.first
        while parcel != NONE:
            record = routing.parcels[parcel]
            cost += record.amount * rates.cost[site.facility, record.demand]
            tardiness += record.amount * rates.tardiness[site.facility, record.demand]
            parcel = record.next
    return cost, tardiness


@kernel
def weigh(rates: Rates, routing: Routing, designs: np.ndarray) -> np.ndarray:
    """The cost and tardiness of each design at the routing's weight; infinite if it has none."""
    figures = np.full((len(designs), 2), np.inf)
    for index in range(len(designs)):
        outcome, other = reroute(rates, routing, designs[index])
        if outcome == ROUTED:
            figures[index, 0], figures[index, 1] = figures_of(rates, other)
    return figures
