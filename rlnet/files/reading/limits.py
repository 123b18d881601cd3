"""The largest files that are read. Each is checked before the memory is taken."""

from rlnet.limits import Limit

_TRIM = "Keep only the rows and columns that describe the network."

FILE_BYTES = Limit(200_000_000, "bytes in one file", _TRIM)
UNPACKED_BYTES = Limit(500_000_000, "bytes once unpacked", _TRIM)
FILES = Limit(2_000, "files in one folder, zip or workbook", "Keep only the network's own.")
ROWS = Limit(2_000_000, "rows in one table", _TRIM)
COLUMNS = Limit(20_000, "columns in one table", _TRIM)
CELLS = Limit(25_000_000, "cells in one table", _TRIM)
PRODUCTS = Limit(1_000, "products", "Group the products into families.")


def check_table(rows: int, columns: int) -> None:
    ROWS.check(rows)
    COLUMNS.check(columns)
    CELLS.check(rows * columns)
