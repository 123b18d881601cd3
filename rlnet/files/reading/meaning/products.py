"""The list of products."""

import difflib

import numpy as np
import pandas as pd

from rlnet.files.reading.meaning.number_columns import read_numbers
from rlnet.files.reading.roles import column_roles
from rlnet.files.reading.tables.table import Table
from rlnet.files.reading.values import key


def read_products(tables: list[Table]) -> pd.DataFrame:
    """The sound rows."""
    frames = [frame for table in tables if len(frame := _read(table))]
    return pd.concat(frames) if frames else pd.DataFrame()


def _is_a_catalogue(table: Table) -> bool:
    """Whether it has prices or weights, say, and nothing that may be meant as a repair time."""
    spare = [key(header) for place, header in enumerate(table.headers) if place not in table.roles]
    meant = difflib.get_close_matches("repairhours", spare[:200], cutoff=0.5)
    return not (table.has("repair_hours") or meant or table.given_content)


def _read(table: Table) -> pd.DataFrame:
    column_roles.assign(table)
    filled = [place for place, cells in enumerate(table.columns) if any(cells)]
    if table.header_line is None and not table.roles and len(filled) == 2:
        table.roles = dict(zip(filled, ("product", "repair_hours"), strict=True))
        table.note("read the columns as product and repair_hours")
    if _is_a_catalogue(table):
        table.leave_out(missed=True)
        return pd.DataFrame()
    if not column_roles.require(table, "product", "repair_hours"):
        return pd.DataFrame()
    names = pd.Series([str(cell) for cell in table.cells("product")], dtype=object)
    place = table.place_of("repair_hours")
    hours = read_numbers(table, place, "repair_hours")
    table.reject(names == "", "product", lambda _: "the product is empty")
    repeated = names.duplicated() & (names != "")
    table.reject(repeated, "product", lambda row: f"the product {names[row]} is repeated")
    return table.frame({"product": np.array(names), "repair_hours": hours})[table.sound()]
