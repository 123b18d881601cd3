"""The best flows of one design, for one weight λ on tardiness:

    min Σ (cost + λ · tardiness) · x_jd    with    Σ_j x_jd = load_d,    Σ_d x_jd ≤ usable[j, n_j]

This transportation problem has many sources and few sinks, so it is solved on the graph of open
facilities alone. The invariant is complementary slackness: all load sits where its rate plus the
facility's price is least. Idle capacity is a demand like any other, so every site ends just full.
"""

import numpy as np

from rlnet.model.capacity import ROUNDING
from rlnet.solver.assignment.arcs import (
    ARC,
    DUST,
    NONE,
    SITE,
    Assignment,
    add,
    arc_between,
    cheapest_site,
    link,
    take,
)
from rlnet.solver.assignment.augmenting import INFEASIBLE, balance
from rlnet.solver.assignment.knapsack import ITEM, fill
from rlnet.solver.certify.rates import Rates, rate
from rlnet.solver.compiling import brief, inner, kernel, unsigned


@inner
def _choose_sites(
    rates: Rates, assignment: Assignment, home: np.ndarray, least: np.ndarray, items: np.ndarray
) -> None:
    """Find each demand's best site. A site without a price gets the one that just fills it."""
    sites, weight = assignment.sites, assignment.weight
    for priced in (True, False):
        for site in range(len(sites)):
            facility = sites[site].facility
            if np.isnan(sites[site].price) == priced:
                continue
            if not priced:
                count, room = 0, sites[site].capacity
                for demand in range(len(home)):
                    gain = least[demand] - rate(rates, weight, facility, demand)
                    items[count].gain, items[count].load = gain, rates.load[demand]
                    count += np.isfinite(gain)
                    room -= rates.load[demand] if gain == np.inf else 0.0
                sites[site].price = fill(items, count, max(room, DUST))[1]
            price = sites[site].price
            for demand in range(len(home)):
                offer = rate(rates, weight, facility, demand) + price
                before = home[demand]
                home[demand] = site if offer < least[demand] else before
                least[demand] = min(offer, least[demand])


@inner
def _find_moves(rates: Rates, assignment: Assignment, home: np.ndarray, own: np.ndarray) -> None:
    """Arc d is still the whole of demand d, so the rates can be read in order."""
    for demand in range(len(home)):
        own[demand] = rate(
            rates, assignment.weight, assignment.sites[home[demand]].facility, demand
        )
    for other in range(len(assignment.sites)):
        facility = assignment.sites[other].facility
        for demand in range(len(home)):
            change = rate(rates, assignment.weight, facility, demand) - own[demand]
            site = unsigned(home[demand])
            if change < assignment.move_cost[site, other]:
                assignment.move_cost[site, other], assignment.move_arc[site, other] = change, demand


@inner
def _spare_capacity(rates: Rates, units: np.ndarray) -> float:
    capacity = 0.0
    for facility, count in enumerate(units):
        capacity += rates.usable[facility, count]
    return capacity - rates.total_load


@kernel
def assign(
    rates: Rates, units: np.ndarray, weight: float, prices: np.ndarray
) -> tuple[int, Assignment]:
    """The outcome and a design's best flows, starting from any prices[facility], or from NaN."""
    demands, count = len(rates.load) - 1, 0
    sites = np.empty(len(units), SITE)
    for facility in range(len(units)):
        site = sites[count]
        site.facility, site.units, site.price = facility, units[facility], prices[facility]
        site.capacity, site.settled = rates.usable[facility, units[facility]], False
        site.overflow, site.first = -site.capacity, NONE
        count += units[facility] > 0
    arcs = np.empty(demands + demands // 4 + 16 * count + 16, ARC)
    for arc in range(len(arcs)):
        arcs[arc].next = arc + 1
    move_cost, move_arc = np.full((count, count), np.inf), np.full((count, count), NONE)
    free, first_arc = np.full(2, 0), np.full(demands + 1, NONE)
    free[1] = len(arcs)
    assignment = Assignment(weight, sites[:count], arcs, first_arc, move_cost, move_arc, free)

    home, least = np.full(demands, NONE), np.full(demands, np.inf)
    _choose_sites(rates, assignment, home, least, np.empty(demands + 1, ITEM))
    spare = _spare_capacity(rates, units)
    for demand in range(demands):
        if home[demand] == NONE:
            return INFEASIBLE, assignment
        link(assignment, home[demand], demand, rates.load[demand])
    if spare < -ROUNDING * rates.total_load:
        for site in assignment.sites:
            site.settled = True
        return INFEASIBLE, assignment
    _find_moves(rates, assignment, home, least)
    idle = rates.load[demands] + spare
    if idle > 0:
        add(rates, assignment, cheapest_site(assignment), demands, idle)
    return balance(rates, assignment), assignment


@inner
def _resize(rates: Rates, assignment: Assignment, units: np.ndarray) -> None:
    sites, idle = assignment.sites, len(rates.load) - 1
    added = 0.0
    for site in range(len(sites)):
        facility = sites[site].facility
        change = rates.usable[facility, units[facility]] - sites[site].capacity
        sites[site].units = units[facility]
        sites[site].capacity = rates.usable[facility, units[facility]]
        sites[site].overflow -= change
        added += change
    if added > 0:
        add(rates, assignment, cheapest_site(assignment), idle, added)
    for site in range(len(sites)):
        arc = arc_between(assignment, site, idle)
        if added < -DUST and arc != NONE:
            added += take(assignment, site, arc, -added)


@brief
def prices_of(assignment: Assignment, facilities: int) -> np.ndarray:
    """The worth of one more unit of load's capacity at each facility; NaN where closed."""
    prices = np.full(facilities, np.nan)
    for site in assignment.sites:
        prices[site.facility] = site.price - assignment.sites[cheapest_site(assignment)].price
    return prices


@kernel
def reassign(rates: Rates, assignment: Assignment, units: np.ndarray) -> tuple[int, Assignment]:
    """The flows of another design. With the same facilities open, only the difference moves."""
    kept = opened = 0
    for site in assignment.sites:
        kept += units[site.facility] > 0
    for count in units:
        opened += count > 0
    too_small = _spare_capacity(rates, units) < -ROUNDING * rates.total_load
    if kept != len(assignment.sites) or opened != kept or too_small:
        return assign(rates, units, assignment.weight, prices_of(assignment, len(units)))
    copy = Assignment(
        assignment.weight,
        assignment.sites.copy(),
        assignment.arcs.copy(),
        assignment.first_arc.copy(),
        assignment.move_cost.copy(),
        assignment.move_arc.copy(),
        assignment.free.copy(),
    )
    _resize(rates, copy, units)
    return balance(rates, copy), copy


@brief
def figures_of(rates: Rates, assignment: Assignment) -> tuple[float, float]:
    """Total cost and tardiness."""
    cost, tardiness = rates.constant, 0.0
    for site in assignment.sites:
        cost += rates.installation[site.facility, site.units]
    for demand, arc in enumerate(assignment.first_arc):
        while arc != NONE:
            record = assignment.arcs[arc]
            facility = assignment.sites[record.site].facility
            cost += record.amount * rates.cost[facility, demand]
            tardiness += record.amount * rates.tardiness[facility, demand]
            arc = record.sibling
    return cost, tardiness
