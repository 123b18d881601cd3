"""How long a time the rows of a log cover, and so what their sum is in one period."""

from collections import Counter
from datetime import date, timedelta

import numpy as np

from rlnet.files.reading.findings import quoted
from rlnet.files.reading.meaning import conversions
from rlnet.files.reading.meaning.conversions import DAYS_IN_A_YEAR
from rlnet.files.reading.tables.table import Table
from rlnet.files.reading.values import dates
from rlnet.files.reading.values.numbers import is_missing
from rlnet.phrases import counted

FEWEST_DAYS = 28
"""Fewer say too little about a year to be scaled up without asking."""
_ORDERS = {"day_first": "3 April", "month_first": "4 March"}


def to_one_period(table: Table) -> tuple[float, str]:
    """The factor, and the end of a sentence that says how it came about."""
    context, period = table.context, table.context.settings.period
    in_a_year = conversions.own_periods_in_a_year(context, f"the rows of {table.name}")
    one_period = DAYS_IN_A_YEAR / in_a_year
    days, span = _covered(table)
    usual: float | None = one_period if days is None else days
    doubt = f"covers {span}, and under four weeks is too little to scale to a period of a {period}"
    if days is not None and days < min(FEWEST_DAYS, int(one_period)):
        usual, doubt = None, doubt if days else "does not tell how long its periods are"
    why = f"{table.name} {doubt}: say how many days its rows stand for"
    label = "Days that the rows cover"
    given = context.decisions.amount("log_days", label, usual, within=(0.01, 36_500), why=why)
    if given is None:
        return 1.0, ""
    if given == usual and not span:
        table.warn(f"no column of dates was found, so the rows count as one {period}")
        return 1.0, ""
    factor, span = one_period / given, span if given == usual else f"{given:,g} days, as told"
    return factor, f"; they cover {span}, so multiplied by {factor:.4g} for a {period}"


def _covered(table: Table) -> tuple[float | None, str]:
    """The days, and the words for them. None with no dates; 0 with dates that do not tell."""
    if (place := table.place("date")) is None:
        years = sorted({dates.year_of(cell) for cell in set(table.cells("year"))} - {0})
        return _whole(table, "year", list(map(str, years))) if years else (None, "")
    cells = table.columns[place]
    stamps = {
        cell: dates.without_time(cell) for cell in dict.fromkeys(cells) if not is_missing(cell)
    }
    texts = list(dict.fromkeys(stamps.values()))
    spans = {text: dates.span_of(text) for text in texts[:5000]}
    if numbered := dates.span_of_header(table.headers[place]):
        spans |= {text: numbered for text in spans if text.isdigit() and len(text) < 4}
    if not (span := Counter(spans.values()).most_common(1)[0][0] if spans else ""):
        return _by_days(table, stamps, texts)
    sound = {cell for cell, text in stamps.items() if spans.get(text, span) == span}
    _refuse(table, stamps.keys() - sound, span)
    named = dict.fromkeys(zip(cells, table.cells("year"), strict=True))
    periods = [f"{stamps[cell]} {year}".strip() for cell, year in named if cell in sound]
    return (0, "") if span == "period" else _whole(table, span, periods)


def _refuse(table: Table, wrong: set[str], what: str) -> None:
    if wrong:
        cells, cause = table.cells("date"), f"{table.label_of('date')} must be a {what}, not "
        table.reject([cell in wrong for cell in cells], "date", lambda n: cause + quoted(cells[n]))


def _whole(table: Table, span: str, periods: list[str]) -> tuple[float, str]:
    """So many years, months or weeks. A numbered day is a working day."""
    in_a_year = conversions.in_a_year(span, table.context, f"the rows of {table.name}")
    ends = periods[0] if len(periods) == 1 else f"{periods[0]} to {periods[-1]}"
    return len(periods) * DAYS_IN_A_YEAR / in_a_year, f"{counted(len(periods), span)} ({ends})"


def _by_days(table: Table, stamps: dict[str, str], texts: list[str]) -> tuple[float | None, str]:
    days = _days(table, texts)
    _refuse(table, {cell for cell, text in stamps.items() if days[text] is None}, "date")
    known = sorted({day for day in days.values() if day})
    if not known:
        return None, ""
    first, last = known[0], known[-1]
    gaps = np.diff([day.toordinal() for day in known])
    if len(known) > 1 and not table.has("ticket"):
        end_months = all((day + timedelta(1)).day == 1 for day in known)
        if end_months or all(day.day == first.day for day in known):
            step = int(np.gcd.reduce(np.round(gaps / 30.4).astype(int)))
            months = 12 * (last.year - first.year) + last.month - first.month + step
            return months * DAYS_IN_A_YEAR / 12, f"{months} months ({first} to {last})"
        if not (gaps % 7).any():
            weeks = int(gaps.sum()) // 7 + 1
            return weeks * DAYS_IN_A_YEAR / 52, f"{weeks} weeks ({first} to {last})"
    count = (last - first).days + 1
    if len(known) > 10 and gaps.max() > count / 2:
        before, after = known[gaps.argmax() :][:2]
        table.warn(f"no row is dated between {before} and {after}; is a date mistyped?")
    return 365 if count == 366 else count, f"{counted(count, 'day')} ({first} to {last})"


def _days(table: Table, texts: list[str]) -> dict[str, date | None]:
    """In the order of day and month that fits most. Where both fit, and it matters, it asks."""
    both = {order: {t: dates.day_of(t, order == "day_first") for t in texts} for order in _ORDERS}
    found = {order: [day for day in days.values() if day] for order, days in both.items()}
    best, other = sorted(found, key=lambda order: -len(found[order]))
    if len(found[other]) < len(found[best]) or not found[best]:
        return both[best]
    spans = {max(days) - min(days) for days in found.values()}
    if len(spans) == 1:
        return both[best]
    doubtful = next(text for text in texts if both[best][text] != both[other][text])
    why = f"{table.name} has dates such as {doubtful}: say whether the day or the month comes first"
    return both[table.context.decisions.choose("dates", "03/04 is", _ORDERS, why=why) or best]
