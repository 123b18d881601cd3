"""The spots at which a new site is tried: towns among the stores, or else the points of a grid."""

import numpy as np
import pandas as pd

from rlnet.network import Network
from rlnet.network.columns import GLOBE, PLANE
from rlnet.places import globe, nearby

MOST_SPOTS = 600
_MOST_FLOWS = 2_000_000
"""Demands × spots. With more demands there are fewer spots, so that the time stays the same."""
_FEWEST_SPOTS = 40
_TOWN_REACH_KM = 80


def spots_for(network: Network) -> tuple[pd.DataFrame, np.ndarray, float]:
    """The spots, their points in space, and about how far apart they are.

    None lies beside a candidate, where it could differ only by its assumed cost.
    """
    stores = network.stores.iloc[np.flatnonzero(network.returns.any(axis=1))]
    demands = np.count_nonzero(network.returns)
    wanted = int(np.clip(_MOST_FLOWS // demands, _FEWEST_SPOTS, MOST_SPOTS))
    spots = _towns(stores) if network.on_globe else stores[:0]
    if len(spots) < _FEWEST_SPOTS:  # on a plane, or within one city
        spots = _grid(stores, GLOBE if network.on_globe else PLANE, wanted)
    points = _points(spots)
    chosen, spacing = _thinned(points, wanted)
    others = _points(network.facilities.dropna(subset=GLOBE if network.on_globe else PLANE))
    gaps = np.linalg.norm(points[chosen, None] - others, axis=2).min(axis=1, initial=np.inf)
    chosen = chosen[gaps > spacing / 3]
    return spots.iloc[chosen].reset_index(drop=True), points[chosen], spacing


def _towns(stores: pd.DataFrame) -> pd.DataFrame:
    """In the countries that have stores, the largest first."""
    lat, lon = stores[GLOBE].to_numpy().T
    towns = nearby.towns_near(lat, lon, _TOWN_REACH_KM)
    at_home = towns["country"].isin(nearby.countries_of(lat, lon, towns))
    return towns[at_home].sort_values("population", ascending=False, kind="stable")[
        ["name", *GLOBE]
    ]


def _grid(stores: pd.DataFrame, axes: list[str], count: int) -> pd.DataFrame:
    side = int(np.sqrt(count))
    lines = [np.linspace(stores[axis].min(), stores[axis].max(), side) for axis in axes]
    grid = pd.DataFrame(
        {a: each.ravel() for a, each in zip(axes, np.meshgrid(*lines), strict=True)}
    )
    return grid.round(4).drop_duplicates().assign(name="")


def _points(sites: pd.DataFrame) -> np.ndarray:
    if "lat" in sites and sites["lat"].notna().any():
        return globe.on_sphere(sites["lat"], sites["lon"])
    return sites[PLANE].to_numpy()


def _thinned(points: np.ndarray, most: int) -> tuple[np.ndarray, float]:
    """The first point in each cell of the finest grid that keeps at most so many; and its step."""
    step = float(np.ptp(points, axis=0).max()) / (2 * np.sqrt(most)) or 1.0
    while True:
        first = np.flatnonzero(~pd.DataFrame(np.floor(points / step)).duplicated())
        if len(first) <= most:
            return first, step
        step *= 1.1
