"""Shrinking a node without branching: bound propagation, and reduced-cost fixing."""

import numpy as np

from rlnet.model.capacity import ROUNDING
from rlnet.solver.certify.nodes import Node
from rlnet.solver.certify.rates import Rates, capacity_of, fewest_if_open, units_holding
from rlnet.solver.certify.sorting import rising_order
from rlnet.solver.compiling import brief, inner, part

LOAD_MARGIN = 1e-8
"""A load that a facility must hold is lowered by this share of the total, for rounding."""


def propagated(rates: Rates, node: Node, limit: float) -> tuple[Node, float] | None:
    """A node that keeps the designs of this one that matter within a limit; None if none does.

    With it comes a floor under the tardiness of all the node's plans.
    """
    fewest, most = node.fewest.copy(), node.most.copy()
    floor, forced = _propagate(rates, node, limit, fewest, most)
    if floor > limit or floor == np.inf:
        return None
    fewest_open = node.fewest_open if forced < node.fewest_open else 0
    return Node(fewest, most, fewest_open, *node[3:]), floor


@brief
def _propagate(
    rates: Rates, node: Node, limit: float, fewest: np.ndarray, most: np.ndarray
) -> tuple[float, int]:
    """Narrow `fewest` and `most`. Returns the floor (infinite if empty) and the count open."""
    floor, must_hold = loads_to_meet(rates, most, limit)
    _make_room(rates, fewest, must_hold)
    _settle_open(node, fewest, most)
    # Each facility must make up what all the others, at their largest, leave short.
    spare = -rates.total_load
    for facility, units in enumerate(most):
        spare += rates.usable[facility, units]
    for facility, units in enumerate(most):
        must_hold[facility] = rates.usable[facility, units] - spare
    _make_room(rates, fewest, must_hold)
    _share_out(node, fewest, most)
    _take_free_units(rates, fewest, most)
    _drop_empty_sites(rates, fewest, most)
    for facility in range(len(most)):
        floor = floor if fewest[facility] <= most[facility] else np.inf
    fits = _count(fewest) <= node.most_open and _count(most) >= node.fewest_open
    return floor if fits else np.inf, _count(fewest)


@inner
def _count(units: np.ndarray) -> int:
    opened = 0
    for count in units:
        opened += count > 0
    return opened


@inner
def _make_room(rates: Rates, fewest: np.ndarray, loads: np.ndarray) -> None:
    """Raise each facility's fewest units to those that hold its load."""
    for facility, load in enumerate(loads):
        needed = units_holding(rates.usable[facility], load - LOAD_MARGIN * rates.total_load)
        fewest[facility] = max(fewest[facility], needed)


@inner
def _settle_open(node: Node, fewest: np.ndarray, most: np.ndarray) -> None:
    """Close the rest once enough facilities must open, and open the rest once too few may."""
    if _count(fewest) == node.most_open:
        for facility in range(len(most)):
            most[facility] *= fewest[facility] > 0
    if _count(most) == node.fewest_open:
        for facility in range(len(most)):
            fewest[facility] = max(fewest[facility], min(most[facility], 1))


@inner
def _take_free_units(rates: Rates, fewest: np.ndarray, most: np.ndarray) -> None:
    """Drop the designs that leave free units: the one that takes them has all their plans."""
    for facility, largest in enumerate(rates.max_units):
        if fewest[facility] >= rates.free_from[facility]:
            fewest[facility] = max(fewest[facility], largest)
        elif most[facility] < largest:
            most[facility] = min(most[facility], rates.free_from[facility] - 1)


@inner
def _drop_empty_sites(rates: Rates, fewest: np.ndarray, most: np.ndarray) -> None:
    for facility in range(len(most)):
        least = fewest_if_open(rates, facility)
        fewest[facility] = max(fewest[facility], least) if fewest[facility] else 0
        most[facility] = most[facility] if most[facility] >= least else 0


@inner
def _share_out(node: Node, fewest: np.ndarray, most: np.ndarray) -> None:
    """Hold each facility to what the bounds on all units, and on the others', leave for it."""
    spare, room = -node.fewest_total, node.most_total
    for units in most:
        spare += units
    for facility in range(len(most)):
        fewest[facility] = max(fewest[facility], most[facility] - spare)
        room -= fewest[facility]
    for facility in range(len(most)):
        most[facility] = min(most[facility], fewest[facility] + room)


@part
def loads_to_meet(rates: Rates, most: np.ndarray, limit: float) -> tuple[float, np.ndarray]:
    """The least tardiness with these facilities, and the load that each must hold within a limit.

    The floor sends every demand to its quickest facility. Load that goes elsewhere adds at least
    its regret, the step to the second quickest. So a facility can shed only the load of least
    regret that limit − floor pays for, and must hold the rest.
    """
    demands = len(rates.load) - 1
    quickest, least = np.full(demands, -1), np.full(demands, np.inf)
    second = np.full(demands, np.inf)
    for facility in range(len(most)):
        for demand in range(demands if most[facility] else 0):
            allowed = rates.cost[facility, demand] < np.inf
            tardiness = rates.tardiness[facility, demand] if allowed else np.inf
            second[demand] = min(second[demand], max(tardiness, least[demand]))
            quickest[demand] = facility if tardiness < least[demand] else quickest[demand]
            least[demand] = min(tardiness, least[demand])
    floor, held = 0.0, np.full(len(most), 0.0)
    for demand in range(demands):
        floor += least[demand] * rates.load[demand]
        second[demand] -= least[demand]
    if floor <= limit and floor < np.inf:
        slack = np.full(len(most), limit - floor)
        for demand in rising_order(second):
            facility, regret, load = quickest[demand], second[demand], rates.load[demand]
            shed = load if regret * load <= slack[facility] else slack[facility] / regret
            slack[facility] = max(slack[facility] - regret * shed, 0.0) if shed else slack[facility]
            held[facility] += load - shed
    return floor, held


@brief
def fix_by_reduced_cost(
    reduced_costs: np.ndarray, threshold: float
) -> tuple[np.ndarray, np.ndarray, float]:
    """Each facility's fewest and most units, less the counts at either end that reach `threshold`.

    With them comes the least reduced cost left out: those designs lie that far above the line.
    """
    facilities, counts = reduced_costs.shape
    fewest, most, least = np.full(facilities, 0), np.full(facilities, counts - 1), np.inf
    for facility in range(facilities):
        costs = reduced_costs[facility]
        while fewest[facility] < most[facility] and costs[fewest[facility]] >= threshold:
            least = min(least, costs[fewest[facility]])
            fewest[facility] += 1
        while fewest[facility] < most[facility] and costs[most[facility]] >= threshold:
            least = min(least, costs[most[facility]])
            most[facility] -= 1
    return fewest, most, least


def is_overloaded(rates: Rates, units: np.ndarray, sites: np.ndarray) -> bool:
    """Whether the demands that can reach only some `sites` of a design are too much for them.

    Then the design has no plan (Hall's condition). `sites` is a mask over the facilities.
    """
    captive = np.isinf(rates.cost[(units > 0) & ~sites, :-1]).all(axis=0)
    load = rates.load[:-1][captive].sum()
    return bool(load * (1 - ROUNDING) > capacity_of(rates, units)[sites].sum())
