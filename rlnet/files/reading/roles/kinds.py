"""Which kind of site each row is: by a column of kinds, or by what the list as a whole holds."""

from rlnet.files.reading.roles.facility_roles import CANDIDATES_ONLY, CAPACITIES, SITE_COSTS
from rlnet.files.reading.tables.table import Table
from rlnet.files.reading.values import headers, key, vocabulary, words
from rlnet.files.reading.values.numbers import is_missing, written
from rlnet.files.reading.values.statuses import kind_of, kind_of_layer
from rlnet.network.columns import KINDS

MOST_KIND_WORDS = 12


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
            {cell for cell, filled in zip(cells, _filled(table, places), strict=True) if filled}
            for places in (_volume_places(table), _cost_places(table))
        )
        by_figures = dict.fromkeys(facilities, "facility") | dict.fromkeys(stores, "collection")
        found = {cell: kind or by_figures.get(cell) for cell, kind in found.items()}
    return found


def _volume_places(table: Table) -> list[int]:
    given = [place for place, role in table.roles.items() if role.startswith("returns")]
    named = (p for p, header in enumerate(table.headers) if headers.product_of(header) is not None)
    return given or list(named)


def _cost_places(table: Table) -> list[int]:
    return [place for place, role in table.roles.items() if role in (*SITE_COSTS, *CAPACITIES)]


def _filled(table: Table, places: list[int]) -> list[bool]:
    """Which rows have a figure other than 0 in any of the columns."""
    filled = [False] * len(table)
    for cells in (table.columns[place] for place in places[:50]):
        empty = {cell for cell in set(cells) if len(cell) < 16 and _is_nothing(cell)}
        filled = [was or cell not in empty for was, cell in zip(filled, cells, strict=True)]
    return filled


def _is_nothing(cell: str) -> bool:
    return is_missing(cell) or (
        cell[0] == "0"
        and (found := written(cell)) is not None
        and not found.with_point
        and not found.with_comma
    )


def likely_kinds(table: Table) -> set[str]:
    """The kinds of site that a list holds, once its columns have their roles."""
    if table.has("kind") and not table.kind_is_given:
        return {kind for kind in meanings(table, table.place("kind") or 0).values() if kind}
    if table.content in KINDS:
        return {table.content}
    has_volumes = table.is_log or any(
        (r.endswith("returns") and r not in CAPACITIES) or r.startswith("returns")
        for r in table.roles.values()
    )
    with_volume = has_volumes and (
        table.is_log or table.has("period_returns") or any(_filled(table, _volume_places(table)))
    )
    return {
        "facility" if any(_filled(table, _cost_places(table))) and not with_volume else "collection"
    }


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
    volumes = [place for place, role in table.roles.items() if role.startswith("returns")]
    if not (volumes and (costs := _cost_places(table))):
        return
    with_volume, with_cost = _filled(table, volumes), _filled(table, costs)
    unfilled = [
        all(is_missing(table.columns[p][row]) for p in volumes)
        for row, cost in enumerate(with_cost)
        if cost
    ]
    if any(with_volume) and any(unfilled):
        cause = "the column kind is missing: add it, or say which kind of site the list holds"
        table.ask(cause, "--column kind=HEADER", "kind")
