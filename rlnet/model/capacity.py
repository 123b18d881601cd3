"""How much work a facility's units can take, and how many units it may have."""

import math

import numpy as np

from rlnet.model.costs import paid_units
from rlnet.network import Network

ROUNDING = 1e-9
"""The relative slack within which a load fits a capacity."""


def units_needed(load: float) -> int:
    """N = ⌈A/b⌉, where 50.000000001 counts as 50."""
    return math.ceil(load * (1 - ROUNDING))


def standard_unit(network: Network) -> float:
    """The hours in which solvers count load and capacity. No single unit gives more."""
    return network.unit_hours


def usable(network: Network, units: np.ndarray) -> np.ndarray:
    """What so many units can take, in standard units. Facilities run along the last axis."""
    return units * np.ones(len(network.facilities))


def unit_bounds(network: Network) -> tuple[np.ndarray, np.ndarray]:
    """The fewest and the most units worth trying at each facility. Bad rules can cross them."""
    fewest = np.maximum(network.facility_values("min_units"), paid_units(network))
    enough = np.maximum(fewest, units_needed(network.repair_load / network.unit_hours))
    most = np.minimum(network.facility_values("max_units", np.inf), enough)
    return fewest.astype(np.int64), most.astype(np.int64)
