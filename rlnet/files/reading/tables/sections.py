"""Several tables in one sheet or file, side by side or one above another."""

from dataclasses import replace
from itertools import groupby, pairwise

from rlnet.files.reading.formats.grid import Grid
from rlnet.files.reading.tables.layout import FIRST_AXES, is_numbered
from rlnet.files.reading.values import headers, key, vocabulary, words
from rlnet.files.reading.values.titles import by_name, speaks_of_lanes

_TOP = 12
_WIDEST = 2_000
"""A wider grid is one matrix."""


def sections(grid: Grid) -> list[Grid]:
    """A grid for each table, named for its heading. Most grids are one table, and stay whole."""
    parts = [
        part for band in _stacked(grid) for block in _side_by_side(band) for part in _stacked(block)
    ]
    if len(parts) == 1:
        return [grid]
    return [replace(part, name=f"{grid.name} [{part.title}]") for part in parts]


def _stacked(grid: Grid) -> list[Grid]:
    rows, lines = grid.rows, grid.lines
    starts: dict[int, str] = {}
    for n, cells in enumerate(rows[:-1]):
        if len(cells) - cells.count("") == 1:
            if _names_a_table(heading := "".join(cells)) and _heads_a_table(rows[n + 1 : n + 4]):
                starts[n] = heading
        elif (n == 0 or lines[n] > lines[n - 1] + 1) and n - 1 not in starts:
            first = next(filter(None, cells))
            starts |= (
                {n: first} if _names_a_table(first) and _heads_a_table(rows[n : n + 3]) else {}
            )
    if len({by_name(title) or key(title) for title in starts.values()}) < 2:
        return [grid]
    later = list(starts)[1:]
    spans = zip(starts.values(), [0, *later], [*later, len(rows)], strict=True)
    return [replace(grid, title=title, rows=rows[a:b], lines=lines[a:b]) for title, a, b in spans]


def _names_a_table(text: str) -> bool:
    if not key(text) or len(text) > 80 or headers.is_figure(text):
        return False
    return bool(by_name(text) or speaks_of_lanes(text) or headers.names_figure(text))


def _heads_a_table(rows: list[list[str]]) -> bool:
    """A header, or the top row of a matrix."""
    if headers.is_header(rows[0]) or (len(rows) > 1 and is_numbered(rows[0], rows[1:])):
        return True
    if len(rows) < 2 or any(map(headers.is_figure, rows[0])):
        return False
    below = list(filter(None, rows[1]))[1:]
    return len(below) > 1 and all(map(headers.is_figure, below))


def _side_by_side(grid: Grid) -> list[Grid]:
    """An empty column may as well lie within a table, so each side must start as a table does."""
    top = grid.rows[:_TOP]
    if (width := max(map(len, top), default=0)) > _WIDEST:
        return [grid]
    filled = [any(n < len(row) and row[n] for row in top) for n in range(width)]
    runs = [list(run) for is_filled, run in groupby(range(width), filled.__getitem__) if is_filled]
    blocks = [block for run in runs for block in _between_lists(top, run[0], run[-1] + 1)]
    titles = {a: title for a, b in blocks if (title := _title([row[a:b] for row in top]))}
    if len(titles) < 2 or len({*map(key, titles.values())}) < len(titles):
        return [grid]
    edges = [0, *list(titles)[1:], max(map(len, grid.rows))]
    spans = zip(titles.values(), pairwise(edges), strict=True)
    return [_columns(grid, title, start, end) for title, (start, end) in spans]


def _between_lists(top: list[list[str]], start: int, end: int) -> list[tuple[int, int]]:
    """With no gap, a list starts at a header such as Depot that has a latitude of its own."""
    row = next((row for row in top if headers.is_header(row[start:end])), [])[:end]
    lats = [n for n in range(start, len(row)) if key(row[n]) in vocabulary.AXIS_WORDS["lat"]]
    cuts = [
        next((n for n in range(one + 1, other) if _kind_named(row[n])), 0)
        for one, other in pairwise(lats)
    ]
    heights = {sum(n < len(cells) and cells[n] != "" for cells in top) for n in lats}
    if not all(cuts) or len(heights) < 2:
        return [(start, end)]  # In a table of lanes, too, each end may have a position.
    return list(pairwise([start, *cuts, end]))


def _kind_named(header: str) -> bool:
    return not vocabulary.KIND_OF.keys().isdisjoint(words(header))


def _title(rows: list[list[str]]) -> str:
    """The heading or first header of a block that is a table by itself; otherwise ""."""
    rows = [row for row in rows if any(row)]
    start = next((n for n in range(len(rows) - 1) if _heads_a_table(rows[n:])), None)
    if start is None or len(header := rows[start]) < 2:
        return ""
    above = list(filter(None, rows[start - 1])) if start else []
    if len(above) == 1 and _names_a_table(above[0]):
        return above[0]
    first, keys = header[0], {*map(key, header)}
    roles = {found[0] for cell in header if (found := headers.role_of(cell, "products"))}
    if not keys.isdisjoint(FIRST_AXES) and (named := next(filter(_names_sites, header), "")):
        return named if _kind_named(named) else ", ".join(filter(None, header))[:40]
    if roles == {"product", "repair_hours"} and not _kind_named(first):
        return "Products"
    if headers.role_named(first, "lanes") == "from":
        return "Lanes"
    if key(first) in ("setting", *vocabulary.TABLE_NAMES["settings"]):
        return "Settings"
    is_matrix = first and speaks_of_lanes(first) and not any(map(headers.is_known, header[1:]))
    labels = [row[0] for row in rows[start:]]
    is_list = _kind_named(first) and _names_sites(first) and len(set(labels)) == len(labels)
    return first if is_matrix or is_list else ""


def _names_sites(header: str) -> bool:
    role = headers.role_named(header, "sites")
    return role in ("id", "name") or key(header) in vocabulary.SITE_WORDS


def _columns(grid: Grid, title: str, start: int, end: int) -> Grid:
    kept = [n for n, row in enumerate(grid.rows) if any(row[start:end])]
    rows = [grid.rows[n][start:end] for n in kept]
    return replace(grid, title=title, rows=rows, lines=[grid.lines[n] for n in kept])
