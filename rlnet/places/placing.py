"""Where each address of a list is."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cache

from rlnet.places import gazetteer, matching
from rlnet.places.addresses import Address, Parts, last_part, parts_of
from rlnet.places.countries import SAMPLE, countries_that_fit, evidence, sure_countries
from rlnet.places.matching import Placement

MOST_RETRIED = 2_000
"""Looking abroad, or for similar spellings, is slow, so only so many addresses get a second try."""
MOST_SUGGESTED = 50
_NO_COUNTRY = Placement(None, doubt="country_unknown")


@dataclass(frozen=True)
class Placed:
    placements: dict[Address, Placement]
    countries: list[str]
    """Those that fit the addresses which name none, if any had to be sought. One is an answer."""


def place(
    addresses: Iterable[Address],
    country: str | None = None,
    around: Callable[[], Mapping[str, float]] = dict,
) -> Placed:
    """`country` is for addresses that name none. `around` gives what `countries_that_fit` takes."""
    homes = _own_countries(list(dict.fromkeys(addresses)))
    homeless = [address for address, home in homes.items() if not (home or address.country)]
    fitting = countries_that_fit(homeless, around()) if homeless and not country else []
    homes |= dict.fromkeys(homeless, fitting[0] if len(fitting) == 1 else country)
    match, stateless = cache(_match), _with_unread_states(homes)
    placements = {}
    for address, code in homes.items():
        if code is None:
            placements[address] = _NO_COUNTRY
        else:
            read = address._replace(state="") if code in stateless else address
            placements[address] = match(parts_of(read, gazetteer.country(code)), code)
    strangers = [address for address in homeless if _may_be_abroad(address, placements[address])]
    among = fitting if len(fitting) > 1 else []
    for address in strangers if among else strangers[:MOST_RETRIED]:
        placements[address] = _abroad(address, homes[address], among) or placements[address]
    unknown = [address for address, found in placements.items() if found.doubt == "unknown"]
    placements |= {a: matching.with_suggestions(a, placements[a]) for a in unknown[:MOST_SUGGESTED]}
    return Placed(placements, fitting)


def _match(parts: Parts, country: str) -> Placement:
    return matching.match(parts, gazetteer.country(country))


def _may_be_abroad(address: Address, found: Placement) -> bool:
    """Whether it names more than a town, and the rest does not fit the list's country."""
    if found is _NO_COUNTRY:
        return bool(address.town or not (address.postcode or address.text).isdecimal())
    if not found.doubt or found.method == "postcode":
        return False
    state = found.parts.state
    if state and gazetteer.country(found.country).states_named(state):
        return False
    return bool(address.postcode or address.state or found.parts.unread or not found.parts.town)


def _abroad(address: Address, home: str | None, among: list[str]) -> Placement | None:
    """Where the address itself shows that it is in another country, as "Toronto, ON" does."""
    codes = sure_countries(address, among) or list(filter(None, [_country_at_the_end(address)]))
    if len(codes) != 1 or codes == [home]:
        return None
    found = _match(parts_of(address, gazetteer.country(codes[0])), codes[0])
    return found._replace(doubt="abroad" if home else found.doubt) if found.spot else None


def _own_countries(addresses: list[Address]) -> dict[Address, str | None]:
    """The country that each names, in its column or at its end."""
    codes_are_countries = _end_in_country_codes(addresses[:: len(addresses) // SAMPLE + 1])
    homes = {}
    for address in addresses:
        if address.country:
            homes[address] = gazetteer.country_named(address.country)
        elif (code := _country_at_the_end(address)) and not codes_are_countries:
            could_be_a_state = gazetteer.is_also_a_state(last_part(address.town or address.text))
            homes[address] = None if could_be_a_state else code
        else:
            homes[address] = code
    return homes


def _country_at_the_end(address: Address) -> str | None:
    ending = last_part(address.town or address.text)
    return gazetteer.country_named(ending) if 1 < len(ending) < 60 and ending[-1] > "9" else None


def _end_in_country_codes(sample: list[Address]) -> bool:
    """DE is Germany in a list of "Köln, DE" and "Lyon, FR", but not beside "Dover, DE"."""
    ends = {address: _country_at_the_end(address) for address in sample if not address.country}
    if not ends or not all(ends.values()):
        return False
    found = [evidence(address, gazetteer.country(code or "")) for address, code in ends.items()]
    # A state that bears its town out says more than a town that exists.
    fitting = countries_that_fit(list(ends), {})[:1]
    as_states = sum(evidence(a, gazetteer.country(code)) > 1.5 for a in ends for code in fitting)
    return as_states < sum(each > 0 for each in found) or {*ends.values()} == {*fitting}


def _with_unread_states(homes: dict[Address, str | None]) -> set[str]:
    """The countries for which the column of states holds something else, such as sales regions."""
    known: Counter[str] = Counter()
    for (state, code), count in Counter((a.state, home) for a, home in homes.items()).items():
        if state and code:
            known[code] += count if gazetteer.country(code).states_named(state) else -count
    return {code for code, balance in known.items() if balance < 0}
