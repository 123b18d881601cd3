"""Units in a header or beside a number. Those that change the value are converted, with a note."""

import re

from rlnet.files.reading.values import key, words
from rlnet.files.reading.values.numbers import is_currency

_HOURS_IN = {
    **dict.fromkeys(["h", "hr", "hrs", "hour", "hours", "std", "stunden", "heures", "horas"], 1.0),
    **dict.fromkeys(["min", "mins", "minute", "minutes", "minuten", "minutos"], 1 / 60),
    **dict.fromkeys(["s", "sec", "seconds", "sekunden"], 1 / 3600),
    **dict.fromkeys(["d", "day", "days", "tag", "tage", "jour", "jours", "dia", "dias"], 24.0),
    **dict.fromkeys(
        ["week", "weeks", "wk", "wks", "woche", "wochen", "semaines", "semanas"], 168.0
    ),
}
_SCALES = {
    1e-2: r"cents?|pence|centimes",
    1e2: r"x100|hundreds",
    1e3: r"k|[kt](eur|usd|gbp|chf)|1?000s?|x1000|thousands?|tsd|tausend|milliers|miles|千[元円]?",
    1e4: r"万[元円件台]?",
    1e5: r"lakhs?|lacs?",
    1e6: r"m[mn]|ml[ln]|mio|m(eur|usd|gbp|chf)|millions?|millionen|millones|百万[元円]?",
    1e7: r"crores?|cr",
    1e9: r"bn|billions?|mrd",
}
_CURRENCY_CODES = {"€": "EUR", "EURO": "EUR", "EUROS": "EUR", "$": "USD", "US$": "USD", "£": "GBP"}
SUFFIXES = {"k": 1e3, "K": 1e3, "M": 1e6}
_PER = re.compile(r"(?:/|\b(?:per|pro|par|por)\b)\s*(?:sq\W*)?(?:m|1?000)\b", re.IGNORECASE)
_ONE_WAY = ("oneway", "1way", "eachway", "einfach", "allersimple", "soloida")
_CLOCK = re.compile(r"(?:(\d{1,4}) days?, )?(\d{1,4}):([0-5]\d)(?::([0-5]\d))?")
_COUNTS = {"pc", "pcs", "pieces", "unit", "units", "items", "ea", "returns", "stk", "stuck", "st"}
_COUNTS |= {"unites", "u", "ud", "uds", "unidades"}


def factor_of_header(header: str, unit: str, role: str) -> float:
    """What to multiply by, to have hours, single returns or whole money, and round trips."""
    one_way = role in ("cost", "hours") and is_one_way(header)
    return _scale(header, unit, role) * (2 if one_way else 1)


def is_one_way(header: str) -> bool:
    return any(said in key(header) for said in _ONE_WAY)


def hours_in(text: str) -> float | None:
    """The first unit of time that the text names, in hours."""
    return next((_HOURS_IN[word] for word in words(text) if word in _HOURS_IN), None)


def _scale(header: str, unit: str, role: str) -> float:
    if role.endswith("hours"):
        return hours_in(f"{unit} {header}") or 1.0
    if role.endswith("cost") or role.startswith("returns"):
        scale = _PER.split(unit)[0]  # "k€ per year" has a scale, and "€/m" has none
        for word in words(re.sub(r"(?<=1)[,.' ](?=000)", "", scale)):
            if factor := 1e6 if word == "m" and role.endswith("cost") else _scale_of(word):
                return factor
    return 1.0


def _scale_of(word: str) -> float | None:
    return next((factor for factor, said in _SCALES.items() if re.fullmatch(said, word)), None)


def hours_of_clock(cell: str) -> float | None:
    """A duration as a spreadsheet shows it: 1:30 is an hour and a half."""
    if not (match := _CLOCK.fullmatch(cell)):
        return None
    days, hours, minutes, seconds = map(int, match.groups("0"))
    return 24 * days + hours + minutes / 60 + seconds / 3600


def same_unit(unit: str) -> str:
    """One spelling for each currency."""
    return _CURRENCY_CODES.get(unit.upper(), unit.upper())


def currencies_in(header: str) -> set[str]:
    return {
        same_unit(word)
        for word in re.findall(r"[A-Z]{0,2}\$|[A-Za-z]+|\S", header)
        if is_currency(word)
    }


def speaks_of_scale(title: str) -> bool:
    """Whether a title says that figures are in thousands or millions."""
    said = set(words(title)) - {"miles", "1000", "lac"}
    return any(_scale_of(word) for word in said if len(word) > 2 or not word.isascii())


def factor_of_cell(unit: str, role: str) -> float | None:
    """As above, for "45 min" or "120 €". None if the unit does not suit the role."""
    if role.endswith("hours"):
        return _HOURS_IN.get(key(unit))
    if unit in SUFFIXES and (role.endswith("cost") or role.startswith("returns")):
        return SUFFIXES[unit]
    if role.endswith("cost"):
        return 1.0 if is_currency(unit) else None
    if role in ("x", "y"):
        return 1.0 if key(unit) in ("m", "km", "mi", "ft") else None
    return 1.0 if key(unit) in _COUNTS else None
