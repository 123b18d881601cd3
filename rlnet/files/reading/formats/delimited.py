"""From text to a grid: CSV and its relatives."""

import csv
import io
import re
from collections import Counter
from contextlib import suppress
from itertools import islice
from pathlib import PurePosixPath

from rlnet.errors import Fault, InputError
from rlnet.files import formulas
from rlnet.files.reading import limits
from rlnet.files.reading.formats.grid import Grid
from rlnet.files.reading.values.headers import header_score
from rlnet.files.reading.values.numbers import looks_numeric

SEPARATORS = "\t;|,"
_SAMPLE_CHARACTERS, _SAMPLE_ROWS = 200_000, 60
_DECLARED = re.compile(r'\s*"?sep=(.)"?[,;\t ]*(?=\n)', re.IGNORECASE)
_OTHER_FORMAT = re.compile(r'\s*(?:<[?!a-zA-Z][^\n]*>|\[?\s*\{\s*")')
_TWO_NUMBERS = re.compile(r"^-?[\d.]+ -?[\d.]+(?: |$)")
_FENCE = re.compile(r"^```\w*$", re.MULTILINE)


def split(text: str, file: str) -> Grid:
    if _OTHER_FORMAT.match(text[:1000]):
        raise InputError("this is HTML, XML or JSON. Save the list as CSV, xlsx, xls or ods")
    limits.ROWS.check(text.count("\n"))
    if "```" in text:
        text = _FENCE.sub("", text)
    if declared := _DECLARED.match(text):
        separator, text = declared[1], "\n" * declared[0].count("\n") + text[declared.end() :]
    else:
        separator = _separator(text[:_SAMPLE_CHARACTERS])
    if separator == " ":
        text, separator = _from_aligned(text)
    limits.CELLS.check(text.count(separator))
    rows, lines = _records(text, separator)
    limits.check_table(len(rows), max(map(len, rows), default=0))
    if "'" in text or '="' in text:
        rows = [[_unguarded(c) if c.startswith(("'", "=")) else c for c in row] for row in rows]
    return Grid(file, PurePosixPath(file).stem, rows, lines, separator)


def unwrapped(grid: Grid) -> Grid:
    """Split again a table that a spreadsheet has put whole into its first column."""
    if not grid.rows or any(any(row[1:]) or "\n" in row[0] for row in grid.rows):
        return grid
    text = "\n".join(row[0] for row in grid.rows)
    separator = _separator(text[:_SAMPLE_CHARACTERS])
    if separator == " " or separator not in grid.rows[0][0]:
        return grid
    limits.CELLS.check(text.count(separator))
    rows, places = _records(text, separator)
    limits.check_table(len(rows), max(map(len, rows), default=0))
    return Grid(grid.name, grid.title, rows, [grid.lines[n - 1] for n in places], separator)


def _unguarded(cell: str) -> str:
    """Without the guard against formulas, or the ="007" that keeps Excel from dropping zeros."""
    return cell[2:-1] if re.fullmatch(r'="[^"]*"', cell) else formulas.unescape(cell)


def _separator(sample: str) -> str:
    """The one that gives known headers, then rows of one width, then unbroken numbers."""

    def merit(separator: str) -> tuple[int, bool, int, float]:
        rows: list[list[str]] = []
        with suppress(csv.Error):
            reader = csv.reader(io.StringIO(sample), delimiter=separator, skipinitialspace=True)
            rows += islice((row for row in reader if any(row)), _SAMPLE_ROWS)
        wide = [[cell.strip() for cell in row[:200]] for row in rows if len(row) > 1]
        if not wide:
            return -1, False, 0, 0
        known = max(map(header_score, wide))
        regular = Counter(map(len, wide)).most_common(1)[0][1] / len(rows)
        numbers = sum(looks_numeric(cell) for row in wide for cell in row)
        return known if known > 1 else 0, regular == 1, numbers, regular

    merits = {separator: merit(separator) for separator in SEPARATORS}
    best = max(merits, key=merits.__getitem__)
    known, _, numbers, regular = merits[best]
    if known <= 0 and regular < 0.5 and merit(" ")[2] > numbers:
        return " "
    return best


def _from_aligned(text: str) -> tuple[str, str]:
    """Where runs of spaces part the columns, a single space belongs to a name."""
    lines = [line.strip() for line in text.split("\n")]
    cut = [re.split(" {2,}", line) for line in lines]
    widths = Counter(len(cells) for cells in cut if cells != [""])
    width, count = max(widths.items(), key=lambda each: each[1], default=(1, 0))
    sample = [cell for cells in cut[:_SAMPLE_ROWS] if len(cells) == width for cell in cells]
    if width > 1 and 2 * count > widths.total() and not any(map(_TWO_NUMBERS.search, sample)):
        # A wide figure may leave only one space before it.
        both = zip(map(str.split, lines), cut, strict=True)
        rows = (tight if len(tight) == width else cells for tight, cells in both)
        return "\n".join("\t".join(cells) for cells in rows), "\t"
    return "\n".join(lines), " "


def _records(text: str, separator: str) -> tuple[list[list[str]], list[int]]:
    """The rows that hold anything, and the line that each starts on."""
    if separator in '"\n':
        raise InputError(f"{separator!r} cannot separate columns")
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    rows, lines, line, source = [], [], 1, None
    try:
        for record in reader:
            if reader.line_num > line:
                source = source or text.split("\n")
                _check_quotes(source[line - 1 : reader.line_num], separator, line)
            if any(cells := list(map(str.strip, record))):
                rows.append(cells)
                lines.append(line)
            line = reader.line_num + 1
    except csv.Error:
        cause = f"a cell is past the limit of {csv.field_size_limit():,} characters; "
        cause += 'is a quote (") opened here and never closed?'
        raise InputError([Fault(cause, line=line)]) from None
    return rows, lines


def _check_quotes(record: list[str], separator: str, line: int) -> None:
    """A stray quote would swallow the rows below it without a trace."""
    padding = re.compile(f'" +(?={re.escape(separator)}|$)')
    try:
        tight = [padding.sub('"', part) for part in record]
        list(csv.reader(tight, delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:
        raise InputError([Fault('a quote (") opens here and is not closed', line=line)]) from None
