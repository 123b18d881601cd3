"""Tables in which a site has many rows: one for each year, scenario, month or ticket."""

import re
from collections.abc import Callable

import numpy as np

from rlnet.files.reading.roles import address_roles
from rlnet.files.reading.roles.facility_roles import CAPACITIES, SITE_COSTS
from rlnet.files.reading.tables.table import Table
from rlnet.files.reading.values import dates, headers, key, numbers, vocabulary, words
from rlnet.network.columns import FACILITY_COLUMNS

STAMPS = ("ticket", "date", "year", "scenario")
"""The roles that tell one site's rows apart."""
NO_PART_OF_A_LOG = {*FACILITY_COLUMNS, *CAPACITIES, *SITE_COSTS}
_ROWS_ARE = {"sites": "A site of its own", "tickets": "A ticket, to add up"}
_ROWS_FOR_EACH = 1.25
"""A dated list with fewer rows for each site than this has a few duplicates, and is no log."""
_RANKS = {
    role: {name: rank for rank, name in enumerate(dict.fromkeys(names))}
    for role, names in vocabulary.LOG_ROLES.items()
}
CODE = re.compile(r"[\w#/-]*\d[\w/-]*")
"""A cell that looks like an id rather than a name: one word, with a digit."""


def find_repeats(table: Table, free: list[int], refused: set[str], fixed: set[int]) -> None:
    """Give the roles of `STAMPS` where sites do repeat, and say whether the rows add up."""
    if table.header_line is None or not len(table):
        return
    site = _site_column(table, free, fixed)
    stamps = {role: _stamp(table, role, free) for role in STAMPS if role not in refused}
    stamps |= {role: table.place(role) for role in STAMPS if table.has(role)}
    if (dated := stamps.get("date")) is not None and table.holds(dated, _is_year):
        stamps["year"], stamps["date"] = dated, None
    found = {role: place for role, place in stamps.items() if place is not None and place != site}
    if not found and site is None:
        return
    same = _same_site(table, site, with_position="ticket" not in found)
    apart = table.distinct(same) if same else len(table)
    varying = {
        role: place
        for role, place in found.items()
        if table.has(role) or (apart < len(table) and table.distinct([*same, place]) > apart)
    }
    table.is_log = _adds_up(table, found, varying, len(table) / apart)
    if table.is_log:
        varying = {role: p for role, p in found.items() if role != "scenario" or role in varying}
        table.roles = {p: role for p, role in table.roles.items() if role not in NO_PART_OF_A_LOG}
    else:
        varying = {role: place for role, place in varying.items() if role in ("year", "scenario")}
    if varying or table.is_log:
        _name_the_site(table, site, fixed)
        table.roles |= {place: role for role, place in varying.items()}
        refused |= {"id"}


def _adds_up(table: Table, found: dict[str, int], varying: dict[str, int], each: float) -> bool:
    """`each` is the mean number of rows that a site has."""
    if table.content in ("facility", "plant", "details"):
        return False
    has_volume = any(headers.product_of(header) is not None for header in table.headers[:500])
    has_costs = any(map(table.has, NO_PART_OF_A_LOG))
    by_ticket = "ticket" in varying or ({"ticket", "date"} <= found.keys() and not has_costs)
    by_date = "date" in varying and (each >= _ROWS_FOR_EACH or table.has("date"))
    by_title = each > 1 and not vocabulary.EVENTS.isdisjoint(words(table.title)) and not varying
    likely = by_ticket or ((by_date or by_title) and (has_volume or not has_costs))
    if not likely and (each == 1 or varying or table.has("kind") or has_costs):
        return False
    choose, default = table.context.decisions.choose, "tickets" if likely else "sites"
    return choose("rows_are", "Each row is", _ROWS_ARE, default) == "tickets"


def _same_site(table: Table, site: int | None, with_position: bool) -> list[int]:
    """The columns that are alike in rows of one site and product. A chain's shops share a name."""
    product = [place for place, role in table.roles.items() if role == "product"]
    if site is not None and (table.roles.get(site) == "id" or not with_position):
        return [site, *product]
    described = [p for p in describing(table) if table.roles[p] != "id"]
    described += address_roles.by_header(table, range(min(len(table.headers), 200))).values()
    return [*described, *product, *([] if site is None else [site])]


def describing(table: Table) -> list[int]:
    """The columns that say which site a row is about, or where it is."""
    others = {*STAMPS, *NO_PART_OF_A_LOG, "product", "period_returns", "current_facility"}
    return [p for p, r in table.roles.items() if r not in others and not r.startswith("returns")]


def _site_column(table: Table, free: list[int], fixed: set[int]) -> int | None:
    """A store before a customer, and both before the depot that did the repair."""
    named = {role: table.place(role) for role in ("id", "name")}
    if given := [place for place in named.values() if place in fixed]:
        return given[0]
    ranked = []
    for place in [*free, *(p for p in named.values() if p is not None)]:
        header = table.headers[place]
        role = headers.role_named(header, "sites")
        if (role in named or key(header) in vocabulary.SITE_WORDS) and table.sample(place):
            ranked.append((_rank(header, table.content), role != "id", place))
    for rank, _, place in sorted(ranked):
        if rank < _UNNAMED or table.distinct([place]) < len(table):  # A bare id may be a ticket's.
            return place
    return None


_UNNAMED = 4


def _rank(header: str, content: str) -> int:
    said = key(header)
    if any(said.startswith(word) for word in ("cust", "kunde", "client")):
        return 2
    if known := [w for w in (said, *words(header)) if w in vocabulary.SITE_WORDS]:
        kind = vocabulary.KIND_OF.get(known[0])
        return 0 if kind == content else {"collection": 0, None: 1}.get(kind, 3)
    return _UNNAMED if said in ("id", "name") else 1


def _name_the_site(table: Table, site: int | None, fixed: set[int]) -> None:
    """Take id and name from any column that changes from one of a site's rows to the next."""
    for place in [
        p for p, role in table.roles.items() if role in ("id", "name") and p not in fixed
    ]:
        if site is None or table.distinct([site, place]) > 1.2 * table.distinct([site]):
            del table.roles[place]
    if site is not None and site not in table.roles:
        coded = table.holds(site, CODE.fullmatch) or table.content in ("volumes", "details")
        open_roles = [r for r in (["id", "name"] if coded else ["name", "id"]) if not table.has(r)]
        table.roles |= dict(zip([site], open_roles, strict=False))


def _stamp(table: Table, role: str, free: list[int]) -> int | None:
    known, ranks = _RANKS[role], {}
    for place in free:
        header = table.headers[place]
        rank = known.get(headers.parse(header).key, known.get(key(header)))
        if role == "date" and (rank is not None or not vocabulary.DATE.isdisjoint(words(header))):
            is_of_return = not {*words(header)}.isdisjoint(vocabulary.RETURNS)
            ranks[place] = -1 if is_of_return else len(known) if rank is None else rank
        elif rank is not None:
            ranks[place] = rank
    fitting = (p for p in sorted(ranks, key=ranks.__getitem__) if _FITS[role](table, p))
    return next(fitting, None)


def _is_year(cell: str) -> bool:
    return dates.span_of(cell.removesuffix(".0")) == "year"


def _holds_dates(table: Table, place: int) -> bool:
    if dates.span_of_header(table.headers[place]) and table.holds(place, str.isdigit):
        return True
    return table.holds(place, lambda cell: dates.span_of(cell) or dates.is_day(cell))


def _holds_tickets(table: Table, place: int) -> bool:
    """Numbers under "Return no" rise or are long, as those under "No. of returns" do not."""
    first, said = table.columns[place][:200], words(table.headers[place])
    if (figures := numbers.plain_numbers(first)) is None:
        return not table.holds(place, numbers.looks_numeric)
    is_long = figures.min() >= 1000 and len(set(map(len, first))) <= 2
    rises = (np.diff(figures) >= 0).all() and len(set(first)) > len(first) / 5
    is_count = "of" in said or headers.product_of(" ".join(said[1:])) == ""
    return bool(is_long or rises) and not is_count


_FITS: dict[str, Callable[[Table, int], bool]] = {
    "ticket": _holds_tickets,
    "date": _holds_dates,
    "year": lambda table, place: table.holds(place, _is_year),
    "scenario": lambda table, place: bool(table.sample(place)),
}
