"""Lines under the front, from Lagrangian multipliers (for a node) or LP prices (for one design).

Every function here reads every flow, in double precision and without fast-math, and rounds down.
"""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from rlnet.solver.certify.nodes import Node
from rlnet.solver.certify.rates import Rates, capacity_of, rate
from rlnet.solver.compiling import kernel

RELATIVE_ERROR = 1e-10
"""Sums are lowered by this share of their terms' sizes: above the rounding of a million terms."""
LIMIT_MARGIN = 1e-8
"""Limits are loosened by this share, which covers plans that meet one only after rounding."""


@dataclass(frozen=True)
class Line:
    """Every plan of some set has cost + weight · tardiness ≥ intercept, where weight ≥ 0.

    So none of them with a tardiness within T costs less than intercept − weight · T.
    """

    intercept: float
    weight: float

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


def lagrangian_line(rates: Rates, node: Node, multipliers: Multipliers) -> tuple[Line, np.ndarray]:
    """The Lagrangian bound of a node, and the reduced costs [facility, units] ≥ 0.

        L = constant + Σ_d u_d · load_d + Σ_j min_n v[j, n] − Σ_C (μ_C · bound_C + π_C · rhs_C)
            + θ · bound on the count open

    where v[j, n] = `facility_values` + (μ_0 + μ_C − π_C · f_C) · n − θ · [n > 0], for j in C.
    The cut of C, whose own demands have the load D, with f = D − ⌊D⌋, is

        own load served in C − f · units of C  ≤  rhs = (1 − f) · ⌊D⌋.

    For a design n of the node, the line stays true when raised by Σ_j reduced_cost[j, n_j].
    """
    weight, counts, owner = max(multipliers.weight, 0.0), multipliers.counts, multipliers.owner
    cuts = multipliers.cuts.clip(min=0)
    whole, fraction = np.divmod(np.bincount(owner, rates.load, len(cuts)), 1)
    values = facility_values(rates, node, weight, multipliers.prices, cuts, owner)
    per_unit = counts[0] + counts[node.cluster] * (node.cluster > 0)
    per_unit -= (cuts * fraction)[node.cluster]
    values += per_unit[:, None] * np.arange(values.shape[1])
    right_sides = counts * np.where(counts > 0, node.most_total, node.fewest_total)
    right_sides += cuts * (1 - fraction) * whole
    opening = _opening_multiplier(values, node)
    values[:, 1:] -= opening
    least = values.min(axis=1)
    count = node.fewest_open if opening > 0 else node.most_open
    paid = multipliers.prices * rates.load
    terms = np.concatenate((paid, least, -right_sides, (rates.constant, opening * count)))
    intercept = terms.sum() - RELATIVE_ERROR * np.abs(terms).sum()
    return Line(float(intercept), weight), values - least[:, None]


@kernel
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
    values = np.full((len(most), max(most.max(), 1) + 1), np.inf)
    reduced, loads = np.empty(len(prices)), np.empty(len(prices))
    for facility in range(len(most)):
        count, cluster = 0, node.cluster[facility]
        for demand in range(len(prices) if most[facility] else 0):
            paid = prices[demand] - cuts[cluster] * (owner[demand] == cluster)
            reduced[count] = rate(rates, weight, facility, demand) - paid
            loads[count] = rates.load[demand]
            count += reduced[count] < 0
        order = np.argsort(reduced[:count])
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


def _opening_multiplier(values: np.ndarray, node: Node) -> float:
    """The best θ for the count open: positive for its lower bound, negative for its upper."""
    optional = (node.fewest == 0) & (node.most > 0)
    worth = np.sort(values[optional, 1:].min(axis=1))
    forced, paying = np.count_nonzero(node.fewest), np.count_nonzero(worth < 0)
    chosen = min(max(paying, node.fewest_open - forced), node.most_open - forced)
    if chosen == paying:
        return 0.0
    margin = worth[max(chosen - 1, 0) : chosen + 1]
    return float((margin.clip(min=0) if chosen > paying else margin.clip(max=0)).mean())


def design_line(rates: Rates, units: np.ndarray, dual: CapacityPrices, fixed_cost: float) -> Line:
    """Weak duality for one design's transportation problem, with prices p ≥ 0 at its open sites:

    L = fixed_cost + Σ_d load_d · min_j (cost + λ · tardiness + p_j) − Σ_j p_j · usable[j, n_j]

    It holds for every design with no more units at any site, if `fixed_cost` does.
    """
    (opened,) = units.nonzero()
    weight, prices = max(dual.weight, 0.0), np.fmax(dual.prices[opened], 0)
    offers = rates.cost[opened, :-1] + weight * rates.tardiness[opened, :-1] + prices[:, None]
    charged = fixed_cost + offers.min(axis=0, initial=np.inf) @ rates.load[:-1]
    refund = prices @ capacity_of(rates, units)[opened]
    return Line(charged * (1 - RELATIVE_ERROR) - refund * (1 + RELATIVE_ERROR), weight)


def blends(lines: list[Line], weights: np.ndarray) -> list[Line]:
    """Convex combinations of true lines, steepest first, that have the given weights: true too."""
    return [
        Line(gentle.intercept + share * (steep.intercept - gentle.intercept), weight)
        for steep, gentle in pairwise(lines)
        for weight in weights[(gentle.weight < weights) & (weights < steep.weight)]
        for share in [(weight - gentle.weight) / (steep.weight - gentle.weight)]
    ]
