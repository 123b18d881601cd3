"""The branching rule: on the count open, on a scarce site, on all units, then on a facility's."""

import numpy as np

from rlnet.solver.assignment.arcs import NONE
from rlnet.solver.certify.nodes import Branch, Node
from rlnet.solver.certify.rates import Rates
from rlnet.solver.compiling import brief, inner
from rlnet.solver.lagrangian.state import Dual

FEW_FACILITIES = 12
"""Up to this many, one facility more or less is a large step, and the best thing to branch on."""
SITES_FIRST = 200
LEAST_FRACTION, MOST_FRACTION = 0.05, 0.85
CLEAR_SITE = 0.05
"""A site is clearly open or closed if the fractional plan is this near to it."""


def choose(rates: Rates, node: Node, dual: Dual) -> Branch:
    """Branch where the ascent's fractional plan is least like a design."""
    count, total, (facility, units) = _candidates(rates, node, dual)
    if count != NONE:
        return Branch("open facilities", count)
    if total != NONE:
        return Branch("all units", total)
    return Branch("facility's units", units, facility)


@brief
def _candidates(rates: Rates, node: Node, dual: Dual) -> tuple[int, int, tuple[int, int]]:
    """Where each kind of branch would split, or NONE if that kind will not do."""
    count, total, doubt = 0.0, dual.pace[0].units, 0.0
    forced = smallest = largest = 0
    for facility, fewest in enumerate(node.fewest):
        opened = _openness(node, dual, facility)
        count, forced = count + opened, forced + (fewest > 0)
        smallest, largest = smallest + fewest, largest + node.most[facility]
        doubt = max(doubt, min(opened, 1 - opened))
    by_count = _splits(count, max(node.fewest_open, forced), min(node.most_open, FEW_FACILITIES))
    smallest = max(smallest, node.fewest_total, rates.units_needed)
    site = _on_scarce_site(node, dual, count)
    if site != NONE and not by_count:
        return NONE, NONE, (site, 0)
    by_total = doubt < CLEAR_SITE and _splits(total, smallest, min(largest, node.most_total))
    on_facility = _on_facility(rates, node, dual)
    return int(count) if by_count else NONE, int(total) if by_total else NONE, on_facility


@inner
def _openness(node: Node, dual: Dual, facility: int) -> float:
    undecided = node.fewest[facility] == 0 and node.most[facility] > 0
    return dual.facilities[facility].open if undecided else 1.0 * (node.most[facility] > 0)


@inner
def _splits(value: float, lowest: int, highest: int) -> bool:
    """Whether a value is clearly fractional, and splits the range from `lowest` to `highest`."""
    return lowest <= value < highest and LEAST_FRACTION < value % 1 < MOST_FRACTION


@inner
def _on_scarce_site(node: Node, dual: Dual, count: float) -> int:
    """Where no more may open, settling the few that do closes all the rest."""
    chosen, best = NONE, 0.0
    for facility, mean in enumerate(dual.facilities):
        score = min(mean.open, 1.2 - mean.open)
        if node.fewest[facility] == 0 < node.most[facility] and score > best:
            chosen, best = facility, score
    scarce = node.most_open < min(count + LEAST_FRACTION, len(node.most), FEW_FACILITIES)
    return chosen if scarce else NONE


@inner
def _on_facility(rates: Rates, node: Node, dual: Dual) -> tuple[int, int]:
    """Open or close the site most in doubt, or else split the range of units that hides most."""
    chosen, last, best = NONE, NONE, -1.0
    for facility, mean in enumerate(dual.facilities):
        fewest, most, costs = (
            node.fewest[facility],
            node.most[facility],
            rates.installation[facility],
        )
        if fewest == most:
            continue
        units, opened = min(max(mean.units, fewest), most), _openness(node, dual, facility)
        lower = min(int(units), most - 1)
        one_more = costs[lower + 1] - costs[lower]
        hidden_cost = costs[lower] + one_more * (units - lower) - mean.installation
        deviation = np.sqrt(max(mean.square - mean.units**2, 0.0))
        score = max(hidden_cost, 0.0) + one_more * deviation + 1e-9 * (most - fewest)
        score *= 1 + SITES_FIRST * min(opened, 1 - opened)
        if not score <= best:
            chosen, last, best = facility, 0 if opened < 0.99 else lower, score
    return chosen, last
