"""Parsing a column header: its text, its unit, and the role or product that it names."""

import re
import unicodedata
from collections.abc import Collection
from dataclasses import dataclass
from functools import lru_cache

from rlnet.files.reading.values import address_words, key, units, vocabulary, words
from rlnet.files.reading.values.coordinates import looks_like_position
from rlnet.files.reading.values.measures import BRACKETS, Measure, measure, tokens
from rlnet.files.reading.values.numbers import looks_numeric
from rlnet.files.reading.values.unit_words import COUNTS, EVERY, PER, SCALES, SQM_IN
from rlnet.network import Settings
from rlnet.network.columns import RETURNS_PREFIX

_UNIT_ENDING = re.compile(
    r"(?<=\w)[\s_,/]+(?:(?:in|en|per|pro|par|por)[\s_]+)?"
    r"([kt]?(?:eur|usd|gbp|chf|€|\$|£)|h|hrs?|min|minutes|sec|seconds|days|weeks|km|mi|m"
    r"|deg|degrees|°|year|jahr)\W*$",
    re.IGNORECASE,
)
_CUSTOM_FIELD = re.compile(r"__[cs]$")
"""What Salesforce puts after a field's name."""
_YEAR = re.compile(r"(?:fy)?20\d\d")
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
_NO_PRODUCT = {*vocabulary.VOLUME, *vocabulary.VOLUME_FILLER}
_NAMED_EXACTLY = {"id", "kind", "name", "lat", "lon", "product", "from", "to", "current_facility"}
"""Roles whose headers state no unit: "Product month" is not the product."""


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
    named = BRACKETS.findall(header)
    text = BRACKETS.sub(" ", header).strip()
    if not key(text):
        return Header(header, "")
    if ending := _UNIT_ENDING.search(text):
        text, named = text[: ending.start()], [ending[1], *named]
    return Header(text, " ".join(named).strip())


def role_of(header: str, table: str) -> tuple[str, int] | None:
    """The role that the header names, and its rank: the lower, the surer."""
    parsed = parse(header)
    if table == "sites" and _PART_OF_ANGLE.fullmatch(key(header[:_LONGEST])):
        return None
    if table == "sites" and parsed.unit == "m" and parsed.key in _AXES:  # A hall's "Länge (m)".
        return None
    said, roles = measure(header), _ROLES[table]
    found = roles.get(key(header[:_LONGEST])) or roles.get(parsed.key) or _by_quantity(said, table)
    if found:
        role = _with_unit(found[0], said, table) if key(header) != key(found[0]) else found[0]
        return (role, found[1]) if role else None
    if table == "sites" and not header.startswith(RETURNS_PREFIX):
        named = words(parsed.text)
        axes = [axis for axis, names in vocabulary.AXIS_WORDS.items() if set(named) & set(names)]
        if len(axes) == 1 and len(named) <= 4:
            return axes[0], LOOSE
        if header.isupper() and (ending := _AXIS_ENDING.search(parsed.key)):  # INTPTLAT
            return str(ending.lastgroup), LOOSE
    return None


def role_named(header: str, table: str) -> str:
    """The role alone, or "" if the header names none."""
    found = role_of(header, table)
    return found[0] if found else ""


def _by_quantity(said: Measure, table: str) -> tuple[str, int] | None:
    """The role by the header's words without their units, and then without their filler."""
    filler = vocabulary.LANE_FILLER if table == "lanes" else vocabulary.FIGURE_FILLER
    core = [word for word in said.core if not _YEAR.fullmatch(word)]
    bare = [word for word in core if word not in filler]
    for name in ("".join(core), "".join(bare)):
        if (found := _ROLES[table].get(name)) and found[0] not in _NAMED_EXACTLY:
            return found
    if table == "lanes" and not bare and not said.per:  # Only a unit: "km", "Driving minutes"
        role = "distance" if said.km else "hours" if said.hours else "cost" * bool(said.currency)
        return (role, LOOSE - 1) if role and not said.period else None
    return None


def _with_unit(role: str, said: Measure, table: str) -> str | None:
    """The role once the unit is heeded: a cost for each return is no fixed cost."""
    if role in _NAMED_EXACTLY:
        return role
    if role == "rent" and said.per in SQM_IN:
        return "rent_per_area"
    if said.per not in ("", "unit", "line", "return"):  # For each km, kilo or m².
        return None
    if table == "sites" and role in ("fixed_cost", "rent") and said.per:
        return "handling_cost" if said.per == "return" else "fixed_cost"
    if role == "max_units" and said.period:  # Units of product, then.
        return "capacity"
    if role == "capacity":
        in_hours = said.hours is not None and not said.in_days
        if said.bulk or said.currency or "percent" in said.core:
            return None
        if said.per or said.core[:1] == ("unit",):
            return "unit_capacity_hours" if in_hours else "unit_capacity_returns"
        return "capacity_hours" if in_hours else role
    return role


def names_capacity(header: str) -> bool:
    """In any unit, pallets and square feet included."""
    return (_by_quantity(measure(header), "sites") or ("",))[0] == "capacity"


def setting_named(text: str) -> str | None:
    return _SETTINGS.get(parse(text).key)


def is_clean_volume(header: str) -> bool:
    """Whether it is returns_ and a product, which returns_per_month and returns_weekly are not."""
    if not header.startswith(RETURNS_PREFIX):
        return False
    said, named = measure(header), set(tokens(header))
    states_period = said.period and (named & PER - {"a"} or named & EVERY.keys() - {"pa", "annual"})
    return not (states_period or named & SCALES.keys() - {"000"})


def product_of(header: str, volume_words: Collection[str] = vocabulary.VOLUME) -> str | None:
    """The product whose volume the header names: "" for all products, None if it is no volume."""
    if is_clean_volume(header) and volume_words is vocabulary.VOLUME:
        return header.removeprefix(RETURNS_PREFIX)
    said, text = measure(header), parse(header).text
    if set(said.core).isdisjoint(volume_words) or role_of(header, "sites"):
        return None
    is_time = said.hours is not None and not said.period and not _ends_in_statistic(header)
    if said.currency or said.bulk or is_time or said.per:
        return None
    named = {*said.core, *tokens(parse(header).unit)} - {"days"}
    if not named.isdisjoint([*vocabulary.NOT_VOLUME, *vocabulary.CAPACITY]):
        return None
    if text.lower().startswith(RETURNS_PREFIX) and said == Measure(said.core):
        return text[len(RETURNS_PREFIX) :].lower()
    return _product_words(text, {*said.core, *vocabulary.VERSIONS} - set(volume_words))


def _ends_in_statistic(header: str) -> bool:
    """In demand_std and demand_min, the last word is no unit of time."""
    return words(header)[-1] in vocabulary.VERSIONS


def product_in_brackets(header: str) -> str:
    unit = parse(header).unit
    return _product_words(unit, set(measure(f"of {unit}").core) - COUNTS)


def _product_words(text: str, core: set[str]) -> str:
    """The words of the text that are in `core`, and may name a product."""
    found = re.findall(r"[^\W_]+(?:[-.&][^\W_]+)*", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text))
    named = [word for word in found if core.intersection(tokens(word))]
    # In "Returns A" the letter is a product; in "Returns a year" it is not.
    kept = [w for w in named if key(w) not in _NO_PRODUCT or (w == found[-1] and w in "AY")]
    return " ".join(kept).lower()


def is_known(header: str) -> bool:
    return len(header) < _LONGEST and (
        parse(header).key in _KNOWN
        or role_of(header, "sites") is not None
        or product_of(header) is not None
        or address_words.field_of(header) is not None
    )


def header_score(row: list[str]) -> int:
    """How many different cells are known headers. Fractions count against a row."""
    cells = {cell for cell in row[:_LONGEST] if cell}
    fractions = sum(bool(re.fullmatch(r"-?\d+[.,]\d+", cell)) for cell in cells)
    return sum(map(is_known, cells)) - 2 * fractions


def is_figure(cell: str) -> bool:
    return looks_numeric(cell) or looks_like_position(cell)


def is_header(row: list[str]) -> bool:
    return header_score(row) >= 2 and not any(map(is_figure, row))


def names_figure(label: str) -> bool:
    """Whether it names a number that sites have, such as Demand, Capacity or Fixed cost."""
    role = role_named(label, "sites")
    return product_of(label) == "" or role in ("lat", "lon") or bool(units.dimension(role))
