"""From a workbook (xlsx, xls, ods) to a grid for each sheet."""

import io
from datetime import date, datetime, time, timedelta
from typing import Any

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from rlnet.errors import InputError
from rlnet.files.reading import limits
from rlnet.files.reading.findings import Findings
from rlnet.files.reading.formats import archive
from rlnet.files.reading.formats.grid import Grid
from rlnet.files.reading.formats.inspection import Inspection, Span, inspected
from rlnet.files.reading.formats.text import tidy
from rlnet.files.reading.values.headers import is_header
from rlnet.files.reading.values.numbers import Stored
from rlnet.phrases import counted, listing

_OLD_EXCEL = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_TALLEST_HEADER = 3
_DAY_ZERO = datetime(1899, 12, 31)
"""A duration of a day or more that is formatted as a time of day is a date just after this."""


def is_workbook(data: bytes) -> bool:
    if not archive.is_zip(data):
        return data.startswith(_OLD_EXCEL)
    with archive.opened(data) as parts:
        return not _PARTS.isdisjoint(parts.namelist())


def sheets(data: bytes, file: str, wanted: str | None, findings: Findings) -> list[Grid]:
    """Every sheet that holds anything. A hidden one is read only when asked for by name."""
    inspection = inspected(data, file, findings)
    grids = []
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(inspection.data))
        for about in book.sheets_metadata:
            if about.visible != SheetVisibleEnum.Visible and about.name != wanted:
                findings.note(file, f"left out the hidden sheet {about.name}")
            elif about.typ == SheetTypeEnum.WorkSheet:
                grids.append(_grid(book.get_sheet_by_name(about.name), file, inspection))
    except PasswordError:
        raise InputError("the workbook has a password. Save a copy without one") from None
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic in the parser is not an Exception.
        raise InputError(f"the workbook cannot be read ({error}). Save it again") from None
    return [grid for grid in grids if grid.rows]


def _grid(sheet: Any, file: str, inspection: Inspection) -> Grid:
    last_row, last_column = sheet.end or (0, 0)
    limits.check_table(last_row + 1, last_column + 1)
    every = [list(map(_cell, values)) for values in sheet.to_python(skip_empty_area=False)]
    notes = []
    if filled := _fill_merged(every, sheet.merged_cell_ranges or inspection.merged[sheet.name]):
        notes.append(
            f"gave the value of {counted(filled, 'merged cell')} to each row that it spans"
        )
    spans = inspection.hidden_columns[sheet.name]
    hidden = [n for n in range(last_column + 1) if any(n in span for span in spans)]
    if hidden := [n for n in hidden if any(cells[n] for cells in every)]:
        from xlsxwriter.utility import xl_col_to_name  # Slow to load, and seldom needed.

        notes.append(f"the hidden column {listing(map(xl_col_to_name, hidden))} is read too")
    lines = [line for line, cells in enumerate(every, start=1) if any(cells)]
    rows = [every[line - 1] for line in lines]
    return Grid(f"{file} [{sheet.name}]", sheet.name, rows, lines, notes=tuple(notes))


def _fill_merged(rows: list[list[str]], merged: list[Span]) -> int:
    """Copy a merged cell's value down, but for a header's. Gives how many were copied."""
    count, allowance = 0, len(rows) * len(rows[0]) if rows else 0
    for (first, column), (last, _) in merged:
        if first >= min(last, len(rows)) or column >= len(rows[0]) or not rows[first][column]:
            continue
        if last - first < _TALLEST_HEADER and is_header(rows[first]):
            continue
        if (allowance := allowance - len(spanned := rows[first + 1 : last + 1])) < 0:
            raise InputError("the workbook's merged cells overlap. Save it again")
        for cells in (below := [cells for cells in spanned if any(cells)]):
            cells[column] = rows[first][column]
        count += bool(below)
    return count


def _cell(value: object) -> str:
    if type(value) is float:  # First, as it is by far the commonest.
        return Stored(repr(value).removesuffix(".0"))
    if isinstance(value, str):
        return (value if value.isascii() and value.isprintable() else tidy(value)).strip()
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, time):
        value = datetime.combine(_DAY_ZERO, value)
    elif type(value) is date and value.year <= 1900:
        value = datetime.combine(value, time())
    if isinstance(value, datetime) and value.year <= 1900:
        value -= _DAY_ZERO
    if isinstance(value, timedelta) and value >= timedelta(0):
        minutes, rest = divmod(value, timedelta(minutes=1))
        seconds = f"{rest.total_seconds():09.6f}".rstrip("0").removesuffix(".")
        return f"{minutes // 60}:{minutes % 60:02}:{seconds}"
    return Stored(value) if isinstance(value, int) else str(value)
