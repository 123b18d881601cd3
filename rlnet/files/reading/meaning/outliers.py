"""Positions that are valid, but probably not meant."""

import numpy as np
import pandas as pd

from rlnet.files.reading.findings import Findings
from rlnet.network.columns import GLOBE
from rlnet.places import globe, nearby, slips

_FAR = 3
"""Times the distance from the middle within which three quarters of the sites lie."""
_MOST_NAMED = 10
_SAMPLE = 2_000


def points(sites: pd.DataFrame) -> np.ndarray:
    """Positions in a space where straight distance makes sense; NaN where there is none."""
    if sites["lat"].isna().all():
        return sites[["x", "y"]].to_numpy(dtype=float)
    return globe.on_sphere(sites["lat"], sites["lon"])


def warn_of_outliers(sites: pd.DataFrame, findings: Findings) -> None:
    at_zero = ((sites["lat"] == 0) & (sites["lon"] == 0)).to_numpy()
    _warn(sites[at_zero], "is at 0, 0, in the sea off Africa; is its position missing?", findings)
    others = sites[~at_zero & np.isfinite(points(sites)).all(axis=1)]
    others = others[~_warn_of_lists_at_sea(others, findings)]
    if len(others) < 4:
        return
    far = others.iloc[_far(points(others))]
    causes = _causes(far, others) if far["lat"].notna().any() else np.full(len(far), "")
    for cause in dict.fromkeys(causes):
        _warn(far[causes == cause], f"is far from all the others{cause}", findings)


def _warn_of_lists_at_sea(sites: pd.DataFrame, findings: Findings) -> np.ndarray:
    """Warn of each list whose sites lie mostly far from any town, and return its rows."""
    warned = np.zeros(len(sites), dtype=bool)
    files = sites.index.get_level_values(0)
    for file in files[sites["lat"].notna()].unique():
        sample = sites.loc[files == file, GLOBE].dropna()
        lat, lon = sample[:: len(sample) // _SAMPLE + 1].to_numpy(dtype=float).T
        if nearby.is_remote(lat, lon).mean() > 0.5:
            slip = slips.likeliest(lat, lon)
            text = "the sites lie far from any town" + (f"; {slip.question}" if slip else "")
            findings.warn(file, text, "far_from_towns", slip=slip and slip.code)
            warned |= files == file
    return warned


def _causes(far: pd.DataFrame, sites: pd.DataFrame) -> np.ndarray:
    """For each far site, the slip whose mending would bring it among the others."""
    rest = sites.loc[~sites.index.isin(far.index), GLOBE].to_numpy(dtype=float)
    rest = rest[:: len(rest) // _SAMPLE + 1]
    found = [slips.that_parts(lat, lon, rest) for lat, lon in far[GLOBE].to_numpy(dtype=float)]
    return np.array([f"; {slip.question}" if slip else "" for slip in found])


def _far(spots: np.ndarray) -> list[int]:
    spots = spots - np.median(spots, axis=0)
    reach = np.linalg.norm(spots, axis=1)
    gap = _FAR * np.quantile(reach, 0.75, method="lower")
    outer, inner = np.flatnonzero(reach > gap), spots[reach <= gap]
    farthest = outer[np.argsort(-reach[outer])[:100]]
    squares = reach[reach <= gap] ** 2
    far = [n for n in farthest if (squares - inner @ (2 * spots[n])).min() + reach[n] ** 2 > gap**2]
    # Many far sites are a region of their own.
    return sorted(far) if gap > 0 and len(far) <= max(2, 0.02 * len(spots)) else []


def _warn(sites: pd.DataFrame, doubt: str, findings: Findings) -> None:
    named = sites.head(_MOST_NAMED)
    for (file, line), site, name in zip(named.index, named["id"], named["name"], strict=True):
        findings.warn(f"{file}, line {line}", f"{site}{f' ({name})' if name else ''} {doubt}")
    if more := len(sites) - len(named):
        findings.warn("", f"{findings.warnings.pop()} (and {more:,} more sites)")
