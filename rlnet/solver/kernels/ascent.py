"""Better prices for the certificate, by Barahona and Anbil's volume algorithm.

Each step runs every facility alone, folds the result into running averages, and moves the prices
from the best so far towards the demands that the averages leave unserved. The averages tend to a
fractional plan, which tells the search where to branch and which designs to try.
"""

from typing import NamedTuple

import numpy as np

from rlnet.solver.kernels.compiling import inner, kernel
from rlnet.solver.kernels.rates import Rates, rate
from rlnet.solver.kernels.selection import ITEM, partition

DEMAND = np.dtype(
    [
        ("price", "f8"),
        ("served", "f8"),
        ("tardiness", "f8"),
        ("scale", "f8"),
    ]
)
"""A demand's best price so far, and the averages of its share served and its tardiness rate."""
FACILITY = np.dtype([("open", "f8"), ("units", "f8"), ("square", "f8"), ("installation", "f8")])
"""Averages of whether a facility is open, of its units, their square, and their cost."""
PACE = np.dtype([("weight", "f8"), ("step", "f8"), ("spread", "f8"), ("memory", "f8")])

LANE = np.dtype([("cost", "f8"), ("tardiness", "f8"), ("load", "f4"), ("demand", "i4")])
CHOICE = np.dtype([("value", "f8"), ("units", "i8"), ("items", "i8"), ("open", "i8")])
TRIAL = np.dtype([(name, "f8") for name in ("price", "served", "tardiness", "usual", "ceiling")])
BEGIN, END, LOAD_BEFORE, GAIN_BEFORE, LOAD_AFTER, GAIN_AFTER, MOST_RATE, LEAST_RATE = range(8)


class Region(NamedTuple):
    """The designs with units, and a count of open facilities, within bounds."""

    fewest: np.ndarray
    most: np.ndarray
    fewest_open: int
    most_open: int


class Dual(NamedTuple):
    demands: np.ndarray
    facilities: np.ndarray
    pace: np.ndarray


class Core(NamedTuple):
    """The lanes that could come into use during a few steps, by facility, and room to work."""

    lanes: np.ndarray
    first_lane: np.ndarray
    items: np.ndarray
    choices: np.ndarray
    trial: np.ndarray
    stack: np.ndarray


@inner
def _best_size(
    installation: np.ndarray,
    fewest: int,
    most: int,
    items: np.ndarray,
    stack: np.ndarray,
    load: float,
    gain: float,
    top: float,
    cutoff: float,
) -> tuple[float, int]:
    """The least installation cost less gain, if below `cutoff`, and the units that give it.

    Items are partitioned only in ranges where a whole number of units could still be best: the gain
    is concave in the load, so it lies under the tangents at both ends of a range.
    """
    best, best_units = cutoff, 0
    for units in (max(fewest, int(np.ceil(load))),):
        if units <= most and installation[units] - gain < best:
            best, best_units = installation[units] - gain, units
    depth = _put(stack, 0, (0.0, float(len(items)), 0.0, 0.0, load, gain, top, 0.0))
    while depth:
        depth -= 1
        entry = stack[depth]
        begin, end = int(entry[BEGIN]), int(entry[END])
        load0, gain0 = entry[LOAD_BEFORE], entry[GAIN_BEFORE]
        load1, gain1 = entry[LOAD_AFTER], entry[GAIN_AFTER]
        steep, gentle, chord = (
            entry[MOST_RATE],
            entry[LEAST_RATE],
            (gain1 - gain0) / (load1 - load0),
        )
        hope, holds_best = np.inf, False
        for units in range(max(fewest, int(load0) + 1), min(most, int(load1)) + 1):
            sure = installation[units] - gain0 - chord * (units - load0)
            if sure < best:
                best, best_units = sure, units
            at_most = min(gain0 + steep * (units - load0), gain1 - gentle * (load1 - units))
            hope = min(hope, installation[units] - at_most)
            holds_best = holds_best or units == best_units
        if end - begin > 1 and (hope < best or holds_best) and depth + 2 <= len(stack):
            split, pivot, ahead_load, ahead_gain = partition(items, begin, end)
            if split < end:
                load, gain = load0 + ahead_load, gain0 + ahead_gain
                depth = _put(
                    stack,
                    depth,
                    (float(split), float(end), load, gain, load1, gain1, pivot, gentle),
                )
                depth = _put(
                    stack,
                    depth,
                    (float(begin), float(split), load0, gain0, load, gain, steep, pivot),
                )
    return best, best_units


@inner
def _put(stack: np.ndarray, depth: int, entry: tuple[float, ...]) -> int:
    for field in range(len(entry)):
        stack[depth, field] = entry[field]
    return depth + 1


@inner
def _run_facilities(rates: Rates, region: Region, core: Core, weight: float) -> None:
    """Each facility's best value if it is open, at the trial prices."""
    for facility in range(len(core.choices)):
        choice, first = core.choices[facility], core.first_lane[facility]
        choice.value, choice.units = np.inf, 0
        if region.most[facility] == 0:
            continue
        items, count = core.items[first:], 0
        for index in range(first, core.first_lane[facility + 1]):
            lane = core.lanes[index]
            gain = core.trial[lane.demand].price - lane.cost - weight * lane.tardiness
            items[count].gain, items[count].load, items[count].lane = gain, lane.load, index
            count += gain > 0
        load = gain = top = 0.0
        for index in range(count):
            load += items[index].load
            gain += items[index].load * items[index].gain
            top = max(top, items[index].gain)
        optional = region.fewest[facility] == 0 and region.fewest_open == 0
        choice.items = count
        choice.value, choice.units = _best_size(
            rates.installation[facility],
            max(region.fewest[facility], 1),
            region.most[facility],
            items[:count],
            core.stack,
            load,
            gain,
            top,
            0.0 if optional else np.inf,
        )


@inner
def _choose_open(region: Region, choices: np.ndarray) -> float:
    """Open the facilities that pay, then mend their count at least cost. Returns the total value."""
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
def _serve(core: Core) -> float:
    """Record what the open facilities serve. Returns the spread of its tardiness about the usual."""
    spread = 0.0
    for trial in core.trial:
        trial.served = trial.tardiness = 0.0
    for facility, choice in enumerate(core.choices):
        room, first = float(choice.units * choice.open), core.first_lane[facility]
        for index in range(first, first + choice.items):
            if room <= 0:
                break
            lane = core.lanes[core.items[index].lane]
            share, trial = min(1.0, room / lane.load), core.trial[lane.demand]
            trial.served += share
            trial.tardiness += share * lane.tardiness
            spread += share * lane.load * lane.tardiness**2
            room -= lane.load
    return spread


@kernel
def core_of(rates: Rates, region: Region, dual: Dual, reach: float) -> Core:
    """The lanes within `reach` of gaining. A price may rise only to the first lane left out.

    Tardiness is measured from each demand's usual rate, and prices net of it. A change of weight
    then leaves the usual choice as attractive as before, which makes the ascent well conditioned.
    """
    weight, facilities = dual.pace[0].weight, len(region.most)
    trial, count = np.empty(len(rates.load), TRIAL), 0
    for demand, state in enumerate(dual.demands):
        trial[demand].usual, trial[demand].ceiling = state.tardiness, np.inf
    for facility in range(facilities):
        for demand in range(len(trial) if region.most[facility] else 0):
            count += rate(rates, weight, facility, demand) < dual.demands[demand].price + reach
    lanes, first_lane, count = np.empty(count, LANE), np.full(facilities + 1, 0), 0
    for facility in range(facilities):
        for demand in range(len(trial) if region.most[facility] else 0):
            offer, usual = rate(rates, weight, facility, demand), trial[demand].usual
            if offer < dual.demands[demand].price + reach:
                lane, count = lanes[count], count + 1
                lane.cost, lane.load = rates.cost[facility, demand], rates.load[demand]
                lane.tardiness, lane.demand = rates.tardiness[facility, demand] - usual, demand
            else:
                trial[demand].ceiling = min(trial[demand].ceiling, offer - weight * usual)
        first_lane[facility + 1] = count
    choices = np.empty(facilities, CHOICE)
    return Core(lanes, first_lane, np.empty(count + 1, ITEM), choices, trial, np.empty((64, 8)))


@kernel
def ascend(
    rates: Rates,
    region: Region,
    dual: Dual,
    core: Core,
    limit: float,
    aim: float,
    enough: float,
    steps: int,
    K: np.ndarray,
) -> float:
    """Raise the bound at a tardiness limit towards `aim`, and return an estimate of it."""
    pace, demands, trials, loads = dual.pace[0], dual.demands, core.trial, rates.load
    offset = -limit
    for demand, state in enumerate(demands):
        offset += loads[demand] * trials[demand].usual
        state.price -= pace.weight * trials[demand].usual
        state.tardiness = 0.0
    best, failures = -np.inf, 0
    for step in range(steps):
        excess, norm = offset, 1e-12
        for demand, state in enumerate(demands):
            excess += loads[demand] * state.tardiness
            norm += loads[demand] * state.scale * (1 - state.served) ** 2
        leverage = K[0] / (pace.spread + 1e-300)
        if pace.weight == 0 and excess < 0 or pace.spread == 0:
            leverage = 0.0
        length = pace.step * (aim - best) / (norm + leverage * excess**2) if step else 0.0
        weight = pace.weight + length * leverage * excess
        weight = max(weight, 0.0)
        value = rates.constant + weight * offset
        for demand, state in enumerate(demands):
            trial = trials[demand]
            trial.price = min(
                state.price + length * state.scale * (1 - state.served), trial.ceiling
            )
            value += loads[demand] * trial.price
        _run_facilities(rates, region, core, weight)
        value += _choose_open(region, core.choices)
        spread = _serve(core)

        new_excess, along, new_norm = offset, 0.0, 0.0
        for demand, state in enumerate(demands):
            trial = trials[demand]
            new_excess += loads[demand] * trial.tardiness
            along += loads[demand] * state.scale * (1 - state.served) * (1 - trial.served)
            new_norm += loads[demand] * state.scale * (1 - trial.served) ** 2
        along += leverage * excess * new_excess
        new_norm += leverage * new_excess**2
        norm += leverage * excess**2
        blend = (norm - along) / (norm + new_norm - 2 * along + 1e-300)
        blend = min(max(blend, K[1] * K[2]), K[1])
        pace.memory += 1
        blend = max(blend, 1 / pace.memory)
        pace.spread += blend * (spread - pace.spread)
        for demand, state in enumerate(demands):
            state.served += blend * (trials[demand].served - state.served)
            state.tardiness += blend * (trials[demand].tardiness - state.tardiness)
        for facility, choice in enumerate(core.choices):
            mean, units = dual.facilities[facility], choice.units * choice.open
            mean.open += blend * (choice.open - mean.open)
            mean.units += blend * (units - mean.units)
            mean.square += blend * (units**2 - mean.square)
            mean.installation += blend * (rates.installation[facility, units] - mean.installation)

        if value > best:
            best, pace.weight, failures = value, weight, 0
            for demand, state in enumerate(demands):
                state.price = trials[demand].price
            if step and along > 0:
                pace.step = min(pace.step * K[3], 2.0)
            if best >= enough:
                break
        else:
            failures += 1
            if failures >= K[4]:
                pace.step, failures = pace.step * K[5], 0
    for demand, state in enumerate(demands):
        state.price += pace.weight * trials[demand].usual
        state.tardiness = max(trials[demand].usual + state.tardiness / max(state.served, 1.0), 0.0)
    return best
