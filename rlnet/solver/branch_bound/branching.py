"""The branching rule: on the count open, then on a cluster's units, then on a facility's."""

import numpy as np

from rlnet.solver.assignment.arcs import NONE
from rlnet.solver.certify.nodes import Branch, Node, cluster_totals
from rlnet.solver.certify.rates import Rates
from rlnet.solver.compiling import brief, inner
from rlnet.solver.lagrangian.volume import Dual

FEW_FACILITIES = 12
"""Up to this many, one facility more or less is a large step, and the best thing to branch on."""
SITES_FIRST = 200
LEAST_FRACTION, LEAST_CLUSTER_FRACTION, MOST_FRACTION = 0.05, 0.15, 0.85
CLEAR_SITE = 0.05
"""A site is clearly open or closed if the fractional plan is this near to it."""


def choose(rates: Rates, node: Node, dual: Dual) -> Branch:
    """Branch where the ascent's fractional plan is least like a design."""
    count, (cluster, total), (facility, units) = _candidates(rates, node, dual)
    if count != NONE:
        return Branch("open facilities", count)
    if cluster != NONE:
        return Branch("cluster's units", total, cluster)
    return Branch("facility's units", units, facility)


@brief
def _candidates(
    rates: Rates, node: Node, dual: Dual
) -> tuple[int, tuple[int, int], tuple[int, int]]:
    """Where each kind of branch would split, or NONE if that kind will not do."""
    count, forced, doubt = 0.0, 0, 0.0
    for facility in range(len(node.most)):
        opened = _openness(node, dual, facility)
        count, forced = count + opened, forced + (node.fewest[facility] > 0)
        doubt = max(doubt, min(opened, 1 - opened))
    lowest, highest = max(node.fewest_open, forced), min(node.most_open, FEW_FACILITIES)
    smallest, largest = cluster_totals(node, node.fewest), cluster_totals(node, node.most)
    smallest[0] = max(smallest[0], rates.units_needed)
    return (
        int(count) if _splits(count, lowest, highest, LEAST_FRACTION) else NONE,
        _on_total(node, dual, smallest, largest) if doubt < CLEAR_SITE else (NONE, NONE),
        _on_facility(rates, node, dual),
    )


@inner
def _openness(node: Node, dual: Dual, facility: int) -> float:
    undecided = node.fewest[facility] == 0 and node.most[facility] > 0
    return dual.facilities[facility].open if undecided else 1.0 * (node.most[facility] > 0)


@inner
def _splits(value: float, lowest: int, highest: int, least_fraction: float) -> bool:
    """Whether a value is clearly fractional, and splits the range from `lowest` to `highest`."""
    return lowest <= value < highest and least_fraction < value % 1 < MOST_FRACTION


@inner
def _on_total(node: Node, dual: Dual, smallest: np.ndarray, largest: np.ndarray) -> tuple[int, int]:
    """Split the whole network's units, or else those of the cluster that is least like whole."""
    chosen, nearest = NONE, np.inf
    for index, cluster in enumerate(dual.clusters):
        lowest = max(node.fewest_total[index], smallest[index])
        highest = min(node.most_total[index], largest[index])
        least = LEAST_CLUSTER_FRACTION if index else LEAST_FRACTION
        from_half = abs(cluster.total % 1 - 0.5) if index else -1.0
        if from_half < nearest and _splits(cluster.total, lowest, highest, least):
            chosen, nearest = index, from_half
    return chosen, int(dual.clusters[chosen].total)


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
