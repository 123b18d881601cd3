"""Shrinking a node without branching: bound propagation, and reduced-cost fixing."""

import numpy as np

from rlnet.solver.certify.lines import RELATIVE_ERROR
from rlnet.solver.certify.nodes import Node, cluster_totals
from rlnet.solver.certify.rates import Rates, capacity_of, units_holding
from rlnet.solver.compiling import brief

LOAD_MARGIN = 1e-8
"""A load that a facility must hold is lowered by this share of the total, for rounding."""


def propagated(rates: Rates, node: Node, limit: float) -> tuple[Node, float] | None:
    """A node that keeps every design of this one that can meet a tardiness limit; None if none can.

    With it comes a floor under the tardiness of all the node's plans.
    """
    least_tardiness, must_hold = loads_to_meet(rates, node.most, limit)
    fewest, most = np.maximum(node.fewest, _units_for(rates, must_hold)), node.most
    if np.count_nonzero(fewest) == node.most_open:
        most = np.where(fewest > 0, most, 0)
    if np.count_nonzero(most) == node.fewest_open:
        fewest = np.maximum(fewest, most > 0)
    # Each facility must make up what all the others, at their largest, leave short.
    capacity = capacity_of(rates, most)
    fewest = np.maximum(fewest, _units_for(rates, capacity - (capacity.sum() - rates.total_load)))
    spare = cluster_totals(node, most) - node.fewest_total
    fewest = np.maximum(fewest, most - np.minimum(spare[0], spare[node.cluster]))
    room = node.most_total - cluster_totals(node, fewest)
    most = np.minimum(most, fewest + np.minimum(room[0], room[node.cluster]))
    forced, possible = np.count_nonzero(fewest), np.count_nonzero(most)
    if (
        least_tardiness > limit
        or (fewest > most).any()
        or forced > node.most_open
        or possible < node.fewest_open
    ):
        return None
    fewest_open = node.fewest_open if forced < node.fewest_open else 0
    return node._replace(fewest=fewest, most=most, fewest_open=fewest_open), least_tardiness


@brief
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
    if floor <= limit:
        slack = np.full(len(most), limit - floor)
        for demand in np.argsort(second):
            facility, regret, load = quickest[demand], second[demand], rates.load[demand]
            shed = load if regret * load <= slack[facility] else slack[facility] / regret
            slack[facility] = max(slack[facility] - regret * shed, 0.0) if shed else slack[facility]
            held[facility] += load - shed
    return floor, held


@brief
def _units_for(rates: Rates, loads: np.ndarray) -> np.ndarray:
    """[facility]: no fewer units can hold its load."""
    units, margin = np.full(len(loads), 0), LOAD_MARGIN * rates.total_load
    for facility, load in enumerate(loads):
        units[facility] = units_holding(rates.usable[facility], load - margin)
    return units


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
    return bool(load * (1 - RELATIVE_ERROR) > capacity_of(rates, units)[sites].sum())
