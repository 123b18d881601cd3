"""The list of products."""

import numpy as np
import pandas as pd

from rlnet.files.reading import roles
from rlnet.files.reading.table import Table
from rlnet.files.reading.values import read_numbers


def read_products(table: Table, decimal: str | None) -> pd.DataFrame:
    """The sound rows."""
    filled = [place for place, cells in enumerate(table.columns) if any(cells)]
    if table.header_line is None and not table.roles and len(filled) == 2:
        table.roles = dict(zip(filled, ("product", "repair_hours"), strict=True))
        table.note("read the columns as product and repair_hours")
    if not roles.require(table, "product", "repair_hours"):
        return pd.DataFrame()
    names = pd.Series([str(cell) for cell in table.cells("product")], dtype=object)
    place = table.place("repair_hours") or 0
    hours = read_numbers(table, place, "repair_hours", decimal)
    table.reject(names == "", "product", lambda _: "the product is empty")
    repeated = names.duplicated() & (names != "")
    table.reject(repeated, "product", lambda row: f"the product {names[row]} is repeated")
    return table.frame({"product": np.array(names), "repair_hours": hours})[table.sound()]
