"""Returns: a column for each product, or a row for each site and product."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from rlnet.files.reading import limits
from rlnet.files.reading.meaning import conversions
from rlnet.files.reading.meaning.number_columns import read_numbers
from rlnet.files.reading.roles.log_roles import describing
from rlnet.files.reading.tables.table import Table
from rlnet.files.reading.values import dates
from rlnet.files.reading.values.names import loosely
from rlnet.files.reading.values.vocabulary import TOTAL, key
from rlnet.network.columns import GLOBE, PLANE, RETURNS_PREFIX, returns_columns
from rlnet.phrases import counted


def places_by_role(table: Table) -> dict[str, int]:
    return {role: p for p, role in sorted(table.roles.items()) if role.startswith("returns")}


def read_columns(table: Table, is_store: Any) -> dict[str, np.ndarray]:
    if table.summed:
        return table.summed
    if table.has("period_returns"):
        return {"returns": _over_periods(table)}
    places = places_by_role(table)
    limits.PRODUCTS.check(len(places))
    several = len(places) > 1 or table.has("product")
    if len(places) > 1 and "returns" in places:
        cause = "give either one column of returns, or one for each product"
        table.findings.faults.append(table.fault(cause, "returns"))
    found = {
        role: read_numbers(table, place, role, is_store & several) for role, place in places.items()
    }
    if len(found) > 1:
        empty = np.isnan(list(found.values()))
        if count := empty[:, ~empty.all(axis=0) & is_store & table.sound()].sum():
            table.note(f"counted {counted(count, 'missing volume')} as 0, beside other products'")
    return found


def _over_periods(table: Table) -> np.ndarray:
    """A column for each month, week or quarter: their sum, scaled to the network's period."""
    places = [place for place, role in sorted(table.roles.items()) if role == "period_returns"]
    first, last = table.label(places[0]), table.label(places[-1])
    span, bare = dates.span_in(first), replace(table, is_log=True)
    parts = np.array([read_numbers(bare, place, "returns", False) for place in places])
    factor = conversions.periods_in_one(span, table.context, first) / len(places)
    table.note(
        f"added up {counted(len(places), span)}, {first} to {last}, and multiplied by "
        f"{factor:.4g} for a {table.context.settings.period}"
    )
    return np.where(np.isnan(parts).all(axis=0), np.nan, np.nansum(parts, axis=0) * factor)


def fill_down(table: Table) -> None:
    """A pivot table, or merged cells, name a site on the first of its rows only."""
    within = next(filter(table.has, ("product", "date", "year", "scenario")), "product")
    places, products = describing(table), table.cells(within)
    named = {cell for cell in set(products) if cell and key(cell) not in TOTAL}
    follows = np.array([cell in named for cell in products], dtype=bool)
    for place in places:
        follows &= np.array(table.columns[place], dtype=object) == ""
    if places and follows.any():
        source = np.maximum.accumulate(np.where(follows, 0, np.arange(len(table)))).tolist()
        for place in places:
            table.columns[place] = [table.columns[place][row] for row in source]
        table.note(f"gave {counted(follows.sum(), 'row')} with only a {within} to the site above")


def one_row_a_site(table: Table, rows: pd.DataFrame) -> pd.DataFrame:
    """Gather the rows of a list that has one for each site and product."""
    identity = ["id"] if table.has("id") else ["kind", "name"]
    if not table.has("id") and (_is_named_by_town(table) or (rows["name"] == "").any()):
        identity += [*PLANE, *GLOBE]
    site = rows.groupby(identity, sort=False, dropna=False).ngroup().to_numpy()
    described = rows.drop(columns="returns").mask(lambda cells: cells == "")
    first = described.groupby(site).transform("first")
    for column in described.columns.drop(["id", "name"]):
        _refuse_change(table, described[column], first[column], column)
    wide = by_product(table, site, rows["returns"].to_numpy())
    sound = pd.Series(table.sound()).groupby(site).any().to_numpy()
    sites = first[~pd.Series(site).duplicated().to_numpy()]
    text = dict.fromkeys(["id", "kind", "name", "current_facility"], "")
    wide = wide.reindex(range(len(sites))).set_axis(sites.index)
    table.note(f"gathered {counted(len(rows), 'row')} into {counted(len(sites), 'site')}")
    sites = sites.astype(dict.fromkeys(text, object)).fillna(text)
    return pd.concat([sites, wide], axis=1).assign(sound=sound)


def _is_named_by_town(table: Table) -> bool:
    """Whether a site's name is its town's, which another may share, as two Portlands do."""
    return bool(table.address) and table.place("name") in (None, *table.address.values())


def _refuse_change(table: Table, values: pd.Series, first: pd.Series, column: str) -> None:
    table.reject(
        values.notna() & (values != first),
        column,
        lambda row: (
            f"{column} is {values.iloc[row]}, but {first.iloc[row]} on the site's first row"
        ),
    )


def by_product(table: Table, sites: np.ndarray, returns: np.ndarray) -> pd.DataFrame:
    """A row for each of the different `sites`, and a column for each product."""
    spelling: dict[str, str] = {}
    cells = table.cells("product")
    same = {cell: spelling.setdefault(loosely(cell), str(cell)) for cell in dict.fromkeys(cells)}
    rows = pd.DataFrame({"site": sites, "product": [same[c] for c in cells], "returns": returns})
    named = (rows["product"] != "").to_numpy()
    table.reject(~named & ~np.isnan(returns), "product", lambda _: "the product is empty")
    table.reject(
        named & rows.duplicated(["site", "product"]).to_numpy() & (sites != ""),
        "product",
        lambda row: f"the site has a row for {cells[row]} already; add them up in one",
    )
    rows = rows[named & table.sound()]
    products = rows["product"].unique()
    limits.PRODUCTS.check(len(products))
    limits.CELLS.check(len(products) * len(set(sites)))
    wide = rows.pivot(index="site", columns="product", values="returns")
    return wide[list(products)].add_prefix(RETURNS_PREFIX).rename_axis(columns=None)


def named_as_listed(sites: pd.DataFrame, products: Sequence[str]) -> pd.DataFrame:
    """Spell the products as the product list does, where only case or spacing differs."""
    listed = {loosely(product): product for product in products}
    spelt: dict[str, str] = {}
    for column in returns_columns(sites):
        name = column.removeprefix(RETURNS_PREFIX)
        proper = RETURNS_PREFIX + listed.get(loosely(name), name)
        if name not in products and proper not in sites and proper not in spelt.values():
            spelt[column] = proper
    return sites.rename(columns=spelt)
