"""The towns and postcodes of the world, read one country at a time.

`gazetteer.zip` holds JSON. Lists of numbers are stored as steps from one to the next.

| Member | Holds |
| --- | --- |
| `countries` | Each country's name, and the digits of its postcodes |
| `names` | The country that each key means |
| `cells` | For each country, the cells of `globe` that hold a town |
| `fingerprints` | For each country, the `fingerprint` of its towns' keys |
| `XX/towns`, `XX/postcodes` | A list for each column |

`python -m scripts.build_gazetteer` writes it, and CREDIT.txt says whose data it is.
"""

import json
import zlib
from collections import defaultdict
from functools import cache, cached_property, lru_cache
from pathlib import Path
from typing import Any, NamedTuple
from zipfile import ZipFile

import numpy as np

from rlnet.places import postcodes
from rlnet.places.names import bare_key, key

FILE = Path(__file__).with_name("gazetteer.zip")
PER_DEGREE = 200
"""Positions are rounded to this part of a degree, so they are within 400 m."""


class Town(NamedTuple):
    lat: float
    lon: float
    name: str
    state: str
    """A key of its country's `states`."""
    population: int
    """To two digits. It is 0 for a village that only the postcodes name."""


class Postcode(NamedTuple):
    lat: float
    lon: float
    code: str
    state: str


class Country:
    """Each table is read when it is first needed."""

    def __init__(self, code: str) -> None:
        entry = countries()[code]
        self.code, self.name, self.digits = code, entry["name"], entry["digits"]
        self.form = None if self.digits is None else postcodes.form_of(code, self.digits)

    @cached_property
    def _towns(self) -> dict[str, Any]:
        return _member(f"{self.code}/towns")

    @cached_property
    def towns(self) -> list[Town]:
        table = self._towns
        lat, lon = (axis.tolist() for axis in _degrees(table))
        columns = (lat, lon, table["name"], table["state"], table["population"])
        return list(map(Town._make, zip(*columns, strict=True)))

    @cached_property
    def by_name(self) -> dict[str, list[Town]]:
        found = defaultdict(list)
        for town in self.towns:
            found[key(town.name)].append(town)
        return dict(found)

    @cached_property
    def by_other_name(self) -> dict[str, list[Town]]:
        found = defaultdict(list)
        for town, others in zip(self.towns, self._towns["others"], strict=True):
            for other in others.split():
                found[other].append(town)
        return dict(found)

    @cached_property
    def _postcodes(self) -> tuple[np.ndarray, ...]:
        """As arrays, since a list that names no country has those of many read."""
        table = _member(f"{self.code}/postcodes")
        if "number" in table:  # Each has a 1 before it, which keeps its leading zeros.
            marked = np.cumsum(table["number"]).astype("S")
        else:
            marked = np.array([f"1{code}".encode() for code in table["code"]])
        return marked, *_degrees(table), np.array(table["state"], dtype="S")

    def postcode_up_to(self, code: str) -> Postcode:
        """The postcode itself, or else the one before it in order, or else the first."""
        codes, lat, lon, states = self._postcodes
        row = max(int(codes.searchsorted(f"1{code}".encode()[: codes.itemsize], "right")) - 1, 0)
        found, state = codes.item(row)[1:].decode(), states.item(row).decode()
        return Postcode(lat.item(row), lon.item(row), found, state)

    def states_named(self, name: str) -> list[str]:
        """The states that a name or abbreviation may mean. A county means the state around it."""
        keys = self._towns["state_keys"]
        return keys.get(key(name)) or keys.get(bare_key(name), [])

    def state_name(self, state: str) -> str:
        return self._towns["states"].get(state, "")

    def label(self, town: Town) -> str:
        """As in "Portland, Maine"."""
        state = self.state_name(town.state)
        return f"{town.name}, {state}" if state and state != town.name else town.name


@lru_cache(maxsize=100)
def country(code: str) -> Country:
    return Country(code)


@cache
def countries() -> dict[str, dict[str, Any]]:
    return _member("countries")


def country_named(name: str) -> str | None:
    """The ISO code of a country, from its code or from its name in one of many languages."""
    return _names()["keys"].get(key(name))


def is_also_a_state(name: str) -> bool:
    """Whether a country's name or code is a state's too, like Georgia and CA."""
    return key(name) in _names()["states_too"]


@cache
def _names() -> dict[str, Any]:
    return _member("names")


@cache
def by_country(member: str) -> tuple[np.ndarray, np.ndarray]:
    """All the `cells` or `fingerprints` in order, and the country of each."""
    steps = _member(member)
    values = np.concatenate([np.cumsum(each, dtype=np.int64) for each in steps.values()])
    codes = np.repeat(list(steps), [len(each) for each in steps.values()])
    order = np.argsort(values, kind="stable")
    return values[order], codes[order]


def owners(fingerprint: int) -> list[str]:
    """The countries that may have a town whose key has this fingerprint."""
    known, codes = by_country("fingerprints")
    start, stop = np.searchsorted(known, [fingerprint, fingerprint + 1])
    return codes[start:stop].tolist()


def fingerprint(spelling: str) -> int:
    """A short hash of a key, by which likely countries are found without reading them all."""
    return zlib.crc32(spelling.encode(errors="replace")) % 2**20


def _member(name: str) -> Any:
    with ZipFile(FILE) as packed:
        return json.loads(packed.read(f"{name}.json"))


def _degrees(table: dict[str, Any]) -> list[np.ndarray]:
    return [np.cumsum(table[axis]) / PER_DEGREE for axis in ("lat", "lon")]
