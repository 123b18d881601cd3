"""Distances on the Earth, and a grid of cells over it."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from rlnet.network.routes import EARTH_RADIUS_KM

CELLS_PER_DEGREE = 4
_COLUMNS = 360 * CELLS_PER_DEGREE
_KM_PER_DEGREE = math.radians(EARTH_RADIUS_KM)


def km_between(one: Sequence[float], other: Sequence[float]) -> float:
    """Between two (lat, lon), on a flat map: good for the short distances that matter here."""
    east = ((one[1] - other[1] + 180) % 360 - 180) * math.cos(math.radians(one[0]))
    return _KM_PER_DEGREE * math.hypot(one[0] - other[0], east)


def on_sphere(lat: ArrayLike, lon: ArrayLike) -> np.ndarray:
    """Points in space, in km, so that near ones are as far apart as on the ground."""
    north, east = np.radians(np.asarray(lat, float)), np.radians(np.asarray(lon, float))
    across = np.cos(north)
    points = [across * np.cos(east), across * np.sin(east), np.sin(north)]
    return EARTH_RADIUS_KM * np.column_stack(points)


def cell_of(lat: np.ndarray, lon: np.ndarray) -> np.ndarray:
    row, column = (np.floor(each * CELLS_PER_DEGREE).astype(int) for each in (lat + 90, lon + 180))
    return row * _COLUMNS + column % _COLUMNS


def middle_of(cells: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    row, column = np.divmod(cells, _COLUMNS)
    return (row + 0.5) / CELLS_PER_DEGREE - 90, (column + 0.5) / CELLS_PER_DEGREE - 180
