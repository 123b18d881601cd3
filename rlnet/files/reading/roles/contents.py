"""What each table holds: sites, products, lanes, volumes or settings."""

from rlnet.errors import InputError
from rlnet.files.reading.choices import Choices
from rlnet.files.reading.findings import Question
from rlnet.files.reading.roles.site_roles import degree_columns
from rlnet.files.reading.tables.table import Table
from rlnet.files.reading.values import headers, key, vocabulary, words
from rlnet.files.reading.values.coordinates import looks_like_position
from rlnet.files.reading.values.titles import MATRIX_WORDS, by_exact_name, by_name
from rlnet.network.columns import KINDS
from rlnet.phrases import listing

CONTENTS = {
    "sites": "Sites of several kinds",
    "collection": "Stores",
    "facility": "Candidate facilities",
    "plant": "Plants",
    "products": "Products",
    "volumes": "Returns of each store",
    "lanes": "Lanes",
    "settings": "Settings",
    "unused": "Not used",
}
SITE_LISTS = ("sites", *KINDS)


def sort_out(tables: list[Table], kind: str | None, choices: Choices) -> None:
    """Set the content of one file's tables. `kind` is what the planner says the file lists."""
    for table in tables:
        table.content = _guess(table)
    lists = [table for table in tables if table.content in SITE_LISTS]
    if kind and not lists:
        lists = [table for table in tables if table.content in ("volumes", "unused")] or tables
    is_workbook = not tables[0].separator
    chosen = _chosen_sheets(tables, lists, kind, choices) if is_workbook else lists
    for table in tables:
        if any(table is other for other in chosen):
            if kind or table.content not in SITE_LISTS:
                table.content, table.kind_is_given = kind or "sites", bool(kind)
        elif kind or table.content in SITE_LISTS:
            table.content = "unused"
        if (given := choices.contents.get(table.name)) in CONTENTS:
            table.content, table.kind_is_given = given or "", given in KINDS


def _chosen_sheets(
    tables: list[Table], lists: list[Table], kind: str | None, choices: Choices
) -> list[Table]:
    """The sheets to take sites from. Last year's list beside this year's is a question."""
    if choices.sheet is not None:
        wanted = choices.sheet.strip().casefold()
        if named := [table for table in tables if table.title.strip().casefold() == wanted]:
            if kind or named[0].content not in KINDS:
                return named
            return named + [t for t in lists if t.content in set(KINDS) - {named[0].content}]
        if len(tables) > 1 and not (kind and any(t.content == kind for t in lists)):
            raise _which_sheet(f"there is no sheet {choices.sheet!r} among", tables)
    lists = [table for table in lists if len(table)] or lists
    if kind:
        lists = [table for table in lists if table.content == kind] or lists
    elif whole := [table for table in lists if by_exact_name(table.title) == "sites"]:
        lists = whole + [table for table in lists if by_exact_name(table.title) in KINDS]
    said = [table.content for table in lists]
    distinct = len(set(said)) == len(said) and not kind
    if len(lists) > 1 and not distinct:
        if any(table.name in choices.contents for table in lists):
            return [table for table in lists if table.name in choices.contents]
        for table in lists:
            table.content = "unused"
        raise _which_sheet("say which sheet to read; there are sites in", lists)
    return lists


def _which_sheet(cause: str, tables: list[Table]) -> InputError:
    titles = listing([table.title for table in tables])
    return InputError([Question(f"{cause} {titles}", field="sheet", flags="--sheet NAME")])


def _guess(table: Table) -> str:
    """The columns speak first, and the name second."""
    named, exact = by_name(table.title), by_exact_name(table.title)
    of_lanes, of_products, of_sites = (
        {found[0] for header in table.headers if (found := headers.role_of(header, content))}
        for content in ("lanes", "products", "sites")
    )
    # A map's export may have a source and a destination too, but a lane has no one position.
    has_latitude = any(key(header) in vocabulary.AXIS_WORDS["lat"] for header in table.headers)
    if {"from", "to"} <= of_lanes and not exact and not has_latitude:
        return "lanes"
    # In costs.csv, a position beside each cost makes a list of candidates.
    is_list = has_latitude and "lon" in of_sites and not {"from", "to"} <= of_lanes
    if exact in ("lanes", "settings", "products") and not is_list:
        return exact
    placed = {"lat", "lon"} <= of_sites or {"x", "y"} <= of_sites or _has_positions(table)
    if placed or exact in SITE_LISTS or {"id", "kind"} <= of_sites:
        return named if named in KINDS else "sites"
    if any(headers.product_of(header) is not None for header in table.headers):
        return named if named in KINDS else "volumes"
    if {"product", "repair_hours"} <= of_products:
        return "products"
    first = next((column for column in table.columns if any(column)), ())
    if sum(headers.setting_named(cell) is not None for cell in first[:100]) > len(first) / 2:
        return "settings"
    if named:
        return named
    return "lanes" if MATRIX_WORDS & set(words(table.title)) else "unused"


def _has_positions(table: Table) -> bool:
    if table.header_line is None and len(degree_columns(table)) == 2:
        return True
    return any(any(map(looks_like_position, column[:3])) for column in table.columns[:500])
