"""Stores as candidates, for a planner who has no list of warehouses."""

import numpy as np
import pandas as pd

from rlnet import limits
from rlnet.errors import InputError
from rlnet.files.reading.findings import Findings
from rlnet.files.reading.linking.directory import free_prefix
from rlnet.files.reading.meaning.outliers import points


def with_candidates(sites: pd.DataFrame, wanted: int | str, findings: Findings) -> pd.DataFrame:
    """The sites, and a candidate at every store or at `wanted` of them."""
    placed = np.isfinite(points(sites)).all(axis=1)
    placed |= wanted == "all" and not placed.any()  # Lanes must then join them.
    stores = sites[(sites["kind"] == "collection") & sites["sound"] & placed]
    if stores.empty:
        raise InputError("stores can be spread as candidates only if they have positions")
    count = len(stores) if wanted == "all" else min(int(wanted), len(stores))
    limits.FACILITIES.check(count)
    returns = [column for column in stores.columns if column.startswith("returns")]
    volumes = stores[returns].sum(axis=1, min_count=1)
    weights = volumes.fillna(volumes.dropna().median()).fillna(1).to_numpy(dtype=float)
    # A store with no returns still counts for a little, so that every area has a middle.
    weights = weights + 1e-9 * (weights.max() or 1)
    chosen = stores
    if count < len(stores):
        chosen = stores.iloc[
            sorted(_spread(points(stores), weights, np.arange(len(stores)), count))
        ]
    which = "every store" if count == len(stores) else f"{count:,} stores, spread by volume"
    findings.note("", f"Put a candidate at {which}.")
    ids = free_prefix("facility", chosen["id"], sites["id"]) + chosen["id"]
    added = chosen.drop(columns=returns).assign(id=ids)
    return pd.concat([sites, added.assign(kind="facility", current_facility="")])


def _spread(spots: np.ndarray, weights: np.ndarray, area: np.ndarray, count: int) -> list[int]:
    """Cut the area into `count` parts of equal volume, and take the store in the middle of each."""
    here, weight = spots[area], weights[area]
    offsets = here - np.average(here, axis=0, weights=weight)
    if count == 1:
        return [int(area[np.linalg.norm(offsets, axis=1).argmin()])]
    order = np.argsort(here[:, (weight @ offsets**2).argmax()], kind="stable")
    first = count // 2
    shares = weight[order].cumsum() / weight.sum()
    cut = np.clip(np.abs(shares - first / count).argmin() + 1, first, len(area) - (count - first))
    near, far = area[order[:cut]], area[order[cut:]]
    return _spread(spots, weights, near, first) + _spread(spots, weights, far, count - first)
