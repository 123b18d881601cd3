"""The columns that hold a site's address, in a list that lacks some or all of its coordinates."""

import re
from collections.abc import Callable, Iterable
from typing import get_args

from rlnet.files.reading.choices import Choices
from rlnet.files.reading.roles.contents import SITE_LISTS, roles_named
from rlnet.files.reading.tables.table import Table
from rlnet.files.reading.values import address_words, key
from rlnet.files.reading.values.numbers import is_missing, looks_numeric
from rlnet.network.columns import LOCATED
from rlnet.places import gazetteer
from rlnet.places.addresses import Address
from rlnet.places.countries import are_places
from rlnet.places.matching import Method

FIELDS = tuple(address_words.FIELDS)
_ENOUGH = ("postcode", "town", "address")
"""A site can be placed by any one of these."""
_POSTCODE = re.compile(r"(?=.*\d)[\w〒'][\w .,‐−-]{1,18}")


def lacks_coordinates(table: Table) -> list[bool]:
    """For each row, whether its cells of coordinates are all empty."""
    given = [table.cells(r) for r in ("lat", "lon", "position", "x", "y") if table.has(r)]
    if not given:
        return [True] * len(table)
    missing = [set(filter(is_missing, {c for c in cells if len(c) < 9})) for cells in given]
    lacking = [
        [cell in empty for cell in cells] for cells, empty in zip(given, missing, strict=True)
    ]
    return list(map(all, zip(*lacking, strict=True)))


def find_address(table: Table, refused: set[str], fixed: set[int]) -> None:
    """Set `table.address`. A column that is the name or the id may be a part of the address too."""
    table.address = {role: place for place, role in table.roles.items() if role in FIELDS}
    if table.content not in SITE_LISTS:
        return
    _find_record(table)
    open_to_it = [
        place
        for place in range(min(len(table.headers), 500))
        if table.roles.get(place) in ("id", "name") or place not in {*fixed, *table.roles}
    ]
    found = by_header(table, open_to_it)
    maybe = [p for p in open_to_it if key(table.headers[p]) in address_words.MAYBE_ADDRESS]
    if not (found or maybe or table.address) or not any(lacks_coordinates(table)):
        return
    found = {field: place for field, place in found.items() if field not in refused} | table.address
    is_open = found.keys().isdisjoint(_ENOUGH) and "address" not in refused
    if is_open and maybe and holds_places(table, maybe[0]):
        found["address"] = maybe[0]
    if found.keys().isdisjoint(_ENOUGH):
        table.address = {}
        return
    table.address = found
    table.roles = {place: field for field, place in found.items()} | table.roles


def _find_record(table: Table) -> None:
    """The columns in which rlnet wrote how it placed each site."""
    if all(name in table.headers for name in LOCATED):
        places = [table.headers.index(name) for name in LOCATED]
        if set(table.columns[places[0]]) <= set(get_args(Method)):
            table.roles = dict(zip(places, LOCATED, strict=True)) | table.roles


def holds_places(table: Table, place: int) -> bool:
    cells = table.sample(place)
    return table.holds(place, _is_text) and are_places([Address(cell) for cell in cells])


def by_header(table: Table, places: Iterable[int]) -> dict[str, int]:
    """The surest column whose cells bear its header out takes each field."""
    claims = []
    for place in places:
        if key(table.headers[place]) in address_words.MAYBE_POSTCODE:
            is_code = table.share(place, re.compile(r"\d{4,6}").fullmatch) == 1
            claims += [(1_000, place, "maybe postcode")] * is_code
        elif found := address_words.field_of(table.headers[place]):
            field, rank = found
            if field == "country" and not table.holds(place, gazetteer.country_named):
                # In German, Land is also a state.
                field = "state" if key(table.headers[place]) == "land" else field
            if table.holds(place, _FITS[field]) and (field != "country" or rank < 20):
                claims.append((rank, place, field))
    taken: dict[str, int] = {}
    for _, place, field in sorted(claims):
        taken.setdefault(field, place)
    # CAP is Italy's postcode, but only beside a town is it no capacity.
    if (place := taken.pop("maybe postcode", -1)) >= 0 and "town" in taken:
        taken.setdefault("postcode", place)
    return taken


def _is_text(cell: str) -> bool:
    return any(map(str.isalpha, cell)) and not looks_numeric(cell)


_FITS: dict[str, Callable[[str], object]] = {
    "postcode": _POSTCODE.fullmatch,
    **dict.fromkeys(("town", "address"), lambda cell: any(map(str.isalpha, cell))),
    **dict.fromkeys(("state", "country"), _is_text),
}


def find_lists(tables: list[Table], choices: Choices) -> None:
    """A table with addresses, and volumes or costs, lists sites unless another list has them."""
    lists = [table for table in tables if table.content in SITE_LISTS]
    if choices.sheet is not None or any(table.kind_is_given for table in lists):
        return
    for table in tables:
        if table.content not in ("volumes", "details") or table.given_content:
            continue
        if not roles_named(table, "sites").isdisjoint({"lat", "x"}):
            continue
        parts = by_header(table, range(min(len(table.headers), 500)))
        if not parts.keys().isdisjoint(_ENOUGH) and not any(_is_about(table, t) for t in lists):
            table.content = "sites"


def _is_about(table: Table, sites: Table) -> bool:
    """Whether one of its first columns holds mostly what a column of the list does."""
    listed = [set(cells) for cells in sites.columns[:50]]
    named = [p for p in range(len(table.headers))[:3] if p == 0 or table.holds(p, _is_text)]
    spare = [p for p in named if p == 0 or not address_words.field_of(table.headers[p])]
    return any(table.holds(place, cells.__contains__) for place in spare for cells in listed)
