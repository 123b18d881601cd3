"""The role of each column: as the planner says, and then as the table suggests."""

from collections.abc import Sequence

from rlnet.errors import Fault
from rlnet.files.reading.choices import Choices
from rlnet.files.reading.findings import Findings
from rlnet.files.reading.roles import address_roles, site_roles
from rlnet.files.reading.roles.contents import SITE_LISTS, ends_by_kind
from rlnet.files.reading.roles.facility_roles import CANDIDATES_ONLY
from rlnet.files.reading.roles.log_roles import STAMPS
from rlnet.files.reading.tables.table import Table
from rlnet.files.reading.values import headers, key, vocabulary
from rlnet.network.columns import (
    FACILITY_COLUMNS,
    GLOBE,
    LANE_FIGURES,
    LOCATED,
    PLANE,
    RETURNS_PREFIX,
)
from rlnet.phrases import listing, suggest

_OF_CANDIDATES = tuple(role for role in CANDIDATES_ONLY if role not in FACILITY_COLUMNS)
SITE_FIELDS = (
    *("id", "name", "kind", *GLOBE, *PLANE, "position", "returns", "product"),
    *(*FACILITY_COLUMNS, "current_facility", *address_roles.FIELDS, *LOCATED),
    *(*_OF_CANDIDATES, "period_returns", *STAMPS),
)
FIELDS = {
    **dict.fromkeys(SITE_LISTS, SITE_FIELDS),
    "volumes": ("id", "name", "product", "returns", "period_returns", *STAMPS),
    "details": (
        *("id", "name", *GLOBE, *PLANE, "position", *FACILITY_COLUMNS, *_OF_CANDIDATES),
        *("year", "scenario"),
    ),
    "products": ("product", "repair_hours"),
    "lanes": ("from", "to", "cost", "hours", "distance", "allowed"),
}
"""The roles that each content has, beside `returns_<product>` wherever there is `returns`."""


def takes(content: str, role: str) -> bool:
    of_product = role.startswith(RETURNS_PREFIX) and role != RETURNS_PREFIX
    return ("returns" if of_product else role) in FIELDS.get(content, ())


def assign(table: Table, products: Sequence[str] = ()) -> None:
    given, refused = _given(table, table.context.choices)
    table.roles = {place: role for place, role in given.items() if takes(table.content, role)}
    if table.has_returns:
        refused.add("returns")
    site_roles.complete(table, products, refused, set(given))
    address_roles.find_address(table, refused, set(given))
    table.roles = {p: role for p, role in table.roles.items() if takes(table.content, role)}
    if table.content == "lanes":
        _ends_by_kind(table)
    taken = [role for role in table.roles.values() if role != "period_returns"]
    for role in sorted({role for role in taken if taken.count(role) > 1}):
        table.findings.faults.append(table.fault(f"only one column can be {role}", role))


def _ends_by_kind(table: Table) -> None:
    """Headers such as Depot and Store say which end is which, where shared ids cannot."""
    given = [place for place, role in table.roles.items() if role in ("from", "to")]
    free = [place for place in range(min(len(table.headers), 50)) if place not in table.roles]
    has_figure = any(map(table.has, [*LANE_FIGURES, "allowed"]))  # A matrix may name DC 1 on top.
    if (
        has_figure
        and (ends := ends_by_kind(table, given or free))
        and table.place("from") != ends[0]
    ):
        table.roles |= dict(zip(ends, ("from", "to"), strict=True))
        table.note(f"read each lane as from {table.label(ends[0])} to {table.label(ends[1])}")


def note_roles(table: Table) -> None:
    """Say which role each header was given, where that is not plain."""
    given, _ = _given(table, table.context.choices)
    said = [
        f"{table.label(place)} as {role}"
        for place, role in sorted(table.roles.items())
        if place not in given and role != "period_returns"
        if headers.parse(table.headers[place]).key
        not in (key(role), *vocabulary.AXIS_WORDS.get(role, ()))
    ]
    if said:
        table.note(f"read {listing(said, most=20)}")


def _given(table: Table, choices: Choices) -> tuple[dict[int, str], set[str]]:
    """The roles that the planner has given, and those that no column is to have."""
    given, refused = {}, set()
    for target, column in choices.columns.items():
        if role := _role_in(table, target):
            if column in (None, ""):
                refused.add(role)
            elif (place := _place(table, column)) is not None:
                given[place] = role
    on_screen = choices.roles.get(table.name, {})
    return given | {p: role for p, role in on_screen.items() if p < len(table.headers)}, refused


def _role_in(table: Table, target: str) -> str | None:
    """The target facility.id is the id of the list of facilities only."""
    scope, _, role = target.partition(".")
    if scope in FIELDS and role:
        return role if scope == table.content and takes(scope, role) else None
    return target if takes(table.content, target) else None


def _place(table: Table, column: str | int | None) -> int | None:
    name = str(column)
    if isinstance(column, str):
        for spell in (str, key):
            found = [n for n, header in enumerate(table.headers) if spell(header) == spell(name)]
            if found and spell(name):
                return found[0]
    return int(name) - 1 if name.isdecimal() and 0 < int(name[:9]) <= len(table.headers) else None


def check_choices(tables: list[Table], choices: Choices, findings: Findings) -> None:
    """A choice of column that fits no table must not pass unnoticed."""
    for target, column in choices.columns.items():
        fitting = [table for table in tables if _role_in(table, target)]
        if not fitting:
            fields = listing([*SITE_FIELDS, "returns_<product>"], most=60)
            cause = f"{target} is not a field of these tables; sites have {fields}"
            findings.faults.append(Fault(cause, field="columns"))
        elif column not in (None, "") and all(_place(t, column) is None for t in fitting):
            names = [header for table in fitting for header in table.headers if header]
            hint = suggest(str(column), names) or f"; there are {listing(names, most=20)}"
            cause = f"there is no column {column!r} for {target}{hint if names else ''}"
            findings.faults.append(Fault(cause, fitting[0].name, field="columns"))


def require(table: Table, *roles: str) -> bool:
    missing = [role for role in roles if not table.has(role)]
    spare = [table.label(p) for p in range(len(table.headers)) if p not in table.roles]
    for role in missing:
        hint = suggest(role, spare[:200], "is it")
        table.findings.faults.append(table.fault(f"the column {role} is missing{hint}", role))
    return not missing
