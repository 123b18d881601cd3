"""What lies around a position: its country and its towns."""

from collections import Counter
from functools import cache, lru_cache
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from rlnet.places import gazetteer, globe, lookup

if TYPE_CHECKING:
    from scipy.spatial import KDTree

_COLUMNS = ["name", "country", "population", "lat", "lon"]
_CELL_KM = 20
"""No point of a cell is farther from its middle."""


@cache
def _inhabited_cells() -> "KDTree":
    return _tree(*globe.middle_of(gazetteer.by_country("cells")[0]))


def _tree(lat: np.ndarray, lon: np.ndarray) -> "KDTree":
    from scipy.spatial import KDTree  # Slow to load, and most lists never need it.

    return KDTree(globe.on_sphere(lat, lon))


def is_inhabited(lat: np.ndarray, lon: np.ndarray) -> np.ndarray:
    """Whether each position's own cell holds a town."""
    known, cells = gazetteer.by_country("cells")[0], globe.cell_of(lat, lon)
    return known[np.searchsorted(known, cells).clip(max=len(known) - 1)] == cells


def is_remote(lat: np.ndarray, lon: np.ndarray) -> np.ndarray:
    """Whether no town lies in each position's cell or within two cells of it: about 60 km."""
    steps = np.arange(-2, 3) / globe.CELLS_PER_DEGREE
    north, east = (each.reshape(-1, 1) for each in np.meshgrid(steps, steps))
    return is_inhabited(lat + north, lon + east).sum(axis=0) == 0


def country_shares(lat: np.ndarray, lon: np.ndarray) -> dict[str, float]:
    """The share of the positions that lies in each country, for those with a tenth or more."""
    cells, countries = gazetteer.by_country("cells")
    counts = Counter(globe.cell_of(lat, lon).tolist())
    shares: dict[str, float] = {}
    for row in np.flatnonzero(np.isin(cells, list(counts))).tolist():
        code = str(countries[row])
        shares[code] = shares.get(code, 0) + counts[cells[row]] / len(lat)
    return {code: share for code, share in shares.items() if share >= 0.1}


def town_at(lat: float, lon: float) -> str:
    """The label of the town whose edge is nearest, so that a city wins over its own districts."""
    for km in (50, 500):
        if len(towns := towns_near(np.array([lat]), np.array([lon]), km)):
            beyond = towns["km"] - towns["population"].map(lookup.radius_km)
            return str(towns["name"].iloc[int(beyond.argmin())])
    return ""


def countries_of(lat: np.ndarray, lon: np.ndarray, towns: pd.DataFrame) -> set[str]:
    """Those in which a hundredth of the positions or more have their nearest of these towns."""
    if towns.empty:
        return set()
    nearest = _tree(towns["lat"].to_numpy(), towns["lon"].to_numpy()).query(
        globe.on_sphere(lat, lon)
    )
    shares = towns["country"].iloc[nearest[1]].value_counts(normalize=True)
    return set(shares.index[shares >= 0.01])


def towns_near(lat: np.ndarray, lon: np.ndarray, km: float) -> pd.DataFrame:
    """The towns within `km` of any position, each with its `km` from the nearest."""
    positions = _tree(lat, lon)
    reach = positions.query(_inhabited_cells().data, distance_upper_bound=km + _CELL_KM)[0]
    codes = np.unique(gazetteer.by_country("cells")[1][np.isfinite(reach)]).tolist()
    if not codes:
        return pd.DataFrame(columns=[*_COLUMNS, "km"], dtype=float)
    towns = pd.concat(map(_towns_of, codes))
    points = globe.on_sphere(towns["lat"], towns["lon"])
    away = positions.query(points, distance_upper_bound=km)[0]
    return towns.assign(km=away)[away <= km].reset_index(drop=True)


@lru_cache(maxsize=50)
def _towns_of(code: str) -> pd.DataFrame:
    country = gazetteer.country(code)
    towns = [town for town in country.towns if town.population]
    rows = [(country.label(town), code, town.population, town.lat, town.lon) for town in towns]
    return pd.DataFrame(rows, columns=_COLUMNS)
