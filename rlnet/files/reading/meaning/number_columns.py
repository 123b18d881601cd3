"""Reading a column as numbers. A cell that is not a number makes its row a bad row."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np

from rlnet.files.reading.findings import Question, quoted
from rlnet.files.reading.meaning import conversions
from rlnet.files.reading.meaning.unstated_units import doubt_unit, heed_unit_columns
from rlnet.files.reading.tables.table import Table
from rlnet.files.reading.values import numbers, units
from rlnet.files.reading.values.numbers import Written
from rlnet.limits import LARGEST_NUMBER
from rlnet.phrases import joined

_MARK_NAMES = {".": "point", ",": "comma"}
_MINUTES_SECONDS = re.compile(r"(?<!:)\bmm?:ss", re.IGNORECASE)
_OFTEN_THOUSANDS = ("returns", "fixed_cost", "opening_cost", "rent", "capacity")
_TEXT_ROLES = {"id", "name", "kind", "product", "from", "to", "current_facility", "position"}
_TEXT_ROLES |= {"ticket", "date", "year", "scenario"}


def read_numbers(table: Table, place: int, role: str, refuse_nan: Any = True) -> np.ndarray:
    """NaN stands for a missing or a bad cell.

    `refuse_nan` marks the rows where an empty cell has a meaning of its own, such as zero or no
    limit. The text NaN is refused there; elsewhere it is missing, which leads to a question.
    """
    cells, label = table.columns[place], table.label(place)
    said = table.measures[role] = conversions.stated(table, place, role)
    change = conversions.conversion(said, role, table.context, f"{label} in {table.name}")
    if change.reasons:
        text = f"multiplied {label} by {change.factor:,.7g}, {joined(list(change.reasons))}"
        table.note(text, "converted", role=role, factor=change.factor)
    if (
        role.startswith(_OFTEN_THOUSANDS)
        and not said.scale
        and units.speaks_of_scale(table.caption)
    ):
        table.warn(f"{label} is taken as it stands, though the title says {quoted(table.caption)}")
    if quick := numbers.undoubted_numbers(cells, table.decimal):
        values = quick[0] * change.unit
    else:
        values = _spelt_numbers(table, place, role, change.unit)
        nan = np.array([cell.lower() == "nan" for cell in cells], dtype=bool)
        table.reject(nan & refuse_nan, role, lambda row: numbers.not_a_number(label, cells[row]))
    values *= change.rest
    if not heed_unit_columns(table, place, role, values):
        doubt_unit(table, place, role, values)
    rules = {f"at most {LARGEST_NUMBER:g}": np.abs(values) > LARGEST_NUMBER}
    if role not in ("x", "y"):
        rules["at least 0"] = values < 0
    if role == "repair_hours":
        rules["above 0"] = values == 0
    if role.endswith("_units") and not role.startswith("returns"):
        rules["a whole number"] = (values != np.floor(values)) & (values > 0)
    for rule, wrong in rules.items():
        _refuse(table, wrong, role, f"{label} must be {rule}", cells)
        values[wrong] = np.nan
    return values


def _refuse(table: Table, wrong: np.ndarray, role: str, rule: str, cells: Sequence[str]) -> None:
    table.reject(wrong, role, lambda row: f"{rule}, not {cells[row][:40]}")


def _spelt_numbers(table: Table, place: int, role: str, factor: float) -> np.ndarray:
    cells, label = table.columns[place], table.label(place)
    parsed = [None if numbers.is_missing(cell) else numbers.written(cell) for cell in cells]
    in_minutes = _MINUTES_SECONDS.search(label)
    for row, cell in enumerate(cells) if role.endswith("hours") else ():
        if (hours := units.hours_of_clock(cell)) is not None:
            short = (in_minutes or factor < 1) and cell.count(":") == 1
            hours /= 60 if short else 1
            parsed[row] = Written(hours, hours, "h")
            form = "minutes:seconds" if short else "hours:minutes"
            table.note(f"read the times in {label} as {form}")
    mark = _decimal_mark(table, place, role, parsed)
    if mark == "," and any(number and number.mark == "," for number in parsed):
        table.note("numbers have a decimal comma")
    used = Counter(number.unit for number in parsed if number and number.unit)
    factors = {unit: units.factor_of_cell(unit, role) for unit in used}
    any_unit = role.endswith("hours") or role == "distance"
    if any_unit and any(each not in (1, None) for each in factors.values()):
        to = table.context.settings.distance_unit if role == "distance" else "hours"
        table.note(f"converted {label} to {to}, by the unit in each cell")
    plain = [unit for unit in used if factors[unit] == 1]
    if not any_unit and (factor != 1 or any(map(_unscaled_and_small, parsed))):
        # Beside 5.5, or under "(k€)", 5k could as well be 5 as 5,000.
        factors = {unit: 1 if unit in plain else None for unit in used}
    usual = units.same_unit(max(plain, key=used.__getitem__, default=""))
    is_count = units.dimension(role) == "count"
    values, causes = np.full(len(cells), np.nan), {}
    for row, (cell, number) in enumerate(zip(cells, parsed, strict=True)):
        if number is None or (number.unit and factors[number.unit] is None):
            if not numbers.is_missing(cell):
                causes[row] = numbers.not_a_number(label, cell)
        elif (value := number.value(mark)) is None:
            causes[row] = f"{label} has a decimal {_MARK_NAMES[mark]}, but {quoted(cell)} has not"
        elif number.unit and (any_unit or factors[number.unit] != 1):
            values[row] = value * (factors[number.unit] or 1)
        elif number.unit and not is_count and units.same_unit(number.unit) != usual:
            causes[row] = f"{label} is in {usual}, but {quoted(cell)} is not"
        else:
            values[row] = value * factor
    table.reject(np.isin(np.arange(len(cells)), list(causes)), role, causes.__getitem__)
    return values


def _unscaled_and_small(number: Written | None) -> bool:
    if number is None or number.unit in units.SUFFIXES:
        return False
    return 0 < (number.with_point or number.with_comma or 0) < 100


def _decimal_mark(table: Table, place: int, role: str, parsed: list[Written | None]) -> str:
    """The column's own cells decide; then the planner, then the file's other numbers."""
    if proven := numbers.proven_mark(parsed):
        return proven
    cells = table.columns[place]
    doubts = [row for row, number in enumerate(parsed) if number and number.doubtful]
    if table.decimal or not doubts:
        return table.decimal or "."
    cell, number = cells[doubts[0]], parsed[doubts[0]]
    assert number is not None
    used = "," if "," in cell else "."
    mark = _likely_mark(table, role, used, _mark_elsewhere(table, place), cells, doubts)
    if mark is None:
        cause = (
            f"{quoted(cell)} in {table.label(place)} could be {number.with_point:.10g} or "
            f"{number.with_comma:.10g}; say whether the decimal mark is a point or a comma"
        )
        flags = "--decimal point, or --decimal comma"
        line = table.lines[doubts[0]]
        table.findings.faults.append(Question(cause, table.name, line, "decimal", flags=flags))
        return used
    if (mark, used) != (".", ".") or _spare_zero(cell):
        table.note(
            f"read {quoted(cell)} in {table.label(place)} as {number.value(mark):.10g}, "
            f"taking the file's decimal mark to be a {_MARK_NAMES[mark]}"
        )
    return mark


def _spare_zero(cell: str) -> bool:
    return bool(re.search(r"[.,]\d\d0", cell))


def _likely_mark(
    table: Table, role: str, used: str, elsewhere: str, cells: Sequence[str], doubts: list[int]
) -> str | None:
    """The decimal mark of a column like 1.200, or None if the planner must say.

    Positions are often pasted in with a point whatever the custom of the rest, so a mark used
    elsewhere is not trusted against signs of thousands: a zero to spare, or a whole 850 nearby.
    """
    if elsewhere not in ("", used):
        return elsewhere
    spare_zero = any(_spare_zero(cells[row]) for row in doubts)
    beside_whole = any(re.fullmatch(r"\D*\d{2,3}\D*", cell) for cell in cells)
    if (table.separator, used) == (",", "."):
        sure = not (spare_zero and beside_whole and role.startswith(_OFTEN_THOUSANDS))
    elif (table.separator, used) == (";", ","):
        sure = not spare_zero
    else:
        usual = elsewhere == used or (used == "." and table.separator != ";")
        sure = usual and not spare_zero and not beside_whole
    return used if sure else None


def _mark_elsewhere(table: Table, place: int) -> str:
    """The one decimal mark that the table's other numbers prove."""
    marks = set()
    for other, role in table.roles.items():
        if other != place and role not in _TEXT_ROLES:
            sample = table.sample(other)
            marks.add(numbers.proven_mark(map(numbers.written, sample)))
    marks.discard("")
    return marks.pop() if len(marks) == 1 else ""
