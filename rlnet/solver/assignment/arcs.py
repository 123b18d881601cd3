"""The state of a transportation problem: the arcs in use, linked by site and by demand."""

from typing import NamedTuple

import numpy as np

from rlnet.solver.certify.rates import Rates, rate
from rlnet.solver.compiling import as_int, inner

ARC = np.dtype(
    [("amount", "f8"), ("demand", "u4"), ("site", "u4")]
    + [(name, "i4") for name in ("next", "previous", "sibling")],
    align=True,
)
"""The `amount` of a demand's load that one site serves. `next` and `previous` are arcs of the same
site, and `sibling` is the next of the same demand."""
SITE = np.dtype(
    [
        ("facility", "i8"),
        ("units", "i8"),
        ("capacity", "f8"),
        ("price", "f8"),
        ("overflow", "f8"),
        ("first", "i8"),
        ("distance", "f8"),
        ("settled", "i8"),
    ]
)
"""An open facility: the dual `price` of its capacity, its load less its capacity, its `first` arc,
and its labels in the latest shortest-path search."""
NONE = -1
DUST = 1e-11


class Assignment(NamedTuple):
    """The flows of a design. Each site, an open facility, holds a linked list of arcs."""

    weight: float
    sites: np.ndarray
    arcs: np.ndarray
    first_arc: np.ndarray
    """[demand]."""
    move_cost: np.ndarray
    """[from, to]: the least change in rate of moving one arc; a lower bound while stale."""
    move_arc: np.ndarray
    """That arc, or NONE while stale."""
    free: np.ndarray
    """The head of the list of unused arcs, and its length."""


@inner
def link(assignment: Assignment, site: int, demand: int, amount: float) -> int:
    """Put a new arc at the head of a site's list, and return it."""
    arc = assignment.free[0]
    record, first = assignment.arcs[arc], assignment.sites[site].first
    assignment.free[0] = record.next
    assignment.free[1] -= 1
    record.amount, record.demand, record.site = amount, demand, site
    record.next, record.previous = first, NONE
    record.sibling, assignment.first_arc[demand] = assignment.first_arc[demand], arc
    if first != NONE:
        assignment.arcs[first].previous = arc
    assignment.sites[site].first = arc
    assignment.sites[site].overflow += amount
    return arc


@inner
def arc_between(assignment: Assignment, site: int, demand: int) -> int:
    """NONE if the site serves none of the demand."""
    arc = assignment.first_arc[demand]
    while arc != NONE and assignment.arcs[arc].site != site:
        arc = assignment.arcs[arc].sibling
    return as_int(arc)


@inner
def add(rates: Rates, assignment: Assignment, site: int, demand: int, amount: float) -> None:
    """Give a site some of a demand, and note the cheaper moves that this makes possible."""
    sites, arc = assignment.sites, arc_between(assignment, site, demand)
    if arc != NONE:
        assignment.arcs[arc].amount += amount
        sites[site].overflow += amount
        return
    arc = link(assignment, site, demand, amount)
    here = rate(rates, assignment.weight, sites[site].facility, demand)
    for other in range(len(sites)):
        change = rate(rates, assignment.weight, sites[other].facility, demand) - here
        if change <= assignment.move_cost[site, other]:
            assignment.move_cost[site, other], assignment.move_arc[site, other] = change, arc


@inner
def take(assignment: Assignment, site: int, arc: int, amount: float) -> float:
    """Take from an arc, and all of it rather than leave dust. Returns the amount taken."""
    record = assignment.arcs[arc]
    if record.amount - amount > DUST:
        record.amount -= amount
        assignment.sites[site].overflow -= amount
        return amount
    if record.previous == NONE:
        assignment.sites[site].first = record.next
    else:
        assignment.arcs[record.previous].next = record.next
    if record.next != NONE:
        assignment.arcs[record.next].previous = record.previous
    elder = assignment.first_arc[record.demand]
    if elder == arc:
        assignment.first_arc[record.demand] = record.sibling
    else:
        while assignment.arcs[elder].sibling != arc:
            elder = assignment.arcs[elder].sibling
        assignment.arcs[elder].sibling = record.sibling
    record.next, assignment.free[0] = assignment.free[0], arc
    assignment.free[1] += 1
    for other in range(len(assignment.sites)):
        if assignment.move_arc[site, other] == arc:
            assignment.move_arc[site, other] = NONE
    assignment.sites[site].overflow -= record.amount
    return record.amount


@inner
def change_in_rate(
    rates: Rates, assignment: Assignment, site: int, other: int, demand: int
) -> float:
    """What moving a unit of a demand's load from one site to another costs."""
    there = rate(rates, assignment.weight, assignment.sites[other].facility, demand)
    return there - rate(rates, assignment.weight, assignment.sites[site].facility, demand)


@inner
def set_move(rates: Rates, assignment: Assignment, site: int, other: int, arc: int) -> None:
    change = change_in_rate(rates, assignment, site, other, as_int(assignment.arcs[arc].demand))
    assignment.move_cost[site, other], assignment.move_arc[site, other] = change, arc


@inner
def cheapest_site(assignment: Assignment) -> int:
    cheapest = 0
    for site in range(len(assignment.sites)):
        if assignment.sites[site].price < assignment.sites[cheapest].price:
            cheapest = site
    return cheapest
