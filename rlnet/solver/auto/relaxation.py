"""A lower bound on every design in a region: prices from the ascent, checked by the certificate."""

from dataclasses import dataclass

import numpy as np

from rlnet.solver.auto.effort import Effort
from rlnet.solver.auto.neighbours import rounded
from rlnet.solver.kernels import ascent
from rlnet.solver.kernels.ascent import Aim, Dual
from rlnet.solver.kernels.certificate import RELATIVE_ERROR, facility_values
from rlnet.solver.kernels.margins import margins_of
from rlnet.solver.kernels.parcels import Routing
from rlnet.solver.kernels.pools import POOL
from rlnet.solver.kernels.rates import Rates
from rlnet.solver.kernels.relaxed import Region
from rlnet.solver.router import Router

LIMIT_MARGIN = 1e-8
"""Lines are drawn for a limit this much looser, which covers plans that fit only after rounding."""
FIRST_STEP = 0.7
LANES_BETWEEN_HALT_CHECKS = 500_000


@dataclass(frozen=True)
class Line:
    """No plan of a region, within a limit T, costs less than `intercept − weight · T`."""

    intercept: float
    weight: float

    def at(self, limits: np.ndarray) -> np.ndarray:
        return self.intercept - self.weight * (1 + LIMIT_MARGIN) * limits


def whole_region(rates: Rates) -> Region:
    return Region(
        fewest=rates.min_units,
        most=rates.max_units,
        fewest_open=0,
        most_open=rates.max_facilities,
        fewest_total=np.zeros(1, np.int64),
        most_total=rates.max_units.sum(keepdims=True),
        pool=np.zeros_like(rates.max_units),
    )


def certify(rates: Rates, region: Region, dual: Dual) -> tuple[Line, np.ndarray]:
    """The line that the prices prove, and how much higher it is given n units at facility j."""
    weight, levy = float(dual.pace["weight"][0]), dual.pools["levy"]
    duty = dual.pools["duty"].clip(min=0)
    whole, fraction = np.divmod(np.bincount(dual.demands["pool"], rates.load, len(duty)), 1)
    values = facility_values(rates, region, dual.demands, weight, duty)
    charge = levy[0] + levy[region.pool] * (region.pool > 0) - (duty * fraction)[region.pool]
    values += charge[:, None] * np.arange(values.shape[1])
    refund = levy * np.where(levy > 0, region.most_total, region.fewest_total)
    refund += duty * (1 - fraction) * whole
    toll = _opening_toll(values, region)
    values[:, 1:] -= toll
    least = values.min(axis=1)
    paid = dual.demands["price"] * rates.load
    count = region.fewest_open if toll > 0 else region.most_open
    terms = np.concatenate((paid, least, -refund, (rates.constant, toll * count)))
    intercept = terms.sum() - RELATIVE_ERROR * np.abs(terms).sum()
    return Line(float(intercept), weight), values - least[:, None]


def _opening_toll(values: np.ndarray, region: Region) -> float:
    """The reward for opening (a charge, if negative) that brings the count within its bounds."""
    optional = (region.fewest == 0) & (region.most > 0)
    worth = np.sort(values[optional, 1:].min(axis=1))
    forced, paying = np.count_nonzero(region.fewest), np.count_nonzero(worth < 0)
    chosen = min(max(paying, region.fewest_open - forced), region.most_open - forced)
    if chosen == paying:
        return 0.0
    margin = worth[max(chosen - 1, 0) : chosen + 1]
    return float((margin.clip(min=0) if chosen > paying else margin.clip(max=0)).mean())


def dual_near(rates: Rates, units: np.ndarray, routing: Routing) -> Dual:
    """Prices that share out a good design's installation cost among its demands.

    All pay the marginal cost of capacity. The rest falls on those with no close second choice.
    """
    choices, facility = margins_of(rates, routing)[0], np.arange(len(units))
    installed = rates.installation[facility, units]
    smaller = rates.installation[facility, np.maximum(units - 1, rates.min_units)]
    prices = np.nan_to_num(choices.prices)
    level = (installed - smaller - prices) @ units / units.sum()
    unpaid = installed - (prices + level) * units
    regret = np.minimum(choices.second - choices.least, 3 * installed.sum() / units.sum())
    ability = np.bincount(choices.home, regret * rates.load[:-1], len(units))
    share = np.divide(unpaid, ability, out=np.zeros(len(units)), where=ability > 0).clip(0, 1)

    demands = np.zeros(len(rates.load), ascent.DEMAND)
    demands["price"] = np.append(choices.least + regret * share[choices.home], 0) + level
    demands["tardiness"][:-1] = rates.tardiness[choices.home, np.arange(len(choices.home))]
    demands["served"] = demands["stride"] = 1
    pace = np.zeros(1, ascent.PACE)
    pace["weight"] = routing.weight
    return Dual(demands, np.zeros(len(units), ascent.FACILITY), np.zeros(1, POOL), pace)


def climb(
    router: Router, region: Region, start: Dual, aim: Aim, rounds: int, effort: Effort
) -> Dual:
    """Improve the prices until the bound is enough, or stalls, or `rounds` have passed."""
    rates, dual = router.rates, Dual(*(array.copy() for array in start))
    dual.pace["step"], dual.pace["steps"] = FIRST_STEP, 0
    at_once = min(rounds, 1 + LANES_BETWEEN_HALT_CHECKS // rates.cost.size)
    for _ in range(0, rounds, at_once):
        done, lanes = ascent.ascend(rates, region, dual, aim, router.even_weight / 10, at_once)
        effort.spend_on_ascent(lanes)
        if done or effort.halted:
            break
    return dual


def design_line(rates: Rates, units: np.ndarray, weight: float, prices: np.ndarray) -> Line:
    """The line that prices on capacity, none negative, prove for one design."""
    (opened,) = units.nonzero()
    offers = rates.cost[opened, :-1] + weight * rates.tardiness[opened, :-1] + prices[opened, None]
    charged = rates.constant + rates.installation[opened, units[opened]].sum()
    charged += offers.min(axis=0) @ rates.load[:-1]
    refund = prices[opened] @ units[opened]
    return Line(charged - refund - RELATIVE_ERROR * (charged + refund), weight)


def rounded_design(rates: Rates, dual: Dual) -> np.ndarray | None:
    """The design nearest to the fractional plan, if it keeps the rules."""
    means = dual.facilities
    count = min(max(round(means["open"].sum()), 1), rates.max_facilities)
    opened = (-means["open"]).argsort().argsort() < count
    loads = opened * means["units"] / np.maximum(means["open"], 1e-9)
    loads *= max(means["units"].sum(), rates.units_needed) / max(loads.sum(), 1e-9)
    return rounded(rates, loads, opened)
