"""Lists that lie on their side, alone or as the margin of a textbook's table of costs.

From / to   Leeds   York   Capacity
Derby       4       6      900
Demand      300     500              <- a list of stores
"""

from dataclasses import replace

from rlnet.files.reading.findings import Findings
from rlnet.files.reading.tables.layout import counts_up
from rlnet.files.reading.tables.table import Table
from rlnet.files.reading.values import headers
from rlnet.files.reading.values.numbers import looks_numeric

_MOST_ROWS = 8


def with_margins_apart(table: Table) -> list[Table]:
    """The table, and as a list of its own any first or last rows that a figure's name labels."""
    if not (len(table) and table.header_line):
        return [table]
    side, every = table.first_filled, range(len(table))
    labels, outer = table.columns[side], sorted({*every[:_MOST_ROWS], *every[-_MOST_ROWS:]})
    rows = [row for row in outer if len(labels[row]) > 2 and headers.names_figure(labels[row])]
    headed = [p for p in range(side + 1, len(table.headers)) if table.headers[p]] if rows else []
    across = [place for place in headed if not headers.names_figure(table.headers[place])]
    rows = [
        row
        for row in rows
        if sum(looks_numeric(table.columns[place][row]) for place in across) > len(across) / 2
    ]
    if not rows or len(across) < max(2, len(headed) / 2):
        return [table]
    if len(rows) == len(table):
        return [turned(table, across, rows)]
    margin = replace(turned(table, across, rows), findings=Findings(), title=labels[rows[0]])
    margin.name += f" [{margin.title}]"
    return [table.only([row for row in every if row not in rows]), margin]


def stand_up(table: Table) -> None:
    """Make two columns of a row of 1, 2, 3... and a row of figures under it."""
    filled = [cells for cells in table.columns if any(cells)]
    if table.header_line is None and len(table) == 2 and len(filled) > 1:
        ids, figures = zip(*filled, strict=True)
        if counts_up(list(ids)) and figures[0] != "2":
            table.headers, table.columns = ["", ""], [ids, figures]
            table.lines = [table.lines[1]] * len(ids)


def turned(table: Table, places: list[int], rows: list[int]) -> Table:
    """These columns as rows, and these rows as columns."""
    labels = table.columns[table.first_filled]
    columns = [[table.columns[place][row] for place in places] for row in rows]
    return replace(
        table,
        headers=["id", *(labels[row] for row in rows)],
        columns=[[table.headers[place] for place in places], *columns],
        lines=[table.lines[rows[0]]] * len(places),
        roles={},
        measures={},
        heeded=set(),
        overlooked=set(),
    )
