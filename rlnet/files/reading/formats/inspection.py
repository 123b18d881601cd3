"""What a workbook's own XML says that its parser does not: extent, errors and hidden columns.

The parser allocates the whole rectangle that a sheet's cells span, however few they are, and
gives an error such as #REF! as an empty cell. So the file is checked and mended first.
"""

import html
import io
import re
import zipfile
from collections import defaultdict
from dataclasses import dataclass, field

from rlnet.errors import InputError
from rlnet.files.reading import limits
from rlnet.files.reading.findings import Findings
from rlnet.files.reading.formats import archive
from rlnet.phrases import listing

_ANY_CELL = re.compile(rb"""r=["']([A-Za-z]{1,7})(\d{1,10})""")
_FILLED_CELL = re.compile(rb"""[<:]c\s(?:[^>]*?\s)?r=["']([A-Za-z]{1,7})(\d{1,10})[^>]*(?<!/)>""")
_ODS_TAG = re.compile(rb"<table:(?:covered-)?table(-row|-cell|-column)?([\s/][^>]*|)>")
_ODS_ERROR = re.compile(
    rb"<table:table-cell(\s[^>]*(?:value-type=\"error\"|table:formula=)[^>]*)(?<!/)>"
    rb"(?=\s*<text:p>((?:#[A-Z]|Err:)[^<\"]{0,20})</text:p>)"
)
_ODS_VALUE = re.compile(rb'\s(?:office|calcext):(?:[a-z]+-)?value(?:-type)?="[^"]*"')
_ODS_TIME = re.compile(rb"<table:table-cell(\s[^>]*office:time-value=\"([^\"]*)\"[^>]*?)(/?)>")
_HIDDEN_COLUMN = re.compile(rb'<(?:\w+:)?col\s[^>]*hidden="(?:1|true)"[^>]*>')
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


Span = tuple[tuple[int, int], tuple[int, int]]
"""The first and last cell of a merged range, each as a row and a column from 0."""


@dataclass
class Inspection:
    data: bytes
    """The workbook, mended."""
    merged: dict[str, list[Span]] = field(default_factory=lambda: defaultdict(list))
    """By sheet, where the parser does not give them."""
    hidden_columns: dict[str, list[range]] = field(default_factory=lambda: defaultdict(list))


def inspected(data: bytes, file: str, findings: Findings) -> Inspection:
    found = Inspection(data)
    if not archive.is_zip(data):
        _warn_of_old_errors(data, file, findings)
        return found
    with archive.opened(data) as source:
        parts = {entry.filename: archive.unpacked(source, entry) for entry in source.infolist()}
    _warn_of_the_unseen(parts, file, findings)
    mended, sheets = {}, _sheet_names(parts)
    for name, part in parts.items():
        if name == "content.xml":
            _walk_ods(part, found)
            mended[name] = _ODS_TIME.sub(_as_text, _ODS_ERROR.sub(_as_text, part))
        elif b"sheetData" in part:
            _check_extent(part)
            for tag in _HIDDEN_COLUMN.findall(part, 0, part.index(b"sheetData")):
                first, last = _count(tag, "min"), _count(tag, "max")
                found.hidden_columns[sheets.get(name, "")].append(range(first - 1, last))
            if b't="e"' in part:
                mended[name] = _ERROR_TYPE.sub(rb'\1"str"', part)
    if any(part != parts[name] for name, part in mended.items()):
        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w") as copy:
            for name, part in (parts | mended).items():
                copy.writestr(name, part)
        found.data = buffer.getvalue()
    return found


def _as_text(cell: re.Match[bytes]) -> bytes:
    """An ods cell's opening tag, with its error or its duration as a string."""
    attributes, text, *closing = cell.groups()
    value = b' office:value-type="string" office:string-value="%s"' % text
    return b"<table:table-cell" + _ODS_VALUE.sub(b"", attributes) + value + b"".join(closing) + b">"


def _attribute(tag: bytes, name: str) -> str:
    found = re.search(name.encode() + rb"""\s*=\s*(["'])(.*?)\1""", tag)
    return html.unescape(found[2].decode(errors="replace")) if found else ""


def _count(tag: bytes, name: str) -> int:
    text = _attribute(tag, name) if name.encode() in tag else ""
    return int(text[:12]) if text.isdecimal() else 1


def _sheet_names(parts: dict[str, bytes]) -> dict[str, str]:
    """The name of each sheet of an xlsx, by its part."""
    links = re.findall(rb"<Relationship\s[^>]*>", parts.get("xl/_rels/workbook.xml.rels", b""))
    targets = {_attribute(link, "Id"): _attribute(link, "Target") for link in links}
    return {
        "xl/" + targets.get(_attribute(tag, ":id"), "").removeprefix("/xl/"): _attribute(
            tag, "name"
        )
        for tag in re.findall(rb"<(?:\w+:)?sheet\s[^>]*>", parts.get("xl/workbook.xml", b""))
    }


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


def _walk_ods(content: bytes, found: Inspection) -> None:
    """Note the layout, and check the extent: a few bytes can repeat a cell a million times."""
    sheet, row, column, last_row, last_column, cells = "", 0, 0, 0, 0, 0
    for tag in _ODS_TAG.finditer(content):
        kind, attributes = tag.groups()
        count = _count(attributes, "-repeated")
        if not kind:
            cells += last_row * last_column
            sheet = _attribute(attributes, "table:name")
            row = column = last_row = last_column = 0
        elif kind == b"-row":
            row, column = row + count, 0
        else:
            if kind == b"-column" and _attribute(attributes, "visibility") == "collapse":
                found.hidden_columns[sheet].append(range(column, column + count))
            if (rows := _count(attributes, "rows-spanned")) > 1:
                found.merged[sheet].append(((row - 1, column), (row + rows - 2, column)))
            column += count
            if b"value" in attributes or b"formula" in attributes:
                last_row, last_column = row, max(last_column, column)
                limits.check_table(last_row, last_column)
    limits.CELLS.check(cells + last_row * last_column)


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(letters.upper()[::-1]))
