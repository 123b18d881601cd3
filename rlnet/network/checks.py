"""Everything that can be wrong with a network's tables, found in one pass."""

import difflib
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np
import pandas as pd

from rlnet.errors import Fault
from rlnet.limits import LARGEST_NUMBER
from rlnet.network import columns
from rlnet.phrases import suggest

MOST_FAULTS_OF_A_KIND = 100
NO_LANE_FIGURE = "a column distance, cost, hours or allowed is missing"


@dataclass(frozen=True)
class Table:
    """A table that can say where a row came from.

    A reader indexes rows by (file, line). Any other table is taken to be a file with a header.
    """

    rows: pd.DataFrame
    file: str

    def faults(
        self, wrong: Any, field: str, cause: Callable[[Any], str], code: str = "bad_row"
    ) -> Iterator[Fault]:
        for position in np.flatnonzero(wrong)[:MOST_FAULTS_OF_A_KIND]:
            label = self.rows.index[position]
            file, line = label if _is_place(label) else (self.file, position + 2)
            yield Fault(cause(self.rows.iloc[position]), file, int(line), field, code=code)

    def outside(self, column: str, low: float, high: float = LARGEST_NUMBER) -> Iterator[Fault]:
        values = self.rows[column]
        for wrong, rule in (
            (values < low, f"at least {low:g}"),
            (values > high, f"at most {high:g}"),
        ):
            yield from self.refuse(wrong, column, rule)

    def refuse(self, wrong: Any, column: str, rule: str) -> Iterator[Fault]:
        return self.faults(wrong, column, lambda r: f"{column} must be {rule}, not {r[column]:g}")

    def unnamed_or_repeated(self, column: str) -> Iterator[Fault]:
        names = self.rows[column]
        yield from self.faults(names == "", column, lambda _: f"the {column} is empty")
        repeated = names.duplicated() & (names != "")
        yield from self.faults(repeated, column, lambda r: f"the {column} {r[column]} is repeated")


def _is_place(label: Any) -> bool:
    return isinstance(label, tuple) and len(label) == 2 and isinstance(label[1], int | np.integer)


def unreadable(rows: pd.DataFrame, name: str, required: list[str]) -> list[Fault]:
    """Faults that keep a table from being shaped, or that shaping would hide."""
    if not isinstance(rows, pd.DataFrame):
        return [Fault(f"{name} must be a DataFrame; files are read by rlnet.read", field=name)]
    if len(rows) == 0:
        return []
    table = Table(rows, f"{name}.csv")
    if repeated := list(rows.columns[rows.columns.duplicated()]):
        return [Fault(f"the column {c} is repeated", table.file, 1, c) for c in repeated]
    numbers = [*columns.NUMBERS[name], *columns.returns_columns(rows)]
    faults = [
        *(Fault(f"the column {c} is missing", table.file, 1, c) for c in required if c not in rows),
        *_misnamed(table, [*columns.TEXT[name], *numbers]),
    ]
    for column in rows.columns:
        if column in numbers:
            wrong = rows[column].notna() & pd.to_numeric(rows[column], errors="coerce").isna()
            is_time = rows[column].dtype.kind in "mM"  # which pandas would count in nanoseconds
            faults += _not_numbers(table, rows[column].notna() if is_time else wrong, column)
    if name == "lanes" and not faults and {*numbers, "allowed"}.isdisjoint(rows.columns):
        faults.append(Fault(NO_LANE_FIGURE, table.file, 1, "cost"))
    if "returns" in rows and "kind" in rows and (beside := columns.returns_columns(rows)):
        lost = rows["returns"].notna() & (rows["kind"] == "collection")
        cause = f"returns is given beside {beside[0]}; use one column, or one for each product"
        faults += islice(table.faults(lost, "returns", lambda _: cause), 1)
    return faults


def _misnamed(table: Table, known: list[str]) -> Iterator[Fault]:
    """Other columns are ignored, but a slip must not pass for one of them."""
    rows = table.rows
    empty = [column for column in known if column not in rows or rows[column].isna().all()]
    for column in rows.columns.difference(known, sort=False):
        lower = str(column).lower()
        meant = [lower] if lower.startswith(columns.RETURNS_PREFIX) else empty
        if near := difflib.get_close_matches(lower, meant, n=1, cutoff=0.85):
            cause = f"the column {column} is not known; did you mean {near[0]}?"
            yield Fault(cause, table.file, 1, near[0])


def _not_numbers(table: Table, wrong: Any, column: str) -> Iterator[Fault]:
    return table.faults(wrong, column, lambda r: f"{column} must be a number, not {r[column]!r}")


def table_faults(sites: pd.DataFrame, products: pd.DataFrame, lanes: pd.DataFrame) -> list[Fault]:
    """Every fault of three shaped tables."""
    site_table = Table(sites, "sites.csv")
    return [
        *_site_faults(site_table),
        *_position_faults(site_table),
        *_product_faults(Table(products, "products.csv"), sites),
        *_lane_faults(Table(lanes, "lanes.csv"), sites),
    ]


def _site_faults(table: Table) -> Iterator[Fault]:
    sites = table.rows
    yield from table.unnamed_or_repeated("id")
    yield from table.faults(
        ~sites["kind"].isin(columns.KINDS),
        "kind",
        lambda r: f"kind must be collection, facility or plant, not {r['kind']!r}",
    )
    for kind in ("collection", "facility"):
        if not (sites["kind"] == kind).any():
            cause = f"the network has no site of the kind {kind}"
            yield Fault(cause, field="kind", code=f"no_{kind}")
    for column in [*columns.returns_columns(sites), *columns.FACILITY_COLUMNS]:
        yield from table.outside(column, 0)
    for column in columns.UNIT_COLUMNS:
        yield from table.refuse(sites[column] % 1 > 0, column, "a whole number")
    for column in columns.SIZE_COLUMNS:
        yield from table.refuse(sites[column] == 0, column, "above 0 (max_units = 0 closes a site)")
    yield from table.faults(
        sites[columns.SIZE_COLUMNS].notna().all(axis=1),
        "unit_capacity_returns",
        lambda r: f"{r['id']} has both unit_capacity_hours and unit_capacity_returns; keep one",
    )
    facilities = sites["id"][sites["kind"] == "facility"]
    today = sites["current_facility"]
    yield from table.faults(
        (today != "") & ~today.isin(facilities),
        "current_facility",
        lambda r: (
            f"current_facility {r['current_facility']} is not a facility"
            + suggest(r["current_facility"], facilities)
        ),
    )


def _position_faults(table: Table) -> Iterator[Fault]:
    sites = table.rows
    for column, reach in (("x", LARGEST_NUMBER), ("y", LARGEST_NUMBER), ("lat", 90), ("lon", 180)):
        yield from table.outside(column, -reach, reach)
    plane, globe = (sites[pair].notna() for pair in (columns.PLANE, columns.GLOBE))
    for given in (plane, globe):
        yield from _half_positions(table, given)
    on_plane, on_globe = plane.any(axis=1), globe.any(axis=1)
    if on_plane.any() and on_globe.any():
        yield from table.faults(
            on_plane if on_plane.sum() <= on_globe.sum() else on_globe,
            "x",
            lambda r: f"{r['id']} mixes x/y with lat/lon in one network; use one for all sites",
        )


def _half_positions(table: Table, given: pd.DataFrame) -> Iterator[Fault]:
    first, second = given.columns
    return table.faults(
        given[first] != given[second], first, lambda r: f"{r['id']} needs both {first} and {second}"
    )


def _product_faults(table: Table, sites: pd.DataFrame) -> Iterator[Fault]:
    products = table.rows
    yield from table.unnamed_or_repeated("product")
    yield from table.refuse(products["repair_hours"] <= 0, "repair_hours", "above 0")
    yield from table.outside("repair_hours", -np.inf)
    returned = [c.removeprefix(columns.RETURNS_PREFIX) for c in columns.returns_columns(sites)]
    # A spare row is harmless alone. Beside a product with no row, it is a slip of the pen.
    if unlisted := sorted(set(returned) - set(products["product"])):
        yield from table.faults(
            ~products["product"].isin([*returned, ""]),
            "product",
            lambda r: (
                f"the sites have no column returns_{r['product']}" + suggest(r["product"], unlisted)
            ),
        )


def _lane_faults(table: Table, sites: pd.DataFrame) -> Iterator[Fault]:
    lanes = table.rows
    kinds = sites.drop_duplicates("id").set_index("id")["kind"]
    start, end = lanes["from"].map(kinds), lanes["to"].map(kinds)
    yield from _unknown_ends(table, start.isna(), "from", sites["id"])
    yield from _unknown_ends(table, end.isna(), "to", sites["id"])
    sound = (start == "collection") & (end == "facility") | (start == "facility") & (end == "plant")
    yield from table.faults(
        start.notna() & end.notna() & ~sound,
        "from",
        lambda r: wrong_way(r["from"], r["to"]),
    )
    yield from table.faults(
        lanes.duplicated(["from", "to"]),
        "from",
        lambda r: f"the lane from {r['from']} to {r['to']} is repeated",
    )
    yield from table.faults(
        ~lanes["allowed"].isin(["", "yes", "no"]),
        "allowed",
        lambda r: f"allowed must be yes or no, not {r['allowed']!r}",
    )
    for column in columns.LANE_FIGURES:
        yield from table.outside(column, 0)


def wrong_way(start: str, end: str) -> str:
    return (
        f"the lane from {start} to {end} must run from a collection site to a facility, or from "
        "a facility to a plant"
    )


def _unknown_ends(table: Table, wrong: Any, end: str, ids: Iterable[str]) -> Iterator[Fault]:
    first_mention = wrong & ~table.rows[end].duplicated()
    return table.faults(
        first_mention, end, lambda r: f"there is no site {r[end]!r}" + suggest(r[end], ids)
    )
