"""Which sites are open along most of a front and across a sweep: the safe ones to commit to."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from rlnet.analysis import words
from rlnet.analysis.selection import scaled
from rlnet.arguments import check_kind
from rlnet.errors import InputError
from rlnet.model import Front

SAFE_SHARE = 0.8


def stretches(front: Front) -> np.ndarray:
    """The share of the front that each design holds, however many rows it takes to draw it.

    It is the mean of two shares: of the budgets for which the design is the least late, and of the
    tardiness limits for which it is the cheapest.
    """
    if len(front) == 1:
        return np.ones(1)
    cost, tardiness = scaled(front)
    design, designs = front.rows["design"] - 1, len(front.designs)
    held = np.bincount(design[:-1], np.diff(cost), designs)
    held += np.bincount(design[1:], -np.diff(tardiness), designs)
    return held / held.sum()


def safe_sites(fronts: Front | Iterable[Front]) -> pd.DataFrame:
    """A row for each facility that any plan opens, the safest first.

    `share_open` is the mean stretch of a front along which it is open, and `least_share_open` the
    smallest on any of the fronts. It is `safe` if that is at least 80%. `safe_units` is the most
    units that it has along 80% of every front.
    """
    fronts = list(fronts) if isinstance(fronts, Iterable) else [fronts]
    if not fronts:
        raise InputError("there are no fronts to look along")
    names: dict[str, str] = {}
    for front in fronts:
        check_kind(front, Front, "safe_sites: each of fronts")
        names |= words.site_names(front.network)
    each = [_along(front) for front in fronts]
    shares = pd.concat([table["share"] for table in each], axis=1).fillna(0)
    units = pd.concat([table["units"] for table in each], axis=1).fillna(0).min(axis=1)
    table = pd.DataFrame(
        {
            "name": shares.index.map(names),
            "share_open": shares.mean(axis=1),
            "least_share_open": shares.min(axis=1),
            "safe": units > 0,
            "safe_units": units.astype(int),
        }
    )
    table = table[table["share_open"] > 0].rename_axis("facility").reset_index()
    return table.sort_values(["safe", "share_open"], ascending=False, ignore_index=True)


def _along(front: Front) -> pd.DataFrame:
    weights = stretches(front)
    most_first = np.argsort(-front.designs, axis=0)
    enough = (weights[most_first].cumsum(axis=0) >= SAFE_SHARE - 1e-9).argmax(axis=0)
    facility = np.arange(front.designs.shape[1])
    return pd.DataFrame(
        {
            "share": np.minimum(weights @ (front.designs > 0), 1),
            "units": front.designs[most_first[enough, facility], facility],
        },
        index=front.network.facilities["id"],
    )
