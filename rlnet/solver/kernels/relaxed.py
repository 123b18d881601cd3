"""The relaxed problem, in which every facility runs alone, on the few lanes that matter.

Tardiness is measured from each demand's usual rate, and prices net of it. A change of weight then
leaves the usual choice as attractive as before, which keeps the ascent well conditioned.
"""

from typing import NamedTuple

import numpy as np

from rlnet.solver.kernels.compiling import inner, part
from rlnet.solver.kernels.rates import Rates
from rlnet.solver.kernels.selection import ITEM
from rlnet.solver.kernels.sizing import STACK_SHAPE, best_size

LANE = np.dtype([("cost", "f8"), ("tardiness", "f8"), ("load", "f4"), ("demand", "i4")])
CHOICE = np.dtype([("value", "f8"), ("units", "i8"), ("items", "i8"), ("open", "i8")])
TRIAL = np.dtype(
    [(name, "f8") for name in ("price", "served", "away", "tardiness", "usual", "low", "high")]
    + [("pool", "i8")]
)
"""A demand's price, what it got for it, its usual tardiness rate, its price ceilings and pool."""


class Region(NamedTuple):
    """The designs within bounds on the units of each facility and pool, and on the count open."""

    fewest: np.ndarray
    most: np.ndarray
    fewest_open: int
    most_open: int
    fewest_total: np.ndarray
    most_total: np.ndarray
    pool: np.ndarray
    """Each facility's pool. All of them are in pool 0 as well."""


class Core(NamedTuple):
    """The lanes that could come into use during a few steps, by facility, and room to work."""

    lanes: np.ndarray
    first_lane: np.ndarray
    least_weight: float
    most_weight: float
    trials: np.ndarray
    choices: np.ndarray
    items: np.ndarray
    stack: np.ndarray


@part
def core_of(
    rates: Rates, region: Region, reach: np.ndarray, usual: np.ndarray, low: float, high: float
) -> Core:
    """The lanes that a net price of `reach` would use, at some weight from `low` to `high`.

    A price may rise only as far as the first lane left out, so the core's bound is the true one.
    """
    facilities, trials, count = len(region.most), np.empty(len(reach), TRIAL), 0
    for demand in range(len(trials)):
        trial = trials[demand]
        trial.usual, trial.low, trial.high = usual[demand], np.inf, np.inf
    lanes, first_lane = np.empty(rates.cost.size, LANE), np.full(facilities + 1, 0)
    for facility in range(facilities):
        for demand in range(len(trials) if region.most[facility] else 0):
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
    choices, items = np.empty(facilities, CHOICE), np.empty(count + 1, ITEM)
    return Core(lanes[:count], first_lane, low, high, trials, choices, items, np.empty(STACK_SHAPE))


@inner
def solve_relaxed(
    rates: Rates, region: Region, core: Core, weight: float, pools: np.ndarray
) -> tuple[float, float]:
    """Run every facility at the trial prices. Returns their value, and the spread of tardiness."""
    for facility, choice in enumerate(core.choices):
        first, pool = core.first_lane[facility], region.pool[facility]
        items, count, duty = core.items[first:], 0, pools[pool].trial_duty
        for index in range(first, core.first_lane[facility + 1]):
            lane = core.lanes[index]
            trial = core.trials[lane.demand]
            gain = trial.price - lane.cost - weight * lane.tardiness - duty * (trial.pool == pool)
            items[count].gain, items[count].load, items[count].lane = gain, lane.load, index
            count += gain > 0
        fewest, most = region.fewest[facility], region.most[facility]
        cutoff = 0.0 if most and fewest == 0 and region.fewest_open == 0 else np.inf
        choice.items = count
        choice.value, choice.units = best_size(
            rates.installation[facility],
            pools[pool].charge,
            max(fewest, 1),
            most,
            items[:count],
            core.stack,
            cutoff,
        )
    return _choose_open(region, core.choices), _serve(region, core)


@inner
def _choose_open(region: Region, choices: np.ndarray) -> float:
    """Open the facilities that pay, then mend their count at least cost. Returns their value."""
    total, count = 0.0, 0
    for facility, choice in enumerate(choices):
        choice.open = region.fewest[facility] > 0 or choice.value < 0
        count += choice.open
    while not region.fewest_open <= count <= region.most_open:
        opening = count < region.fewest_open
        chosen, least = -1, np.inf
        for facility, choice in enumerate(choices):
            change = choice.value if opening else -choice.value
            if choice.open != opening and region.fewest[facility] == 0 and change < least:
                chosen, least = facility, change
        if chosen < 0:
            return np.inf
        choices[chosen].open = opening
        count += 1 if opening else -1
    for choice in choices:
        total += choice.value if choice.open else 0.0
    return total


@inner
def _serve(region: Region, core: Core) -> float:
    """Record what is served. Returns the spread of its tardiness about the usual."""
    spread = 0.0
    for trial in core.trials:
        trial.served = trial.away = trial.tardiness = 0.0
    for facility, choice in enumerate(core.choices):
        room, first = float(choice.units * choice.open), core.first_lane[facility]
        for index in range(first, first + choice.items):
            if room <= 0:
                break
            lane = core.lanes[core.items[index].lane]
            share, trial = min(1.0, room / lane.load), core.trials[lane.demand]
            trial.served += share
            trial.away += share * (trial.pool != region.pool[facility])
            trial.tardiness += share * lane.tardiness
            spread += share * lane.load * lane.tardiness**2
            room -= lane.load
    return spread
