"""Numbers as people write them. The decimal mark is decided for a whole column."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from rlnet.files.reading.findings import quoted

MISSING = frozenset(
    """na n/a n.a. n.a #n/a #na <na> nan null (null) none nil nd n/d n.d. nc n.c. s/d s/o k.a. ka
    k.a n.v. #nv #n/d - -- --- – — − . .. ... ? ?? \\n tbd tbc unknown missing unbekannt inconnu
    desconocido (blank) (leer) (vide)""".split()  # noqa: SIM905
) | {"", "k. a.", "not available", "no data", "sin datos"}

_CURRENCY = (
    r"(?:[A-Z]{0,2}\$|[€£¥₹₩₽₺₪元円]|zł|Kč|kr\.?|Fr\.|(?i:euros?|usd|eur|gbp|chf|jpy|cny|rmb|cad|aud"
    r"|inr|mxn|brl|sek|nok|dkk|pln|czk|nzd|zar|krw))"
)
_WRITTEN = re.compile(
    rf"(?P<sign>[-+]?) ?(?P<before>{_CURRENCY})? ?(?P<inner>-?)"
    r"(?P<digits>[.,]?\d(?:[\d.,' ]*\d)?(?:[eE][-+]?\d+)?)(?:[.,]-{1,2}|\.)?"
    rf" ?(?P<after>{_CURRENCY}|[^\W\d_]+\.?)?(?P<last>-?)",
    re.ASCII,
)
_ACCOUNTING_ZERO = re.compile(rf"{_CURRENCY} *-|- *{_CURRENCY}")
_SPELT = {
    mark: re.compile(
        rf"(?:\d*|[1-9]\d{{0,2}}(?:[{group}' ]\d{{3}})+|[1-9]\d?(?:[{group}]\d\d)+[{group}]\d{{3}})"
        rf"(?:[{mark}]\d+)?(?:[eE][-+]?\d+)?"
    )
    for mark, group in (".,", ",.")
}
_NOT_PLAIN = re.compile(r"[^0-9.eE+\-\n]")
_SURELY_POINT = re.compile(r"\.(?!\d{3}$)\d|(?:^-?0?|\d{4})\.\d", re.MULTILINE)
_SIGNS = str.maketrans({"−": "-", "–": "-", "’": "'"})
_LONGEST = 60


class Stored(str):
    """A number that a workbook stores as a number, so that its point is surely a decimal point."""

    __slots__ = ()


@dataclass(frozen=True, slots=True)
class Written:
    """One cell's value under each decimal mark: None where the mark does not fit."""

    with_point: float | None
    with_comma: float | None
    unit: str = ""

    @property
    def mark(self) -> str:
        """The decimal mark that this cell proves, if any."""
        if (self.with_point is None) == (self.with_comma is None):
            return ""
        return "." if self.with_comma is None else ","

    @property
    def doubtful(self) -> bool:
        return not self.mark and self.with_point != self.with_comma

    def value(self, mark: str) -> float | None:
        return self.with_point if mark == "." else self.with_comma


def is_missing(cell: str) -> bool:
    return cell.lower() in MISSING


def written(cell: str) -> Written | None:
    """None if the cell is no number at all."""
    if isinstance(cell, Stored):
        return Written(float(cell), float(cell))
    if len(cell) > _LONGEST:
        return None
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", re.sub("[²³¹]", "^", cell)).translate(_SIGNS)
    cell = " ".join(cell.removeprefix("'").split())
    bracketed = cell.startswith("(") and cell.endswith(")")
    if not (match := _WRITTEN.fullmatch(cell[1:-1] if bracketed else cell)):
        return Written(0.0, 0.0) if _ACCOUNTING_ZERO.fullmatch(cell) else None
    minuses = bracketed + (match["sign"] + match["inner"] + match["last"]).count("-")
    point, comma = (_value(match["digits"], mark, minuses) for mark in ".,")
    if minuses > 1 or (point is None and comma is None):
        return None
    return Written(point, comma, match["after"] or match["before"] or "")


def _value(digits: str, mark: str, negative: int) -> float | None:
    if not _SPELT[mark].fullmatch(digits):
        return None
    grouping = "," if mark == "." else "."
    plain = digits.replace(grouping, "").replace("'", "").replace(" ", "").replace(",", ".")
    return -float(plain) if negative else float(plain)


def is_currency(unit: str) -> bool:
    return bool(re.fullmatch(_CURRENCY, unit))


def looks_numeric(cell: str) -> bool:
    number = written(cell)
    return number is not None and (not number.unit or is_currency(number.unit))


def plain_numbers(cells: Sequence[str], mark: str = ".") -> np.ndarray | None:
    """The quick way, for a column of bare numbers and empty cells with this decimal mark."""
    joined = "\n".join(cells)
    if mark == ",":
        if "." in joined:
            return None
        joined = joined.replace(",", ".")
    if _NOT_PLAIN.search(joined) or len(parts := joined.split("\n")) != len(cells):
        return None
    try:
        return np.array([float(part) if part else np.nan for part in parts])
    except ValueError:
        return None


def undoubted_numbers(cells: Sequence[str], given: str | None) -> tuple[np.ndarray, str] | None:
    """A plain column's values and decimal mark, where nothing is left to decide."""
    joined = "\n".join(cells)
    mark = "," if "," in joined else "."
    if mark not in joined:
        mark = ""
    elif given not in (None, mark) or not _SURELY_POINT.search(joined.replace(",", ".")):
        return None
    values = plain_numbers(cells, mark or ".")
    return None if values is None else (values, mark)


def proven_mark(numbers: Iterable[Written | None]) -> str:
    """The decimal mark that most cells prove, if any does."""
    votes = Counter(number.mark for number in numbers if number and number.mark)
    return max(".,", key=votes.__getitem__) if votes else ""


def not_a_number(what: str, cell: str) -> str:
    return f"{what} must be a number, not {quoted(cell)}"
