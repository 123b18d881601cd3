"""Which settings can change a network's plans. The dashboard asks for no other."""

from collections.abc import Callable

import numpy as np

from rlnet.network import Network
from rlnet.network.columns import SIZE_COLUMNS


def matters(setting: str, network: Network) -> bool:
    return setting not in _CONDITIONS or _CONDITIONS[setting](network)


def _has_second_units(network: Network) -> bool:
    """Not where every site is a whole building, or costs nothing but its rent."""
    costs = network.facility_values("fixed_cost", network.settings.default_fixed_cost or 0)
    return bool(((network.facility_values("max_units", np.inf) > 1) & (costs > 0)).any())


def has_unsized_sites(network: Network) -> bool:
    facilities = network.facilities
    return bool(
        (facilities[SIZE_COLUMNS].isna().all(axis=1) & (facilities["max_units"] != 0)).any()
    )


def _uses_unit_size(network: Network) -> bool:
    return network.settings.unit_capacity_hours is not None and has_unsized_sites(network)


def _has_plants(network: Network) -> bool:
    return len(network.plants) > 0


def _has_distances(network: Network) -> bool:
    return not np.isnan(network.store_routes.distance).all()


_CONDITIONS: dict[str, Callable[[Network], bool]] = {
    "alpha": _has_second_units,
    "unit_capacity_hours": _uses_unit_size,
    "parts_per_return": _has_plants,
    "parts_cost": _has_plants,
    "parts_cost_per_distance": lambda network: _has_plants(network) and _has_distances(network),
    "cost_per_distance": _has_distances,
    "hours_per_distance": _has_distances,
    "co2_per_distance": _has_distances,
    "road_factor": lambda network: bool(network.sites[["x", "lat"]].notna().any(axis=None)),
    "projected": lambda network: bool(network.sites["x"].notna().any()),
    "distance_unit": lambda network: network.on_roads,
}
