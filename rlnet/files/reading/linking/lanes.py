"""Lanes as a row for each pair of sites, and the lanes of several tables as one."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import permutations

import numpy as np
import pandas as pd

from rlnet import limits
from rlnet.errors import Fault
from rlnet.files.reading.context import Context
from rlnet.files.reading.findings import Findings, quoted
from rlnet.files.reading.linking import matrices
from rlnet.files.reading.linking.directory import Directory
from rlnet.files.reading.meaning.number_columns import read_numbers
from rlnet.files.reading.roles import column_roles
from rlnet.files.reading.tables.table import Table
from rlnet.files.reading.values import key, titles, vocabulary
from rlnet.files.reading.values.numbers import is_missing
from rlnet.network.checks import NO_LANE_FIGURE, wrong_way
from rlnet.network.columns import KINDS, LANE_FIGURES
from rlnet.phrases import counted, listing

_ANSWERS = dict.fromkeys(vocabulary.YES, "yes") | dict.fromkeys(vocabulary.NO, "no")
_ENDS = ("from", "to")


def are_lanes(table: Table, directory: Directory) -> bool:
    """Whether it gives a figure for pairs of sites, most of which are known."""
    if not table.has(*_ENDS):
        return matrices.is_matrix(table, directory)
    ends = [table.sample(table.place_of(end)) for end in _ENDS]
    known = all(len(mentions) and directory.knows(mentions).mean() > 0.5 for mentions in ends)
    return known and any(map(table.has, [*LANE_FIGURES, "allowed"]))


def may_hold_lanes(table: Table, known: set[str]) -> bool:
    """Before the sites are read: whether it may spare them their positions. `known` names them."""
    if table.content == "lanes" and (table.is_vouched_for or titles.by_exact_name(table.title)):
        return True
    if table.has(*_ENDS):
        return any(table.holds(table.place_of(end), known.__contains__) for end in _ENDS)
    if not len(table) or table.given_content == "unused" or titles.is_no_input(table.title):
        return False
    if table.roles and not table.header_line:
        return False
    spare = [header for p, header in enumerate(matrices.top(table)) if p not in table.roles]
    return sum(matrices.site_in(header) in known for header in spare if header) > 1


def implied_list(table: Table, directory: Directory) -> Table | None:
    """The facilities or plants that only the lanes name, where no list has any of that kind."""
    start, end = titles.legs_named(f"{table.title} {table.caption}")[0]
    if directory.count(end) or not len(table):
        return None
    if table.has(*_ENDS):
        sides = [list(dict.fromkeys(table.cells(role))) for role in _ENDS]
    else:
        sides = list(matrices.axes(table)) if matrices.has_the_shape(table) else []
    for known, others in permutations(sides) if sides else ():
        if len(known) == directory.count(start) == (directory.find(known, start) != "").sum():
            table.note(
                f"took the {counted(len(others), end + ' site')} from here, as no list has any"
            )
            table.context.lists_are_implied = True
            lines = [table.header_line or 1] * len(others)
            named = replace(table, headers=["id"], columns=[others], lines=lines, roles={0: "id"})
            return replace(named, content=end, kind_is_given=True)
    return None


def read_lanes(table: Table, directory: Directory) -> pd.DataFrame:
    """The sound rows, with the network's ids."""
    if not table.has(*_ENDS) and matrices.is_matrix(table, directory):
        return matrices.read_matrix(table, directory)
    if not column_roles.require(table, *_ENDS):
        return pd.DataFrame()
    if not any(map(table.has, [*LANE_FIGURES, "allowed"])):
        table.findings.faults.append(table.fault(NO_LANE_FIGURE, "cost"))
    starts, ends = _ends(table, directory)
    lanes = {"from": starts, "to": ends, "allowed": _allowed(table)}
    for role in filter(table.has, LANE_FIGURES):
        lanes[role] = read_numbers(table, place := table.place_of(role), role)
        label = table.label(place)
        if role not in ("distance", label) and not table.measures[role].trip:
            table.note(f"read {label} as a round trip's {role}; if not, add (one way) to it")
    frame = table.frame(lanes)
    table.reject(
        frame.duplicated(list(_ENDS)).to_numpy() & (starts != ""),
        "from",
        lambda row: f"the lane from {starts[row]} to {ends[row]} is repeated",
    )
    return frame[table.sound() & (starts != "")]


def _ends(table: Table, directory: Directory) -> list[np.ndarray]:
    """Empty for a row that is no lane."""
    said = {role: table.cells(role) for role in _ENDS}
    named = " ".join(table.label_of(role) for role in _ENDS)
    legs = titles.legs_named(named) if titles.kinds_named(named) else titles.legs_named(table.title)
    starts, ends = directory.pairs(said["from"], said["to"], legs)
    if (starts == "").any():
        for role, mentions in said.items():
            _refuse_unknown(table, role, mentions, directory)
        others = (starts == "") & ~table.faulted(*_ENDS)
        if {*table.headers} <= {*_ENDS, "cost", "hours", "allowed"}:  # The clean form is strict.
            table.reject(others, "from", lambda row: wrong_way(said["from"][row], said["to"][row]))
        else:
            _turn_round(
                table, directory.pairs(said["to"], said["from"], legs), starts, ends, others
            )
    return [starts, ends]


def _turn_round(
    table: Table, back: list[np.ndarray], starts: np.ndarray, ends: np.ndarray, others: np.ndarray
) -> None:
    """A table made for deliveries runs from depot to store, and a router's has every pair."""
    given = pd.MultiIndex.from_arrays(back).isin(pd.MultiIndex.from_arrays([starts, ends]))
    turned = others & (back[0] != "") & ~given
    starts[turned], ends[turned] = back[0][turned], back[1][turned]
    if turned.any():
        table.note(f"read {counted(turned.sum(), 'lane')} the other way round, as a return travels")
    if spare := (others & ~turned).sum():
        table.note(f"left out {counted(spare, 'row')} for ways back, or trips that no return makes")


def _refuse_unknown(table: Table, role: str, mentions: Sequence[str], directory: Directory) -> None:
    table.reject(~directory.knows(mentions), role, lambda row: directory.unknown(mentions[row]))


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


def merged(frames: list[pd.DataFrame]) -> tuple[pd.DataFrame, list[Fault]]:
    """One row for each pair, though its cost and its hours come from different tables."""
    if len(frames) < 2:
        return (frames[0] if frames else pd.DataFrame()), []
    lanes = pd.concat(frames).mask(lambda cells: cells == "")
    pairs = lanes.groupby(list(_ENDS), sort=False)
    twice = (pairs.transform("nunique") > 1).any(axis=1)
    files = listing(list(dict.fromkeys(file for file, _ in lanes.index[twice])))
    faults = [
        Fault(f"the lane from {lane['from']} to {lane['to']} differs between {files}", field="from")
        for lane in lanes[twice].head(1).to_dict("records")
    ]
    whole = pairs.transform("first").assign(**{end: lanes[end] for end in _ENDS})
    return whole[~lanes.duplicated(list(_ENDS)).to_numpy()], faults


def completed(
    lanes: pd.DataFrame, sites: pd.DataFrame, context: Context, findings: Findings
) -> pd.DataFrame:
    """Settle what the lanes leave out, in a network that has no positions to fall back on."""
    if lanes.empty or sites[["x", "lat"]].notna().any(axis=None):
        return lanes
    stores, facilities = (sites["id"][sites["kind"] == kind] for kind in KINDS[:2])
    figures = lanes.reindex(columns=LANE_FIGURES)
    from_store = lanes["from"].isin(stores).to_numpy()
    if figures["cost"].notna().any() and figures[["hours", "distance"]][from_store].isna().all(
        axis=None
    ):
        label = "Hours there and back, on every lane"
        hours = context.decisions.amount("lane_hours", label, 0, within=(0, 1e6)) or 0.0
        lanes = lanes.assign(hours=np.where(from_store, hours, np.nan))
        told = f"Nothing gives the time of a trip, so each counts as {hours:g} hours."
        tell = findings.note if hours else findings.warn
        tell("", f"{told} Plans differ in cost alone.", flags="--answer lane_hours=HOURS")
    if count := len(stores) * len(facilities) - from_store.sum():
        options = {"barred": "Cannot be used", "refused": "Are a mistake in the file"}
        asked = f"The {counted(count, 'pair')} without a lane"
        if context.decisions.choose("missing_lanes", asked, options, "refused") == "barred":
            limits.PROBLEM_SIZE.check(len(stores) * len(facilities))
            every = pd.MultiIndex.from_product([stores, facilities], names=_ENDS)
            absent = every[~every.isin(pd.MultiIndex.from_frame(lanes[list(_ENDS)]))].to_frame()
            findings.note("", f"Barred {counted(count, 'pair')} that no lane is given for.")
            lanes = pd.concat(
                [lanes, absent.assign(allowed="no").set_axis(lanes.index[[0] * count])]
            )
    return lanes
