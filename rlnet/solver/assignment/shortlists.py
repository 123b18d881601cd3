"""Finding the next cheapest move between two sites, without reading all of a site's arcs each time.

Load that flows between two sites uses up one cheapest move after another. So a walk over a site's
arcs keeps the best few, and the next walk is needed only when those are gone.
"""

from typing import NamedTuple

import numpy as np

from rlnet.solver.assignment.arcs import NONE, Assignment, arc_between, change_in_rate
from rlnet.solver.certify.rates import Rates
from rlnet.solver.compiling import as_int, inner, part

ENTRY = np.dtype([("change", "f8"), ("demand", "i8")])
ARCS_AN_ENTRY, LONGEST = 24, 32


class Shortlists(NamedTuple):
    """For each pair of sites, demands that are cheaper to move than any that is not listed."""

    entries: np.ndarray
    """[from, to, place]: records of ENTRY, the dearest first."""
    left: np.ndarray
    """[from, to]: how many of them may still be at the site."""


@part
def no_shortlists(assignment: Assignment) -> Shortlists:
    count = len(assignment.sites)
    length = min(1 + len(assignment.first_arc) // (ARCS_AN_ENTRY * max(count, 1)), LONGEST)
    return Shortlists(np.empty((count, count, length), ENTRY), np.full((count, count), 0))


@inner
def refresh_move(
    rates: Rates, assignment: Assignment, lists: Shortlists, site: int, other: int
) -> None:
    """Find the arc of a site that is cheapest to move to another."""
    entries, left = lists.entries[site, other], lists.left[site, other]
    while left and arc_between(assignment, site, entries[left - 1].demand) == NONE:
        left -= 1
    if not left:
        _list_cheapest(rates, assignment, entries, site, other)
        left = len(entries)
    best = entries[left - 1]
    found = best.demand != NONE
    lists.left[site, other] = left if found else 0
    assignment.move_cost[site, other] = best.change
    assignment.move_arc[site, other] = arc_between(assignment, site, best.demand) if found else NONE


@inner
def _list_cheapest(
    rates: Rates, assignment: Assignment, entries: np.ndarray, site: int, other: int
) -> None:
    for entry in entries:
        entry.change, entry.demand = np.inf, NONE
    arc = assignment.sites[site].first
    while arc != NONE:
        demand = as_int(assignment.arcs[arc].demand)
        change, place = change_in_rate(rates, assignment, site, other, demand), 0
        if change < entries[0].change:
            while place + 1 < len(entries) and change < entries[place + 1].change:
                entries[place], place = entries[place + 1], place + 1
            entries[place].change, entries[place].demand = change, demand
        arc = assignment.arcs[arc].next


@inner
def note_arrival(
    rates: Rates, assignment: Assignment, lists: Shortlists, site: int, demand: int
) -> None:
    """Drop the site's shortlists that a demand which is new there belongs on."""
    for other, left in enumerate(lists.left[site]):
        if left:
            dearest = lists.entries[site, other, 0].change
            if not change_in_rate(rates, assignment, site, other, demand) > dearest:
                lists.left[site, other] = 0
