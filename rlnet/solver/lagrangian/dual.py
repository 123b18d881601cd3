"""Starting an ascent, running it, and reading its multipliers and its fractional plan."""

import numpy as np

from rlnet.solver.assignment.arcs import Assignment
from rlnet.solver.assignment.sensitivity import margins_of
from rlnet.solver.assignment.solver import AssignmentSolver
from rlnet.solver.certify.lines import Multipliers
from rlnet.solver.certify.nodes import Node
from rlnet.solver.certify.rates import Rates, capacity_of
from rlnet.solver.compiling import brief
from rlnet.solver.lagrangian import volume
from rlnet.solver.lagrangian.state import CUT, DEMAND, FACILITY, PACE, Dual
from rlnet.solver.lagrangian.volume import Aim
from rlnet.solver.search.designs import rounded
from rlnet.solver.search.effort import LANES_BETWEEN_HALT_CHECKS, Effort

HARDLY_OPEN, CUTS_A_SITE = 0.1, 2
FIRST_STEP, LEAST_STEP = 1.2, 0.01
FEW_SITES, ROUNDS_A_SITE = 16, 0.5
STEPS_REMEMBERED = 3
"""A child starts from its parent's averages, with the weight of this many steps."""


def blank_dual(rates: Rates, weight: float) -> Dual:
    """Prices of 0, and no cuts."""
    demands, pace = np.zeros(len(rates.load), DEMAND), np.zeros(1, PACE)
    demands["served"] = demands["stride"] = 1
    demands["home"], pace["weight"] = len(rates.cost), weight
    return Dual(demands, np.zeros(len(rates.cost), FACILITY), np.zeros(0, CUT), pace)


def dual_near(rates: Rates, units: np.ndarray, assignment: Assignment) -> Dual:
    """Prices that share out a good design's installation cost among its demands.

    All pay the marginal cost of capacity. The rest falls on those with no close second choice.
    """
    choices, facility = margins_of(rates, assignment)[0], np.arange(len(units))
    installed = rates.installation[facility, units]
    smaller = rates.installation[facility, np.maximum(units - 1, rates.min_units)]
    prices = np.nan_to_num(choices.prices)
    capacity = capacity_of(rates, units)
    last_unit = capacity - capacity_of(rates, np.maximum(units - 1, 0))
    marginal = (installed - smaller) / np.where(last_unit > 0, last_unit, 1)
    level = (marginal - prices) @ capacity / capacity.sum()
    unpaid = installed - (prices + level) * capacity
    regret = np.minimum(choices.second - choices.least, 3 * installed.sum() / capacity.sum())
    ability = np.bincount(choices.home, regret * rates.load[:-1], len(units))
    share = np.divide(unpaid, ability, out=np.zeros(len(units)), where=ability > 0).clip(0, 1)

    dual = blank_dual(rates, assignment.weight)
    demands = dual.demands
    demands["price"] = np.append(choices.least + regret * share[choices.home], 0) + level
    demands["tardiness"][:-1] = rates.tardiness[choices.home, np.arange(len(choices.home))]
    return dual


def climb(
    assigner: AssignmentSolver, node: Node, start: Dual, aim: Aim, rounds: int, effort: Effort
) -> Dual:
    """Improve the prices until the bound is enough, or stalls, or `rounds` have passed."""
    rates, dual = assigner.rates, Dual(*map(_copied, start))
    dual.pace["step"] = FIRST_STEP
    dual.pace["steps"] = min(dual.pace["steps"][0], STEPS_REMEMBERED)
    at_once = min(rounds, 1 + LANES_BETWEEN_HALT_CHECKS // rates.cost.size)
    for _ in range(0, rounds, at_once):
        done, _, lanes = volume.ascend(rates, node, dual, aim, assigner.even_weight / 10, at_once)
        effort.spend_on_ascent(lanes)
        if done or effort.halted:
            break
    return dual


def climb_with_cuts(
    assigner: AssignmentSolver, node: Node, start: Dual, aim: Aim, effort: Effort
) -> Dual:
    """Go on from a root's prices in small steps, with rounding cuts.

    With many sites open, a branch gains almost nothing, and its large first steps lose the cuts'
    multipliers. With few, branching is the quicker way, so this only makes room for the cuts.
    """
    dual = with_room_for_cuts(assigner.rates, node, start, aim.cost)
    for _ in range(int(ROUNDS_A_SITE * (dual.facilities["open"].sum() - FEW_SITES))):
        dual.pace["step"] = max(dual.pace["step"][0], LEAST_STEP)
        _, bound, lanes = volume.ascend(
            assigner.rates, node, dual, aim, assigner.even_weight / 10, 1
        )
        effort.spend_on_ascent(lanes)
        if bound >= aim.enough or effort.halted:
            break
    return dual


def _copied(records: np.ndarray) -> np.ndarray:
    """NumPy copies records field by field, which is many times slower."""
    return np.frombuffer(bytearray(records), records.dtype)


def multipliers_of(dual: Dual) -> Multipliers:
    """The best that an ascent has found, for `certify` to check."""
    demands, (pace,) = dual.demands, dual.pace
    prices, home = demands["price"].copy(), demands["home"].copy()
    return Multipliers(dual.weight, prices, pace["per_unit"], dual.cuts[: pace["cuts"]], home)


def with_room_for_cuts(rates: Rates, node: Node, dual: Dual, cost: float) -> Dual:
    """Give each demand a home: its best facility, of those that the fractional plan opens."""
    offers = rates.cost[:, :-1] + dual.weight * rates.tardiness[:, :-1]
    offers[node.most == 0] = np.inf
    closed = dual.facilities["open"] < HARDLY_OPEN
    demands = _copied(dual.demands)
    demands["home"][:-1] = (offers + cost * closed[:, None]).argmin(axis=0)
    return dual._replace(demands=demands, cuts=np.zeros(CUTS_A_SITE * (~closed).sum(), CUT))


@brief
def rounded_design(rates: Rates, means: np.ndarray) -> np.ndarray | None:
    """The design nearest to a fractional plan's records of FACILITY, if it keeps the rules."""
    opened, wanted = np.full(len(means), False), np.full(len(means), 0.0)
    count = units = kept = capacity = 0.0
    for mean in means:
        count, units = count + mean.open, units + mean.units
    for place in range(rates.max_facilities):
        best, most = -1, 0.0
        for facility, mean in enumerate(means):
            if not opened[facility] and mean.open > most:
                best, most = facility, mean.open
        if best < 0 or (place >= count - 0.5 and capacity >= rates.total_load):
            break
        opened[best], wanted[best] = True, means[best].units / most
        kept, capacity = kept + wanted[best], capacity + rates.usable[best, rates.max_units[best]]
    for facility in range(len(means)):
        wanted[facility] *= max(units, rates.units_needed) / max(kept, 1e-9)
    return rounded(rates, wanted, opened)
