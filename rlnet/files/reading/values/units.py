"""Units beside a number in a cell, as in "45 min", "120 €", "5k" or "1:30"."""

import re

from rlnet.files.reading.values import key
from rlnet.files.reading.values.measures import measure, tokens
from rlnet.files.reading.values.numbers import is_currency
from rlnet.files.reading.values.unit_words import COUNTS, HOURS_IN, KM_IN, SCALES
from rlnet.network.columns import PLANE

SUFFIXES = {"k": 1e3, "K": 1e3, "M": 1e6}
_CLOCK = re.compile(r"(?:(\d{1,4}) days?, )?(\d{1,6}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?")
_ISO_DURATION = re.compile(
    r"P(?:(\d{1,4})D)?T(?:(\d{1,6})H)?(?:(\d{1,6})M)?(?:(\d{1,9}(?:\.\d+)?)S)?"
)


def dimension(role: str) -> str:
    """What a role's figures measure: money, count, work, time, length, or "" for plain numbers."""
    if role.startswith("returns") or role in (
        "capacity",
        "unit_capacity_returns",
        "period_returns",
    ):
        return "count"
    if role.endswith("capacity_hours"):
        return "work"
    if role.endswith("hours"):
        return "time"
    if role.endswith("cost") or role.startswith("rent"):
        return "money"
    return "length" if role in ("distance", *PLANE) else ""


def covers_a_period(role: str) -> bool:
    """Whether the figure doubles when the period does."""
    return dimension(role) in ("count", "work", "money") and role not in ("cost", "handling_cost")


def hours_of_clock(cell: str) -> float | None:
    """A duration as a spreadsheet shows or stores it: 1:30 and PT1H30M are an hour and a half."""
    if not (match := _CLOCK.fullmatch(cell) or _ISO_DURATION.fullmatch(cell)):
        return None
    days, hours, minutes, seconds = map(float, match.groups("0"))
    return 24 * days + hours + minutes / 60 + seconds / 3600


def same_unit(unit: str) -> str:
    """One spelling for each currency."""
    return measure(f"({unit})").currency or unit.upper()


def speaks_of_scale(title: str) -> bool:
    """Whether a title says that figures are in thousands or millions."""
    return not SCALES.keys().isdisjoint(tokens(title))


def factor_of_cell(unit: str, role: str) -> float | None:
    """The factor to hours, km or single things. None if the unit does not suit the role."""
    kind = dimension(role)
    if kind in ("time", "work"):
        return HOURS_IN.get(key(unit))
    if unit in SUFFIXES and kind in ("money", "count"):
        return SUFFIXES[unit]
    if kind == "money":
        return 1.0 if is_currency(unit) else None
    if kind == "length":
        size = KM_IN.get(key(unit))
        return 1.0 if size and role in PLANE else size
    return 1.0 if key(unit) in COUNTS else None
