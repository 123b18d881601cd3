"""Tables stacked in one sheet or file, each under a heading such as "Warehouses"."""

from rlnet.files.reading.formats.grid import Grid
from rlnet.files.reading.tables.layout import is_header
from rlnet.files.reading.values.titles import by_name


def sections(grid: Grid) -> list[Grid]:
    """A grid for each table, named for its heading. Most grids are one table, and stay whole."""
    rows = grid.rows
    headings = {
        n: heading
        for n, cells in enumerate(rows[:-1])
        if len(cells) - cells.count("") == 1
        if by_name(heading := "".join(cells)) and is_header(rows[n + 1])
    }
    if len({by_name(heading) for heading in headings.values()}) < 2:
        return [grid]
    later = list(headings)[1:]
    spans = zip(headings.values(), [0, *later], [*later, len(rows)], strict=True)
    return [
        Grid(f"{grid.name} [{title}]", title, rows[a:b], grid.lines[a:b], grid.separator)
        for title, a, b in spans
    ]
