"""The branching rule: on the count open, then on a cluster's units, then on a facility's."""

import numpy as np

from rlnet.solver.certify.nodes import Branch, Node, cluster_totals
from rlnet.solver.certify.rates import Rates
from rlnet.solver.lagrangian.volume import Dual

FEW_FACILITIES = 12
"""Up to this many, one facility more or less is a large step, and the best thing to branch on."""
SITES_FIRST = 200
LEAST_FRACTION, LEAST_CLUSTER_FRACTION, MOST_FRACTION = 0.05, 0.15, 0.85


def choose(rates: Rates, node: Node, dual: Dual) -> Branch:
    """Branch where the ascent's fractional plan is least like a design."""
    undecided = (node.fewest == 0) & (node.most > 0)
    opened = np.where(undecided, dual.facilities["open"], node.most > 0)
    sites_are_clear = np.minimum(opened, 1 - opened).max() < 0.2
    return (
        _on_count(node, opened.sum())
        or (sites_are_clear and _on_total(rates, node, dual))
        or _on_facility(rates, node, dual.facilities, opened)
    )


def _whole_part(
    value: float, lowest: int, highest: int, least: float = LEAST_FRACTION
) -> int | None:
    """Of a value that is clearly fractional, and splits the range from `lowest` to `highest`."""
    whole, fraction = divmod(value, 1)
    return int(whole) if lowest <= whole < highest and least < fraction < MOST_FRACTION else None


def _on_count(node: Node, count: float) -> Branch | None:
    lowest = max(node.fewest_open, int(np.count_nonzero(node.fewest)))
    if (last := _whole_part(count, lowest, min(node.most_open, FEW_FACILITIES))) is None:
        return None
    return Branch("open facilities", last)


def _on_total(rates: Rates, node: Node, dual: Dual) -> Branch | None:
    """Split the whole network's units, or else those of the cluster that is least like whole."""
    total = dual.clusters["total"]
    lowest = np.maximum(node.fewest_total, cluster_totals(node, node.fewest))
    highest = np.minimum(node.most_total, cluster_totals(node, node.most))
    lowest[0] = max(lowest[0], rates.units_needed)
    for cluster in (0, *(1 + abs(total[1:] % 1 - 0.5).argsort())):
        least = LEAST_CLUSTER_FRACTION if cluster else LEAST_FRACTION
        if (
            last := _whole_part(total[cluster], lowest[cluster], highest[cluster], least)
        ) is not None:
            return Branch("cluster's units", last, cluster)
    return None


def _on_facility(rates: Rates, node: Node, means: np.ndarray, opened: np.ndarray) -> Branch:
    """Open or close the site most in doubt, or else split the range of units that hides most."""
    fewest, most = node.fewest, node.most
    facility, units = np.arange(len(most)), means["units"].clip(fewest, most)
    lower = np.minimum(units.astype(np.int64), most - 1).clip(fewest)
    at_lower = rates.installation[facility, lower]
    one_more = rates.installation[facility, np.minimum(lower + 1, most)] - at_lower
    hidden_cost = at_lower + one_more * (units - lower) - means["installation"]
    deviation = np.sqrt(np.maximum(means["square"] - means["units"] ** 2, 0))
    score = np.maximum(hidden_cost, 0) + one_more * deviation + 1e-9 * (most - fewest)
    score *= 1 + SITES_FIRST * np.minimum(opened, 1 - opened)
    chosen = np.where(fewest < most, score, -1).argmax()
    last = 0 if opened[chosen] < 0.99 else lower[chosen]
    return Branch("facility's units", last, int(chosen))
