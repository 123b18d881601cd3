"""One list of sites."""

import re

import numpy as np
import pandas as pd

from rlnet.errors import Fault
from rlnet.files.reading.findings import quoted
from rlnet.files.reading.meaning import volumes
from rlnet.files.reading.meaning.addresses import Locator
from rlnet.files.reading.meaning.facilities import read_figures
from rlnet.files.reading.meaning.positions import read_positions
from rlnet.files.reading.roles import column_roles
from rlnet.files.reading.roles.address_roles import holds_places
from rlnet.files.reading.roles.angles import degree_columns
from rlnet.files.reading.roles.kinds import MOST_KIND_WORDS, meanings
from rlnet.files.reading.tables.table import Table
from rlnet.files.reading.values import key, vocabulary
from rlnet.files.reading.values.statuses import kind_of
from rlnet.network.columns import GLOBE, KINDS, PLANE
from rlnet.phrases import counted, listing, suggest

_SPREADSHEET_ERROR = re.compile(r"#(?:N/A|[A-Z/0]+[!?])")
_ROUNDED = re.compile(r"\d[.,]\d+[Ee]\+\d\d")


def read_sites(table: Table, need_positions: bool, locator: Locator) -> pd.DataFrame:
    """Every site, with `sound` false for a bad row. Ids are empty where the list has none."""
    by_product = table.has("product", "returns") or table.has("product", "period_returns")
    if by_product:
        volumes.fill_down(table)
    kinds = _kinds(table)
    columns = {
        "id": _text(table, "id"),
        "kind": kinds,
        "name": _names(table),
        "current_facility": _text(table, "current_facility"),
        **dict.fromkeys([*PLANE, *GLOBE], np.nan),
        **locator.fill(table, read_positions(table), need_positions),
        **volumes.read_columns(table, kinds == "collection"),
        **read_figures(table, kinds == "facility"),
    }
    sites = table.frame(columns)
    _check_positions(table, sites, need_positions)
    if table.has("id"):
        _check_ids(table, sites["id"].tolist())
    if by_product:
        sites = volumes.one_row_a_site(table, sites)
    else:
        if table.has("id"):
            _refuse_repeats(table, sites["id"].to_numpy())
        _warn_of_twins(table, sites[table.sound()])
        sites = sites.assign(sound=table.sound())
    if table.kind_is_given and (others := ~sites["kind"].isin([table.content, ""])).any():
        table.note(f"left out {counted(others.sum(), 'site')} whose kind is not {table.content}")
        sites = sites[~others]
    return sites


def _text(table: Table, role: str) -> np.ndarray:
    return np.array([str(cell) for cell in table.cells(role)], dtype=object)


def _names(table: Table) -> np.ndarray:
    """A site that has neither a name nor an id is known by its town."""
    places = [
        table.address[part] for part in ("town", "address", "postcode") if part in table.address
    ]
    if places and not table.has("name") and not table.has("id"):
        return np.array([str(cell) for cell in table.columns[places[0]]], dtype=object)
    return _text(table, "name")


def _kinds(table: Table) -> np.ndarray:
    """Empty where a row's kind cannot be read."""
    cells = table.cells("kind")
    usual = table.content if table.content in KINDS else ""
    if not table.has("kind"):
        return np.full(len(table), usual, dtype=object)
    known = _kind_words(table) | ({"": usual} if "" in cells else {})
    if table.kind_is_given and len(set(known.values()) - {""}) <= 1:
        if set(known.values()) != {usual}:
            table.note(f"read every row as a {usual} site, whatever its kind column says")
        return np.full(len(table), usual, dtype=object)
    kinds = np.array([known[cell] for cell in cells], dtype=object)
    hints = {
        cell: suggest(cell[:50], KINDS) or _how_to_explain(table, cell)
        for cell in list(known)[:100]
    }
    table.reject(
        kinds == "",
        "kind",
        lambda row: (
            f"kind must be collection, facility or plant, not {quoted(cells[row])}"
            + hints.get(cells[row], "")
        ),
    )
    return kinds


def _how_to_explain(table: Table, cell: str) -> str:
    name = f"kind.{cell}"
    return f"; say which with --answer {quoted(name + '=KIND')}" * (
        name in table.context.decisions.met
    )


def _kind_words(table: Table) -> dict[str, str]:
    """The kind that each word stands for. The planner may explain a trade's own words."""
    place = table.place_of("kind")
    if table.headers[place] == "kind":
        return {cell: kind_of(cell) or "" for cell in set(table.columns[place]) if cell}
    known = {cell: kind or "" for cell, kind in meanings(table, place).items()}
    options = {
        "collection": "Stores",
        "facility": "Candidates",
        "plant": "Plants",
        "none": "Not known",
    }
    for cell, kind in known.items() if len(known) <= MOST_KIND_WORDS else ():
        if key(cell) not in vocabulary.KIND_OF:
            label = f"{table.label(place)} {quoted(cell)} means"
            chosen = table.context.decisions.choose(f"kind.{cell}", label, options, kind or "none")
            known[cell] = chosen if chosen in KINDS else ""
            if known[cell]:
                table.note(f"read {quoted(cell)} as {chosen}")
    return known


def _check_positions(table: Table, sites: pd.DataFrame, needed: bool) -> None:
    if not (table.has(*PLANE) or table.has(*GLOBE) or table.has("position") or table.address):
        if halves := [pair for pair in (GLOBE, PLANE) if any(map(table.has, pair))]:
            column_roles.require(table, *halves[0])
        elif needed and not table.findings.faults:
            _ask_for_positions(table)
        return
    given = sites[[*PLANE, *GLOBE]].notna().sum(axis=1).to_numpy()
    label = sites["id"].where(sites["id"] != "", sites["name"]).replace("", "the site").tolist()
    unsaid = ~table.faulted("x", "y", "lat", "lon", "position")
    first, second = PLANE if table.has(*PLANE) else GLOBE
    half = unsaid & (given % 2 == 1)
    table.reject(half, first, lambda row: f"{label[row]} needs both {first} and {second}")
    unplaced = (
        unsaid & (given == 0) & needed & all(f.field != "country" for f in table.findings.faults)
    )
    if table.has("product", "returns"):  # A site's position need be on only one of its rows.
        unplaced &= ~pd.Series(label).isin(np.array(label)[given > 0]).to_numpy()
    table.reject(unplaced, first, lambda row: f"{label[row]} has no position")


def _ask_for_positions(table: Table) -> None:
    angles = [place for place in degree_columns(table) if place not in table.roles]
    if len(angles) == 2:
        first, second = angles
        table.ask(
            f"no header names a position; is it in {table.label(first)} and {table.label(second)}?",
            f"--column lat={first + 1} --column lon={second + 1}, or the other way round",
        )
    elif towns := [p for p in range(len(table.headers))[:20] if holds_places(table, p)]:
        cause = f"no columns give the position; does {table.label(towns[0])} hold towns?"
        table.ask(cause, f"--column town={towns[0] + 1}")
    else:
        cause = "no columns give the position: lat and lon, x and y, a postcode or a town"
        table.ask(cause, "--column lat=HEADER --column lon=HEADER, or --column town=HEADER")


def _check_ids(table: Table, ids: list[str]) -> None:
    table.reject([site == "" for site in ids], "id", lambda _: "the id is empty")
    errors = [bool(_SPREADSHEET_ERROR.fullmatch(site)) for site in ids]
    table.reject(errors, "id", lambda row: f"the id is the spreadsheet error {ids[row]}")
    if rounded := next(filter(_ROUNDED.fullmatch, ids), None):
        table.warn(f"the id {rounded} looks like a long number that a spreadsheet has rounded")


def _refuse_repeats(table: Table, ids: np.ndarray) -> None:
    first: dict[str, int] = {}
    for site, line in zip(ids, table.lines, strict=True):
        if site and first.setdefault(site, line) != line:
            cause = f"the id {site} is repeated; it is on line {first[site]} too"
            fault = Fault(cause, table.name, line, "id", code="repeated_id", data={"id": site})
            table.findings.bad_rows.append(fault)


def _warn_of_twins(table: Table, sites: pd.DataFrame) -> None:
    """A row for each year, or each return, of one store passes for several stores."""
    named = sites[sites["name"] != ""]
    twins = named.duplicated(["kind", "name", *PLANE, *GLOBE]).to_numpy()
    if twins.any():
        lines = listing([line for _, line in named.index[twins]])
        table.warn(f"line {lines} has an earlier row's name and position, and is a site of its own")
