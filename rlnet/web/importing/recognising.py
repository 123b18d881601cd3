"""Finding the loaded sites again in a list that has no ids.

The reader numbers such a list by its rows. One store fewer at the top of next month's file would
then hand every other store its neighbour's id, and with it a false history.
"""

from dataclasses import replace
from itertools import count

import numpy as np
import pandas as pd

from rlnet.files.reading import Draft
from rlnet.files.reading.roles.contents import SITE_LISTS
from rlnet.network import Network, columns
from rlnet.phrases import counted

LIKENESS = ["kind", "name", *columns.PLANE, *columns.GLOBE]


def numbered(found: Draft) -> np.ndarray:
    """Which of the sites owe their id to their row."""
    lists = {t.name for t in found.tables if t.content in SITE_LISTS and not t.has("id")}
    return np.array([file in lists for file, _ in found.sites.index], dtype=bool)


def with_known_ids(found: Draft, loaded: Network) -> Draft:
    """A numbered site takes the id of the loaded site with its name and position, or a new one."""
    by_row = numbered(found)
    if not by_row.any() or loaded.sites[["x", "lat"]].isna().all(axis=1).any():
        return found
    new, given = found.sites[by_row], set(found.sites["id"][~by_row])
    old = loaded.sites[~loaded.sites["id"].isin(given)]
    pairs = _likeness(new).merge(_likeness(old), on=[*LIKENESS, "twin"])
    if pairs.empty:
        return found
    known = counted(len(pairs), "site")
    found.findings.note("", f"Kept the ids of {known}, known again by name and position.")
    ids = dict(zip(pairs["id_x"], pairs["id_y"], strict=True))
    # The id of a site that is gone is not given out again.
    taken = given | set(loaded.sites["id"])
    for kind, sites in new[~new["id"].isin(ids)].groupby("kind")["id"]:
        fresh = map(f"{str(kind)[0].upper()}{{}}".format, count(1))
        ids |= zip(sites, (id_ for id_ in fresh if id_ not in taken), strict=False)
    return replace(
        found,
        sites=_renamed(found.sites, ["id", "current_facility"], ids),
        lanes=_renamed(found.lanes, ["from", "to"], ids),
    )


def _likeness(sites: pd.DataFrame) -> pd.DataFrame:
    """Twins, as two nameless stores in one postcode, are paired in their order."""
    sites = sites.reindex(columns=["id", *LIKENESS]).reset_index(drop=True).round(6)
    return sites.assign(twin=sites.groupby(LIKENESS, dropna=False).cumcount())


def _renamed(table: pd.DataFrame, names: list[str], ids: dict[str, str]) -> pd.DataFrame:
    present = (name for name in names if name in table)
    return table.assign(**{n: table[n].map(lambda id_: ids.get(id_, id_)) for n in present})
