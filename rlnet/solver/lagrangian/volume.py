"""Dual ascent by the volume algorithm (Barahona and Anbil, 2000), a smoothed subgradient method.

Each step solves the subproblem, folds the result into running averages, and moves the prices
from the best so far towards the demands that the averages leave unserved. The averages tend to a
fractional plan, which tells the search where to branch and which designs to try.
"""

from typing import NamedTuple

import numpy as np

from rlnet.solver.certify.nodes import Node
from rlnet.solver.certify.rates import Rates
from rlnet.solver.compiling import as_int, inner, kernel, part
from rlnet.solver.lagrangian.separation import separate
from rlnet.solver.lagrangian.side_rows import find_gradients, step_multipliers
from rlnet.solver.lagrangian.state import Dual
from rlnet.solver.lagrangian.subproblem import Core, core_of, solve_subproblem

STEPS_A_ROUND = 30
REACH = 0.2
"""How far a price may rise in a round, as a share of the cost of a unit of load."""
WORTH_GOING_ON = 0.3
"""What a round at a node must gain, as a share of what is still missing, to earn another."""
WEIGHT_SWING = 1.6
BLEND = 0.05
STEP_GROWTH, STEP_DECAY, FAILURES_BEFORE_DECAY = 1.2, 0.66, 10
STRIDE_GROWTH, STRIDE_DECAY, LONGEST_STRIDE = 0.4, 0.95, 30.0
WEIGHT_LEVERAGE = 0.8
LEAST_NORM = 0.02
"""For each unit of load. Without it, a nearly feasible average would give a huge step."""
SIZING_TOLERANCE = 0.001
"""How far a facility's value may be off, as a share of the gap that the ascent aims for."""


class Aim(NamedTuple):
    """A limit to bound, the best plan's cost there, and the bound at which to stop."""

    limit: float
    cost: float
    enough: float
    keeps_weight: bool = False
    known: float = -np.inf
    """A bound known already. With one, the ascent ends as soon as branching looks quicker."""


@inner
def _propose(rates: Rates, dual: Dual, core: Core, length: float, weight: float) -> float:
    """Set the trial prices, a step from the best ones. Returns what they pay in all."""
    higher = (weight - core.least_weight) / (core.most_weight - core.least_weight)
    higher, paid = min(max(higher, 1e-12), 1 - 1e-12), 0.0
    for demand, state in enumerate(dual.demands):
        trial = core.trials[demand]
        ceiling = (1 - higher) * trial.low + higher * trial.high
        shift = core.sites[trial.home].shift
        trial.price = min(state.price + shift + length * state.stride * (1 - state.served), ceiling)
        paid += rates.load[demand] * trial.price
    return paid


@inner
def _average_demands(
    rates: Rates, dual: Dual, core: Core, blend: float, improved: bool
) -> tuple[float, float, float]:
    """Returns the averages' tardiness and squared norm, and how far the trial agreed with them."""
    tardiness = norm = along = 0.0
    for site in core.sites:
        site.unserved = 0.0
    for demand, state in enumerate(dual.demands):
        trial, load = core.trials[demand], rates.load[demand]
        agreement = (1 - state.served) * (1 - trial.served)
        along += load * state.stride * agreement
        # A price that must travel far, as when one store has to pay for a facility, speeds up.
        stride = state.stride * STRIDE_DECAY * (1 + STRIDE_GROWTH * min(max(agreement, -1.0), 1.0))
        state.stride = min(max(stride, 1.0), LONGEST_STRIDE)
        state.price = trial.price if improved else state.price
        state.served += blend * (trial.served - state.served)
        core.sites[trial.home].unserved += load * (1 - state.served)
        state.tardiness += blend * (trial.tardiness - state.tardiness)
        tardiness += load * state.tardiness
        norm += load * state.stride * (1 - state.served) ** 2
    return tardiness, norm, along


@inner
def _average_facilities(rates: Rates, dual: Dual, core: Core, blend: float) -> None:
    for facility, choice in enumerate(core.sites[:-1]):
        mean, units = dual.facilities[facility], choice.units * choice.open
        mean.open += blend * (choice.open - mean.open)
        mean.units += blend * (units - mean.units)
        mean.square += blend * (units**2 - mean.square)
        mean.installation += blend * (rates.installation[facility, units] - mean.installation)


@part
def _ascend(
    rates: Rates,
    node: Node,
    dual: Dual,
    core: Core,
    aim: Aim,
) -> float:
    """Take one round of steps within a core, and return an estimate of the bound."""
    pace, usual_excess = dual.pace[0], -aim.limit
    for demand, state in enumerate(dual.demands):
        usual_excess += rates.load[demand] * core.trials[demand].usual
        state.price -= pace.weight * core.trials[demand].usual
        state.tardiness = 0.0
    for cut in dual.cuts[: pace.cuts]:
        cut.trial = cut.away_so_far = 0.0
    best, failures, length, pull, excess = -np.inf, 0, 0.0, 0.0, usual_excess
    tolerance = SIZING_TOLERANCE * (aim.cost - aim.enough)
    for _ in range(STEPS_A_ROUND):
        weight = min(max(pace.weight + length * pull, core.least_weight), core.most_weight)
        paid = step_multipliers(rates, node, dual, core, length)
        paid += _propose(rates, dual, core, length, weight)
        earned, spread = solve_subproblem(rates, node, core, weight, tolerance)
        value = rates.constant + weight * usual_excess + paid + earned

        pace.steps += 1
        blend = max(BLEND, 1 / pace.steps)
        pace.spread += blend * (spread - pace.spread)
        _average_facilities(rates, dual, core, blend)
        tardiness, norm, along = _average_demands(rates, dual, core, blend, value > best)
        latest = excess + (usual_excess + tardiness - excess) / blend
        along += pull * latest
        excess = usual_excess + tardiness

        failures = 0 if value > best else failures + 1
        if value > best:
            best, pace.weight = value, weight
            pace.per_unit = pace.trial
            for cut in dual.cuts[: pace.cuts]:
                cut.multiplier = cut.trial
            pace.step = min(pace.step * STEP_GROWTH, 2.0) if length and along > 0 else pace.step
        elif failures % FAILURES_BEFORE_DECAY == 0:
            pace.step *= STEP_DECAY
        if best >= aim.enough:
            break

        pull = 0.0
        if pace.weight > core.least_weight if excess < 0 else pace.weight < core.most_weight:
            pull = WEIGHT_LEVERAGE * excess / (pace.spread + excess**2 / rates.total_load + 1e-300)
        norm += find_gradients(rates, node, dual, core, blend)
        norm += pull * excess + LEAST_NORM * rates.total_load
        length = pace.step * max(1.001 * aim.cost - best, 0.003 * aim.cost) / norm
    for demand, state in enumerate(dual.demands):
        usual = core.trials[demand].usual
        state.price += pace.weight * usual
        state.tardiness = max(usual + state.tardiness / max(state.served, 1.0), 0.0)
    return best


@kernel
def ascend(
    rates: Rates, node: Node, dual: Dual, aim: Aim, small_weight: float, rounds: int
) -> tuple[bool, float, int]:
    """Take rounds of steps, each in a fresh core, and look for cuts after each.

    A weight of 0 may rise to `small_weight` in one round.
    Returns whether more rounds are pointless, an estimate of the bound, and how many lanes
    the steps read.
    """
    pace, bound, lanes_read, reach = dual.pace[0], aim.known, 0, np.empty(len(rates.load))
    for _ in range(rounds):
        for demand, state in enumerate(dual.demands):
            reach[demand] = state.price - pace.weight * state.tardiness
            reach[demand] += REACH * aim.cost / rates.total_load
        low, high = pace.weight / WEIGHT_SWING, max(pace.weight * WEIGHT_SWING, small_weight)
        if aim.keeps_weight:
            low, high = pace.weight, pace.weight * (1 + 1e-9)
        core = core_of(rates, node, dual.demands, reach, low, high)
        before, bound = bound, _ascend(rates, node, dual, core, aim)
        lanes_read += rates.cost.size // 2
        lanes_read += STEPS_A_ROUND * (len(core.lanes) + len(reach) + 12 * pace.cuts)
        if len(dual.cuts) and bound < aim.enough:
            separate(rates, dual, core, as_int(STEPS_A_ROUND))
        progress = (bound - before) / (aim.enough - bound)
        stalled = progress < 0.03 and pace.step < 0.05
        if bound >= aim.enough or stalled or (aim.known > -np.inf and progress < WORTH_GOING_ON):
            return True, bound, lanes_read
    return False, bound, lanes_read
