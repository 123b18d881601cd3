"""Several lists of sites as one, with ids that are unique across all of them."""

import pandas as pd

from rlnet.errors import Fault
from rlnet.files.reading.linking.directory import Directory, free_prefix
from rlnet.files.reading.tables.table import Table
from rlnet.files.reading.values.numbers import is_missing
from rlnet.network.columns import GLOBE, KINDS, PLANE, SITE_TEXT
from rlnet.phrases import listing


def joined(lists: list[tuple[Table, pd.DataFrame]]) -> pd.DataFrame:
    """All sites. `listed_id` keeps the id that a site has in its own list."""
    if not lists:
        text = {name: pd.Series(dtype=object) for name in [*SITE_TEXT, "listed_id"]}
        numbers = {name: pd.Series(dtype=float) for name in [*PLANE, *GLOBE]}
        return pd.DataFrame(text | numbers | {"sound": pd.Series(dtype=bool)})
    order = {kind: rank for rank, kind in enumerate(KINDS)}
    done: list[pd.DataFrame] = []
    for table, sites in sorted(lists, key=lambda each: order.get(each[0].content, -1)):
        earlier = pd.concat(done or [sites[:0]])
        if table.has("id"):
            sites = _apart(table, sites.assign(listed_id=sites["id"]), earlier)
        else:
            taken = {site for _, other in lists for site in other["id"].tolist()}
            sites = _numbered(table, sites, taken | set(earlier["id"].tolist()))
        done.append(sites)
    return pd.concat(done)


def _numbered(table: Table, sites: pd.DataFrame, taken: set[str]) -> pd.DataFrame:
    """Bad rows take a number too, so that mending one does not shift the others."""
    last: dict[str, int] = {}
    ids = []
    for kind in sites["kind"].tolist():
        letter = kind[:1].upper()
        number = last.get(letter, 0) + 1
        while f"{letter}{number}" in taken:
            number += 1
        last[letter] = number
        ids.append(f"{letter}{number}")
    if ids:
        table.note(f"no column holds a unique id, so the sites are numbered from {ids[0]}")
    return sites.assign(id=ids, listed_id=ids)


def _apart(table: Table, sites: pd.DataFrame, earlier: pd.DataFrame) -> pd.DataFrame:
    """Store 1 and warehouse 1 are different sites; store 1 in two lists is a repeat."""
    if earlier.empty:
        return sites
    keys = ["kind", "listed_id"]
    repeated = pd.MultiIndex.from_frame(sites[keys]).isin(pd.MultiIndex.from_frame(earlier[keys]))
    repeated &= sites["sound"].to_numpy()
    table.findings.bad_rows += [
        Fault(f"the id {site} is repeated; another list has it too", file, line, "id")
        for (file, line), site in zip(sites.index[repeated], sites["id"][repeated], strict=True)
    ]
    sites = sites.assign(sound=sites["sound"] & ~repeated)
    shared = sites["id"][sites["sound"] & sites["id"].isin(earlier["id"])].tolist()
    if not shared:
        return sites
    prefix = free_prefix(table.content, sites["id"], earlier["id"])
    table.note(f"put {prefix} before its ids, as another list has {listing(shared, most=3)} too")
    return sites.assign(id=prefix + sites["id"])


def with_todays_facilities(
    sites: pd.DataFrame, directory: Directory, tables: list[Table]
) -> pd.DataFrame:
    """Turn each `current_facility` into the network's id. An unknown one makes a bad row."""
    mentions = sites["current_facility"].tolist()
    if not any(mentions) or not (sites["kind"] == "facility").any():
        return sites
    ids = directory.find(mentions, "facility")
    unknown = (ids == "") & [not is_missing(mention) for mention in mentions]
    by_name = {table.name: table for table in tables}
    for (file, line), mention in sites["current_facility"][unknown].items():
        cause = f"current_facility: {directory.unknown(mention, 'facility')}"
        by_name[file].findings.bad_rows.append(Fault(cause, file, line, "current_facility"))
    sites = sites.assign(current_facility=ids, sound=sites["sound"] & ~unknown)
    kept = sites["current_facility"].isin(sites["id"][sites["sound"]])
    return sites.assign(current_facility=sites["current_facility"].where(kept, ""))
