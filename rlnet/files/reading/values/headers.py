"""Parsing a column header: its text, its unit, and the role or product that it names."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from rlnet.files.reading.values import key, vocabulary, words
from rlnet.network import Settings
from rlnet.network.columns import RETURNS_PREFIX

_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_UNIT_ENDING = re.compile(
    r"(?<=\w)[\s_,/]+(?:(?:in|en|per|pro|par|por)[\s_]+)?"
    r"([kt]?(?:eur|usd|gbp|chf|€|\$|£)|h|hrs?|min|minutes|sec|seconds|days|weeks|km|mi|m"
    r"|deg|degrees|°|year|jahr)\W*$",
    re.IGNORECASE,
)
_SCALE_ENDING = re.compile(
    r"(?<=\w)[\s,]+(?:(?:in|en)\s+)?([$€£]?['’]?000s?|thousands|millions|tausend|tsd|mio|milliers)\W*$",
    re.IGNORECASE,
)
_CUSTOM_FIELD = re.compile(r"__[cs]$")
"""What Salesforce puts after a field's name."""
_QUALIFIER = re.compile(
    r"[\s_]+(?:(?:fy)?20\d\d|per[\s_]+(?:unit|return|item|repair))$", re.IGNORECASE
)
_RATE = re.compile(r"(?:/|\b(?:per|pro|je|par|pour|por))[\s_]*1[,.' ]?0+\b", re.IGNORECASE)
_PER_AREA = re.compile(r"\b(?:m2|qm|sqm|sqft|psf|ft2|sq|square)\b", re.IGNORECASE)
_PER_DISTANCE = re.compile(r"\b(?:km|mi|mile)\b", re.IGNORECASE)
_PER_LOAD = re.compile(
    r"(?:/|\b(?:per|pro|par|por)\b)\s*(?:kg|lbs?|t|ton|tonne|cwt|pallet|palette|truck|h|hr|hour)\b",
    re.IGNORECASE,
)
_PART_OF_ANGLE = re.compile(r"(lat|latitude|lon|long|lng|longitude)(m|min|minutes|sec|seconds)")
_AXIS_ENDING = re.compile(r"(?P<lat>lat)$|(?P<lon>lon|long|lng)$")
_AXES = {name for names in vocabulary.AXIS_WORDS.values() for name in names}
_LONGEST = 200
LOOSE = 1_000_000
"""The rank of a header that only holds a known word."""


def _ranked(roles: dict[str, list[str]]) -> dict[str, tuple[str, int]]:
    found: dict[str, tuple[str, int]] = {}
    for role, names in roles.items():
        for rank, name in enumerate([key(role), *names]):
            found.setdefault(name, (role, rank))
    return found


_ROLES = {
    "sites": _ranked(vocabulary.SITE_ROLES),
    "products": _ranked(vocabulary.PRODUCT_ROLES),
    "lanes": _ranked(vocabulary.LANE_ROLES),
}
_KNOWN = {
    *(name for roles in _ROLES.values() for name in roles),
    *vocabulary.MAYBE_ID,
    *vocabulary.MAYBE_KIND,
    *vocabulary.MAYBE_NAME,
    *vocabulary.POSITION,
    *vocabulary.PLACE,
    "setting",
    "value",
}
_SETTINGS = {
    key(said): name for name, d in Settings.declarations().items() for said in (d.label, name)
}
_NO_PRODUCT = {*vocabulary.VOLUME, *vocabulary.VOLUME_FILLER, *vocabulary.SHORT_PERIODS}


@dataclass(frozen=True)
class Header:
    text: str
    """Without its unit."""
    unit: str

    @property
    def key(self) -> str:
        return key(self.text)


@lru_cache(maxsize=50_000)
def parse(header: str) -> Header:
    header = unicodedata.normalize("NFKC", header[:_LONGEST].replace("º", "o"))
    header = _CUSTOM_FIELD.sub("", header)
    units = _BRACKETS.findall(header)
    text = _BRACKETS.sub(" ", header).strip()
    if not key(text):
        return Header(header, "")
    if ending := _UNIT_ENDING.search(text) or _SCALE_ENDING.search(text):
        text, units = text[: ending.start()], [ending[1], *units]
    return Header(text, " ".join(units).strip())


def role_of(header: str, table: str) -> tuple[str, int] | None:
    """The role that the header names, and its rank: the lower, the surer."""
    parsed = parse(header)
    if table == "sites" and _PART_OF_ANGLE.fullmatch(key(header[:_LONGEST])):
        return None
    if table == "sites" and _PER_AREA.search(parsed.unit):  # A rent for each m² is no unit's cost.
        return None
    if table == "sites" and parsed.unit == "m" and parsed.key in _AXES:  # A hall's "Länge (m)".
        return None
    if table == "lanes" and _PER_DISTANCE.search(parsed.unit):  # A rate, not a trip's figure.
        return None
    if _PER_LOAD.search(parsed.unit):  # Nor is a price for each kilo that of a return.
        return None
    if found := _ROLES[table].get(key(header[:_LONGEST])) or _ROLES[table].get(parsed.key):
        return found
    if (found := _ROLES[table].get(key(_QUALIFIER.sub("", parsed.text)))) and "cost" in found[0]:
        return found  # Fixed cost 2025, Handling cost per unit
    if table == "sites" and not header.startswith(RETURNS_PREFIX):
        said = words(parsed.text)
        axes = [axis for axis, names in vocabulary.AXIS_WORDS.items() if set(said) & set(names)]
        if len(axes) == 1 and len(said) <= 4:
            return axes[0], LOOSE
        if header.isupper() and (ending := _AXIS_ENDING.search(parsed.key)):  # INTPTLAT
            return str(ending.lastgroup), LOOSE
    return None


def setting_named(text: str) -> str | None:
    return _SETTINGS.get(parse(text).key)


def product_of(header: str) -> str | None:
    """The product whose volume the header names: "" for all products, None if it is no volume."""
    if header.startswith(RETURNS_PREFIX):
        return header.removeprefix(RETURNS_PREFIX)
    parsed = parse(header)
    said = words(parsed.text)
    if set(said).isdisjoint(vocabulary.VOLUME) or not set("%$€£").isdisjoint(header):
        return None
    if not set(words(header[:_LONGEST])).isdisjoint(vocabulary.NOT_VOLUME) or _RATE.search(header):
        return None
    if parsed.text.lower().startswith(RETURNS_PREFIX):
        return parsed.text[len(RETURNS_PREFIX) :].lower()
    return _product_words(parsed.text)


def product_in_brackets(header: str) -> str:
    return _product_words(parse(header).unit)


def _product_words(text: str) -> str:
    found = re.findall(r"[^\W_]+(?:[-.&][^\W_]+)*", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text))
    # In "Returns A" the letter is a product; in "Returns a year" it is not.
    kept = [w for w in found if key(w) not in _NO_PRODUCT or (w == found[-1] and w in "AY")]
    return " ".join(kept).lower()


def is_known(header: str) -> bool:
    return len(header) < _LONGEST and (
        parse(header).key in _KNOWN
        or role_of(header, "sites") is not None
        or product_of(header) is not None
    )


def header_score(row: list[str]) -> int:
    """How many different cells are known headers. Fractions count against a row."""
    cells = {cell for cell in row[:_LONGEST] if cell}
    fractions = sum(bool(re.fullmatch(r"-?\d+[.,]\d+", cell)) for cell in cells)
    return sum(map(is_known, cells)) - 2 * fractions
