"""The Lagrangian subproblem, in which each facility is sized alone, on a core of likely lanes.

It approximates `certify.lines.lagrangian_line`, and also gives the solution, for the subgradient.
Tardiness is measured from each demand's usual rate, and prices net of it. A change of weight then
leaves the usual choice as attractive as before, which keeps the ascent well conditioned.
"""

from typing import NamedTuple

import numpy as np

from rlnet.solver.certify.nodes import Node
from rlnet.solver.certify.rates import Rates, fewest_if_open
from rlnet.solver.compiling import inner, part
from rlnet.solver.lagrangian.sizing import MOST_RANGES, RANGE, choose_size

LANE = np.dtype([("cost", "f8"), ("tardiness", "f8"), ("demand", "u4"), ("home", "u4")])
SITE = np.dtype(
    [(name, "f8") for name in ("per_unit", "if_open", "shift", "load", "unserved", "lost", "value")]
    + [(name, "f8") for name in ("top_gain", "steep", "gentle", "share")]
    + [(name, "i8") for name in ("units", "open")]
)
"""What the side rows add to a facility's cost, `per_unit` and `if_open`, and their `shift` of the
prices of the demands at home there. Those have a `load`, of which some is `unserved` on average,
and some was `lost` to other facilities in this round. The rest is for `choose_size`."""
TRIAL = np.dtype(
    [(name, "f8") for name in ("price", "served", "tardiness", "usual", "low", "high")]
    + [("home", "u8")]
)
"""A demand's price, what it got for it, its usual tardiness rate, price ceilings and home."""


class Core(NamedTuple):
    """The lanes that could come into use during a few steps, by facility, and room to work."""

    lanes: np.ndarray
    first_lane: np.ndarray
    least_weight: float
    most_weight: float
    trials: np.ndarray
    sites: np.ndarray
    """A SITE for each facility, and a last one for the demands with no home."""
    surcharges: np.ndarray
    trades: np.ndarray
    """[facility, home]: the sum of the cuts' multipliers, and the load served in this round."""
    loads: np.ndarray
    gains: np.ndarray
    """[lane]: apart from their records, for the sake of vector instructions."""
    ranges: np.ndarray


@part
def core_of(
    rates: Rates, node: Node, demands: np.ndarray, reach: np.ndarray, low: float, high: float
) -> Core:
    """The lanes that a net price of `reach` would use, at some weight from `low` to `high`.

    A price may rise only as far as the first lane left out, so the core's bound is the true one.
    """
    facilities, trials, count = len(node.most), np.empty(len(reach), TRIAL), 0
    sites = np.zeros(facilities + 1, SITE)
    for demand, state in enumerate(demands):
        trial = trials[demand]
        trial.usual, trial.home, trial.low, trial.high = state.tardiness, state.home, np.inf, np.inf
        sites[state.home].load += rates.load[demand]
    lanes, first_lane = np.empty(rates.cost.size, LANE), np.full(facilities + 1, 0)
    for facility in range(facilities):
        for demand in range(len(trials) if node.most[facility] else 0):
            trial, cost = trials[demand], rates.cost[facility, demand]
            tardiness = rates.tardiness[facility, demand] - trial.usual
            at_low, at_high = cost + low * tardiness, cost + high * tardiness
            if min(at_low, at_high) < reach[demand]:
                lane, count = lanes[count], count + 1
                lane.cost, lane.tardiness = cost, tardiness
                lane.demand, lane.home = demand, trial.home
            else:
                trial.low, trial.high = min(trial.low, at_low), min(trial.high, at_high)
        first_lane[facility + 1] = count
    surcharges = np.full((facilities, facilities + 1), 0.0)
    trades = np.full((facilities, facilities + 1), 0.0)
    loads = np.empty(count)
    for index in range(count):
        loads[index] = rates.load[lanes[index].demand]
    room = surcharges, trades, loads, np.empty(count), np.empty(MOST_RANGES, RANGE)
    return Core(lanes[:count], first_lane, low, high, trials, sites, *room)


@inner
def solve_subproblem(
    rates: Rates, node: Node, core: Core, weight: float, tolerance: float
) -> tuple[float, float]:
    """Σ_j min_n v[j, n] at the trial multipliers, and the spread of the solution's tardiness."""
    for facility, choice in enumerate(core.sites[:-1]):
        own = slice(core.first_lane[facility], core.first_lane[facility + 1])
        lanes, gains, surcharges = core.lanes[own], core.gains[own], core.surcharges[facility]
        top = 0.0
        for index in range(len(lanes)):
            lane = lanes[index]
            price = core.trials[lane.demand].price - surcharges[lane.home]
            gains[index] = gain = price - lane.cost - weight * lane.tardiness
            top = max(top, gain)
        fewest, most = node.fewest[facility], node.most[facility]
        may_close = most and fewest == 0 and node.fewest_open == 0
        choice.value, choice.units = -choice.if_open if may_close else np.inf, 0
        choice.top_gain, fewest = top, max(fewest, fewest_if_open(rates, facility))
        choose_size(
            choice, rates.installation[facility], rates.usable[facility], fewest, most, gains,
            core.loads[own], core.ranges, tolerance,
        )  # fmt: skip
        choice.value += choice.if_open
    return _choose_open(node, core.sites[:-1]), _serve(core)


@inner
def _choose_open(node: Node, choices: np.ndarray) -> float:
    """Open the facilities that pay, then mend their count at least cost. Returns their value."""
    total, count = 0.0, 0
    for facility, choice in enumerate(choices):
        choice.open = node.fewest[facility] > 0 or choice.value < 0
        count += choice.open
    while not node.fewest_open <= count <= node.most_open:
        opening = count < node.fewest_open
        chosen, least = -1, np.inf
        for facility, choice in enumerate(choices):
            change = choice.value if opening else -choice.value
            if choice.open != opening and node.fewest[facility] == 0 and change < least:
                chosen, least = facility, change
        if chosen < 0:
            return np.inf
        choices[chosen].open = opening
        count += 1 if opening else -1
    for choice in choices:
        total += choice.value if choice.open else 0.0
    return total


@inner
def _serve(core: Core) -> float:
    """Record what is served. Returns the spread of its tardiness about the usual."""
    spread = 0.0
    for trial in core.trials:
        trial.served = trial.tardiness = 0.0
    for facility, choice in enumerate(core.sites[:-1]):
        if not (choice.open and choice.units):
            continue
        own = slice(core.first_lane[facility], core.first_lane[facility + 1])
        lanes, gains, loads = core.lanes[own], core.gains[own], core.loads[own]
        steep, gentle, part_share = choice.steep, choice.gentle, choice.share
        trades = core.trades[facility]
        for index in range(len(lanes)):
            if gains[index] > gentle:
                lane, share = lanes[index], 1.0 if gains[index] > steep else part_share
                trial, load = core.trials[lane.demand], share * loads[index]
                trial.served += share
                trial.tardiness += share * lane.tardiness
                spread += load * lane.tardiness**2
                if lane.home != facility:
                    trades[lane.home] += load
                    core.sites[lane.home].lost += load
    return spread
