"""Successive shortest paths: overflow moves through the graph of open facilities to one with room.

The length of an edge is the reduced cost of the cheapest move between its two sites, and is never
negative. Raising each price by the distance saved keeps that so (Ahuja, Magnanti and Orlin,
Network Flows, section 9.7).
"""

import numpy as np

from rlnet.model.capacity import ROUNDING
from rlnet.solver.assignment.arcs import DUST, NONE, Assignment, add, refresh_move, set_move, take
from rlnet.solver.certify.rates import Rates
from rlnet.solver.compiling import as_int, inner

SOLVED, INFEASIBLE, STALLED = range(3)


@inner
def _relax(assignment: Assignment, site: int, other: int) -> None:
    here, there = assignment.sites[site], assignment.sites[other]
    distance = here.distance + max(
        assignment.move_cost[site, other] + there.price - here.price, 0.0
    )
    if distance < there.distance:
        there.distance, there.reached_from = distance, site


@inner
def _nearest_room(rates: Rates, assignment: Assignment, source: int) -> int:
    """Dijkstra's search for a site with room. A stale move is refreshed only if it is needed."""
    sites = assignment.sites
    for site in range(len(sites)):
        sites[site].distance, sites[site].settled = np.inf, False
    sites[source].distance = 0.0
    site = source
    while True:
        before = sites[site].reached_from
        if site == source or assignment.move_arc[before, site] != NONE:
            if sites[site].overflow < -DUST:
                return site
            sites[site].settled = True
        else:
            refresh_move(rates, assignment, before, site)
            sites[site].distance = np.inf
            for other in range(len(sites)):
                if sites[other].settled:
                    _relax(assignment, other, site)
        nearest, least = NONE, np.inf
        for other in range(len(sites)):
            if not sites[other].settled:
                if sites[site].settled:
                    _relax(assignment, site, other)
                if sites[other].distance < least:
                    nearest, least = other, sites[other].distance
        if nearest == NONE:
            return NONE
        site = nearest


@inner
def _push(rates: Rates, assignment: Assignment, source: int, sink: int) -> None:
    """Move all that fits along the path, and raise the prices that make the path free."""
    sites, arcs = assignment.sites, assignment.arcs
    for site in range(len(sites)):
        if sites[site].settled:
            sites[site].price += sites[sink].distance - sites[site].distance
    amount, site = min(sites[source].overflow, -sites[sink].overflow), sink
    while site != source:
        before = sites[site].reached_from
        arc = assignment.move_arc[before, site]
        if before != source:
            # A demand that only passes through a site is not limited by its stock there.
            earlier = sites[before].reached_from
            arriving = assignment.move_arc[earlier, before]
            if arcs[arriving].demand == arcs[arc].demand:
                sites[site].reached_from = earlier
                set_move(rates, assignment, earlier, site, arriving)
                continue
        amount, site = min(amount, arcs[arc].amount), before
    site = sink
    while site != source:
        before = sites[site].reached_from
        arc = assignment.move_arc[before, site]
        demand = as_int(arcs[arc].demand)
        add(rates, assignment, site, demand, take(assignment, before, as_int(arc), amount))
        site = before


@inner
def balance(rates: Rates, assignment: Assignment) -> int:
    """Remove all overflow, and return the outcome. If INFEASIBLE, the settled sites overflow."""
    sites = assignment.sites
    for source in range(len(sites)):
        pushes_left = 20 * len(assignment.arcs)
        while sites[source].overflow > DUST:
            sink = _nearest_room(rates, assignment, source)
            if sink == NONE:
                if sites[source].overflow > ROUNDING * rates.total_load:
                    return INFEASIBLE
                break
            pushes_left -= 1
            if pushes_left == 0 or assignment.free[1] <= len(sites):
                return STALLED
            _push(rates, assignment, source, sink)
    return SOLVED
