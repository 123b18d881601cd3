"""Capacity as solvers count it: in standard units, with bounds on the units of each facility."""

import math

import numpy as np

from rlnet.model.costs import paid_units
from rlnet.network import Network
from rlnet.network.sizes import ROUNDING as ROUNDING
from rlnet.network.sizes import Sizes


def units_needed(load: float) -> int:
    """N = ⌈A/b⌉, where 50.000000001 counts as 50."""
    return math.ceil(load * (1 - ROUNDING))


def standard_unit(network: Network) -> float:
    """The most hours that one unit can be given anywhere: u · max b_j, or else all the work."""
    sizes, candidates = network.sizes, network.facility_values("max_units", np.inf) > 0
    largest = sizes.max_utilisation * sizes.unit_hours[candidates].max(initial=0)
    return float(min(largest, network.repair_load) or 1)


def usable(network: Network, units: np.ndarray) -> np.ndarray:
    """What so many units can take, in standard units. Facilities run along the last axis."""
    sizes, unit = network.sizes, standard_unit(network)
    scaled = Sizes(sizes.unit_hours / unit, sizes.max_utilisation, sizes.reserve_hours / unit)
    hours = scaled.usable_hours(units)
    # Capacity in whole standard units gives tighter bounds, so rounding must not spoil it.
    return np.where(hours > units * (1 - 1e-14), units, hours).astype(float)


def unit_bounds(network: Network) -> tuple[np.ndarray, np.ndarray]:
    """The fewest and the most units worth trying at each facility. Bad rules can cross them."""
    sizes, allowed = network.sizes, network.facility_values("max_units", np.inf)
    fewest = np.maximum(network.facility_values("min_units"), paid_units(network))
    useful = np.minimum(sizes.units_holding(network.repair_load), allowed)
    useful[sizes.usable_hours(useful) == 0] = 0
    most = np.minimum(np.maximum(fewest, useful), allowed)
    return fewest.astype(np.int64), most.astype(np.int64)
