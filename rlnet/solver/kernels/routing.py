"""The best flows of one design, for one weight on tardiness.

This is a transportation problem with many sources and few sinks, so it is solved on the graph of
open facilities alone. The invariant: every parcel of demand sits where its rate plus the facility's
price is least. Overflow is pushed along shortest paths, which keeps that true, until none is left.
Idle capacity is a demand like any other, so every facility ends exactly full.
"""

from typing import NamedTuple

import numpy as np

from rlnet.solver.kernels.compiling import inner, kernel
from rlnet.solver.kernels.rates import Rates, rate
from rlnet.solver.kernels.selection import ITEM, fill

PARCEL = np.dtype([("amount", "f8"), ("demand", "i4"), ("next", "i4"), ("previous", "i4")], True)
SITE = np.dtype(
    [
        ("facility", "i8"),
        ("units", "i8"),
        ("price", "f8"),
        ("overflow", "f8"),
        ("first", "i8"),
        ("distance", "f8"),
        ("reached_from", "i8"),
        ("settled", "i8"),
    ]
)
NONE = -1
DUST = 1e-11
FITS = 1e-9

ROUTED, INFEASIBLE, STALLED = range(3)


class Routing(NamedTuple):
    """The flows of a design. Each site, an open facility, holds a linked list of parcels."""

    weight: float
    sites: np.ndarray
    parcels: np.ndarray
    move_cost: np.ndarray
    """[from, to]: the least change in rate of moving one parcel; a lower bound while stale."""
    move_parcel: np.ndarray
    """That parcel, or NONE while stale."""
    free: np.ndarray
    """The head of the list of unused parcels, and its length."""


@inner
def _link(routing: Routing, site: int, demand: int, amount: float) -> int:
    parcel = routing.free[0]
    record, first = routing.parcels[parcel], routing.sites[site].first
    routing.free[0] = record.next
    routing.free[1] -= 1
    record.amount, record.demand, record.next, record.previous = amount, demand, first, NONE
    if first != NONE:
        routing.parcels[first].previous = parcel
    routing.sites[site].first = parcel
    routing.sites[site].overflow += amount
    return parcel


@inner
def _add(rates: Rates, routing: Routing, site: int, demand: int, amount: float) -> None:
    sites, parcels = routing.sites, routing.parcels
    if amount < rates.load[demand] or demand == len(rates.load) - 1:
        parcel = sites[site].first
        while parcel != NONE and parcels[parcel].demand != demand:
            parcel = parcels[parcel].next
        if parcel != NONE:
            parcels[parcel].amount += amount
            sites[site].overflow += amount
            return
    parcel = _link(routing, site, demand, amount)
    here = rate(rates, routing.weight, sites[site].facility, demand)
    for other in range(len(sites)):
        change = rate(rates, routing.weight, sites[other].facility, demand) - here
        if change <= routing.move_cost[site, other]:
            routing.move_cost[site, other], routing.move_parcel[site, other] = change, parcel


@inner
def _take(routing: Routing, site: int, parcel: int, amount: float) -> float:
    """Take from a parcel, and all of it rather than leave dust. Returns the amount taken."""
    record = routing.parcels[parcel]
    if record.amount - amount > DUST:
        record.amount -= amount
        routing.sites[site].overflow -= amount
        return amount
    if record.previous == NONE:
        routing.sites[site].first = record.next
    else:
        routing.parcels[record.previous].next = record.next
    if record.next != NONE:
        routing.parcels[record.next].previous = record.previous
    record.next, routing.free[0] = routing.free[0], parcel
    routing.free[1] += 1
    for other in range(len(routing.sites)):
        if routing.move_parcel[site, other] == parcel:
            routing.move_parcel[site, other] = NONE
    routing.sites[site].overflow -= record.amount
    return record.amount


@inner
def _refresh_move(rates: Rates, routing: Routing, site: int, other: int) -> None:
    here, there = routing.sites[site].facility, routing.sites[other].facility
    least, best, parcel = np.inf, NONE, routing.sites[site].first
    while parcel != NONE:
        demand = routing.parcels[parcel].demand
        change = rate(rates, routing.weight, there, demand)
        change -= rate(rates, routing.weight, here, demand)
        if change < least:
            least, best = change, parcel
        parcel = routing.parcels[parcel].next
    routing.move_cost[site, other], routing.move_parcel[site, other] = least, best


@inner
def _relax(routing: Routing, site: int, other: int) -> None:
    here, there = routing.sites[site], routing.sites[other]
    distance = here.distance + max(routing.move_cost[site, other] + there.price - here.price, 0.0)
    if distance < there.distance:
        there.distance, there.reached_from = distance, site


@inner
def _nearest_room(rates: Rates, routing: Routing, source: int) -> int:
    """Dijkstra's search for a site with room. A stale move is refreshed only if it is needed."""
    sites = routing.sites
    for site in range(len(sites)):
        sites[site].distance, sites[site].settled = np.inf, False
    sites[source].distance = 0.0
    site = source
    while True:
        before = sites[site].reached_from
        if site == source or routing.move_parcel[before, site] != NONE:
            if sites[site].overflow < -DUST:
                return site
            sites[site].settled = True
        else:
            _refresh_move(rates, routing, before, site)
            sites[site].distance = np.inf
            for other in range(len(sites)):
                if sites[other].settled:
                    _relax(routing, other, site)
        nearest, least = NONE, np.inf
        for other in range(len(sites)):
            if not sites[other].settled:
                if sites[site].settled:
                    _relax(routing, site, other)
                if sites[other].distance < least:
                    nearest, least = other, sites[other].distance
        if nearest == NONE:
            return NONE
        site = nearest


@inner
def _push(rates: Rates, routing: Routing, source: int, sink: int) -> None:
    """Move all that fits along the path, and raise the prices that make the path free."""
    sites, parcels = routing.sites, routing.parcels
    for site in range(len(sites)):
        if sites[site].settled:
            sites[site].price += sites[sink].distance - sites[site].distance
    amount, site = min(sites[source].overflow, -sites[sink].overflow), sink
    while site != source:
        before = sites[site].reached_from
        parcel = routing.move_parcel[before, site]
        if before != source:
            # A demand that only passes through a site is not limited by its stock there.
            earlier = sites[before].reached_from
            arriving = routing.move_parcel[earlier, before]
            if parcels[arriving].demand == parcels[parcel].demand:
                sites[site].reached_from = earlier
                _retarget(rates, routing, earlier, site, arriving)
                continue
        amount, site = min(amount, parcels[parcel].amount), before
    site = sink
    while site != source:
        before = sites[site].reached_from
        parcel = routing.move_parcel[before, site]
        demand = np.int64(parcels[parcel].demand)
        _add(rates, routing, site, demand, _take(routing, before, np.int64(parcel), amount))
        site = before


@inner
def _retarget(rates: Rates, routing: Routing, site: int, other: int, parcel: int) -> None:
    demand, sites = routing.parcels[parcel].demand, routing.sites
    change = rate(rates, routing.weight, sites[other].facility, demand)
    change -= rate(rates, routing.weight, sites[site].facility, demand)
    routing.move_cost[site, other], routing.move_parcel[site, other] = change, parcel


@inner
def _balance(rates: Rates, routing: Routing) -> int:
    sites = routing.sites
    for source in range(len(sites)):
        pushes_left = 20 * len(routing.parcels)
        while sites[source].overflow > DUST:
            sink = _nearest_room(rates, routing, source)
            if sink == NONE:
                if sites[source].overflow > FITS * rates.units_needed:
                    return INFEASIBLE
                break
            pushes_left -= 1
            if pushes_left == 0 or routing.free[1] <= len(sites):
                return STALLED
            _push(rates, routing, source, sink)
    return ROUTED


@inner
def _cheapest_site(routing: Routing) -> int:
    cheapest = 0
    for site in range(len(routing.sites)):
        if routing.sites[site].price < routing.sites[cheapest].price:
            cheapest = site
    return cheapest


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
        _link(routing, home[demand], demand, rates.load[demand])
    if units.sum() < rates.units_needed:
        return INFEASIBLE, routing
    _find_moves(rates, routing, home, least)
    if idle > 0:
        _add(rates, routing, _cheapest_site(routing), demands, idle)
    return _balance(rates, routing), routing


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
        _add(rates, routing, _cheapest_site(routing), idle, added)
    for site in range(len(sites)):
        parcel = sites[site].first if added < -DUST else NONE
        while parcel != NONE and parcels[parcel].demand != idle:
            parcel = np.int64(parcels[parcel].next)
        if parcel != NONE:
            added += _take(routing, site, parcel, -added)
    return _balance(rates, routing)


@kernel
def prices_of(routing: Routing, facilities: int) -> np.ndarray:
    """The worth of one more unit of capacity at each facility; NaN where closed."""
    prices = np.full(facilities, np.nan)
    for site in routing.sites:
        prices[site.facility] = site.price - routing.sites[_cheapest_site(routing)].price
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


@kernel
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
