"""The columns of a list of candidates that a header alone does not settle: rules, sizes, costs."""

import re
from collections.abc import Iterator
from statistics import median

from rlnet.files.reading.tables.table import Table
from rlnet.files.reading.values import headers, key, numbers, statuses, vocabulary, words
from rlnet.files.reading.values.measures import Measure, measure
from rlnet.network.columns import UNIT_COLUMNS

_MOST_SEARCHED = 300
CAPACITIES = ("capacity", "capacity_hours", "unit_capacity_returns", "unit_capacity_hours")
SITE_COSTS = ("fixed_cost", "rent", "rent_per_area", "opening_cost")
RULE_ROLES = ("status", "must_open", "existing", "excluded", "available")
CANDIDATES_ONLY = (*CAPACITIES, "rent", "rent_per_area", "area", *RULE_ROLES)
"""Stores and plants have these too, and there they mean nothing to a plan."""


def rule_roles(table: Table, free: list[int]) -> Iterator[tuple[str, int]]:
    """A column of statuses, or of yes and no under a header such as "Must open"."""
    for place in free[:_MOST_SEARCHED]:
        name = re.sub("^(is|ist)(?=.{5})", "", headers.parse(table.headers[place]).key)
        said = vocabulary.STATUSES.get(name)
        if said and (said != "available" or name in vocabulary.SWITCHES):
            if table.share(place, lambda cell: statuses.is_marked(cell) is not None) >= 0.9:
                yield said, place
        elif _holds_statuses(table, place, name):
            yield "status", place


def _holds_statuses(table: Table, place: int, name: str) -> bool:
    if name in vocabulary.STATUS:
        return table.holds(place, statuses.status_of)
    may = name in vocabulary.MAYBE_KIND or statuses.status_of(table.headers[place])
    return bool(may) and _only_statuses(table, place)


def _only_statuses(table: Table, place: int) -> bool:
    """As in a column Type that says Existing or Candidate."""
    said = {vocabulary.STATUSES.get(key(cell[:50])) for cell in table.sample(place)}
    return None not in said and bool(said - {"available"})


def bears_out(table: Table, place: int, role: str) -> bool:
    """Whether the cells suit the header's role: Lease may be a date, and CAP a postcode."""
    if role not in CANDIDATES_ONLY or table.headers[place] == role:
        return True
    if table.headers[place] == "CAP" and table.holds(place, re.compile(r"\d{5}").fullmatch):
        return False
    return table.share(place, lambda cell: numbers.written(cell) or is_unlimited(cell)) >= 0.5


def is_unlimited(cell: str) -> bool:
    return cell == "∞" or key(cell[:30]) in vocabulary.UNLIMITED


def further_roles(table: Table, free: list[int]) -> Iterator[tuple[str, int]]:
    """The roles that depend on which other columns there are."""
    said = {
        p: measure(table.headers[p])
        for p in free[:_MOST_SEARCHED]
        if table.holds(p, numbers.written)
    }
    for place, own in said.items():
        if not any(map(table.has, CAPACITIES)):
            if own.bulk and headers.names_capacity(table.headers[place]):
                yield "capacity", place
            elif own.hours == 1 and own.core and {*own.core} <= vocabulary.WORK:
                yield "capacity_hours", place
            elif table.content == "facility" and _is_most_volume(own, table):
                yield "capacity", place
        is_area = own.bulk in ("sqm", "sqft") or not {*own.core}.isdisjoint(vocabulary.AREA)
        if table.has("rent_per_area") and is_area and not (own.per or own.currency):
            yield "area", place
    for place in said if any(map(table.has, CAPACITIES)) else ():
        is_count = key(table.headers[place]) in vocabulary.UNIT_COUNT
        if is_count and not any(map(table.has, UNIT_COLUMNS)) and _usual(table, place) <= 100:
            yield "max_units", place


def _is_most_volume(said: Measure, table: Table) -> bool:
    """As in "Maximum volume". Beside a weight, that is one of cubic metres."""
    named = {word for header in table.headers[:_MOST_SEARCHED] for word in words(header)}
    first, *rest = said.core or ("",)
    is_volume = len(rest) == 1 and rest[0] in vocabulary.VOLUME + vocabulary.SHIPMENTS
    return first.startswith("max") and is_volume and named.isdisjoint(vocabulary.WEIGHT)


def cost_of_a_return(table: Table, free: list[int]) -> Iterator[tuple[str, int]]:
    """A "Unit cost" of 2.50 beside a rent or a capacity in thousands is no unit of capacity's."""
    named = {p: found[0] for p in free if (found := headers.role_of(table.headers[p], "sites"))}
    each = [p for p, role in named.items() if role == "fixed_cost" and _is_for_each(table, p)]
    weights = dict.fromkeys(SITE_COSTS, 1) | {"capacity": 10}
    others = [weights.get(r, 0) * _usual(table, p) for p, r in named.items() if p not in each]
    for place in each:
        if 100 * _usual(table, place) < max(others, default=0):
            yield "handling_cost", place


def _is_for_each(table: Table, place: int) -> bool:
    header = table.headers[place]
    return measure(header).per == "unit" or any(w.startswith("unit") for w in words(header))


def _usual(table: Table, place: int) -> float:
    """A column's median. It is rough, since the decimal mark is not yet decided."""
    found = filter(None, map(numbers.written, table.sample(place)))
    sizes = [number.with_point or number.with_comma or 0 for number in found]
    return median(sizes or [0]) * (measure(table.headers[place]).scale or 1)
