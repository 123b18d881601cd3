"""Where one address is within a country, and how sure that is."""

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

from rlnet.places import gazetteer, lookup, postcodes
from rlnet.places.addresses import Address, Parts, phrases
from rlnet.places.gazetteer import Country, Postcode, Town
from rlnet.places.globe import km_between

DWARFS = 10
"""A town is taken without asking when it is this many times the size of the next of its name."""
MOST_CHOICES = 12
_SHARE_POSTCODES = {
    "US": ("PR", "VI", "GU", "AS", "MP"),
    "FR": ("GP", "MQ", "GF", "RE", "YT", "MC"),
    "GB": ("GG", "IM", "JE"),
    "CH": ("LI",),
    "FI": ("AX",),
    "IT": ("SM", "VA"),
}

Method = Literal["postcode", "town", "largest town", "planner", ""]
Doubt = Literal[
    "",
    # The site is placed all the same.
    "town_disagrees", "state_disagrees", "postcode_unknown", "part_unknown", "abroad",
    # It is not.
    "several_towns", "not_in_state", "unknown", "country_unknown", "no_address",
]  # fmt: skip


class Spot(NamedTuple):
    lat: float
    lon: float
    label: str


class Placement(NamedTuple):
    spot: Spot | None
    method: Method = ""
    doubt: Doubt = ""
    choices: tuple[Spot, ...] = ()
    """Where else it may be, the likeliest first."""
    parts: Parts = Parts()
    country: str = ""
    regained_zeros: bool = False


def match(parts: Parts, country: Country) -> Placement:
    """By the postcode first, and then by the town."""
    code = lookup.postcode_of(parts.postcode, country) if parts.postcode else ""
    postcode = lookup.find_postcode(code, country)
    states = country.states_named(parts.state) if parts.state else []
    is_open = postcode is None and (parts.postcode or not states)
    if is_open and (territory := _territory(parts, country)):
        return match(parts._replace(state="", unread=""), territory)
    if postcode is not None:
        found = _by_postcode(postcode, parts.town, states, country)
        zeros = code.startswith("0") and not postcodes.trimmed(parts.postcode).startswith("0")
        return Placement(*found[:4], parts, country.code, zeros)
    found = _by_town(parts.town, states, country)
    if found.spot is not None and parts.postcode and country.form is not None:
        found = found._replace(doubt="postcode_unknown")
    elif found.spot is not None and (parts.unread or (parts.state and not states)):
        found = found._replace(doubt="part_unknown")
    return found._replace(parts=parts, country=country.code)


def with_suggestions(address: Address, placement: Placement) -> Placement:
    """An unknown place with choices: towns spelt like it or named in it, and a near postcode."""
    country, parts = gazetteer.country(placement.country), placement.parts
    states, said = country.states_named(parts.state), list(phrases(address))
    towns = lookup.spelt_like(parts.town or "".join(said[:1]), country, states)
    named = {town for name in said for town in lookup.towns_named(name, country, states)}
    towns += sorted(named - set(towns), key=lambda town: (-town.population, town))
    choices = _spots(towns, country)
    if code := lookup.postcode_of(parts.postcode, country):
        before, shared = country.postcode_up_to(code), max(len(code) - 2, 2)
        choices += (_postcode_spot(before, country),) * (before.code[:shared] == code[:shared])
    return placement._replace(choices=choices)


def _territory(parts: Parts, country: Country) -> Country | None:
    """Puerto Rico is a country here, but a state in a list of American stores."""
    for code in _SHARE_POSTCODES.get(country.code, ()):
        other = gazetteer.country(code)
        if (state := parts.state or parts.unread) and gazetteer.country_named(state) == code:
            return other
        postcode = parts.postcode and lookup.postcode_of(parts.postcode, other)
        if lookup.find_postcode(postcode, other):
            return other
    return None


def _by_postcode(postcode: Postcode, name: str, states: list[str], country: Country) -> Placement:
    assert country.form is not None
    spot = _postcode_spot(postcode, country)
    reach = postcodes.reach_km(country.code, country.form, postcode.code)
    is_wide = reach > postcodes.USUAL_REACH_KM
    if name and not is_wide and lookup.is_beside(postcode, name, country):
        return Placement(spot, "postcode")
    towns = lookup.towns_named(name, country) if name else {}
    if near := [town for town in towns if lookup.agrees(postcode, town, country)]:
        beyond, town = min(
            (km_between(town[:2], spot[:2]) - lookup.radius_km(town.population), town)
            for town in near
        )
        if is_wide and beyond > 0:
            return Placement(_town_spot(town, country), "town")
        return Placement(spot, "postcode")
    in_state = [town for town in towns if town.state in states]
    if states and postcode.state and postcode.state not in states:
        return Placement(spot, "postcode", "state_disagrees", _spots(in_state, country))
    # A village that the gazetteer lacks may share its name with a far one that it has.
    if rivals := [town for town in (in_state if states else towns) if town.population]:
        return Placement(spot, "postcode", "town_disagrees", _spots(rivals, country))
    return Placement(spot, "postcode")


def _by_town(name: str, states: Sequence[str], country: Country) -> Placement:
    towns = lookup.towns_named(name, country, states)
    if not towns:
        elsewhere = _spots(lookup.towns_named(name, country), country)
        return Placement(None, "", "not_in_state" if elsewhere else "unknown", elsewhere)
    choices, weights = _spots(towns, country), list(towns.values())
    if len(towns) == 1 or (states and weights[0] >= DWARFS**2 * weights[1]):
        return Placement(choices[0], "town")
    if weights[0] >= DWARFS * weights[1]:
        return Placement(choices[0], "largest town", "", choices[1:])
    return Placement(None, "", "several_towns", choices)


def _postcode_spot(postcode: Postcode, country: Country) -> Spot:
    return Spot(postcode.lat, postcode.lon, f"{postcode.code}, {country.code}")


def _town_spot(town: Town, country: Country) -> Spot:
    return Spot(town.lat, town.lon, f"{country.label(town)}, {country.code}")


def _spots(towns: Iterable[Town], country: Country) -> tuple[Spot, ...]:
    return tuple(_town_spot(town, country) for town in list(towns)[:MOST_CHOICES])
