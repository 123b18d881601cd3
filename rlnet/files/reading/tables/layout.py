"""Finding the table in a grid: its header, and the rows around it that are not data."""

import math
import re
from collections import Counter
from itertools import zip_longest
from statistics import median

from rlnet.errors import Fault
from rlnet.files.reading.findings import Findings, quoted
from rlnet.files.reading.formats.grid import Grid
from rlnet.files.reading.tables.table import Table
from rlnet.files.reading.values import key, vocabulary, words
from rlnet.files.reading.values.coordinates import looks_like_position
from rlnet.files.reading.values.headers import (
    header_score,
    is_figure,
    is_header,
    is_known,
    product_of,
)
from rlnet.files.reading.values.numbers import is_missing, looks_numeric, written
from rlnet.network.columns import KINDS
from rlnet.phrases import counted, listing

_TOP = 60
FIRST_AXES = {*vocabulary.AXIS_WORDS["lat"], "x"}
"""A row with one of these may be the header of a list of sites."""
_RULE = re.compile(r"[-=:+_ ]*[-=]{3}[-=:+_ ]*")
_FOOTNOTE = re.compile(
    r"[#*©]|\(?\d+ (rows?|records?)|(source|note|quelle|stand|fuente|nota|export|generated|created"
    r"|printed|page|seite|end of|confidential|copyright)",
    re.IGNORECASE,
)
_TOTAL = re.compile(
    rf"total|sum|somme|gesamt|ergebnis|tota[au]|[合总][计計]|итого|{'|'.join(vocabulary.AVERAGE)}"
)
"""For text in lower case: ignoring case makes the search several times slower."""
_ALL = re.compile(r"\(?(alle?|overall|tou(s|tes)|tod[oa]s)\b", re.IGNORECASE)

Row = tuple[int, list[str]]
"""A line's number and its cells."""


def find_table(grid: Grid) -> Table:
    findings = Findings()
    for note in grid.notes:
        findings.note(grid.name, note)
    rows = [row for row in zip(grid.lines, grid.rows, strict=True) if not _is_rule(row[1])]
    start, headed = _start([cells for _, cells in rows[:_TOP]])
    above, body = rows[:start], rows[start + headed :]
    header_line, headers = rows[start] if headed else (None, [])
    if headed:
        body = [row for row in body if row[1] != headers]
        if above and above[-1][0] + 1 == header_line and _filled(above[-1][1]) > 1:
            headers = _under_groups(above[-1][1], headers)
        if _is_second_header(body):
            findings.note(grid.name, f"read line {body[0][0]} as part of the header")
            headers, body = _with_second_row(headers, body[0][1]), body[1:]
        _refuse_second_table(body, grid.name, findings)
    elif rows:
        findings.note(grid.name, "there is no header, so the first row is data")
    if above:
        findings.note(grid.name, f"left out {counted(len(above), 'line')} above the table")
    body = _without_totals(_without_footnotes(body, grid.name, findings), grid.name, findings)
    if headed and grid.separator:
        headers, body = _aligned(headers, body, grid, findings)
    columns = list(zip_longest(*(cells for _, cells in body), fillvalue=""))
    columns += [("",) * len(body)] * (len(headers) - len(columns))
    headers = headers + [""] * (len(columns) - len(headers))
    lines = [line for line, _ in body]
    caption = " ".join(cell for _, cells in above for cell in cells if cell)[:500]
    return Table(
        grid.name, grid.title, headers, list(columns), lines, header_line, grid.separator,
        findings, caption,
    )  # fmt: skip


def _filled(cells: list[str]) -> int:
    return len(cells) - cells.count("")


def _is_rule(cells: list[str]) -> bool:
    """A line drawn under a header, in a database's output or in Markdown."""
    first = cells[0] or cells[min(1, len(cells) - 1)]
    return first.startswith(("--", "==", ":-", "+-")) and all(
        _RULE.fullmatch(cell) for cell in cells if cell
    )


def _refuse_second_table(body: list[Row], file: str, findings: Findings) -> None:
    """Skipping its header as a bad row would leave its rows under the wrong columns."""
    for line, cells in body:
        if not FIRST_AXES.isdisjoint(map(str.lower, cells)) and is_header(cells):
            cause = "a second table starts here. Put a heading such as Stores or Warehouses above "
            findings.faults.append(Fault(cause + "each, or give each a sheet or file", file, line))
            return


def _start(top: list[list[str]]) -> tuple[int, bool]:
    """The table's first row, and whether that is a header."""
    if not top:
        return 0, False
    scores = [header_score(cells) for cells in top]
    best = scores.index(max(scores))
    if scores[best] >= 2 and not any(map(looks_like_position, top[best])):
        return best, True
    for n in range(min(len(top) - 1, 10)):
        if is_numbered(top[n], top[n + 1 :]):
            return n, True
    usual = median(map(_filled, top))
    first = next(n for n, cells in enumerate(top) if _filled(cells) > usual / 2)
    # Of several rows of words above the figures, the fullest is the header.
    figures = next((n for n in range(first, len(top)) if any(map(is_figure, top[n]))), None)
    if figures is None or figures == first:
        return first, figures is None
    return max(range(first, figures), key=lambda n: _filled(top[n])), True


def is_numbered(row: list[str], below: list[list[str]]) -> bool:
    """Whether a row heads a matrix with 1, 2, 3..., as a textbook does."""
    first = next((n for n, cell in enumerate(row) if is_figure(cell)), 0)
    if not first or not counts_up(
        [cell for cell in row[first:][:_TOP] if cell and not is_known(cell)]
    ):
        return False
    side = [cells[first - 1] if first <= len(cells) else "" for cells in below]
    corner = row[first - 1]
    return bool(side[0]) and (not corner or is_known(corner) or counts_up(side[:2]))


def counts_up(cells: list[str]) -> bool:
    start = int(cells[0] != "0") if cells else 0
    return bool(cells) and all(cell == str(n) for n, cell in enumerate(cells, start))


def _spread(groups: list[str]) -> list[str]:
    """A merged cell has its text in the first column only."""
    spread = [""]
    for group in groups:
        spread.append(group or spread[-1])
    return spread[1:]


def _under_groups(groups: list[str], headers: list[str]) -> list[str]:
    """Let "Returns" above "Phones" and "Tablets" count, and a header merged over both rows."""
    groups = (groups + [""] * len(headers))[: len(headers)]
    return [
        f"{group} ({header})"
        if header and product_of(group) == "" and not is_known(header)
        else header or (own if is_known(own) else "")
        for own, group, header in zip(groups, _spread(groups), headers, strict=True)
    ]


def _is_second_header(body: list[Row]) -> bool:
    """Whether the first row has words only where the rows below have numbers: units, say."""
    if len(body) < 2 or any(map(is_figure, first := body[0][1])):
        return False
    below = zip_longest(*(cells for _, cells in body[1:_TOP]), fillvalue="")
    over_numbers: list[str] = []
    over_text: list[str] = []
    for cell, column in zip(first, below, strict=False):
        numeric = all(is_figure(other) or is_missing(other) for other in column)
        (over_numbers if numeric else over_text).append(cell)
    if any(cell.startswith("#") and not is_missing(cell) for cell in over_numbers):
        return False
    return any(over_numbers) and all(is_missing(c) or c[0] in "([" for c in over_text)


def _with_second_row(headers: list[str], second: list[str]) -> list[str]:
    second = (second + [""] * len(headers))[: len(headers)]
    joined = []
    for header, group, cell in zip(headers, _spread(headers), second, strict=True):
        if is_missing(cell):
            joined.append(header)
        elif key(cell) in ("lat", "lon", "lng", "long", "latitude", "longitude", "x", "y"):
            joined.append(cell)
        else:
            joined.append(f"{group} ({cell.strip('()[]')})")
    return joined


def _without_footnotes(body: list[Row], file: str, findings: Findings) -> list[Row]:
    """Lone remarks at the end that stand apart or read like a footnote, and # comments."""
    if not body or _filled(body[0][1]) == _filled(body[len(body) // 2][1]) == 1:
        return body
    end = len(body)
    while end > 1 and _filled(body[end - 1][1]) == 1:
        end -= 1
    for n in range(end, len(body)):
        line, cells = body[n]
        text = "".join(cells)
        heads_footnotes = n + 1 < len(body) and _FOOTNOTE.match("".join(body[n + 1][1]))
        apart = line > body[n - 1][0] + 1
        if _FOOTNOTE.match(text) or (apart and (heads_footnotes or len(text.split()) > 3)):
            findings.note(file, f"left out the remarks from line {line} on: {quoted(text)}")
            body = body[:n]
            break
    comments = {line for line, cells in body if cells[0].startswith("# ") and len(cells) == 1}
    if comments:
        findings.note(file, f"left out the comments on line {listing(sorted(comments))}")
    return [row for row in body if row[0] not in comments]


def _without_totals(body: list[Row], file: str, findings: Findings) -> list[Row]:
    """A site may well be called Total, so the label alone is not enough."""
    if len(body) < 2:
        return body
    firsts = (next(filter(None, cells)).lower() for _, cells in body)
    labelled = {n for n, first in enumerate(firsts) if _TOTAL.search(first)}
    others = [cells for n, (_, cells) in enumerate(body[:-1]) if n not in labelled]
    columns = list(zip_longest(*others[:: len(others) // 500 + 1], fillvalue=""))
    always = [n for n, column in enumerate(columns) if column.count("") <= 0.05 * len(column)]
    totals = []
    for n in sorted(labelled | {len(body) - 1}):
        line, cells = body[n]
        label = next(filter(None, cells))
        if any(cell.lower() in KINDS for cell in cells):
            continue
        gaps = sum(place >= len(cells) or is_missing(cells[place]) for place in always)
        exact = key(label) in vocabulary.TOTAL
        loose = not set(words(label)).isdisjoint(vocabulary.TOTAL)
        average = key(label) in vocabulary.AVERAGE and (gaps or n >= len(body) - 2)
        if average or (exact and gaps) or (loose and gaps > 1 and any(map(looks_numeric, cells))):
            totals.append(line)
        elif n == len(body) - 1:
            unnamed = gaps and not cells[0]
            if exact or (len(others) > 1 and (unnamed or _ALL.match(label))):
                totals += [line] * _adds_up(cells, others)
    if totals:
        findings.note(file, f"left out the totals row on line {listing(totals)}")
    left_out = set(totals)
    return [row for row in body if row[0] not in left_out]


def _adds_up(last: list[str], rows: list[list[str]]) -> bool:
    for place, cell in enumerate(last):
        if total := written(cell):
            parts = [written(row[place]) for row in rows if place < len(row)]
            for mark in ".,":
                found = sum(part.value(mark) or 0 for part in parts if part)
                if found and math.isclose(found, total.value(mark) or 0, rel_tol=1e-3):
                    return True
    return False


def _aligned(
    headers: list[str], body: list[Row], grid: Grid, findings: Findings
) -> tuple[list[str], list[Row]]:
    """Set aside rows with too many cells, whose values would land in the wrong columns."""
    width = len(headers)
    widths = Counter(len(cells) for _, cells in body)
    if set(widths) == {width + 1} and all(
        cells[0] == str(n) and cells[-1] for n, (_, cells) in enumerate(body, start=1)
    ):
        findings.note(grid.name, "the first column numbers the rows, and has no header")
        return ["", *headers], body
    usual = max(widths, key=widths.__getitem__, default=width)
    if grid.separator == " " and usual < width:
        cause = f"the header has {width} words and the rows {usual} cells; join a header's words"
        findings.faults.append(Fault(f"{cause} with _, or part the columns by commas", grid.name))
    # An empty cell too many is a harmless last separator only if the last column is never empty.
    never_empty = all(cells[width - 1] for _, cells in body if len(cells) >= width)
    kept, short = [], []
    for line, cells in body:
        if any(cells[width:]) or (len(cells) > max(width, usual) and not never_empty):
            cause = (
                f"the row has {len(cells)} cells and the header {width}; "
                f"put quotes around a cell that holds {grid.separator!r}"
            )
            findings.bad_rows.append(Fault(cause, grid.name, line))
        else:
            kept.append((line, cells))
            if len(cells) < min(width, usual):
                short.append(line)
    if short:
        findings.warn(grid.name, f"line {listing(short)} ends early; the last cells count as empty")
    return headers, kept
