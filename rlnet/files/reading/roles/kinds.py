"""Which kind of site each row is: by a column of kinds, or by what the list as a whole holds."""

import re

import numpy as np

from rlnet.files.reading.roles.facility_roles import CANDIDATES_ONLY, CAPACITIES, SITE_COSTS
from rlnet.files.reading.tables.table import Table
from rlnet.files.reading.values import headers, key, vocabulary, words
from rlnet.files.reading.values.numbers import is_missing
from rlnet.files.reading.values.statuses import kind_of, kind_of_layer
from rlnet.network.columns import KINDS

MOST_KIND_WORDS = 12
_ZERO = re.compile(r"0([.,]0*)?")


def tells_kinds(table: Table, place: int) -> bool:
    """Types of shop are not kinds of site, so loose words count only if all are known."""
    if table.holds(place, lambda cell: key(cell[:100]) in vocabulary.KIND_OF):
        return True
    if not table.header_line:
        return False
    kinds = set(map(kind_of, table.sample(place)))
    if len(kinds) > 1 and None not in kinds:
        return True
    kinds = set(meanings(table, place).values())
    is_layer = not {*words(table.headers[place])}.isdisjoint([*vocabulary.LAYER, "role"])
    return len(kinds - {None}) > 1 and (is_layer or None not in kinds)


def meanings(table: Table, place: int) -> dict[str, str | None]:
    """The kind for each word of a column: by the word, or by the figures on its rows."""
    cells = table.columns[place]
    found = {cell: kind_of_layer(cell) for cell in dict.fromkeys(cells) if cell}
    if None in found.values() and len(found) <= MOST_KIND_WORDS:
        stores, facilities = (
            set(table.array(place)[_filled(table, places, zero_counts=False)])
            for places in (_volume_places(table), _cost_places(table))
        )
        by_figures = dict.fromkeys(facilities, "facility") | dict.fromkeys(stores, "collection")
        found = {cell: kind or by_figures.get(cell) for cell, kind in found.items()}
    return found


def _volume_places(table: Table) -> list[int]:
    """The columns of volumes: by their roles, or until they have those by their headers."""
    given = [p for p, role in table.roles.items() if role.startswith(("returns", "period_returns"))]
    named = (p for p, header in enumerate(table.headers) if headers.product_of(header) is not None)
    return given or list(named)


def _cost_places(table: Table) -> list[int]:
    return [place for place, role in table.roles.items() if role in (*SITE_COSTS, *CAPACITIES)]


def _filled(table: Table, places: list[int], zero_counts: bool = True) -> np.ndarray:
    """Which rows have a figure in any of the columns."""
    filled = np.zeros(len(table), dtype=bool)
    for cells in (table.columns[place] for place in places[:50]):
        empty = {c for c in set(cells) if is_missing(c) or (not zero_counts and _ZERO.fullmatch(c))}
        filled |= np.array([cell not in empty for cell in cells], dtype=bool)
    return filled


def likely_kinds(table: Table) -> set[str]:
    """The kinds of site that a list holds, once its columns have their roles."""
    if table.has("kind") and not table.kind_is_given:
        return {kind for kind in meanings(table, table.place_of("kind")).values() if kind}
    if table.content in KINDS:
        return {table.content}
    if table.is_log or not _filled(table, _cost_places(table)).any():
        return {"collection"}
    with_volume = table.has_returns and _filled(table, _volume_places(table)).any()
    return {"collection" if with_volume else "facility"}


def settle_kind(table: Table) -> None:
    """Make a list without a column of kinds one of a single kind, with the roles that suit it."""
    if not table.has("kind") and not table.kind_is_given:
        why = "by its name"
        if table.content == "sites":
            _ask_if_mixed(table)
            (table.content,) = likely_kinds(table)
            why = (
                "as it has costs" if table.content == "facility" else "as no column gives the kind"
            )
        table.note(f"read as a list of {table.content} sites, {why}")
    if "facility" not in likely_kinds(table) and not table.context.choices.candidates:
        table.roles = {p: role for p, role in table.roles.items() if role not in CANDIDATES_ONLY}


def _ask_if_mixed(table: Table) -> None:
    if not (table.has_returns and (costs := _cost_places(table))):
        return
    with_volume, with_cost = _filled(table, _volume_places(table)), _filled(table, costs)
    if with_volume.any() and (with_cost & ~with_volume).any():
        cause = "the column kind is missing: add it, or say which kind of site the list holds"
        table.ask(cause, "--column kind=HEADER", "kind")
