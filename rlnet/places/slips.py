"""The usual mistakes in coordinates, each known by the mending that brings the sites home."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from rlnet.places import globe, nearby

_AMONG_THE_OTHERS_KM = 500


class Slip(NamedTuple):
    code: str
    question: str
    mend: Callable[[np.ndarray, np.ndarray], tuple[np.ndarray, np.ndarray]]


SLIPS = (
    Slip(
        "radians",
        "are the coordinates in radians? If so, put (rad) in their headers",
        lambda lat, lon: (np.degrees(lat), np.degrees(lon)),
    ),
    Slip("swap", "are latitude and longitude swapped?", lambda lat, lon: (lon, lat)),
    Slip("lon_sign", "has the longitude the wrong sign?", lambda lat, lon: (lat, -lon)),
    Slip("lat_sign", "has the latitude the wrong sign?", lambda lat, lon: (-lat, lon)),
    Slip("signs", "have both coordinates the wrong sign?", lambda lat, lon: (-lat, -lon)),
)


def likeliest(lat: np.ndarray, lon: np.ndarray) -> Slip | None:
    """The slip whose mending puts the most positions in towns, if it brings most near one."""
    shares = {}
    for slip in SLIPS:
        north, east = slip.mend(lat, lon)
        if _on_earth(north, east) and nearby.is_remote(north, east).mean() < 0.5:
            shares[slip] = nearby.is_inhabited(north, east).mean()
    return max(shares, key=shares.__getitem__, default=None)


def that_parts(lat: float, lon: float, others: np.ndarray) -> Slip | None:
    """The slip that would explain why one position is far from the (lat, lon) of `others`."""
    points, gaps = globe.on_sphere(*others.T), {}
    for slip in SLIPS:
        north, east = slip.mend(np.array([lat]), np.array([lon]))
        if _on_earth(north, east):
            gaps[slip] = np.linalg.norm(points - globe.on_sphere(north, east), axis=1).min()
    as_written = np.linalg.norm(points - globe.on_sphere([lat], [lon]), axis=1).min()
    best = min(gaps, key=gaps.__getitem__)
    return best if gaps[best] < min(_AMONG_THE_OTHERS_KM, as_written / 3) else None


def _on_earth(lat: np.ndarray, lon: np.ndarray) -> bool:
    return bool(np.abs(lat).max() <= 90 and np.abs(lon).max() <= 360)
