"""From a workbook (xlsx, xls, ods) to a grid for each sheet."""

import io
import re
import zipfile
from typing import Any

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from rlnet.errors import InputError
from rlnet.files.reading import limits
from rlnet.files.reading.findings import Findings
from rlnet.files.reading.formats import archive
from rlnet.files.reading.formats.grid import Grid
from rlnet.files.reading.formats.text import tidy
from rlnet.files.reading.values.numbers import Stored
from rlnet.phrases import listing

_OLD_EXCEL = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_ANY_CELL = re.compile(rb"""r=["']([A-Za-z]{1,7})(\d{1,10})""")
_FILLED_CELL = re.compile(rb"""[<:]c\s(?:[^>]*?\s)?r=["']([A-Za-z]{1,7})(\d{1,10})[^>]*(?<!/)>""")
_ODS_TAG = re.compile(rb"<table:(?:covered-)?table(-row|-cell)?([\s/][^>]*|)>")
_ODS_REPEATS = re.compile(rb"""-repeated\s*=\s*["'](\d+)""")
_ERROR_TYPE = re.compile(rb'([<:]c\s[^>]*?\bt=)"e"')
_HIDDEN_ROW = re.compile(rb'<row [^>]*hidden="(?:1|true)"[^>]*(?<!/)>')
_TO_BE_CALCULATED = re.compile(rb'fullCalcOnLoad="(?:1|true)"')
_BLANK_FORMULA = re.compile(rb"</f>(?:<v>0?</v>|<v ?/>)?</c>")
_OLD_ERROR = re.compile(
    rb"\x05\x02\x08\0(..)....[\0\x07\x0f\x17\x1d$]\x01"
    rb"|\x06\0..(..)....\x02.[\0\x07\x0f\x17\x1d$]...\xff\xff",
    re.DOTALL,
)
"""The record of an error other than #N/A in xls, typed in or from a formula, with its row."""


def is_workbook(data: bytes) -> bool:
    if not archive.is_zip(data):
        return data.startswith(_OLD_EXCEL)
    with archive.opened(data) as parts:
        return not _PARTS.isdisjoint(parts.namelist())


def sheets(data: bytes, file: str, wanted: str | None, findings: Findings) -> list[Grid]:
    """Every sheet that holds anything. A hidden one is read only when asked for by name."""
    if archive.is_zip(data):
        data = _inspected(data, file, findings)
    else:
        _warn_of_old_errors(data, file, findings)
    grids = []
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        for about in book.sheets_metadata:
            if about.visible != SheetVisibleEnum.Visible and about.name != wanted:
                findings.note(file, f"left out the hidden sheet {about.name}")
            elif about.typ == SheetTypeEnum.WorkSheet:
                grids.append(_grid(book.get_sheet_by_name(about.name), file))
    except PasswordError:
        raise InputError("the workbook has a password. Save a copy without one") from None
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic in the parser is not an Exception.
        raise InputError(f"the workbook cannot be read ({error}). Save it again") from None
    return [grid for grid in grids if grid.rows]


def _warn_of_old_errors(data: bytes, file: str, findings: Findings) -> None:
    """The parser gives them as empty cells, and xls cannot be mended as xlsx is."""
    rows = {int.from_bytes(b"".join(row), "little") + 1 for row in _OLD_ERROR.findall(data)}
    if rows:
        findings.warn(
            file,
            f"errors such as #REF! on line {listing(sorted(rows))} of a sheet count as empty "
            "cells; save it as xlsx to have them checked",
        )


def _warn_of_the_unseen(parts: dict[str, bytes], file: str, findings: Findings) -> None:
    """Where the values that are read may differ from those that Excel shows."""
    cells = [part for name, part in parts.items() if name.startswith("xl/worksheets/")]
    if any(map(_HIDDEN_ROW.search, cells)):
        findings.warn(file, "hidden and filtered rows are read too; delete any that are not meant")
    if _TO_BE_CALCULATED.search(parts.get("xl/workbook.xml", b"")) and any(
        map(_BLANK_FORMULA.search, cells)
    ):
        findings.warn(
            file,
            "its formulas may never have been calculated, and then count as 0 or empty; "
            "open it in a spreadsheet program and save it",
        )


def _inspected(data: bytes, file: str, findings: Findings) -> bytes:
    """Check each sheet's extent, and keep errors such as #REF! from being read as empty cells.

    The parser allocates the whole rectangle that the cells span, however few they are.
    """
    with archive.opened(data) as source:
        parts = {entry.filename: archive.unpacked(source, entry) for entry in source.infolist()}
    _warn_of_the_unseen(parts, file, findings)
    mended = {}
    for name, part in parts.items():
        if name == "content.xml":
            _check_repeats(part)
        elif b"sheetData" in part:
            _check_extent(part)
            if b't="e"' in part:
                mended[name] = _ERROR_TYPE.sub(rb'\1"str"', part)
    if not mended:
        return data
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as copy:
        for name, part in (parts | mended).items():
            copy.writestr(name, part)
    return buffer.getvalue()


def _check_extent(sheet: bytes) -> None:
    """Telling filled cells from those that are only styled is slow, and seldom needed."""
    try:
        _check_cells(_ANY_CELL, sheet)
    except InputError:
        _check_cells(_FILLED_CELL, sheet)


def _check_cells(cell: re.Pattern[bytes], sheet: bytes) -> None:
    letters, rows = {b"A"}, {b"0"}
    for found in cell.finditer(sheet):
        letters.add(found[1])
        rows.add(found[2])
    limits.check_table(max(map(int, rows)), max(map(_column_number, letters)))


def _check_repeats(content: bytes) -> None:
    """In ods a few bytes can repeat a row or a cell a million times."""
    row = column = last_row = last_column = cells = 0
    for tag in _ODS_TAG.finditer(content):
        repeats = _ODS_REPEATS.search(tag[2])
        count = int(repeats[1][:12]) if repeats else 1
        if not tag[1]:
            cells += last_row * last_column
            row = last_row = last_column = 0
        elif tag[1] == b"-row":
            row, column = row + count, 0
        else:
            column += count
            if b"value" in tag[2] or b"formula" in tag[2]:
                last_row, last_column = row, max(last_column, column)
                limits.check_table(last_row, last_column)
    limits.CELLS.check(cells + last_row * last_column)


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(letters.upper()[::-1]))


def _grid(sheet: Any, file: str) -> Grid:
    last_row, last_column = sheet.end or (0, 0)
    limits.check_table(last_row + 1, last_column + 1)
    rows, lines = [], []
    for line, values in enumerate(sheet.to_python(skip_empty_area=False), start=1):
        if any(cells := list(map(_cell, values))):
            rows.append(cells)
            lines.append(line)
    return Grid(f"{file} [{sheet.name}]", sheet.name, rows, lines)


def _cell(value: object) -> str:
    if type(value) is float:  # First, as it is by far the commonest.
        return Stored(repr(value).removesuffix(".0"))
    if isinstance(value, str):
        return (value if value.isascii() and value.isprintable() else tidy(value)).strip()
    if isinstance(value, bool):
        return str(value).lower()
    return Stored(value) if isinstance(value, int) else str(value)
