"""The one parser of what a header says about its figures: quantity, scale, currency, period, unit.

"Fixed cost (k€/month)", "fixed_cost_keur_per_month" and "MonatsFixkostenTEUR" differ only in
spelling. A word may have several senses, as "m" has; all are kept, and the column's role chooses.
"""

import re
import unicodedata
from dataclasses import dataclass, fields, replace
from functools import lru_cache
from typing import Any

from rlnet.files.reading.values import unit_words as said
from rlnet.files.reading.values.vocabulary import words

_LONGEST = 200
BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_CAMEL = re.compile(r"(?<=[a-z]{2})(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})|(?<=[a-z]{3})(?=000)")
_SIGN = re.compile("|".join(map(re.escape, said.SIGNS)))


@dataclass(frozen=True)
class Measure:
    core: tuple[str, ...] = ()
    """The words that name the quantity: all but those that the other fields account for."""
    scale: float | None = None
    currency: str = ""
    period: str = ""
    """year, quarter, month, week or day."""
    periods: float = 1.0
    """How many of them: 6 in "Returns, last 6 months"."""
    per: str = ""
    """What else it is a rate for: a key of `unit_words.DENOMINATORS`, or a unit of `bulk`."""
    hours: float | None = None
    """Its unit of time, in hours."""
    km: float | None = None
    """Its unit of length, in km."""
    bulk: str = ""
    """Its unit of weight, space or area, such as t, pallets or sqft."""
    trip: str = ""
    """oneway or roundtrip."""

    recurs: bool = False
    """Whether the period is worded as a rate: "monthly" and "per month" are, a bare "month" not."""

    @property
    def in_days(self) -> bool:
        """Whether the unit of time is so long that it may as well be the period."""
        return (self.hours or 0) > 1

    def overruled_by(self, other: "Measure") -> "Measure":
        """This measure, with whatever `other` states in place of its own."""
        stated = {f.name: v for f in fields(other) if (v := getattr(other, f.name)) != f.default}
        stated |= {"periods": other.periods} if other.period else {}
        stated |= {"scale": other.scale} if other.currency else {}  # "(€)" under "Costs in k€"
        stated["core"] = self.core
        return replace(self, **stated)


def tokens(text: str) -> list[str]:
    """The words of a header, with signs spelt out and run-together words parted."""
    text = re.sub(r"(?<=1)[,.' ](?=000)", "", unicodedata.normalize("NFKC", text))
    text = _SIGN.sub(lambda sign: f" {said.SIGNS[sign[0]]} ", _CAMEL.sub(" ", text))
    line = " ".join(words(text))
    for pattern, plain in said.RESPELLINGS:
        line = pattern.sub(plain, line)
    return line.split()


@lru_cache(maxsize=50_000)
def measure(header: str) -> Measure:
    """What stands in brackets is a unit, and overrules the words outside."""
    header = header[:_LONGEST].removesuffix("__c")
    outside = BRACKETS.sub(" ", header).strip()
    found: dict[str, Any] = {}
    for part in BRACKETS.findall(header):
        _take_units(tokens(part), found, bracketed=True)
    named = tokens(outside)
    # In "Demand K" the capital is a product, and in "Cost K" a scale.
    is_letter = re.search(r"[a-z][ _][A-Z]$", outside) and said.MONEY.isdisjoint(named)
    letter = [named.pop()] if is_letter and not said.CURRENCIES.keys() & named else []
    core = _take_units(named, found, bracketed=False)
    millions = found.pop("millions_if_money", False)
    if millions and "scale" not in found and not said.MONEY.isdisjoint(named):
        found["scale"] = 1e6
    return Measure((*core, *letter), **found)


def measure_of_unit(unit: str) -> Measure:
    """For text that is nothing but a unit, such as "k€ per month" or "s"."""
    found = measure(unit if unit.lstrip().startswith("(") else f"({unit})")
    several = said.SEVERAL_PERIODS.get("".join(tokens(unit)), "")
    return found if found.period else replace(found, period=several)


def _take_units(line: list[str], found: dict[str, Any], bracketed: bool) -> list[str]:
    """Add to `found` what the words say of units, and give the words that are left."""
    spent = set()
    for at in range(len(line)):
        senses, width = _senses(line, at, bracketed)
        for name, value in senses.items():
            found.setdefault(name, value)
        spent |= set(range(at + 1 - width, at + 1))
    return [word for at, word in enumerate(line) if at not in spent]


def _senses(line: list[str], at: int, bracketed: bool) -> tuple[dict[str, Any], int]:
    """The fields that a word sets, and how many words, ending with it, that uses up."""
    word, (earlier, before) = line[at], ["", "", *line][at : at + 2]
    is_rate, is_linked = before in said.PER, before in said.IN
    if word in said.EVERY:
        return {"period": said.EVERY[word], "recurs": True}, 1
    if word in said.PERIODS and re.fullmatch(r"[1-9]\d{0,2}", before):
        led = earlier in said.PER or earlier in said.LAST
        return {"period": said.PERIODS[word], "periods": float(before)}, 2 + led
    if is_rate and word in said.PERIODS:
        return {"period": said.PERIODS[word], "recurs": True}, 2
    if is_rate and (per := said.PER_WHAT.get(word) or said.BULK.get(word)):
        return {"per": per}, 2
    senses: dict[str, Any] = {}
    for name, table in (("currency", said.CURRENCIES), ("bulk", said.BULK), ("trip", said.TRIPS)):
        if word in table and (len(word) > 1 or bracketed or at == len(line) - 1 > 0):
            senses[name] = table[word]
    if word in said.PERIODS and word not in said.SEVERAL_PERIODS:
        senses["period"] = said.PERIODS[word]
    # Short words are units only where one is expected: "Min capacity" is not in minutes.
    expected = bracketed or is_linked or (at == len(line) - 1 and word != "min")
    expected |= at > 0 and not said.TIME_OR_LENGTH.isdisjoint(line)
    for name, sizes in (("hours", said.HOURS_IN), ("km", said.KM_IN)):
        if word in sizes and (expected or word not in said.SHORT):
            senses[name] = sizes[word]
    if word == "m" and expected:
        senses["millions_if_money"] = True
    if scale := _scale(line, at, bracketed or is_linked):
        senses = {"scale": scale} | ({"km": senses["km"]} if "km" in senses else {})
    return senses, bool(senses) * (1 + is_linked)


def _scale(line: list[str], at: int, expected: bool) -> float | None:
    word, before, after = line[at], line[at - 1 : at], line[at + 1 : at + 2]
    if word in said.SCALES:
        return said.SCALES[word]
    beside_money = not said.CURRENCIES.keys().isdisjoint(before + after)
    if word == "m":
        return 1e6 if beside_money or not said.COUNTS.isdisjoint(after) else None
    if word == "t":
        return 1e3 if not said.CURRENCIES.keys().isdisjoint(after) else None
    if word == "mil":  # A thousand in Spanish and Portuguese.
        return 1e6 if {"cost", "rent", "usd"} & set(line) else 1e3
    ends = at == len(line) - 1 > 0 and word in ("k", "mn", "mm", "bn")
    return said.SHORT_SCALES.get(word) if expected or beside_money or ends else None
