"""Tables that add to the listed sites: their returns, or their costs, sizes and positions."""

import numpy as np
import pandas as pd

from rlnet.errors import Fault
from rlnet.files.reading.linking.directory import Directory
from rlnet.files.reading.meaning import repeats, volumes
from rlnet.files.reading.meaning.facilities import read_figures
from rlnet.files.reading.meaning.positions import read_positions
from rlnet.files.reading.roles import column_roles
from rlnet.files.reading.tables.table import Table
from rlnet.network.columns import KINDS
from rlnet.phrases import counted, listing


def names_listed_sites(table: Table, directory: Directory) -> bool:
    places = [place for place, role in table.roles.items() if role in ("id", "name")]
    samples = [sample for place in places if (sample := table.sample(place))]
    return any(
        directory.knows(sample).mean() > (0 if table.has_positions else 0.5) for sample in samples
    )


def has_returns(sites: pd.DataFrame) -> bool:
    return bool(sites.filter(regex="^returns").notna().any(axis=None))


def _key(table: Table, directory: Directory) -> str:
    """The role of the column that names the sites."""
    if table.has("id", "name"):
        known = [
            directory.knows(table.sample(table.place_of(role))).sum() for role in ("id", "name")
        ]
        return "name" if known[1] > known[0] else "id"
    return "name" if table.has("name") else "id"


def with_volumes(sites: pd.DataFrame, table: Table, directory: Directory) -> pd.DataFrame:
    """The sites, with the returns that a table of its own gives."""
    is_log, table = table.is_log, repeats.condensed(table)
    columns, by = volumes.read_columns(table, np.True_), _key(table, directory)
    if not column_roles.require(table, by, *([] if columns else ["returns"])):
        return sites
    mentions = table.cells(by)
    ids = directory.find(mentions, "collection")
    table.reject(ids == "", by, lambda row: directory.unknown(mentions[row], "store"))
    if table.has("product") and "returns" in columns:
        given = volumes.by_product(table, ids, columns["returns"])
    else:
        repeated = pd.Series(ids).duplicated().to_numpy() & (ids != "") & (not is_log)
        table.reject(repeated, by, lambda row: f"{mentions[row]} has a row already")
        given = pd.DataFrame(columns, index=ids)[table.sound()].groupby(level=0).sum(min_count=1)
    if has_returns(sites):
        cause = "the list of sites gives returns already; keep them in one place"
        table.findings.faults.append(Fault(cause, table.name, field="returns"))
        return sites
    sites = sites.drop(columns=sites.filter(regex="^returns").columns).join(given, on="id")
    if is_log and (quiet := (sites["kind"] == "collection") & ~sites["id"].isin(ids)).any():
        sites.loc[quiet.to_numpy(), list(given)] = 0.0
        table.note(f"counted no returns for {counted(quiet.sum(), 'store')} without a row")
    return sites


def with_details(sites: pd.DataFrame, table: Table, directory: Directory) -> pd.DataFrame:
    """The sites, with the cells filled that their own lists leave empty."""
    table = repeats.condensed(table)
    by = _key(table, directory)
    if not column_roles.require(table, by):
        return sites
    mentions = table.cells(by)
    ids = {kind: directory.find(mentions, kind) for kind in KINDS}
    positions, figures = read_positions(table), read_figures(table, ids["facility"] != "")
    if not positions:  # A table of positions may hold many more places than are used.
        table.reject(
            ids["facility"] == "", by, lambda row: directory.unknown(mentions[row], "facility")
        )
    repeated = pd.Series(mentions).duplicated().to_numpy() & directory.knows(mentions)
    table.reject(repeated, by, lambda row: f"{mentions[row]} has a row already")
    sites, sound, clashes = sites.copy(), table.sound(), set()
    for kind, own in ids.items():
        rows = sound & (own != "")
        for column, values in (positions | figures if kind == "facility" else positions).items():
            given = sites["id"].map(dict(zip(own[rows], values[rows], strict=True))).to_numpy(float)
            listed = sites.reindex(columns=[column])[column].to_numpy(float)
            clashes |= {column} if (np.abs(given - listed) > 0).any() else set()
            sites[column] = np.where(np.isnan(listed), given, listed)
    if clashes:
        table.warn(
            f"the list of sites has other figures for {listing(sorted(clashes))}, which are used"
        )
    return sites
