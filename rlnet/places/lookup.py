"""Finding one postcode, or the towns of one name, in a country."""

import difflib
import math
from collections.abc import Sequence

from rlnet.places import postcodes
from rlnet.places.gazetteer import Country, Postcode, Town
from rlnet.places.globe import km_between
from rlnet.places.names import bare_key, key

VILLAGE = 300
"""The people that a village is taken to have."""
_ONE_PLACE_KM = 8
_LEADING_ZEROS = 2


def postcode_of(written: str, country: Country) -> str:
    """The known part of a postcode, with its lost zeros. Empty if it has not the country's form."""
    if country.form is None:
        return ""
    if written.isascii() and written.isdecimal() and len(written) == country.digits:
        return written
    text = postcodes.trimmed(written)
    zeros = range(_LEADING_ZEROS + 1 if text.isdecimal() and len(text) > 2 else 1)
    codes = (postcodes.known_part("0" * count + text, country.form) for count in zeros)
    return next(filter(None, codes), "")


def find_postcode(code: str, country: Country) -> Postcode | None:
    """The postcode, or the area that it is in where the gazetteer knows no more."""
    if not code or country.form is None:
        return None
    before = country.postcode_up_to(code)
    shared = 1 if before.code.endswith("00000") else 2  # A great city has a wider range.
    in_range = country.form.in_ranges and code[:shared] <= before.code < code
    if before.code == code or in_range:
        return before
    # SW1A is in SW1, and 1000-999 in 1000.
    for area in (code[:-1] if code[-1].isalpha() else "", code[:4] if len(code) > 4 else ""):
        if area and postcodes.known_part(area, country.form):
            found = country.postcode_up_to(area)
            return found if found.code == area else None
    return None


def towns_named(name: str, country: Country, states: Sequence[str] = ()) -> dict[Town, float]:
    """The towns of this name in any of the states, each with its weight, the heaviest first."""
    own, other = _namesakes(key(name), country)
    if not (own or other):
        own, other = _namesakes(bare_key(name), country)
    if states:
        own, other = ([t for t in each if t.state in states] for each in (own, other))
    weights = {town: size(town) * _other_weight(name, town, own) for town in other}
    weights |= {town: size(town) for town in own}
    if len(weights) < 2:
        return weights
    kept: dict[Town, float] = {}
    for town in sorted(weights, key=weights.__getitem__, reverse=True):
        if not kept or km_between(town[:2], next(iter(kept))[:2]) > _ONE_PLACE_KM:
            kept[town] = weights[town]
    return kept


def _other_weight(name: str, town: Town, owners: Sequence[Town]) -> float:
    """A town's other name counts for less than another's own, and least if it may be an old one."""
    if not owners:
        return 1
    is_short_form = key(name) in key(town.name)
    return 0.1 if is_short_form or not any(owner.population for owner in owners) else 0.01


def is_beside(postcode: Postcode, name: str, country: Country) -> bool:
    """A quick test that most addresses pass: a town of this very name agrees with the postcode."""
    towns = country.by_name.get(key(name), ())
    return any(t.state == postcode.state and agrees(postcode, t, country) for t in towns)


def is_town(name: str, country: Country) -> bool:
    return any(any(_namesakes(spell(name), country)) for spell in (key, bare_key))


def _namesakes(spelling: str, country: Country) -> tuple[Sequence[Town], Sequence[Town]]:
    return country.by_name.get(spelling, ()), country.by_other_name.get(spelling, ())


def spelt_like(name: str, country: Country, states: Sequence[str] = ()) -> list[Town]:
    """Towns whose name may be what was meant."""
    spelling = key(name)[:60]
    alike = [
        other
        for names in (country.by_name, country.by_other_name)
        for other in names
        if other[:1] == spelling[:1] and abs(len(other) - len(spelling)) < 4
    ]
    near = difflib.get_close_matches(spelling, alike, n=8, cutoff=0.8)
    found = (town for other in near for each in _namesakes(other, country) for town in each)
    wanted = {town for town in found if not states or town.state in states}
    return sorted(wanted, key=lambda town: (-town.population, town))


def size(town: Town) -> int:
    return town.population or VILLAGE


def radius_km(population: int) -> float:
    """About 5 km for 100,000 people, and 22 km for 8 million."""
    return 3 + math.sqrt(population) / 150


def agrees(postcode: Postcode, town: Town, country: Country) -> bool:
    assert country.form is not None
    reach = postcodes.reach_km(country.code, country.form, postcode.code)
    return km_between(postcode[:2], town[:2]) <= radius_km(town.population) + reach
