"""Dates, months, weeks and years as cells write them."""

import re
from datetime import date

from rlnet.files.reading.values.unit_words import PERIODS
from rlnet.files.reading.values.vocabulary import VOLUME, key, words

_MONTH_NAMES = """jan january januar janvier janv enero ene; feb february februar février févr fév
    febrero; mar march märz mär mrz mars marzo; apr april avril avr abril abr; may mai mayo;
    jun june juni juin junio; jul july juli juillet juil julio; aug august août agosto ago;
    sep sept september septembre septiembre; oct october oktober okt octobre octubre;
    nov november novembre noviembre; dec december dezember dez décembre diciembre dic"""
MONTHS = {
    key(name): number
    for number, names in enumerate(_MONTH_NAMES.split(";"), start=1)
    for name in names.split()
}
_TIME_OF_DAY = re.compile(r"[T ,]+\d\d?:\d\d.*")
_YEAR = r"(?:19|20)\d\d"
_SPANS = {
    "year": re.compile(rf"(?:[fc]y ?|gj ?)?{_YEAR}(?: (?:20)?(?:[2-9]\d|1[3-9]))?[aefp]?|fy ?\d\d"),
    "quarter": re.compile(rf"(?:(?:fy)?{_YEAR} ?)?q[1-4](?: ?(?:fy)?(?:20)?\d\d)?"),
    "week": re.compile(rf"(?:{_YEAR} ?)?(?:w|wk|kw|cw|week) ?\d\d?(?: {_YEAR})?"),
    "month": re.compile(
        rf"{_YEAR} ?m?(?:0[1-9]|1[0-2])|{_YEAR} m?\d|(?:0?[1-9]|1[0-2]) {_YEAR}"
        rf"|(?:{_YEAR} )?(?:{'|'.join(MONTHS)})(?: ?(?:20)?\d\d)?"
    ),
}
_NUMBERED = PERIODS | {"kw": "week", "period": "period", "periode": "period", "periodo": "period"}
_SERIAL_ZERO = date(1899, 12, 30).toordinal()
"""The day that spreadsheets count from."""


def span_of(text: str) -> str:
    """The kind of period that the text names, as "2024-03" names a month; "" if it names none."""
    line = " ".join(words(text[:40]))
    return next((span for span, pattern in _SPANS.items() if pattern.fullmatch(line)), "")


def span_in(header: str) -> str:
    """The kind of period in a header such as "Returns Mar 2024"."""
    return span_of(" ".join(word for word in words(header) if word not in VOLUME))


def span_of_header(header: str) -> str:
    """What the numbers under a header such as Month count. Under Period, that is just "period"."""
    said = [_NUMBERED.get(word) for word in words(header)]
    return next(filter(None, said), "")


def year_of(cell: str) -> int:
    """0 where there is none. FY24 is 2024."""
    if not (found := re.search(rf"{_YEAR}|(?<=fy) ?\d\d", cell[:40].lower())):
        return 0
    return int(found[0]) + 2000 * (int(found[0]) < 100)


def is_day(cell: str) -> bool:
    text = without_time(cell)
    return bool(day_of(text) or day_of(text, day_first=False))


def without_time(cell: str) -> str:
    return _TIME_OF_DAY.sub("", cell) if ":" in cell else cell


def day_of(text: str, day_first: bool = True) -> date | None:
    """`day_first` settles 03/04/2024. With points, as in 03.04.2024, the day is always first."""
    parts = re.findall(r"\d+|[a-z]{3,}", " ".join(words(text[:40])))
    try:
        if len(parts) == 1 and len(parts[0]) == 8:
            parts = [parts[0][:4], parts[0][4:6], parts[0][6:]]
        if re.fullmatch(r"[3-6]\d{4}(\.\d+)?", text):
            return date.fromordinal(_SERIAL_ZERO + int(parts[0]))
        first, second, third = parts = [p for p in parts if p.isdigit() or p in MONTHS]
        if len(first) == 4 and first.isdigit():
            parts.reverse()
        elif first in MONTHS or not (day_first or second in MONTHS or "." in text):
            parts = [second, first, third]
        day, month, year = (MONTHS.get(part) or int(part) for part in parts)
        return date(year + 2000 * (year < 100), month, day)
    except (ValueError, OverflowError):
        return None
