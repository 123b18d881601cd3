"""Which settings can change a network's plans. The dashboard asks for no other."""

from collections.abc import Callable

import numpy as np

from rlnet.network import Network


def matters(setting: str, network: Network) -> bool:
    return setting not in _CONDITIONS or _CONDITIONS[setting](network)


def _has_second_units(network: Network) -> bool:
    return bool((network.facility_values("max_units", np.inf) > 1).any())


def _has_plants(network: Network) -> bool:
    return len(network.plants) > 0


def _has_distances(network: Network) -> bool:
    return not np.isnan(network.store_routes.distance).all()


_CONDITIONS: dict[str, Callable[[Network], bool]] = {
    "alpha": _has_second_units,
    "parts_per_return": _has_plants,
    "parts_cost": _has_plants,
    "parts_cost_per_distance": lambda network: _has_plants(network) and _has_distances(network),
    "cost_per_distance": _has_distances,
    "hours_per_distance": _has_distances,
    "co2_per_distance": _has_distances,
    "road_factor": lambda network: bool(network.sites[["x", "lat"]].notna().any(axis=None)),
    "distance_unit": lambda network: network.on_roads,
}
