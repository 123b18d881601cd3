"""Successive shortest paths: overflow moves through the graph of open facilities to one with room.

The length of an edge is the reduced cost of the cheapest move between its two sites, and is never
negative. Raising each price by the distance saved keeps that so (Ahuja, Magnanti and Orlin,
Network Flows, section 9.7).
"""

from typing import NamedTuple

import numpy as np

from rlnet.model.capacity import ROUNDING
from rlnet.solver.assignment.arcs import DUST, NONE, Assignment, add, arc_between, set_move, take
from rlnet.solver.assignment.shortlists import (
    Shortlists,
    no_shortlists,
    note_arrival,
    refresh_move,
)
from rlnet.solver.certify.rates import Rates
from rlnet.solver.compiling import as_int, inner, part

SOLVED, INFEASIBLE, STALLED = range(3)


class Labels(NamedTuple):
    """Dijkstra's labels for each site, in plain arrays for the sake of vector instructions."""

    distance: np.ndarray
    price: np.ndarray
    """Both are infinite once the site is settled. Its distance is then in its record."""
    reached_from: np.ndarray


@inner
def _bits(distance: float) -> int:
    """Distances rank as their bits do, and a minimum of integers makes quicker vector code."""
    return as_int(np.float64(distance).view(np.int64))


@inner
def _settle(assignment: Assignment, labels: Labels, site: int) -> None:
    """Fix a site's distance, and shorten the others' by the moves out of it."""
    here, costs = assignment.sites[site], assignment.move_cost[site]
    start, price = labels.distance[site], here.price
    here.distance, here.settled = start, True
    labels.distance[site] = labels.price[site] = np.inf
    for other in range(len(costs)):
        known, before = labels.distance[other], labels.reached_from[other]
        distance = start + max(costs[other] + labels.price[other] - price, 0.0)
        labels.distance[other] = np.int64(min(_bits(known), _bits(distance))).view(np.float64)
        labels.reached_from[other] = site if distance < known else before


@inner
def _relabel(assignment: Assignment, labels: Labels, site: int) -> None:
    """Find a site's distance again, from all those that are settled."""
    least, before = np.inf, NONE
    for other, there in enumerate(assignment.sites):
        length = max(assignment.move_cost[other, site] + labels.price[site] - there.price, 0.0)
        if there.distance + length < least:
            least, before = there.distance + length, other
    labels.distance[site], labels.reached_from[site] = least, before


@inner
def _nearest(distances: np.ndarray) -> int:
    least, site = _bits(np.inf), 0
    for other in range(len(distances)):
        least = min(least, _bits(distances[other]))
    while _bits(distances[site]) > least:
        site += 1
    return site if distances[site] < np.inf else NONE


@inner
def _nearest_room(
    rates: Rates, assignment: Assignment, labels: Labels, lists: Shortlists, source: int
) -> int:
    """Dijkstra's search for a site with room. A stale move is refreshed only if it is needed."""
    sites = assignment.sites
    for site, record in enumerate(sites):
        record.distance, record.settled = np.inf, False
        labels.distance[site], labels.price[site] = np.inf, record.price
    labels.distance[source], site = 0.0, source
    while site != NONE:
        before = labels.reached_from[site]
        if site != source and assignment.move_arc[before, site] == NONE:
            refresh_move(rates, assignment, lists, before, site)
            _relabel(assignment, labels, site)
        elif sites[site].overflow < -DUST:
            break
        else:
            _settle(assignment, labels, site)
        site = _nearest(labels.distance)
    return site


@inner
def _push(
    rates: Rates, assignment: Assignment, labels: Labels, lists: Shortlists, source: int, sink: int
) -> None:
    """Move all that fits along the path, and raise the prices that make the path free."""
    sites, arcs, reached_from = assignment.sites, assignment.arcs, labels.reached_from
    for record in sites:
        record.price += max(labels.distance[sink] - record.distance, 0.0)
    amount, site = min(sites[source].overflow, -sites[sink].overflow), sink
    while site != source:
        before = reached_from[site]
        arc = assignment.move_arc[before, site]
        if before != source:
            # A demand that only passes through a site is not limited by its stock there.
            earlier = reached_from[before]
            arriving = assignment.move_arc[earlier, before]
            if arcs[arriving].demand == arcs[arc].demand:
                reached_from[site] = earlier
                set_move(rates, assignment, earlier, site, arriving)
                continue
        amount, site = min(amount, arcs[arc].amount), before
    site = sink
    while site != source:
        before = reached_from[site]
        arc = assignment.move_arc[before, site]
        demand = as_int(arcs[arc].demand)
        if arc_between(assignment, site, demand) == NONE:
            note_arrival(rates, assignment, lists, site, demand)
        add(rates, assignment, site, demand, take(assignment, before, arc, amount))
        site = before


@part
def balance(rates: Rates, assignment: Assignment) -> int:
    """Remove all overflow, and return the outcome. If INFEASIBLE, the settled sites overflow."""
    count = len(assignment.sites)
    labels = Labels(np.empty(count), np.empty(count), np.full(count, 0))
    return _balance(rates, assignment, labels, no_shortlists(assignment))


@inner
def _balance(rates: Rates, assignment: Assignment, labels: Labels, lists: Shortlists) -> int:
    sites = assignment.sites
    for source in range(len(sites)):
        pushes_left = 20 * len(assignment.arcs)
        while sites[source].overflow > DUST:
            sink = _nearest_room(rates, assignment, labels, lists, source)
            if sink == NONE:
                if sites[source].overflow > ROUNDING * rates.total_load:
                    return INFEASIBLE
                break
            pushes_left -= 1
            if pushes_left == 0 or assignment.free[1] <= len(sites):
                return STALLED
            _push(rates, assignment, labels, lists, source, sink)
    return SOLVED
