"""What each table holds: sites, products, lanes, volumes or settings."""

from rlnet.errors import InputError
from rlnet.files.reading import limits
from rlnet.files.reading.choices import Choices
from rlnet.files.reading.findings import Question
from rlnet.files.reading.roles.angles import degree_columns
from rlnet.files.reading.tables.margins import stand_up
from rlnet.files.reading.tables.table import Table
from rlnet.files.reading.values import headers, key, titles, units, vocabulary, words
from rlnet.files.reading.values.coordinates import looks_like_position
from rlnet.files.reading.values.measures import measure
from rlnet.files.reading.values.numbers import written
from rlnet.files.reading.values.titles import by_exact_name, by_name
from rlnet.network.columns import KINDS, LANE_FIGURES
from rlnet.phrases import listing

CONTENTS = {
    "sites": "Sites of several kinds",
    "collection": "Stores",
    "facility": "Candidate facilities",
    "plant": "Plants",
    "products": "Products",
    "volumes": "Returns of each store",
    "details": "More on the listed sites",
    "lanes": "Lanes",
    "distance": "A matrix of distances",
    "cost": "A matrix of costs",
    "hours": "A matrix of times",
    "settings": "Settings",
    "unused": "Not used",
}
SITE_LISTS = ("sites", *KINDS)
_WIDEST_LIST = 500
_VOLUME = frozenset(vocabulary.VOLUME)


def sort_out(tables: list[Table], kind: str | None, choices: Choices) -> None:
    """Set the content of one file's tables. `kind` is what the planner says the file lists."""
    for table in tables:
        _check_products(table)
        _head_by_title(table)
        is_output = titles.is_no_input(table.title) and not by_exact_name(table.title)
        table.content = "unused" if is_output else by_columns(table)
    lists = [table for table in tables if table.content in SITE_LISTS]
    if kind and not lists:
        lists = [t for t in tables if t.content in ("volumes", "details", "unused")] or tables
    is_workbook = not tables[0].separator
    chosen = [table for table in lists if table.content == kind] or lists
    chosen = _chosen_sheets(tables, lists, kind, choices) if is_workbook else chosen
    for table in tables:
        if any(table is other for other in chosen):
            if kind or table.content not in SITE_LISTS:
                table.content, table.kind_is_given = kind or "sites", bool(kind)
        elif kind or table.content in SITE_LISTS:
            table.content = "unused"
        if (given := table.given_content) in LANE_FIGURES:
            table.content, table.figure = "lanes", given
        elif given in CONTENTS:
            table.content, table.kind_is_given = given, given in KINDS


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
        return _one_of(lists)
    if whole := [table for table in lists if by_exact_name(table.title) == "sites"]:
        lists = whole + [table for table in lists if by_exact_name(table.title) in KINDS]
    rivals: dict[str, list[Table]] = {}
    for table in lists:
        rivals.setdefault(_likely_kind(table), []).append(table)
    return [table for alike in rivals.values() for table in _one_of(alike)]


def _one_of(alike: list[Table]) -> list[Table]:
    """Of several sheets of one kind of site, those that the planner has not ruled out."""
    if chosen := [table for table in alike if table.given_content in SITE_LISTS]:
        return chosen
    if len(alike := [table for table in alike if not table.given_content]) < 2:
        return alike
    for table in alike:
        table.content = "unused"
    raise _which_sheet("say which sheet to read; there are sites in", alike)


def _likely_kind(table: Table) -> str:
    if table.content != "sites" or has_volumes(table):
        return table.content
    return "costs" if has_costs(table) else "positions"


def _which_sheet(cause: str, tables: list[Table]) -> InputError:
    names = listing([table.title for table in tables])
    return InputError([Question(f"{cause} {names}", field="sheet", flags="--sheet NAME")])


def _check_products(table: Table) -> None:
    """Refuse too many products before any slower look at the columns. One may be the total."""
    if len(table.headers) > limits.PRODUCTS.most:
        count = sum(not _VOLUME.isdisjoint(words(header[:200])) for header in table.headers)
        limits.PRODUCTS.check(count if count > limits.PRODUCTS.most + 1 else 0)


def _head_by_title(table: Table) -> None:
    """On a sheet called Fixed cost, the one column of numbers is that, whatever heads it."""
    role = headers.role_named(table.title, "products")
    of_products = role == "repair_hours" and not by_exact_name(table.title)
    if not (of_products or headers.names_figure(table.title)):
        return
    stand_up(table)
    if len(filled := [p for p, cells in enumerate(table.columns[:50]) if any(cells)]) != 2:
        return
    side, place = filled
    header = table.headers[place]
    said = measure(header)
    is_vague = len(name := "".join(said.core)) < 3 or name in ("cost", "amount", *vocabulary.VALUE)
    if is_vague and table.holds(place, written):
        unit = headers.parse(header).unit or header * (not said.core)
        table.headers[place] = f"{table.title} ({unit})" if unit else table.title
        if of_products or len(table.headers[side]) < 2 or not headers.is_known(table.headers[side]):
            table.headers[side] = "product" if of_products else "id"
        table.header_line = table.header_line or table.lines[0]


def roles_named(table: Table, content: str) -> set[str]:
    return {found[0] for header in table.headers if (found := headers.role_of(header, content))}


def has_volumes(table: Table) -> bool:
    counts = (vocabulary.VOLUME, vocabulary.SHIPMENTS)
    return any(headers.product_of(h, said) is not None for h in table.headers for said in counts)


def has_costs(table: Table) -> bool:
    """Whether a column gives the sites' costs or capacities."""
    named = (headers.role_of(header, "sites") for header in table.headers[:_WIDEST_LIST])
    places = [p for p, found in enumerate(named) if found and units.covers_a_period(found[0])]
    return any(table.share(place, written) or not table.sample(place) for place in places)


def by_columns(table: Table) -> str:
    """The content that the table seems to have. The columns speak first, and the name second."""
    if len(table.headers) > _WIDEST_LIST and titles.speaks_of_lanes(table.title):
        return "lanes"
    named, exact = by_name(table.title), by_exact_name(table.title)
    is_of_events = not vocabulary.EVENTS.isdisjoint(words(table.title)) or _lists_tickets(table)
    if named in ("facility", "plant") and not exact and is_of_events:
        named = None  # Repair tickets are no repair sites.
    of_lanes, of_sites = roles_named(table, "lanes"), roles_named(table, "sites")
    # A map's export may have a source and a destination too, but a lane has no one position.
    has_latitude = any(key(header) in vocabulary.AXIS_WORDS["lat"] for header in table.headers)
    has_ends = {"from", "to"} <= of_lanes
    if not exact and not has_latitude and (has_ends or _pairs_kinds(table, of_lanes)):
        return "lanes"
    # In costs.csv, a position beside each cost makes a list of candidates.
    is_list = not has_ends and ((has_latitude and "lon" in of_sites) or {"x", "y"} <= of_sites)
    if exact == "lanes" and not (is_list or has_ends or titles.is_standard(table.title)):
        exact = exact if _pairs_kinds(table, of_lanes) or not has_costs(table) else None
        named = exact
    if exact in ("lanes", "settings", "products") and not is_list:
        return exact
    if is_placed(table) or exact in SITE_LISTS or {"id", "kind"} <= of_sites:
        return named if named in KINDS else "sites"
    return _without_positions(table, named)


def _without_positions(table: Table, named: str | None) -> str:
    """A name such as "Warehouse costs" is that of a table about the sites, not of their list."""
    said = {*words(table.title)}
    is_about = any(map(headers.names_figure, said)) or titles.speaks_of_lanes(table.title)
    of_kind = named if named in KINDS and not is_about else None
    if has_volumes(table) or _lists_tickets(table):
        return of_kind or ("details" if named == "facility" else "volumes")
    if {"product", "repair_hours"} <= roles_named(table, "products"):
        return "products"
    first = table.columns[table.first_filled] if table.columns else ()
    if sum(headers.setting_named(cell) is not None for cell in first[:100]) > len(first) / 2:
        return "settings"
    if has_costs(table):
        return of_kind or "details"
    if titles.speaks_of_lanes(table.title):
        return "lanes"
    if not said.isdisjoint(vocabulary.VOLUME):
        return "volumes"
    return named or "unused"


def _pairs_kinds(table: Table, of_lanes: set[str]) -> bool:
    """Whether it has headers such as Store and Depot, a figure, and a row for each pair."""
    ends = ends_by_kind(table, range(min(len(table.headers), 50)))
    if not ends or of_lanes.isdisjoint(LANE_FIGURES) or _lists_tickets(table):
        return False
    return not has_volumes(table) or table.distinct(ends[:1]) < len(table) == table.distinct(ends)


def ends_by_kind(table: Table, places: range | list[int]) -> list[int]:
    """The two columns whose headers name two kinds of site, in the order that a return travels."""
    ends: dict[int, int] = {}
    for place in places:
        header = table.headers[place]
        role = (headers.role_of(header, "sites") or ("id",))[0]
        if len(kinds := titles.kinds_named(header)) == 1 and role in ("id", "name"):
            ends.setdefault(KINDS.index(kinds[0]), place)
    return [ends[step] for step in sorted(ends)] if len(ends) == 2 else []


def _lists_tickets(table: Table) -> bool:
    keys = {headers.parse(header).key for header in table.headers[:200]}
    return not keys.isdisjoint(vocabulary.LOG_ROLES["ticket"])


def is_placed(table: Table) -> bool:
    named = roles_named(table, "sites")
    if {"lat", "lon"} <= named or {"x", "y"} <= named:
        return True
    if table.header_line is None and len(degree_columns(table)) == 2:
        return True
    return any(any(map(looks_like_position, column[:3])) for column in table.columns[:500])
