"""From many rows for a site to one: a scenario or a year is chosen, and tickets are added up."""

from dataclasses import replace

import numpy as np
import pandas as pd

from rlnet.files.reading.meaning import coverage, volumes
from rlnet.files.reading.roles.log_roles import describing
from rlnet.files.reading.tables.table import Table
from rlnet.files.reading.values import dates, key, vocabulary, words
from rlnet.files.reading.values.names import loosely
from rlnet.phrases import counted, listing


def condensed(table: Table) -> Table:
    """A table with one row for each site, or each site and product. It shares the findings."""
    if not (table.is_log or table.has("year") or table.has("scenario")):
        return table
    if not table.has("ticket"):
        volumes.fill_down(table)
    if table.has("scenario"):
        table = _one_scenario(table)
    if table.is_log:
        return _added_up(table)
    return _one_year(table) if table.has("year") else table


def _sites(table: Table) -> tuple[np.ndarray, np.ndarray]:
    """A number for each row's site, and whether the row says which site that is."""
    by = [table.place_of("id")] if table.has("id") else describing(table)
    if table.has("name") and not table.has("id"):
        name = table.place_of("name")
        is_site_name = not vocabulary.SITE_WORDS.isdisjoint(words(table.headers[name]))
        by = [name] if is_site_name and table.is_log else by
    named = np.zeros(len(table), dtype=bool)
    for place in by:
        named |= table.array(place) != ""
    return table.codes(by), named


def _one_scenario(table: Table) -> Table:
    cells = table.array(table.place_of("scenario"))
    names = [str(name) for name in pd.unique(cells) if name]
    usual = [n for n in names if not {key(n), *words(n)}.isdisjoint(vocabulary.BASE_SCENARIO)]
    why = f"{table.name} has a row for each scenario: say which one to take, of {listing(names)}"
    default = usual[0] if len(usual) == 1 else None
    options = {name: name for name in names[:200]}
    chosen = table.context.decisions.choose("scenario", "Scenario", options, default, why=why)
    if chosen:
        others = listing([name for name in names if name != chosen])
        table.note(f"took the scenario {chosen}, and left out {others or 'no other'}")
    return table.only((cells == (chosen or next(iter(names), ""))) | (cells == ""))


def _one_year(table: Table) -> Table:
    """Each site's latest year, up to the chosen one: a site without that year is not lost."""
    cells = table.cells("year")
    known = {cell: dates.year_of(cell) for cell in set(cells)}
    years = np.array([known[cell] for cell in cells])
    every = sorted(set(known.values()) - {0}, reverse=True)
    if not every:
        return table
    options = {str(year): str(year) for year in every}
    chosen = int(table.context.decisions.choose("year", "Year", options, str(every[0])) or every[0])
    site, _ = _sites(table)
    latest = pd.Series(np.where(years <= chosen, years, -1)).groupby(site).transform("max")
    kept = years == latest.to_numpy()
    others = listing([year for year in every if year != chosen])
    table.note(f"took the rows of {chosen}, and left out those of {others or 'no other year'}")
    if len(older := np.flatnonzero(kept & (years > 0) & (years < chosen))):
        lines = listing([table.lines[row] for row in older])
        table.warn(f"the site on line {lines} has no row for {chosen}, so its latest one is taken")
    return table.only(kept)


def _added_up(table: Table) -> Table:
    site, named = _sites(table)
    table.reject(~named, "id", lambda _: "the row names no store")
    amounts = _amounts(table, site)
    factor, how = coverage.to_one_period(table)
    rows = np.flatnonzero(table.sound())
    products = table.cells("product")
    spelt = {cell: loosely(cell) for cell in set(products)}
    product = pd.factorize(np.array([spelt[cell] for cell in products], dtype=object))[0]
    group = pd.factorize((site * (product.max() + 1) + product)[rows])[0]
    firsts = rows[np.unique(group, return_index=True)[1]]
    summed = {role: np.bincount(group, each[rows]) * factor for role, each in amounts.items()}
    stores = counted(len(np.unique(site[rows])), "store")
    each = (
        ""
        if volumes.places_by_role(table) or np.isnan(amounts["returns"]).all()
        else ", counting each as one return"
    )
    table.note(
        f"added up {counted(len(rows), 'row')} for {stores}{each}{how}", "log", factor=factor
    )
    short = table.only(firsts)
    for place in describing(table):
        short.columns[place] = _first_filled(table, place, site, rows)[site[firsts]].tolist()
    if not volumes.places_by_role(table):
        short.columns.append([""] * len(short))
        short = replace(short, headers=[*table.headers, "returns"])
        short.roles = table.roles | {len(table.headers): "returns"}
    return replace(short, summed=summed)


def _amounts(table: Table, site: np.ndarray) -> dict[str, np.ndarray]:
    """Each row's returns. A ticket without a quantity is one, but a store's month is not."""
    is_ticket = table.has("ticket")
    if not (found := volumes.read_columns(table, np.False_)):
        is_panel = not is_ticket and table.has("date") and np.ptp(np.bincount(site)) == 0
        return {"returns": np.full(len(table), np.nan if is_panel else 1.0)}
    default = int(is_ticket and len(found) == 1)
    for amounts in found.values():
        if (empty := np.isnan(amounts) & table.sound()).any() and (default or not empty.all()):
            amounts[empty] = default
            table.note(f"counted an empty quantity as {default}, on {counted(empty.sum(), 'row')}")
    return found


def _first_filled(table: Table, place: int, site: np.ndarray, rows: np.ndarray) -> np.ndarray:
    """For each site, the first cell that is not empty."""
    cells = table.array(place)
    filled = rows[cells[rows] != ""]
    sites, first = np.unique(site[filled], return_index=True)
    found = np.full(site.max() + 1, "", dtype=object)
    found[sites] = cells[filled[first]]
    if len(differs := filled[cells[filled] != found[site[filled]]]):
        table.warn(
            f"{table.label(place)} changes between the rows of a store, as on line "
            f"{table.lines[differs[0]]}; each store's first is taken"
        )
    return found
