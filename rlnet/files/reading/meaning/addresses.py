"""Positions for the rows that have an address and no coordinates."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from rlnet.errors import Fault
from rlnet.files.reading.findings import Findings, Question, quoted
from rlnet.files.reading.roles.address_roles import lacks_coordinates
from rlnet.files.reading.tables.table import Table
from rlnet.files.reading.values import coordinates
from rlnet.files.reading.values.numbers import is_missing
from rlnet.network.columns import GLOBE, LOCATED
from rlnet.phrases import counted, joined, listing
from rlnet.places import gazetteer, nearby, placing, wording
from rlnet.places.addresses import Address
from rlnet.places.matching import Placement, Spot

MOST_WARNINGS = 10
_PARTS = ("address", "postcode", "town", "state", "country")
"""The fields of a table, in the order of an `Address`."""
_NO_ADDRESS = Placement(None, doubt="no_address")


class Unsure(NamedTuple):
    """A site that is not placed, that is placed in doubt, or that the planner has placed."""

    file: str
    line: int
    site: str
    """Its id; or failing that its name, or its address."""
    address: Address
    placement: Placement

    @property
    def key(self) -> str:
        """What names it, and no site of another list, in `Choices.places`."""
        return f"{self.file}:{self.site}"

    @property
    def cause(self) -> str:
        said = wording.doubt(self.address, self.placement)
        return said if self.site == str(self.address) else f"{self.site}: {said}"


@dataclass
class Locator:
    """Places the rows of each list in turn, by the evidence of all the lists."""

    lists: Sequence[Table]
    country: str | None
    answers: Mapping[str, Any]
    """The planner's own place for a site: its coordinates, or a fuller address."""
    findings: Findings
    unsure: list[Unsure] = field(default_factory=list)
    _answered: dict[str, str] = field(default_factory=dict)
    """The list in which each answer was used."""
    _read: dict[str, dict[int, Address]] = field(default_factory=dict)

    def fill(self, table: Table, given: dict[str, np.ndarray], needed: bool) -> dict[str, Any]:
        """The given positions, with those from addresses. Unplaced rows are bad, if `needed`."""
        record = {name: np.array(table.cells(name), dtype=object) for name in LOCATED}
        if "x" in given or any(each.has("x", "y") and not each.has("lat") for each in self.lists):
            table.address = {}  # On a plane, an address has no place.
        if not table.address:
            return given | record if table.has(*LOCATED) else given
        addresses = self._read[table.name] = _addresses(table)
        ids = _ids(table)
        found = {
            row: self._answer(table, ids[row], address)
            or self._placed.placements.get(address, _NO_ADDRESS)
            for row, address in addresses.items()
        }
        columns = record | {axis: given.get(axis, np.full(len(table), np.nan)) for axis in GLOBE}
        if rows := [row for row, each in found.items() if each.spot]:
            lat, lon, labels = zip(*(found[row].spot or () for row in rows), strict=True)
            columns["lat"][rows], columns["lon"][rows] = lat, lon
            columns["located_at"][rows] = labels
            columns["located_by"][rows] = [found[row].method for row in rows]
        # A site with several rows need have its position on only one of them.
        placed = {ids[row] for row in np.flatnonzero(np.isfinite(columns["lat"])).tolist()} - {""}
        unsure = [
            Unsure(table.name, table.lines[row], ids[row] or str(addresses[row]), addresses[row], p)
            for row, p in found.items()
            if p.doubt or p.method in ("largest town", "planner")
            if p is not _NO_ADDRESS or (ids[row] and ids[row] not in placed)
        ]
        self._tell(table, [found[row] for row in rows], unsure, needed)
        return given | columns

    def check_answers(self) -> None:
        """An answer that fits no row must not pass unnoticed."""
        for site in self.answers.keys() - self._answered.keys():
            text = f"The place given for {site} is not used: no site of that id lacks coordinates."
            self.findings.warn("", text, "idle_answer", site=site)

    @cached_property
    def _placed(self) -> placing.Placed:
        lists = [self._read.get(t.name) or _addresses(t) for t in self.lists if t.address]
        wanted = [address for each in lists for address in each.values() if address.names_a_place]
        found = placing.place(wanted, self._country, lambda: _countries_around(self.lists))
        if len(found.countries) == 1:
            code = found.countries[0]
            text = f"Took addresses that name no country to be in {wording.country(code)}."
            self.findings.note("", text, "country", country=code)
        return found

    @cached_property
    def _country(self) -> str | None:
        code = gazetteer.country_named(self.country) if self.country else None
        if self.country and not code:
            cause = f"country must be a code such as US or DE, not {quoted(self.country)}"
            self.findings.faults.append(Fault(cause, field="country"))
        return code

    def _answer(self, table: Table, site: str, address: Address) -> Placement | None:
        if not self.answers:
            return None
        names = [name for each in (site, str(address)) for name in (f"{table.name}:{each}", each)]
        if (name := next((name for name in names if name in self.answers), None)) is None:
            return None
        if (other := self._answered.setdefault(name, table.name)) != table.name and name == site:
            cause = f"{site} is in {other} too; write {table.name}:{site} or {other}:{site}"
            self.findings.faults.append(Fault(cause, table.name, field="places"))
        answer = self.answers[name]
        home = self._placed.placements.get(address, _NO_ADDRESS).country or self._country
        spot = spot_from(answer, home)
        if spot is None:
            cause = (
                f"the place for {name} must be a latitude and longitude, or an address that fits "
                f"one place, not {quoted(str(answer))}"
            )
            if (fault := Fault(cause, field="places")) not in self.findings.faults:
                self.findings.faults.append(fault)
            return None
        return Placement(spot, "planner")

    def _tell(
        self, table: Table, placed: list[Placement], unsure: list[Unsure], needed: bool
    ) -> None:
        _note_methods(table, placed)
        # One question serves a list that lacks its country. A few such rows are only bad rows.
        if needed and 2 * sum(map(_names_no_country, unsure)) > len(table):
            table.findings.faults.append(self._which_country(table))
            return
        if needed:
            lost = (e for e in unsure if not e.placement.spot and e.address.names_a_place)
            table.findings.bad_rows += map(question, lost)
        once = list({each.site: each for each in reversed(unsure)}.values())[::-1]
        self.unsure += once
        _warn(table, [e for e in once if e.placement.doubt and (e.placement.spot or not needed)])
        if largest := [each for each in once if each.placement.method == "largest town"]:
            towns = listing({spot.label: 0 for e in largest if (spot := e.placement.spot)}, most=4)
            table.note(f"took by far the largest town of its name for {towns}", "largest_town")

    def _which_country(self, table: Table) -> Fault:
        codes = self._placed.countries
        fitting = joined([f"{wording.country(code)} ({code})" for code in codes[:8]])
        cause = f"say which country the addresses are in: they fit {fitting}"
        if not codes:
            cause = "no known postcode or town is in the addresses: add one, or lat and lon"
        flags = "--set country=CODE; if they are in several, add a column of countries"
        return Question(
            cause, table.name, field="country", flags=flags,
            code="which_country", data={"countries": codes},
        )  # fmt: skip


def _names_no_country(site: Unsure) -> bool:
    return site.placement.doubt == "country_unknown" and not site.address.country


def _ids(table: Table) -> Sequence[str]:
    """Names serve where they tell the rows apart. Otherwise a row goes by its address."""
    names = table.cells("name")
    is_own = table.place("name") not in table.address.values() and len(set(names)) == len(names)
    return names if is_own and not table.has("id") else table.cells("id")


def _addresses(table: Table) -> dict[int, Address]:
    """Of each row that lacks coordinates. Beside a town, the address column is only the street."""
    cells: list[Sequence[str]] = []
    for part in _PARTS:
        column = table.columns[table.address[part]] if part in table.address else [""] * len(table)
        # NA is Namibia, and Nan is a town.
        short = {cell for cell in set(column) if len(cell) < 9 and part != "country"}
        empty = {cell for cell in short if cell and is_missing(cell) and cell != "Nan"}
        cells.append(["" if cell in empty else cell for cell in column] if empty else column)
    rows = zip(lacks_coordinates(table), *cells, strict=True)
    return {
        row: Address("" if town else text, postcode, town, state, country)
        for row, (lacks, text, postcode, town, state, country) in enumerate(rows)
        if lacks
    }


def _countries_around(lists: Sequence[Table]) -> dict[str, float]:
    """Each country's share of the sites that have coordinates, by a sample of them."""
    pairs: list[coordinates.Pair | None] = []
    for table in lists:
        cells = zip(table.cells("lat"), table.cells("lon"), table.cells("position"), strict=True)
        written = [position or f"{lat}; {lon}" for lat, lon, position in cells if position or lat]
        pairs += map(coordinates.pair, written[:: len(written) // 200 + 1])
    spots = [spot for spot in map(_degrees, filter(None, pairs)) if spot]
    return nearby.country_shares(*np.array(spots).T) if spots else {}


def _degrees(pair: coordinates.Pair) -> tuple[float, float] | None:
    lat, lon = pair.first.degrees, pair.second.degrees
    if pair.lon_first or pair.first.axis == "lon":
        lat, lon = lon, lat
    return (lat, lon) if abs(lat) <= 90 and abs(lon) <= 180 else None


def spot_from(answer: Any, country: str | None) -> Spot | None:
    """From "39.8, -89.6", from (39.8, -89.6) with perhaps a label, or from "Springfield, IL"."""
    is_pair = isinstance(answer, tuple | list) and len(answer) in (2, 3)
    text = f"{answer[0]}; {answer[1]}" if is_pair else str(answer)
    if pair := coordinates.pair(text):
        label = str(answer[2]) if is_pair and len(answer) == 3 else ""
        return (degrees := _degrees(pair)) and Spot(*degrees, label)
    found = placing.place([Address(text)], country or None).placements[Address(text)]
    return found.spot if found.doubt in ("", "abroad") else None


def question(site: Unsure) -> Fault:
    choices, doubt = site.placement.choices, site.placement.doubt
    example = f"{choices[0].lat:g},{choices[0].lon:g}" if choices else "LAT,LON"
    flags = f'--place "{site.site}={example}"' + " for the first" * (len(choices) > 1)
    data = {"site": site.site, "doubt": doubt, "choices": [choice._asdict() for choice in choices]}
    cause = site.cause + wording.choices(site.placement)
    return Question(cause, site.file, site.line, "lat", flags=flags, code="unplaced", data=data)


def _note_methods(table: Table, placed: list[Placement]) -> None:
    counts = Counter(each.method.removeprefix("largest ") for each in placed)
    ways = {"postcode": "by postcode", "town": "by town", "planner": "as you said"}
    if parts := [f"{counted(counts[way], 'row')} {ways[way]}" for way in ways if counts[way]]:
        read = joined([table.label(place) for place in sorted(table.address.values())])
        table.note(f"placed {joined(parts)}, reading {read}", "placed", **counts)
    if zeros := sum(each.regained_zeros for each in placed):
        table.note(f"put the leading zeros back on {counted(zeros, 'postcode')}", "leading_zeros")


def _warn(table: Table, doubtful: list[Unsure]) -> None:
    for each in doubtful[:MOST_WARNINGS]:
        place = f"{table.name}, line {each.line}"
        table.findings.warn(place, each.cause, "doubtful_place", doubt=each.placement.doubt)
    if rest := doubtful[MOST_WARNINGS:]:
        lines = listing([each.line for each in rest])
        text = f"{counted(len(rest), 'more place')} in doubt, on line {lines}"
        table.warn(text, "doubtful_place")
