"""The list of products."""

import numpy as np
import pandas as pd

from rlnet.files.reading.meaning.number_columns import read_numbers
from rlnet.files.reading.roles import column_roles
from rlnet.files.reading.tables.table import Table


def read_products(table: Table) -> pd.DataFrame:
    """The sound rows."""
    filled = [place for place, cells in enumerate(table.columns) if any(cells)]
    if table.header_line is None and not table.roles and len(filled) == 2:
        table.roles = dict(zip(filled, ("product", "repair_hours"), strict=True))
        table.note("read the columns as product and repair_hours")
    if not column_roles.require(table, "product", "repair_hours"):
        return pd.DataFrame()
    names = pd.Series([str(cell) for cell in table.cells("product")], dtype=object)
    place = table.place("repair_hours") or 0
    hours = read_numbers(table, place, "repair_hours")
    table.reject(names == "", "product", lambda _: "the product is empty")
    repeated = names.duplicated() & (names != "")
    table.reject(repeated, "product", lambda row: f"the product {names[row]} is repeated")
    return table.frame({"product": np.array(names), "repair_hours": hours})[table.sound()]
