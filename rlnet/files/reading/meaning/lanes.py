"""Lanes: a row for each pair of sites, or a matrix."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from rlnet.errors import Fault
from rlnet.files.reading.findings import quoted
from rlnet.files.reading.meaning.directory import Directory
from rlnet.files.reading.meaning.number_columns import read_numbers
from rlnet.files.reading.roles import column_roles
from rlnet.files.reading.tables.table import Table
from rlnet.files.reading.values import headers, units, vocabulary
from rlnet.files.reading.values.numbers import is_missing
from rlnet.files.reading.values.vocabulary import KIND_OF, key, words
from rlnet.network.checks import NO_LANE_FIGURE
from rlnet.network.columns import KINDS
from rlnet.phrases import listing

_ANSWERS = dict.fromkeys(vocabulary.YES, "yes") | dict.fromkeys(vocabulary.NO, "no")
_BARRED = {"x", "no", "barred", "nein", "non"}
_NOT_DISTANCES = "lanes give cost or hours, not distances: multiply them by your rates"


def read_lanes(table: Table, directory: Directory) -> pd.DataFrame:
    """The sound rows, with the network's ids."""
    if not table.has("from", "to") and is_matrix(table, directory):
        table.roles, table.is_matrix = {}, True
        return _from_matrix(table, directory)
    _ends_by_kind(table)
    if not column_roles.require(table, "from", "to"):
        return pd.DataFrame()
    if not any(map(table.has, ("cost", "hours", "distance", "allowed"))):
        distances = any(set(words(header)) & set(vocabulary.DISTANCE) for header in table.headers)
        cause = _NOT_DISTANCES if distances else NO_LANE_FIGURE
        table.findings.faults.append(table.fault(cause, "cost"))
    starts, ends = _ends(table, directory)
    lanes = {"from": starts, "to": ends, "allowed": _allowed(table)}
    for role in ("cost", "hours", "distance"):
        if (place := table.place(role)) is not None:
            lanes[role] = read_numbers(table, place, role)
            if (label := table.label(place)) != role and not units.is_one_way(label):
                table.note(f"read {label} as a round trip's {role}; if not, add (one way) to it")
    frame = table.frame(lanes)
    table.reject(
        frame.duplicated(["from", "to"]).to_numpy() & (starts != ""),
        "from",
        lambda row: f"the lane from {starts[row]} to {ends[row]} is repeated",
    )
    return frame[table.sound()]


def _kinds_in(header: str) -> list[int]:
    """The kinds of site that a header names, as steps along a return's way."""
    return [KINDS.index(KIND_OF[word]) for word in words(header) if word in KIND_OF]


def _ends_by_kind(table: Table) -> None:
    """Headers such as Depot and Store say which end is which, where shared ids cannot."""
    given = [place for place, role in table.roles.items() if role in ("from", "to")]
    free = [place for place in range(len(table.headers)) if place not in table.roles]
    ends: dict[int, int] = {}
    for place in given or free:
        if len(kinds := _kinds_in(table.headers[place])) == 1:
            ends.setdefault(kinds[0], place)
    if len(ends) == 2:
        start, end = (ends[kind] for kind in sorted(ends))
        if table.place("from") != start:
            table.roles |= {start: "from", end: "to"}
            table.note(f"read each lane as from {table.label(start)} to {table.label(end)}")


def _pairs(starts: Sequence[str], ends: Sequence[str], directory: Directory) -> list[np.ndarray]:
    """Store to facility where that fits, else facility to plant, else empty."""
    stores, facilities = directory.find(starts, "collection"), directory.find(ends, "facility")
    repairers, plants = directory.find(starts, "facility"), directory.find(ends, "plant")
    fits = [(stores != "") & (facilities != ""), (repairers != "") & (plants != "")]
    return [np.select(fits, ids, "") for ids in ([stores, repairers], [facilities, plants])]


def _known(mentions: Sequence[str], directory: Directory) -> np.ndarray:
    return np.any([directory.find(mentions, kind) != "" for kind in KINDS], axis=0)


def _ends(table: Table, directory: Directory) -> list[np.ndarray]:
    said = {role: table.cells(role) for role in ("from", "to")}
    starts, ends = _pairs(said["from"], said["to"], directory)
    if (starts == "").any():
        for role, mentions in said.items():
            _refuse_unknown(table, role, mentions, directory)
        table.reject(
            (starts == "") & ~table.faulted("from", "to"),
            "from",
            lambda row: (
                f"the lane from {said['from'][row]} to {said['to'][row]} must run from a "
                "collection site to a facility, or from a facility to a plant"
            ),
        )
    return [starts, ends]


def _refuse_unknown(table: Table, role: str, mentions: Sequence[str], directory: Directory) -> None:
    table.reject(~_known(mentions, directory), role, lambda row: directory.unknown(mentions[row]))


def _allowed(table: Table) -> np.ndarray:
    cells = table.cells("allowed")
    known = {
        cell: "" if is_missing(cell) else _ANSWERS.get(key(cell.removesuffix(".0")))
        for cell in set(cells)
    }
    table.reject(
        [known[cell] is None for cell in cells],
        "allowed",
        lambda row: f"allowed must be yes or no, not {quoted(cells[row])}",
    )
    return np.array([known[cell] or "" for cell in cells], dtype=object)


def _top(table: Table) -> list[str]:
    """A matrix's first row, which passes for data when its ids are numbers."""
    return table.headers if table.header_line else [cells[0] for cells in table.columns]


def _label_column(table: Table) -> int:
    return next((place for place, cells in enumerate(table.columns) if any(cells)), 0)


def is_matrix(table: Table, directory: Directory) -> bool:
    """Whether sites run along the top and down the side."""
    if not len(table):
        return False
    side = _label_column(table)
    top = list(filter(None, _top(table)[side + 1 :]))
    return bool(top) and all(
        _known(mentions, directory).mean() > 0.5 for mentions in (top, table.sample(side) or [""])
    )


def _from_matrix(table: Table, directory: Directory) -> pd.DataFrame:
    """Read as one long column, so that the decimal mark is decided for the whole matrix."""
    side, top, skip = _label_column(table), _top(table), 0 if table.header_line else 1
    role = _matrix_role(table, top[side])
    places = [place for place in range(side + 1, len(top)) if top[place]]
    names, labels = [top[place] for place in places], table.columns[side][skip:]
    for name in np.array(names)[~_known(names, directory)].tolist():
        table.findings.faults.append(table.fault(directory.unknown(name), "to"))
    table.reject(
        np.append([False] * skip, ~_known(labels, directory)),
        "from",
        lambda row: directory.unknown(table.columns[side][row]),
    )
    down, across = list(labels) * len(names), [name for name in names for _ in labels]
    starts, ends = _pairs(down, across, directory)
    turned = _pairs(across, down, directory)
    if _is_turned(table, top[side], (starts != "").sum(), (turned[0] != "").sum()):
        starts, ends = turned
    used = np.flatnonzero(starts != "")
    if not len(used):
        cause = "a matrix needs stores against facilities, or facilities against plants"
        table.findings.faults.append(table.fault(cause, "from"))
    every = [cell for place in places for cell in table.columns[place][skip:]]
    barred = np.array([every[n].lower() in _BARRED for n in used], dtype=bool)
    cells = ["" if no else every[n] for n, no in zip(used, barred, strict=True)]
    lines = np.tile(table.lines[skip:], len(names))[used].tolist()
    label = f"{top[side] or 'the matrix'} ({table.title})"
    long = replace(table, headers=[label], columns=[cells], lines=lines)
    values = read_numbers(long, 0, role)
    lanes = {"from": starts[used], "to": ends[used], role: values}
    frame = long.frame(lanes | {"allowed": np.where(barred, "no", "")})
    return frame[long.sound() & (barred | ~np.isnan(values))]


def _is_turned(table: Table, corner: str, fit: int, fit_turned: int) -> bool:
    """Whether lanes start along the top. Where shared ids fit both ways, the corner decides."""
    if fit != fit_turned or not fit:
        return fit_turned > fit
    if kinds := _kinds_in(corner):
        return kinds[0] > 0
    table.warn(
        "its ids fit either way round, so the rows are taken as the stores. "
        "If they are the facilities, write facility in the corner cell"
    )
    return False


def _matrix_role(table: Table, corner: str) -> str:
    said = [*words(corner), *words(table.title), *words(table.caption)]
    named = [found[0] for word in said if (found := headers.role_of(word, "lanes"))]
    role = next((role for role in named if role in ("cost", "hours")), None)
    if role is None and set(said) & set(vocabulary.DISTANCE):
        table.findings.faults.append(table.fault(_NOT_DISTANCES, "cost"))
    why = "" if role else "; write hours in its corner cell if they are times"
    table.note(f"read as a matrix of each lane's {role or 'cost'}{why}")
    return role or "cost"


def merged(frames: list[pd.DataFrame]) -> tuple[pd.DataFrame, list[Fault]]:
    """One row for each pair, though its cost and its hours come from different tables."""
    if len(frames) < 2:
        return (frames[0] if frames else pd.DataFrame()), []
    lanes = pd.concat(frames).mask(lambda cells: cells == "")
    pairs = lanes.groupby(["from", "to"], sort=False)
    twice = (pairs.transform("nunique") > 1).any(axis=1)
    files = listing(list(dict.fromkeys(file for file, _ in lanes.index[twice])))
    faults = [
        Fault(f"the lane from {lane['from']} to {lane['to']} differs between {files}", field="from")
        for lane in lanes[twice].head(1).to_dict("records")
    ]
    whole = pairs.transform("first").assign(**{end: lanes[end] for end in ("from", "to")})
    return whole[~lanes.duplicated(["from", "to"]).to_numpy()], faults
