"""Pushing overflow along shortest paths in the graph of open facilities."""

import numpy as np

from rlnet.model.costs import ROUNDING
from rlnet.solver.kernels.compiling import as_int, inner
from rlnet.solver.kernels.parcels import DUST, NONE, Routing, add, refresh_move, set_move, take
from rlnet.solver.kernels.rates import Rates

ROUTED, INFEASIBLE, STALLED = range(3)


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
            refresh_move(rates, routing, before, site)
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
                set_move(rates, routing, earlier, site, arriving)
                continue
        amount, site = min(amount, parcels[parcel].amount), before
    site = sink
    while site != source:
        before = sites[site].reached_from
        parcel = routing.move_parcel[before, site]
        demand = as_int(parcels[parcel].demand)
        add(rates, routing, site, demand, take(routing, before, as_int(parcel), amount))
        site = before


@inner
def balance(rates: Rates, routing: Routing) -> int:
    sites = routing.sites
    for source in range(len(sites)):
        pushes_left = 20 * len(routing.parcels)
        while sites[source].overflow > DUST:
            sink = _nearest_room(rates, routing, source)
            if sink == NONE:
                if sites[source].overflow > ROUNDING * rates.units_needed:
                    return INFEASIBLE
                break
            pushes_left -= 1
            if pushes_left == 0 or routing.free[1] <= len(sites):
                return STALLED
            _push(rates, routing, source, sink)
    return ROUTED
