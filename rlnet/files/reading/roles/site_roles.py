"""The role of each column in a list of sites: by its header, and failing that by its cells."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from rlnet.files.reading.roles import facility_roles
from rlnet.files.reading.roles.angles import degree_columns, join_split_angles, may_be_a_position
from rlnet.files.reading.roles.kinds import tells_kinds
from rlnet.files.reading.roles.log_roles import CODE, find_repeats
from rlnet.files.reading.roles.volume_roles import volume_roles
from rlnet.files.reading.tables.table import Table
from rlnet.files.reading.values import coordinates, headers, vocabulary, words
from rlnet.files.reading.values.numbers import is_missing, looks_numeric
from rlnet.files.reading.values.statuses import kind_of
from rlnet.network.columns import GLOBE, PLANE


def complete(table: Table, products: Sequence[str], refused: set[str], fixed: set[int]) -> None:
    """Give roles to the columns that have none. `refused` roles and `fixed` columns stay out."""
    free = [place for place in range(len(table.headers)) if place not in fixed]
    guesses = _Guesses(table, free, refused)
    if table.content in ("products", "lanes"):
        guesses.by_header(table.content)
        return
    if table.content in ("volumes", "plant") and not table.context.choices.candidates:
        refused |= set(facility_roles.CANDIDATES_ONLY)
    guesses.take(facility_roles.rule_roles(table, guesses.free))
    guesses.take(facility_roles.cost_of_a_return(table, guesses.free))
    guesses.by_header("sites")
    guesses.take(facility_roles.further_roles(table, guesses.free))
    if table.has("rent_per_area") and not table.has("area"):
        del table.roles[table.place_of("rent_per_area")]
    if table.content != "volumes":
        guesses.position()
    if table.content not in ("volumes", "details"):
        guesses.kind()
    find_repeats(table, guesses.free, refused, fixed)
    guesses.volumes(products)
    guesses.identity()


class _Guesses:
    def __init__(self, table: Table, free: list[int], refused: set[str]) -> None:
        self.table, self._free, self.refused = table, free, refused

    @property
    def free(self) -> list[int]:
        return [place for place in self._free if place not in self.table.roles]

    def wants(self, role: str) -> bool:
        return role not in self.refused and not self.table.has(role)

    def give(self, role: str, places: Iterable[int]) -> None:
        """Give the role to the first of the places, if it is still wanted."""
        if self.wants(role) and (place := next(iter(places), None)) is not None:
            self.table.roles[place] = role

    def take(self, offers: Iterable[tuple[str, int]]) -> None:
        for role, place in offers:
            self.give(role, [place] * (place not in self.table.roles))

    def named(self, names: Sequence[str]) -> Iterator[int]:
        keys = {place: headers.parse(self.table.headers[place]).key for place in self.free}
        found = [place for place, name in keys.items() if name in names]
        return iter(sorted(found, key=lambda place: names.index(keys[place])))

    def by_header(self, content: str) -> None:
        """The surest filled column takes a role. Equally sure ones that differ are a question."""
        table = self.table
        claims: dict[str, list[tuple[bool, int, int]]] = {}
        for place in self.free:
            if found := headers.role_of(table.headers[place], content):
                role, rank = found
                filled = table.share(place, bool) > 0
                is_borne_out = rank != headers.LOOSE or degree_columns(table, [place])
                if is_borne_out and facility_roles.bears_out(table, place, role):
                    claims.setdefault(role, []).append((not filled, rank, place))
        if table.has("position") or table.has("x", "y"):
            self.refused |= {"lat", "lon"}
        if table.has("position") or table.has("lat", "lon"):
            self.refused |= {"x", "y"}
        for role, rivals in claims.items():
            rivals.sort()
            tied = [place for *merit, place in rivals if tuple(merit) == rivals[0][:2]]
            if role != "name" and self.wants(role):
                table.ask_if_rivals(role, tied)
            self.give(role, tied)

    def position(self) -> None:
        table = self.table
        if table.has("lat", "lon", "x", "y"):
            self._one_of_two()
        join_split_angles(table)
        if table.has("position") or (table.has("lat", "lon") and any(table.cells("lat"))):
            return
        likely = list(self.named(vocabulary.POSITION))
        if not table.has("x", "y"):
            pairs = (p for p in self.free if may_be_a_position(table, p))
            places = chain(likely, pairs)
            self.give("position", (p for p in places if table.holds(p, coordinates.pair)))
        if table.has("position"):
            table.roles = {p: role for p, role in table.roles.items() if role not in GLOBE}
        if not (table.has("position") or table.has("x", "y")):
            if table.header_line is None:
                self._unnamed_degrees()
            elif not any(map(table.has, PLANE)):
                self._qualified_plane()

    def _qualified_plane(self) -> None:
        """Such as x_l93 and y_l93. An x at the end may only be what joining two tables left."""
        said = {words(self.table.headers[place]): place for place in self.free}
        pairs = [
            (place, said[twin])
            for name, place in said.items()
            if name[:1] == ("x",) and (twin := ("y", *name[1:])) in said
            if self.table.holds(place, looks_numeric)
        ]
        if len(pairs) == 1:
            for role, place in zip(PLANE, pairs[0], strict=True):
                self.give(role, [place])

    def _one_of_two(self) -> None:
        """Keep both only where no row has both: that is a mix, which the network refuses."""
        table = self.table
        globe, plane = ([not is_missing(c) for c in table.cells(role)] for role in ("lat", "x"))
        if any(globe) and any(plane):
            if not any(map(all, zip(globe, plane, strict=True))):
                return
            table.note("used latitude and longitude, and not the x and y that it has as well")
        spare = ("x", "y") if any(globe) else ("lat", "lon")
        table.roles = {place: role for place, role in table.roles.items() if role not in spare}
        self.refused |= set(spare)

    def _unnamed_degrees(self) -> None:
        table, found = self.table, degree_columns(self.table, self.free)
        if table.has("lat") or table.has("lon"):
            self.give("lat" if table.has("lon") else "lon", found if len(found) == 1 else [])
            return
        if len(found) > 2:  # A price or a rating has fewer decimals than a position.
            found = [place for place in found if table.holds(place, _FINE.search)]
        if len(found) != 2:
            return
        lons = [place for place in found if any(map(_is_longitude, table.columns[place]))]
        if len(lons) == 1:
            self.give("lon", lons)
            self.give("lat", set(found) - set(lons))
            table.note(f"{table.label(lons[0])} is the longitude: it passes 90, or has E or W")
        else:
            first, second = (place + 1 for place in found)
            table.ask(
                f"say which of columns {first} and {second} is the latitude, or which is x",
                f"--column lat={first} --column lon={second}, or the other way round",
            )

    def kind(self) -> None:
        table = self.table
        if table.kind_is_given:
            return
        places = list(self.named(vocabulary.MAYBE_KIND)) if table.header_line else self.free
        self.give("kind", (place for place in places if tells_kinds(table, place)))
        for place in places if table.header_line and self.wants("kind") else ():
            if len({kind_of(cell) for cell in table.sample(place)} - {None}) > 1:
                table.warn(
                    f"{table.label(place)} seems to mix kinds of site, but is not used: "
                    "every row is read as one kind"
                )

    def volumes(self, products: Sequence[str]) -> None:
        table = self.table
        without_stores = table.content in ("facility", "plant", "details") and not table.has("kind")
        if "returns" not in self.refused and not without_stores:
            table.roles |= volume_roles(table, self.free, products)

    def identity(self) -> None:
        table = self.table
        if table.header_line is None:
            texts = [p for p in self.free if table.share(p, looks_numeric) < 0.5]
            codes = [p for p in self.free[:1] if p == 0 and table.holds(p, CODE.fullmatch)]
            self.give("id", filter(self._identifies, codes))
            self.give("name", (p for p in texts if p in self.free and table.sample(p)))
            return
        places = list(self.named([*vocabulary.PLACE, *vocabulary.KIND_OF]))
        codes = [p for p in places if table.has("name") or table.holds(p, CODE.fullmatch)]
        other_ids = [p for p in self.free if "id" in words(table.headers[p])]
        if table.is_log or table.has("year") or table.has("scenario"):
            places, codes = [], []  # The site's own column has been found.
        first = [table.first_filled] * (table.first_filled in self.free and not table.has("name"))
        if table.content in ("volumes", "details"):
            self.give("id", chain(places, self.named(vocabulary.MAYBE_ID), first))
        if not table.has("id"):
            maybe = chain(codes, self.named(vocabulary.MAYBE_ID), other_ids)
            self.give("id", filter(self._identifies, maybe))
        named = (p for p in self.free if _names_a_site(table.headers[p]))
        names = chain(places, named, self.named(vocabulary.MAYBE_NAME))
        self.give("name", (p for p in names if p in self.free and table.sample(p)))
        if not (table.has("id") or table.has("name") or table.has_positions):
            # Lanes must then name the sites, and most likely do so as the first column does.
            self.give("id", (p for p in first if p in self.free and self._identifies(p)))

    def _identifies(self, place: int) -> bool:
        cells = self.table.columns[place]
        keys = set(zip(cells, self.table.cells("product"), strict=True))
        return len(keys) == len(cells) and all(cells)


_NAMING = re.compile(r"name$|^(nom(bre|e)?|nazwa|název)[ _]", re.IGNORECASE)
_FINE = re.compile(r"[.,]\d{3}")


def _names_a_site(header: str) -> bool:
    return bool(_NAMING.search(header)) and {*words(header)}.isdisjoint(vocabulary.NOT_A_NAME)


def _is_longitude(cell: str) -> bool:
    angle = coordinates.angle(cell)
    return angle is not None and (angle.axis == "lon" or abs(angle.degrees) > 90)
