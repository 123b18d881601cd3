"""Lines under the front, from Lagrangian multipliers (for a node) or LP prices (for one design).

Every function here reads every flow, in double precision and without fast-math, and rounds down.
"""

from typing import Any, NamedTuple

import numpy as np

from rlnet.solver.certify.nodes import Node
from rlnet.solver.certify.rates import Rates, rate
from rlnet.solver.certify.sorting import rising_order
from rlnet.solver.compiling import brief, inner, kernel, part

RELATIVE_ERROR = 1e-10
"""Sums are lowered by this share of their terms' sizes: above the rounding of a million terms."""
LIMIT_MARGIN = 1e-8
"""Limits are loosened by this share, which covers plans that meet one only after rounding."""


class Line(NamedTuple):
    """Every plan of some set has cost + weight · tardiness ≥ intercept, where weight ≥ 0.

    So none of them with a tardiness within T costs less than intercept − weight · T.
    """

    intercept: Any
    weight: Any
    """Both are numbers, or arrays for many lines at once."""

    def at(self, limits: np.ndarray) -> np.ndarray:
        return self.intercept - self.weight * (1 + LIMIT_MARGIN) * limits


class Multipliers(NamedTuple):
    """The multipliers of the relaxed rows. Any values give a true bound."""

    weight: float
    """λ, of the tardiness limit. A negative one is read as 0."""
    prices: np.ndarray
    """u[demand], of the row that serves it in full, for each unit of its load."""
    counts: np.ndarray
    """μ[cluster], of the upper bound on its units if positive, and of the lower if negative."""
    cuts: np.ndarray
    """π[cluster], of its rounding cut. A negative one is read as 0."""
    owner: np.ndarray
    """[demand]: the cluster in whose cut it counts. In a cut, cluster 0 is those in no other."""


class CapacityPrices(NamedTuple):
    """A weight λ on tardiness, and p[facility], the multipliers of one design's capacity rows."""

    weight: float
    prices: np.ndarray


@inner
def _lowered(term: float) -> float:
    return term - RELATIVE_ERROR * abs(term)


def lagrangian_line(rates: Rates, node: Node, multipliers: Multipliers) -> tuple[Line, np.ndarray]:
    """The Lagrangian bound of a node, and the reduced costs [facility, units] ≥ 0.

        L = constant + Σ_d u_d · load_d + Σ_j min_n v[j, n] − Σ_C (μ_C · bound_C + π_C · rhs_C)
            + θ · bound on the count open

    where v[j, n] = `facility_values` + (μ_0 + μ_C − π_C · f_C) · n − θ · [n > 0], for j in C.
    The cut of C, whose own demands have the load D, with f = D − ⌊D⌋, is

        own load served in C − f · units of C  ≤  rhs = (1 − f) · ⌊D⌋.

    For a design n of the node, the line stays true when raised by Σ_j reduced_cost[j, n_j].
    """
    weight = max(multipliers.weight, 0.0)
    intercept, reduced_costs = _lagrangian(rates, node, weight, *multipliers[1:])
    return Line(intercept, weight), reduced_costs


@kernel
def _lagrangian(
    rates: Rates,
    node: Node,
    weight: float,
    prices: np.ndarray,
    counts: np.ndarray,
    cuts: np.ndarray,
    owner: np.ndarray,
) -> tuple[float, np.ndarray]:
    total = _lowered(rates.constant)
    own_load = np.full(len(cuts), 0.0)
    for demand, load in enumerate(rates.load):
        total += _lowered(prices[demand] * load)
        own_load[owner[demand]] += load
    for cluster, count in enumerate(counts):
        whole, fraction = divmod(own_load[cluster], 1.0)
        bound = node.most_total[cluster] if count > 0 else node.fewest_total[cluster]
        total += _lowered(-count * bound)
        total += _lowered(-max(cuts[cluster], 0) * (1 - fraction) * whole)

    values = facility_values(rates, node, weight, prices, cuts, owner)
    for facility, cluster in enumerate(node.cluster):
        per_unit = counts[0] + (counts[cluster] if cluster else 0.0)
        per_unit -= max(cuts[cluster], 0) * (own_load[cluster] % 1.0)
        for units in range(node.fewest[facility], node.most[facility] + 1):
            values[facility, units] += _lowered(per_unit * units)

    opening = _opening_multiplier(values, node)
    total += _lowered(opening * (node.fewest_open if opening > 0 else node.most_open))
    for facility in range(len(values)):
        least = np.inf
        for units in range(node.fewest[facility], node.most[facility] + 1):
            values[facility, units] -= opening if units else 0.0
            least = min(least, values[facility, units])
        for units in range(node.fewest[facility], node.most[facility] + 1):
            values[facility, units] -= least
        total += _lowered(least)
    return total, values


@part
def facility_values(
    rates: Rates,
    node: Node,
    weight: float,
    prices: np.ndarray,
    cuts: np.ndarray,
    owner: np.ndarray,
) -> np.ndarray:
    """[facility, units]: each facility's subproblem at each size; infinite outside the node.

        installation[j, n] + min { Σ_d r_jd · x_d  :  0 ≤ x_d ≤ load_d,  Σ_d x_d ≤ usable[j, n] }

    with r_jd = cost + λ · tardiness − u_d, plus π_C if j's cluster C owns d. This is a continuous
    knapsack, so taking the most negative r first is exact.
    """
    fewest, most = node.fewest, node.most
    values = np.full(rates.usable.shape, np.inf)
    reduced, loads = np.empty(len(prices)), np.empty(len(prices))
    for facility in range(len(most)):
        count, cluster = 0, node.cluster[facility]
        for demand in range(len(prices) if most[facility] else 0):
            paid = prices[demand] - max(cuts[cluster], 0) * (owner[demand] == cluster)
            reduced[count] = rate(rates, weight, facility, demand) - paid
            loads[count] = rates.load[demand]
            count += reduced[count] < 0
        order = rising_order(reduced[:count])
        served, used, total = 0, 0.0, 0.0
        for units in range(fewest[facility], most[facility] + 1):
            room = rates.usable[facility, units]
            while served < count and used + loads[order[served]] <= room:
                used += loads[order[served]]
                total += loads[order[served]] * reduced[order[served]]
                served += 1
            least = total + ((room - used) * reduced[order[served]] if served < count else 0.0)
            installation = rates.installation[facility, units]
            values[facility, units] = installation + least - RELATIVE_ERROR * (installation - least)
    return values


@part
def _opening_multiplier(values: np.ndarray, node: Node) -> float:
    """The best θ for the count open: positive for its lower bound, negative for its upper."""
    worth, optional, forced, paying = np.empty(len(values)), 0, 0, 0
    for facility in range(len(values)):
        forced += node.fewest[facility] > 0
        if node.fewest[facility] == 0 and node.most[facility] > 0:
            worth[optional] = np.inf
            for units in range(1, node.most[facility] + 1):
                worth[optional] = min(worth[optional], values[facility, units])
            optional, paying = optional + 1, paying + (worth[optional] < 0)
    chosen = min(max(paying, node.fewest_open - forced), node.most_open - forced)
    if chosen == paying or not 0 <= chosen <= optional:
        return 0.0
    # Any θ between the last facility chosen and the first left out gives the same line.
    order = rising_order(worth[:optional])
    last, first = worth[order[max(chosen - 1, 0)]], worth[order[min(chosen, optional - 1)]]
    return (max(last, 0) + first) / 2 if chosen > paying else (last + min(first, 0)) / 2


def design_line(rates: Rates, units: np.ndarray, dual: CapacityPrices, fixed_cost: float) -> Line:
    """Weak duality for one design's transportation problem, with prices p ≥ 0 at its open sites:

    L = fixed_cost + Σ_d load_d · min_j (cost + λ · tardiness + p_j) − Σ_j p_j · usable[j, n_j]

    It holds for every design with no more units at any site, if `fixed_cost` does.
    """
    weight = max(dual.weight, 0.0)
    return Line(_design_intercept(rates, units, weight, dual.prices, fixed_cost), weight)


@brief
def _design_intercept(
    rates: Rates, units: np.ndarray, weight: float, prices: np.ndarray, fixed_cost: float
) -> float:
    total, least = _lowered(fixed_cost), np.full(len(rates.load) - 1, np.inf)
    for facility, count in enumerate(units):
        price = prices[facility] if prices[facility] > 0 else 0.0
        total += _lowered(-price * rates.usable[facility, count])
        for demand in range(len(least) if count else 0):
            least[demand] = min(least[demand], rate(rates, weight, facility, demand) + price)
    for demand, offer in enumerate(least):
        total += offer * rates.load[demand] * (1 - RELATIVE_ERROR)
    return total


def blended(lines: list[Line], weights: np.ndarray) -> np.ndarray:
    """The intercept of a convex combination of true lines with each weight: true too.

    It is minus infinity for a weight beyond theirs.
    """
    known, intercepts = zip(*sorted((line.weight, line.intercept) for line in lines), strict=True)
    return np.interp(weights, known, intercepts, left=-np.inf, right=-np.inf)
