"""Tables as CSV and as workbooks: numbers exact, and no text that could run as a formula."""

import csv
import io
from collections.abc import Callable, Iterator, Mapping
from datetime import datetime
from typing import Any

import pandas as pd

from rlnet.files import formulas
from rlnet.limits import Limit

SHEET_ROWS = Limit(1_048_575, "rows in one sheet", "Excel holds no more: choose CSV or a zip.")
NARROWEST, WIDEST = 12, 50


def csv_bytes(table: pd.DataFrame, *, semicolons: bool = False) -> bytes:
    """UTF-8 with a byte-order mark, which Excel needs. Semicolons come with decimal commas."""

    def number(value: Any) -> str:
        return _digits(value).replace(".", ",") if semicolons else _digits(value)

    text = io.StringIO()
    writer = csv.writer(text, delimiter=";" if semicolons else ",")
    writer.writerow(formulas.escape(str(name)) for name in table.columns)
    writer.writerows(_rows(table, formulas.escape, number))
    return text.getvalue().encode("utf-8-sig")


def workbook_bytes(tables: Mapping[str, pd.DataFrame]) -> bytes:
    """A sheet for each table, with its header frozen and filters on."""
    import xlsxwriter

    for table in tables.values():
        SHEET_ROWS.check(len(table))
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        # A fixed date, so that the same tables give the same bytes.
        book.set_properties({"created": datetime(2000, 1, 1)})
        heading = book.add_format({"bold": True, "bottom": 1})
        # Marked as text, a cell stays text even when someone edits it.
        text = book.add_format({"num_format": "@"})
        for name, table in tables.items():
            _fill(book.add_worksheet(name), table, heading, text)
    return buffer.getvalue()


def _rows(
    table: pd.DataFrame, text: Callable[[str], str], number: Callable[[Any], Any]
) -> Iterator[tuple[Any, ...]]:
    """Each row, with its text and its numbers converted. An empty cell is ""."""

    def cell(value: Any, empty: bool) -> Any:
        if empty:
            return ""
        if isinstance(value, bool):
            return str(value).lower()
        return text(value) if isinstance(value, str) else number(value)

    columns = (map(cell, cells.tolist(), cells.isna().tolist()) for _, cells in table.items())
    return zip(*columns, strict=True)


def _fill(sheet: Any, table: pd.DataFrame, heading: Any, text: Any) -> None:
    for column, (name, cells) in enumerate(table.items()):
        sheet.write_string(0, column, str(name), heading)
        longest = max((len(cell) for cell in cells[:1000] if isinstance(cell, str)), default=0)
        sheet.set_column(column, column, min(max(NARROWEST, longest, len(str(name))) + 4, WIDEST))
    for row, values in enumerate(_rows(table, str, _EveryDigit), start=1):
        for column, value in enumerate(values):
            if not isinstance(value, str):
                sheet.write_number(row, column, value)
            elif value:
                sheet.write_string(row, column, value, text)
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, len(table), len(table.columns) - 1)


def _digits(number: Any) -> str:
    """The shortest spelling that reads back as the same number."""
    return repr(float(number)).removesuffix(".0")


class _EveryDigit(float):
    """XlsxWriter formats numbers to 16 digits, and some need 17 to read back unchanged."""

    def __format__(self, _: str) -> str:
        return _digits(self)
