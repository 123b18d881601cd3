"""An address, and how one written in a single cell is taken apart."""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import NamedTuple

from rlnet.places import lookup
from rlnet.places.gazetteer import Country, country_named
from rlnet.places.names import key

LONGEST = 300
"""Of a longer cell only the end is read, which is where the town is."""
_PARTS = re.compile(r"\s*(?:[,;|\n]|\s[-–]\s)[\s,]*")
_WORD_BREAK = re.compile(r"[\s/(-]+")
_LETTER = re.compile(r"[^\W\d_]")
_DIGIT = re.compile(r"\d")
_END_OF_STREET = re.compile(
    r"(\S\s+\d+\w?|\b(st|street|ave?|avenue|rd|road|dr|drive|blvd|boulevard|way|lane|ln|hwy"
    r"|highway|pkwy|parkway|pl|place|ct|court|sq|square|plaza|parade|terrace|marg)\.?)$",
    re.IGNORECASE,
)
_TOWN_STATE_POSTCODE = re.compile(r" ?(?P<town>[^\d,]+), (?P<state>[A-Z]{2,3}),? (?P<postcode>\d+)")
_POSTCODE_TOWN = re.compile(r" ?(?P<postcode>\d+) (?P<town>[^\d,]+)")
_ASIDE = re.compile(r"\(([^()]{1,40})\)")
_DISTRICT = re.compile(r"\s+(cedex\b.*|\d{1,2}(er?|eme|ème)?)$", re.IGNORECASE)
_LARGEST_FIRST = re.compile(
    r"(東京都|北海道|京都府|大阪府|\w{2,3}[県省]|\w{2,6}自治区)?\s*(?:[^\W\d]{1,3}郡)?"
    r"([^\W\d]{1,5}?[市区町村县])(?!市)"
)
_LONG_HOUSE_NUMBERS = ("US", "MX")
_MOST_WORDS = 5


class Address(NamedTuple):
    """As it was written. Any field may be empty."""

    text: str = ""
    """A whole address in one cell."""
    postcode: str = ""
    town: str = ""
    state: str = ""
    country: str = ""

    @property
    def names_a_place(self) -> bool:
        return bool(self.text or self.postcode or self.town)

    def __str__(self) -> str:
        place = [self.postcode, self.town] if self.postcode or self.town else [self.text]
        return ", ".join(filter(None, [" ".join(filter(None, place)), self.state, self.country]))


class Parts(NamedTuple):
    """What an address says of its place within a country."""

    postcode: str = ""
    town: str = ""
    state: str = ""
    unread: str = ""
    """What follows the town, and is neither a state nor the country."""


def parts_of(address: Address, country: Country) -> Parts:
    """What has a column of its own comes before what the address cell says."""
    if not address.town and address.postcode:
        named = split(address.text, country) if address.text else Parts()
        return Parts(address.postcode, named.town, address.state or named.state)
    if address.town and lookup.is_town(address.town, country):
        return Parts(address.postcode, address.town, address.state)
    text = address.town or address.text
    found = split(text, country)
    aside = "(" in text and _ASIDE.search(text)  # "Reno (West)"
    if aside and not lookup.is_town(found.town, country):
        found = split(text.replace(aside[0], ""), country)._replace(unread=aside[1])
    postcode, state = address.postcode or found.postcode, address.state or found.state
    return Parts(postcode, found.town or address.town, state, found.unread)


def last_part(text: str) -> str:
    return text.rpartition(",")[2].strip() if "," in text else ""


def phrases(address: Address) -> Iterator[str]:
    """Whatever in an address could be the name of its town, in any country."""
    for piece in _pieces(re.sub(r"\S*\d\S*", ",", _in_western_order(address.town or address.text))):
        yield piece
        for head, tail in _endings(piece):
            yield from (head, tail)


def split(text: str, country: Country) -> Parts:
    """The postcode, town and state in "Marktweg 1, 50667 Köln" or "9 Main St Dallas TX 75201"."""
    if len(text) < 20 and _DIGIT.search(text) and lookup.postcode_of(text, country):
        return Parts(text)
    # Streets differ from row to row, so what follows them is worked out once.
    _, _, rest = text.partition(",")
    if 0 < len(rest) < LONGEST and all((parts := _split_rest(rest, country))[:2]):
        return parts
    return _split(text, country)


def _split(text: str, country: Country) -> Parts:
    text = _in_western_order(text)
    for found in _possible_postcodes(text, country):
        before, after = text[: found.start()], text[found.end() :]
        parts = _named_places(f"{before},{after}", country)
        if _is_postcode(found[0], before, after, parts.town, country):
            return Parts(found[0].strip(), *parts[1:])
    return _named_places(text, country)


@lru_cache(maxsize=50_000)
def _split_rest(rest: str, country: Country) -> Parts:
    """With a short cut for the two commonest forms, "Dallas, TX 75201" and "50667 Köln"."""
    if usual := _TOWN_STATE_POSTCODE.fullmatch(rest) or _POSTCODE_TOWN.fullmatch(rest):
        parts = Parts(**usual.groupdict())
        is_whole = len(parts.postcode) == country.digits and key(parts.town) in country.by_name
        if is_whole and (not parts.state or country.states_named(parts.state)):
            return parts
    return _split(rest, country)


def _in_western_order(text: str) -> str:
    """Japanese and Chinese addresses run from the state down, with no spaces."""
    text = text[-LONGEST:]
    if text.isascii():
        return text
    text = unicodedata.normalize("NFKC", text).replace("〒", " ")
    if found := _LARGEST_FIRST.search(text):
        postcode = re.search(r"\d{3}\W?\d{3,4}", text)
        return ", ".join(filter(None, [found[2], found[1], postcode and postcode[0]]))
    return text


@cache
def _postcode_pattern(country: str, pattern: str, digits: int) -> re.Pattern[str]:
    lost_zero = rf"|\d{{{digits - 1}}}" if digits > 3 else ""
    prefix = rf"(?:(?:{country}|[A-Z])-)?"
    return re.compile(rf"(?<![\w#/.-]){prefix}(?:{pattern}{lost_zero})(?![\w/])", re.IGNORECASE)


def _possible_postcodes(text: str, country: Country) -> list[re.Match[str]]:
    if country.form is None:
        return []
    pattern = _postcode_pattern(country.code, country.form.pattern, country.digits)
    return list(pattern.finditer(text))[::-1]


def _is_postcode(written: str, before: str, after: str, town: str, country: Country) -> bool:
    """Whether it is that, and not the number of a house, a unit or a road."""
    is_last = not _LETTER.search(after) or country_named(after) == country.code
    if not written.isdecimal():
        return bool(_DIGIT.search(written)) and (len(written) > 5 or is_last)
    if len(written) < country.digits and not (town and is_last and country.code == "PT"):
        postcode = lookup.find_postcode(lookup.postcode_of(written, country), country)
        towns = lookup.towns_named(town, country)
        return postcode is not None and any(lookup.agrees(postcode, t, country) for t in towns)
    if is_last and ("," in before or town or len(written) > 4):
        return True
    before_its_town = bool(town) and after.lstrip().startswith(town)
    return before_its_town or (len(written) > 4 and country.code not in _LONG_HOUSE_NUMBERS)


def _named_places(text: str, country: Country) -> Parts:
    pieces = _pieces(text)
    if pieces:
        pieces[-1:] = _without_country(pieces[-1], country)
    if not pieces:
        return Parts()
    if len(pieces) > 2 and (found := _town_and_state(tuple(pieces[-2:]), country)).town:
        return found
    return _town_and_state(tuple(pieces), country)


def _pieces(text: str) -> list[str]:
    return [piece for piece in _PARTS.split(text.strip()) if _LETTER.search(piece)]


@lru_cache(maxsize=50_000)
def _without_country(piece: str, country: Country) -> tuple[str, ...]:
    if country.states_named(piece) or lookup.is_town(piece, country):
        return (piece,)
    for head, tail in [("", piece), *_endings(piece)]:
        if len(tail) > 1 and country_named(tail) == country.code:
            is_state = head and country.states_named(tail)
            return (piece,) if is_state else (head,) * bool(head)
    return (piece,)


@lru_cache(maxsize=50_000)
def _town_and_state(pieces: tuple[str, ...], country: Country) -> Parts:
    """The last town that is named, with the state that follows it."""
    *earlier, last = pieces
    if earlier and (states := country.states_named(last)):
        inner = _town_and_state(tuple(earlier), country)
        if lookup.towns_named(inner.town, country, states):
            return inner._replace(state=last)
        # In "Marktweg 1, Berlin" the state is the town, but not in "Smallville, New York".
        is_the_town = len(last) > 3 and lookup.towns_named(last, country, states)
        if is_the_town and (country.code != "US" or _DIGIT.search(earlier[-1])) and not inner.town:
            return Parts(town=last)
        return Parts(town=inner.town or earlier[-1], state=last)
    if lookup.is_town(last, country):
        return Parts(town=last)
    for head, tail in _endings(last):
        if states := country.states_named(tail):
            town = _town_in(head, country, states)
            if town or (tail.isupper() and not head.isupper() and len(tail) <= 3):
                return Parts(town=town or head, state=tail)
    if town := _town_in(last, country):
        return Parts(town=town)
    if earlier and (found := _town_and_state(tuple(earlier), country)).town:
        return found._replace(unread=found.unread if key(last).startswith("cedex") else last)
    return Parts(state=last) if country.states_named(last) else Parts()


def _town_in(piece: str, country: Country, states: list[str] | None = None) -> str:
    """The town that ends a piece. "Rue de Paris" names none, unless a state bears it out."""
    piece = _DISTRICT.sub("", piece) if states is None else piece
    for head, tail in [("", piece), *_endings(piece)]:
        is_apart = not head or _END_OF_STREET.search(head) or (states and _DIGIT.search(head))
        if is_apart and lookup.towns_named(tail, country, states or ()):
            return tail
    return ""


def _endings(piece: str) -> list[tuple[str, str]]:
    """The ways to cut the last few words off, the longest first."""
    cuts = [cut for cut in _WORD_BREAK.finditer(piece) if cut.start() and cut.end() < len(piece)]
    return [(piece[: cut.start()], piece[cut.end() :].rstrip(")")) for cut in cuts[-_MOST_WORDS:]]
