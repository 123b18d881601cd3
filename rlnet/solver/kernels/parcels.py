"""The state of a routing: which parcels of demand each open facility holds."""

from typing import NamedTuple

import numpy as np

from rlnet.solver.kernels.compiling import inner
from rlnet.solver.kernels.rates import Rates, rate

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
def link(routing: Routing, site: int, demand: int, amount: float) -> int:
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
def add(rates: Rates, routing: Routing, site: int, demand: int, amount: float) -> None:
    sites, parcels = routing.sites, routing.parcels
    if amount < rates.load[demand] or demand == len(rates.load) - 1:
        parcel = sites[site].first
        while parcel != NONE and parcels[parcel].demand != demand:
            parcel = parcels[parcel].next
        if parcel != NONE:
            parcels[parcel].amount += amount
            sites[site].overflow += amount
            return
    parcel = link(routing, site, demand, amount)
    here = rate(rates, routing.weight, sites[site].facility, demand)
    for other in range(len(sites)):
        change = rate(rates, routing.weight, sites[other].facility, demand) - here
        if change <= routing.move_cost[site, other]:
            routing.move_cost[site, other], routing.move_parcel[site, other] = change, parcel


@inner
def take(routing: Routing, site: int, parcel: int, amount: float) -> float:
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
def refresh_move(rates: Rates, routing: Routing, site: int, other: int) -> None:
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
def set_move(rates: Rates, routing: Routing, site: int, other: int, parcel: int) -> None:
    demand, sites = routing.parcels[parcel].demand, routing.sites
    change = rate(rates, routing.weight, sites[other].facility, demand)
    change -= rate(rates, routing.weight, sites[site].facility, demand)
    routing.move_cost[site, other], routing.move_parcel[site, other] = change, parcel


@inner
def cheapest_site(routing: Routing) -> int:
    cheapest = 0
    for site in range(len(routing.sites)):
        if routing.sites[site].price < routing.sites[cheapest].price:
            cheapest = site
    return cheapest
