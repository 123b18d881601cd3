"""Which tables list the sites, and which only add to those lists, whatever they are called."""

from collections.abc import Sequence

from rlnet.errors import Fault
from rlnet.files.reading.choices import Choices
from rlnet.files.reading.findings import Findings, Question
from rlnet.files.reading.linking import matrices
from rlnet.files.reading.roles import address_roles, column_roles, contents, kinds
from rlnet.files.reading.roles.contents import SITE_LISTS
from rlnet.files.reading.tables import margins
from rlnet.files.reading.tables.table import Table, holding
from rlnet.files.reading.values import dates, headers, key, titles, units, vocabulary, words
from rlnet.files.reading.values.measures import measure
from rlnet.files.reading.values.names import loosely
from rlnet.phrases import listing


def arrange(
    tables: list[Table], products: Sequence[str], choices: Choices, findings: Findings
) -> None:
    """Give every table but the products and settings its final content, and its columns' roles."""
    _take_back_reports(tables)
    address_roles.find_lists(tables, choices)
    for table in holding(tables, "volumes"):
        _turn_if_stores_run_across(table, tables)
    for table in holding(tables, *SITE_LISTS):
        column_roles.assign(table, products)
    if "facility" not in _kinds_listed(tables) and not choices.candidates:
        _promote(_lists_of_costs(tables) or _plants_to_locate(tables), "facility", products)
    for table in _guessed(holding(tables, "sites")):
        _set_aside_if_bare(table, tables)
    if "collection" not in _kinds_listed(tables):
        volumes = holding(tables, "volumes")
        stand_alone = holding(tables, "lanes") and holding(tables, "facility")
        _promote(volumes if stand_alone else _guessed(volumes), "collection", products)
    if not holding(tables, *SITE_LISTS) and not findings.faults:
        _make_do(tables, products, findings)
    for table in holding(tables, *SITE_LISTS):
        kinds.settle_kind(table)
    for table in holding(tables, "volumes", "details", "lanes"):
        if not table.roles:
            column_roles.assign(table, products)
    _count_in_bulk(tables)


def _take_back_reports(tables: list[Table]) -> None:
    """A table called Report or Output is meant after all if no other gives what it does."""
    for table in _guessed(holding(tables, "unused")):
        if titles.is_no_input(table.title):
            given = {part for other in tables for part in _gives(other, other.content)}
            content = contents.by_columns(table)
            is_needed = content != "lanes" or "positions" not in given
            if (
                (parts := _gives(table, content) - {"positions"})
                and is_needed
                and not parts & given
            ):
                table.content = content


def _gives(table: Table, content: str) -> set[str]:
    """The parts of a network that a table would give, judged by its headers alone."""
    parts = {"volumes": {"returns"}, "details": {"facility"}}.get(content, {content} - {"unused"})
    if content not in SITE_LISTS:
        return parts
    if content == "sites":
        is_costed = contents.has_costs(table) or any(key(h) == "kind" for h in table.headers)
        parts = {"facility"} if is_costed else {"collection"}
    if contents.has_volumes(table) and content != "facility":
        parts = parts | {"collection", "returns"}
    return parts | ({"positions"} if contents.is_placed(table) else set())


def _kinds_listed(tables: list[Table]) -> set[str]:
    return {kind for table in holding(tables, *SITE_LISTS) for kind in kinds.likely_kinds(table)}


def _plants_to_locate(tables: list[Table]) -> list[Table]:
    """Where a textbook locates plants, those are the candidates."""
    if "collection" not in _kinds_listed(tables) and not holding(tables, "volumes"):
        return []
    return [t for t in holding(tables, "plant") if t.has("fixed_cost") and not t.kind_is_given]


def _count_in_bulk(tables: list[Table]) -> None:
    """Tonnes are no returns, but where capacities are in tonnes too, each may stand for one."""
    bulks = {measure(t.headers[t.place_of("capacity")]).bulk for t in tables if t.has("capacity")}
    for table in holding(tables, "collection", "sites", "volumes") if bulks - {""} else ():
        for place, header in enumerate(table.headers[:200]):
            said = measure(header)
            is_volume = said.bulk in bulks - {""} and not {*said.core}.isdisjoint(vocabulary.VOLUME)
            if is_volume and place not in table.roles and not table.has_returns:
                table.roles[place] = "returns"
                table.note(f"counted each of the {said.bulk} in {table.label(place)} as one return")


def _guessed(tables: list[Table]) -> list[Table]:
    return [table for table in tables if not table.given_content]


def _promote(tables: list[Table], kind: str, products: Sequence[str]) -> None:
    """With no list of this kind, a table of its figures is the list: the latest, and largest."""
    if tables:
        table = max(tables, key=lambda each: (dates.year_of(each.title), len(each)))
        table.content, table.context.lists_are_implied = kind, True
        table.note(f"read as the list of {kind} sites, as there is no other")
        table.kind_is_given = True
        column_roles.assign(table, products)


def _lists_of_costs(tables: list[Table]) -> list[Table]:
    """The tables of details that are about sites, and not about vehicles, say."""
    found = holding(tables, "details")
    if about := [table for table in found if is_about_sites(table)]:
        return about
    stores = {
        cell for t in holding(tables, "volumes", "collection") for cell in t.sample(t.first_filled)
    }
    if len(found) == 1 and holding(tables, "lanes"):
        return found
    return [table for table in found if len(stores.intersection(table.headers)) > 1]


def is_about_sites(table: Table) -> bool:
    named = {
        word for text in (table.title, *table.headers[:3]) for word in (key(text), *words(text))
    }
    is_figure = headers.names_figure(table.title) or titles.speaks_of_lanes(table.title)
    return bool(table.given_content) or is_figure or not named.isdisjoint(vocabulary.SITE_WORDS)


def _set_aside_if_bare(table: Table, tables: list[Table]) -> None:
    """A list of nothing but positions may hold those of other lists, or just be lying around."""
    if table.has("kind") or table.is_log or any(map(units.covers_a_period, table.roles.values())):
        return
    others = [other for other in holding(tables, *SITE_LISTS) if other is not table]
    listed = _kinds_listed(others)
    has_stores = "collection" in listed or holding(tables, "volumes")
    is_whole = {"collection", "facility"} <= listed and any(other.has_returns for other in others)
    if has_stores and any(_names_the_same(t, table) for t in others if not t.has_positions):
        table.content = "details"
    elif is_whole and not table.is_vouched_for:
        table.leave_out(missed=True)


def _names(table: Table) -> set[str]:
    return {loosely(cell) for role in ("id", "name") for cell in set(table.cells(role))} - {""}


def _names_the_same(table: Table, other: Table) -> bool:
    names = _names(other)
    places = [place for place, role in table.roles.items() if role in ("id", "name")]
    return any(table.holds(place, lambda cell: loosely(cell) in names) for place in places)


def _turn_if_stores_run_across(table: Table, tables: list[Table]) -> None:
    """A matrix of returns may have a row for each product. The other tables' labels tell."""
    if not table.header_line or len(table) > 1000 or not matrices.has_the_shape(table):
        return
    down, across = matrices.axes(table)
    stores = _likely_store_labels(tables)
    if set(across) in stores and set(down) not in stores:
        places = [p for p in range(table.first_filled + 1, len(table.headers)) if table.headers[p]]
        turned = margins.turned(table, places, list(range(len(table))))
        table.headers, table.columns, table.lines = turned.headers, turned.columns, turned.lines
        table.note("read each column as a store, and each row as a product")


def _likely_store_labels(tables: list[Table]) -> list[set[str]]:
    """Those of a list of stores, or else each side of a matrix that is not the facilities'."""

    def labels(*held: str) -> list[set[str]]:
        return [set(t.columns[t.first_filled]) for t in holding(tables, *held) if len(t)]

    if stores := labels("collection"):
        return stores
    for matrix in filter(len, holding(tables, "lanes")):
        down, across = map(set, matrices.axes(matrix))
        facilities = labels("details", "facility")
        stores += (
            [down] if across in facilities else [across] if down in facilities else [down, across]
        )
    return stores


def _make_do(tables: list[Table], products: Sequence[str], findings: Findings) -> None:
    """Where no table looks like a list of sites, the largest unknown one is meant as one."""
    unknown = _guessed(holding(tables, "details", "unused"))
    if numbered := [t.title for t in unknown if t.headers[t.first_filled :][:2] == ["", "1"]]:
        cause = f"say what the numbered tables hold, as their names do not: {listing(numbered)}"
        flags = "--table NAME=volumes|facility|cost|hours|distance, for each"
        findings.faults.append(Question(cause, field="tables", flags=flags))
    elif unknown:
        (table := max(unknown, key=len)).content = "sites"
        column_roles.assign(table, products)
    else:
        findings.faults.append(Fault("there is no list of sites, such as sites.csv"))
