"""Lanes as a matrix: sites down the side and along the top, and one figure for each pair."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from rlnet.files.reading.linking.directory import Directory
from rlnet.files.reading.meaning.number_columns import read_numbers
from rlnet.files.reading.tables.table import Table
from rlnet.files.reading.values import headers, key, titles, vocabulary
from rlnet.files.reading.values.measures import measure
from rlnet.files.reading.values.numbers import looks_numeric, written
from rlnet.network.columns import KINDS
from rlnet.phrases import listing

_BARRED = {"x", "no", "barred", "nein", "non", "inf", "∞", "m"}
_SUMMARIES = {*vocabulary.TOTAL, *vocabulary.AVERAGE, "min", "max", "nearest", "closest"}
_TOWARDS = re.compile(r"(.*?)[ _](?:to|from|nach|à|hasta)[ _](.+?)(\s*\(.*\))?", re.IGNORECASE)
"""As in "Distance to Leeds (km)"."""


def top(table: Table) -> list[str]:
    """A matrix's first row, which passes for data when its ids are numbers."""
    return table.headers if table.header_line else [cells[0] for cells in table.columns]


def _layout(table: Table) -> tuple[int, dict[int, str]]:
    """The column of labels, and the label of each column of figures.

    A column of names, remarks or totals beside them is neither.
    """
    row, side = top(table), table.first_filled
    near_an_end = [p for p in range(len(row)) if p < side + 5 or p >= len(row) - 5]
    texts = [p for p in near_an_end if table.holds(p, _is_text)]
    is_figures = texts and side not in texts and row[side] and not headers.is_known(row[side])
    if is_figures and (titles.lane_figure(row[texts[0]]) or not table.holds(side, str.isdigit)):
        side = texts[0]  # The labels are not in the first column.
    return side, {
        place: label
        for place, label in enumerate(row)
        if label and place != side and place not in texts and key(label[:30]) not in _SUMMARIES
    }


def _is_text(cell: str) -> bool:
    return cell.lower() not in _BARRED and written(cell) is None and ":" not in cell


def axes(table: Table) -> tuple[list[str], list[str]]:
    """The labels down the side, and those along the top."""
    side, across = _layout(table)
    return list(table.columns[side][0 if table.header_line else 1 :]), list(across.values())


def clues_of(table: Table) -> list[str]:
    """The texts that may say what its figures are, the surest first."""
    return [top(table)[_layout(table)[0]], table.caption, table.title]


def has_the_shape(table: Table) -> bool:
    """Whether all but its labels are numbers."""
    places = [p for p in range(table.first_filled + 1, len(table.columns))[:50] if table.sample(p)]
    return bool(places) and all(table.share(place, looks_numeric) >= 0.3 for place in places)


def is_matrix(table: Table, directory: Directory) -> bool:
    """Whether known sites run along the top and down the side."""
    if not len(table):
        return False
    down, across = axes(table)
    down = list(filter(None, down[:: len(down) // 200 + 1]))
    return all(len(each) and directory.knows(each).mean() > 0.5 for each in (across, down))


def read_matrix(table: Table, directory: Directory) -> pd.DataFrame:
    (side, across), row, skip = _layout(table), top(table), 0 if table.header_line else 1
    table.roles, table.is_matrix = {}, True
    if spare := [name for p, name in enumerate(row) if name and p != side and p not in across]:
        table.note(f"not used: {listing(spare)}")
    names, labels = list(across.values()), table.columns[side][skip:]
    for name in np.array(names)[~directory.knows(names)].tolist():
        table.findings.faults.append(table.fault(directory.unknown(name), "to"))
    table.reject(
        np.append([False] * skip, ~directory.knows(labels)),
        "from",
        lambda n: directory.unknown(table.columns[side][n]),
    )
    clues = clues_of(table)
    table.figure = _figure(table, clues)
    body = table.only(np.arange(skip, len(table))) if skip else table
    return _lanes(replace(body, headers=row, header_line=1), labels, across, clues, directory)


def site_in(header: str) -> str:
    parts = _TOWARDS.fullmatch(header[:200])
    return parts[2] if parts else header


def within_list(table: Table, ids: Sequence[str], directory: Directory) -> pd.DataFrame:
    """The lanes of a list of sites that has a column for each site at the other end."""
    other = {"collection": "facility", "facility": "collection"}.get(table.content)
    spare = [p for p, header in enumerate(table.headers) if header and p not in table.roles]
    if not other or not spare or len(ids) != len(table):
        return pd.DataFrame()
    named = {place: site_in(table.headers[place]) for place in spare}
    known = directory.find(list(named.values()), other)
    across = {p: site for p, site in zip(named, known, strict=True) if site}
    across = {p: site for p, site in across.items() if table.share(p, looks_numeric) >= 0.3}
    if len(across) < max(2, directory.count(other) / 2) or len({*across.values()}) < len(across):
        return pd.DataFrame()
    table.heeded |= set(across)
    parts = _TOWARDS.fullmatch(table.headers[next(iter(across))][:200])
    clues = [parts[1] + (parts[3] or "") if parts else "", table.caption, table.title]
    rows_are = "stores" if other == "facility" else "facilities"
    return _lanes(
        replace(table, figure=_figure(table, clues)), ids, across, clues, directory, rows_are
    )


def _lanes(
    table: Table,
    labels: Sequence[str],
    across: dict[int, str],
    clues: list[str],
    directory: Directory,
    rows_are: str = "",
) -> pd.DataFrame:
    """Read as one long column, so that the decimal mark is decided for the whole matrix."""
    role, legs = table.figure, titles.legs_named(" ".join(clues))
    names = list(across.values())
    if all(map(str.isdigit, [*labels, *names])):  # Numbers fit any kind of site.
        legs = [leg for leg in legs if all(map(directory.count, leg))][:1] or legs
    down, along = list(labels) * len(names), [name for name in names for _ in labels]
    starts, ends = directory.pairs(down, along, legs)
    turned = directory.pairs(along, down, legs)
    every = [cell for place in across for cell in table.columns[place]]
    fits = (starts != "").sum(), (turned[0] != "").sum()
    if rows_are == "facilities" or (not rows_are and _is_turned(table, clues, every, *fits)):
        starts, ends = turned
    used = np.flatnonzero(starts != "")
    if not len(used):
        cause = "a matrix needs stores against facilities, or facilities against plants"
        table.findings.faults.append(table.fault(cause, "from"))
    barred = np.array([every[n].lower() in _BARRED for n in used], dtype=bool)
    cells = ["" if no else every[n] for n, no in zip(used, barred, strict=True)]
    lines = np.tile(table.lines, len(names))[used].tolist()
    label = _label(clues, role)
    long = replace(table, headers=[label], columns=[cells], lines=lines, roles={}, caption="")
    values = read_numbers(long, 0, role)
    if role != "distance" and not table.measures[role].trip:
        table.note(
            f"read each figure as a round trip's {role}; if not, add (one way) to its corner"
        )
    lanes = {"from": starts[used], "to": ends[used], role: values}
    frame = long.frame(lanes | {"allowed": np.where(barred, "no", "")})
    return frame[long.sound() & (barred | ~np.isnan(values))]


def _figure(table: Table, clues: list[str]) -> str:
    named = table.figure or next(filter(None, map(titles.lane_figure, clues)), None)
    if named:
        table.note(f"read as a matrix of each lane's {named}")
    else:
        table.warn(
            "read as a matrix of each lane's cost; if not, write km or hours in its corner cell"
        )
    return named or "cost"


def _label(clues: list[str], role: str) -> str:
    """The clue that names the unit, to stand as the header of all the figures."""
    sense = {"cost": "scale", "hours": "hours", "distance": "km"}[role]
    with_unit = [clue for clue in clues if getattr(measure(clue), sense) or measure(clue).trip]
    return next(iter(with_unit), f"the matrix's {'time' if role == 'hours' else role}")


def _is_turned(table: Table, clues: list[str], cells: list[str], fit: int, fit_turned: int) -> bool:
    """Whether lanes start along the top. Where shared ids fit both ways, the corner decides."""
    if fit != fit_turned or not fit:
        return fit_turned > fit
    if kinds := titles.kinds_named(clues[0]):
        return KINDS.index(kinds[0]) > 0
    down, across = axes(table)
    square = np.array(cells, dtype=object).reshape(len(across), -1)
    if down == across and (square == square.T).all():
        return False
    if set(down) != set(across) and not all(map(str.isdigit, down + across)):
        return False  # All sites run both ways, and each pair is read from its store's row.
    if len(kinds := titles.kinds_named(table.caption)) == 1 and len(table.caption.split()) == 1:
        return kinds[0] == "collection"  # A lone word above the numbers names the columns.
    options = {"stores": "Stores", "facilities": "Facilities"}
    why = f"{table.name} fits either way round: say whether its rows are the stores"
    default = None if table.context.lists_are_implied else "stores"
    decisions = table.context.decisions
    chosen = decisions.choose("matrix_rows", "The rows of a matrix are", options, default, why=why)
    if default and not decisions.given("matrix_rows"):
        table.warn(
            "its ids fit either way round, so the rows are taken as the stores. "
            "If they are the facilities, write facility in the corner cell"
        )
    return chosen == "facilities"
