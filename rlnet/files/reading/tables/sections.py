"""Tables stacked in one sheet or file, each under a heading such as "Warehouses"."""

from dataclasses import replace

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
    parts = []
    for at, start, end in zip(headings, [0, *later], [*later, len(rows)], strict=True):
        parts.append(
            replace(
                grid, name=f"{grid.name} [{headings[at]}]", title=headings[at],
                rows=rows[start:end], lines=grid.lines[start:end],
            )
        )  # fmt: skip
    return parts
