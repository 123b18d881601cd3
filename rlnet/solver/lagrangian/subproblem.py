"""The Lagrangian subproblem, in which each facility is sized alone, on a core of likely lanes.

It approximates `certify.lines.lagrangian_line`, and also gives the solution, for the subgradient.
Tardiness is measured from each demand's usual rate, and prices net of it. A change of weight then
leaves the usual choice as attractive as before, which keeps the ascent well conditioned.
"""

from typing import NamedTuple

import numpy as np

from rlnet.solver.assignment.knapsack import ITEM
from rlnet.solver.certify.nodes import Node
from rlnet.solver.certify.rates import Rates, fewest_if_open
from rlnet.solver.compiling import inner, part
from rlnet.solver.lagrangian.sizing import STACK_SHAPE, best_size

LANE = np.dtype([("cost", "f8"), ("tardiness", "f8"), ("load", "f4"), ("demand", "i4")])
SITE = np.dtype(
    [(name, "f8") for name in ("per_unit", "if_open", "shift", "load", "unserved", "lost", "value")]
    + [(name, "i8") for name in ("units", "items", "open")]
)
"""What the side rows add to a facility's cost, `per_unit` and `if_open`, and their `shift` of the
prices of the demands at home there. Those have a `load`, of which some is `unserved` on average,
and some was `lost` to other facilities in this round. Then its subproblem's solution."""
TRIAL = np.dtype(
    [(name, "f8") for name in ("price", "served", "tardiness", "usual", "low", "high")]
    + [("home", "i8")]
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
    items: np.ndarray
    stack: np.ndarray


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
                lane.load, lane.demand = rates.load[demand], demand
            else:
                trial.low, trial.high = min(trial.low, at_low), min(trial.high, at_high)
        first_lane[facility + 1] = count
    surcharges = np.full((facilities, facilities + 1), 0.0)
    trades = np.full((facilities, facilities + 1), 0.0)
    room = np.empty(count + 1, ITEM), np.empty(STACK_SHAPE)
    return Core(lanes[:count], first_lane, low, high, trials, sites, surcharges, trades, *room)


@inner
def solve_subproblem(rates: Rates, node: Node, core: Core, weight: float) -> tuple[float, float]:
    """Σ_j min_n v[j, n] at the trial multipliers, and the spread of the solution's tardiness."""
    for facility, choice in enumerate(core.sites[:-1]):
        first, surcharges = core.first_lane[facility], core.surcharges[facility]
        items, count = core.items[first:], 0
        for index in range(first, core.first_lane[facility + 1]):
            lane = core.lanes[index]
            trial = core.trials[lane.demand]
            gain = trial.price - lane.cost - weight * lane.tardiness - surcharges[trial.home]
            items[count].gain, items[count].load, items[count].lane = gain, lane.load, index
            count += gain > 0
        fewest, most = node.fewest[facility], node.most[facility]
        cutoff = -choice.if_open if most and fewest == 0 and node.fewest_open == 0 else np.inf
        choice.items = count
        choice.value, choice.units = best_size(
            rates.installation[facility],
            rates.usable[facility],
            choice.per_unit,
            max(fewest, fewest_if_open(rates, facility)),
            most,
            items[:count],
            core.stack,
            cutoff,
        )
        choice.value += choice.if_open
    return _choose_open(node, core.sites[:-1]), _serve(rates, core)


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
def _serve(rates: Rates, core: Core) -> float:
    """Record what is served. Returns the spread of its tardiness about the usual."""
    spread = 0.0
    for trial in core.trials:
        trial.served = trial.tardiness = 0.0
    for facility, choice in enumerate(core.sites[:-1]):
        room, first = rates.usable[facility, choice.units * choice.open], core.first_lane[facility]
        for index in range(first, first + choice.items):
            if room <= 0:
                break
            lane = core.lanes[core.items[index].lane]
            share, trial = min(1.0, room / lane.load), core.trials[lane.demand]
            trial.served += share
            if trial.home != facility:
                core.trades[facility, trial.home] += share * lane.load
                core.sites[trial.home].lost += share * lane.load
            trial.tardiness += share * lane.tardiness
            spread += share * lane.load * lane.tardiness**2
            room -= lane.load
    return spread
