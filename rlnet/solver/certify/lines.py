"""Lines under the front, from Lagrangian multipliers (for a node) or LP prices (for one design).

Every function here reads every flow, in double precision and without fast-math, and rounds down.
"""

from typing import Any, NamedTuple

import numpy as np

from rlnet.solver.certify.nodes import Node
from rlnet.solver.certify.rates import Rates, fewest_if_open, rate
from rlnet.solver.certify.rounding import is_sound, rounded_load
from rlnet.solver.certify.sorting import rising_order
from rlnet.solver.compiling import brief, inner, kernel, part

RELATIVE_ERROR = 1e-10
"""Sums are lowered by this share of their terms' sizes: above the rounding of a million terms."""
LIMIT_MARGIN = 1e-8
"""Limits are loosened by this share, which covers plans that meet one only after rounding."""
LARGEST_MULTIPLIER = 1e100
"""A weight or a capacity's price beyond this, negative or NaN is read as 0, so none overflows."""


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
    """λ, of the tardiness limit."""
    prices: np.ndarray
    """u[demand], of the row that serves it in full, for each unit of its load."""
    per_unit: float
    """μ, of the upper bound on all units if positive, and of the lower if negative."""
    cuts: np.ndarray
    """Records of `rounding.CUT`. One that is not sound is left out."""
    home: np.ndarray
    """[demand]: a cluster owns the demands whose home is one of its facilities."""


class CapacityPrices(NamedTuple):
    """A weight λ on tardiness, and p[facility], the multipliers of one design's capacity rows."""

    weight: float
    prices: np.ndarray


def _sound(weight: float) -> float:
    return weight if 0 < weight < LARGEST_MULTIPLIER else 0.0


@inner
def _lowered(term: float) -> float:
    return term - RELATIVE_ERROR * abs(term)


def lagrangian_line(rates: Rates, node: Node, multipliers: Multipliers) -> tuple[Line, np.ndarray]:
    """The Lagrangian bound of a node, and the reduced costs [facility, units] ≥ 0.

        L = constant + Σ_d u_d · load_d + Σ_j min_n w[j, n] − μ · bound on all units
            + θ · bound on the count open + Σ_C π_C · (F_C(D_C + Σ_j o_j) − D_C)

        w[j, n] = v[j, n] + μ · n − θ · [n > 0] − Σ_{C ∋ j} π_C · F_C(usable[j, n] + o_j)

    with v from `add_facility_values`, and each cluster C's cut from `rounding`.
    For a design n of the node with no empty site (see `fewest_if_open`), the line stays true when
    raised by Σ_j reduced_cost[j, n_j].
    """
    weight = _sound(multipliers.weight)
    intercept, reduced_costs = _lagrangian(rates, node, weight, *multipliers[1:])
    return Line(intercept, weight), reduced_costs


@kernel
def _lagrangian(
    rates: Rates,
    node: Node,
    weight: float,
    prices: np.ndarray,
    per_unit: float,
    cuts: np.ndarray,
    home: np.ndarray,
) -> tuple[float, np.ndarray]:
    total = _lowered(rates.constant)
    total += _lowered(-per_unit * (node.most_total if per_unit > 0 else node.fewest_total))
    home_load = np.full(len(node.most) + 1, 0.0)
    for demand, load in enumerate(rates.load):
        total += _lowered(prices[demand] * load)
        assert 0 <= home[demand] < len(home_load)
        home_load[home[demand]] += load
    values = np.full(rates.usable.shape, np.inf)
    for facility in range(len(values)):
        for units in range(node.fewest[facility], node.most[facility] + 1):
            if not 0 < units < fewest_if_open(rates, facility):
                values[facility, units] = _lowered(per_unit * units)
    surcharges = np.full((len(values), len(home_load)), 0.0)
    for cut in cuts:
        total += (
            _relax_cut(rates, node, cut, home_load, values, surcharges) if is_sound(cut) else 0.0
        )
    add_facility_values(rates, node, weight, prices, surcharges, home, values)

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


@inner
def _relax_cut(
    rates: Rates,
    node: Node,
    cut: Any,
    home_load: np.ndarray,
    values: np.ndarray,
    surcharges: np.ndarray,
) -> float:
    """Add a cut's terms to `values`, and to surcharges[facility, home]. Returns its constant."""
    own_load = overhead = 0.0
    members = cut.members[: cut.count]
    for place, facility in enumerate(members):
        assert (members[place - 1] if place else -1) < facility < len(values)
        own_load += home_load[facility]
        overhead += rates.overhead[facility]
        for other in members:
            surcharges[facility, other] += cut.multiplier
        for units in range(node.fewest[facility], node.most[facility] + 1):
            capacity = rates.usable[facility, units] + rates.overhead[facility]
            values[facility, units] += _lowered(-cut.multiplier * rounded_load(cut, capacity))
    needed = rounded_load(cut, (own_load + overhead) * (1 - RELATIVE_ERROR))
    return _lowered(cut.multiplier * needed) + _lowered(-cut.multiplier * own_load)


@part
def add_facility_values(
    rates: Rates,
    node: Node,
    weight: float,
    prices: np.ndarray,
    surcharges: np.ndarray,
    home: np.ndarray,
    values: np.ndarray,
) -> None:
    """Add to values[facility, units] each facility's subproblem, at each size within the node:

        installation[j, n] + min { Σ_d r_jd · x_d  :  0 ≤ x_d ≤ load_d,  Σ_d x_d ≤ usable[j, n] }

    with r_jd = cost + λ · tardiness − u_d, plus π_C for each cluster that holds j and owns d. This
    is a continuous knapsack, so taking the most negative r first is exact.
    """
    fewest, most = node.fewest, node.most
    reduced, loads = np.empty(len(prices)), np.empty(len(prices))
    for facility in range(len(most)):
        count = 0
        for demand in range(len(prices) if most[facility] else 0):
            paid = prices[demand] - surcharges[facility, home[demand]]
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
            values[facility, units] += _lowered(installation) + _lowered(least)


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
            worth[optional] -= values[facility, 0]
            optional, paying = optional + 1, paying + (worth[optional] < 0)
    chosen = min(max(paying, node.fewest_open - forced), node.most_open - forced)
    if chosen == paying or not 0 <= chosen <= optional:
        return 0.0
    # Any θ between the last facility chosen and the first left out gives the same line.
    order = rising_order(worth[:optional])
    last, first = worth[order[max(chosen - 1, 0)]], worth[order[min(chosen, optional - 1)]]
    return (max(last, 0) + first) / 2 if chosen > paying else (last + min(first, 0)) / 2


def design_line(rates: Rates, units: np.ndarray, dual: CapacityPrices, base_cost: float) -> Line:
    """Weak duality for one design's transportation problem, with prices p ≥ 0 at its open sites:

    L = base_cost + Σ_d load_d · min_j (cost + λ · tardiness + p_j) − Σ_j p_j · usable[j, n_j]

    It holds for every design with no more units at any site, if `base_cost` does.
    """
    weight = _sound(dual.weight)
    return Line(_design_intercept(rates, units, weight, dual.prices, base_cost), weight)


@brief
def _design_intercept(
    rates: Rates, units: np.ndarray, weight: float, prices: np.ndarray, base_cost: float
) -> float:
    total, least = _lowered(base_cost), np.full(len(rates.load) - 1, np.inf)
    for facility, count in enumerate(units):
        price = prices[facility] if 0 < prices[facility] < LARGEST_MULTIPLIER else 0.0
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
