"""Figures whose header names no unit: another column may, or else the planner is told or asked."""

from collections import Counter
from dataclasses import replace

import numpy as np

from rlnet.files.reading.meaning import conversions
from rlnet.files.reading.tables.table import Table
from rlnet.files.reading.values import dates, numbers, units, vocabulary
from rlnet.files.reading.values.measures import measure_of_unit
from rlnet.network.columns import PLANE

_UNIT_HEADERS = {*vocabulary.UNIT, *vocabulary.FREQUENCY}
_MOST_SEARCHED = 500
_LARGEST_PLANE = 100_000
_ABSURD_HOURS, _ABSURD_DISTANCE = 500, 15_000


def heed_unit_columns(table: Table, place: int, role: str, values: np.ndarray) -> bool:
    """Heed a column that gives each row's unit, period or currency. True if one gave a unit."""
    found = False
    for other, header in enumerate(table.headers[:_MOST_SEARCHED]):
        if vocabulary.key(header) in _UNIT_HEADERS and other not in table.roles:
            if units.dimension(role) == "money":
                _refuse_other_currencies(table, place, other, role, values)
            found |= _convert_by_row(table, place, other, role, values)
    return found


def _refuse_other_currencies(
    table: Table, place: int, other: int, role: str, values: np.ndarray
) -> None:
    cells = table.columns[other]
    used = Counter(cell for cell, value in zip(cells, values, strict=True) if cell and value > 0)
    if used and all(map(numbers.is_currency, used)):
        usual = units.same_unit(used.most_common(1)[0][0])
        foreign = [cell in used and units.same_unit(cell) != usual for cell in cells]
        rule = f"{table.label(place)} must be in {usual}, not "
        table.reject(foreign & (values > 0), role, lambda row: rule + cells[row])


def _convert_by_row(table: Table, place: int, other: int, role: str, values: np.ndarray) -> bool:
    """Only where the header leaves it open, and the cell has no unit of its own."""
    said, cells, label = table.measures[role], table.columns[other], table.label(place)
    kind = units.dimension(role)
    sense = {"time": "hours", "length": "km"}.get(kind) or "period" * units.covers_a_period(role)
    if not sense or getattr(said, sense) or table.is_log or role in PLANE:
        return False
    named = {cell: measure_of_unit(cell) for cell in set(cells)} if len(set(cells)) < 50 else {}
    named = {cell: own for cell, own in named.items() if getattr(own, sense)}
    if not named or (sense == "period" and any(map(dates.span_of, named))):
        return False
    before = conversions.conversion(said, role, table.context, label).factor
    factors = {}
    for cell, own in sorted(named.items()):
        whole = replace(said, **{sense: getattr(own, sense)}, periods=own.periods)
        factors[cell] = conversions.conversion(whole, role, table.context, label).factor / before
        if factors[cell] != 1:
            where = f"where {table.label(other)} says {cell}"
            table.note(f"multiplied {label} by {factors[cell]:,.7g} {where}")
    bare = np.array(list(map(numbers.looks_numeric, table.columns[place])), dtype=bool)
    values[bare] *= np.array([factors.get(cell, 1) for cell in cells])[bare]
    table.heeded.add(other)
    return True


def doubt_unit(table: Table, place: int, role: str, values: np.ndarray) -> None:
    """Say what the figures are taken to be in, and ask where that is absurd."""
    said, label = table.measures[role], table.label(place)
    if np.isnan(values).all() or table.share(place, numbers.looks_numeric) < 0.5:
        return  # There are none, or each cell names its own unit.
    is_plain = said.period or table.is_log or label == role
    if units.dimension(role) == "time" and not said.hours and label != role:
        if not _asks_if_absurd(table, label, role, values):
            table.warn(f"{label} is taken as hours; for another unit, put it in brackets, as (min)")
    elif role == "distance" and not said.km:
        settings = table.context.settings
        is_settled = label == role and "distance_unit" in settings.model_fields_set
        if not (is_settled or _asks_if_absurd(table, label, role, values)):
            table.note(f"{label} names no unit, so it is taken as {settings.distance_unit}")
    elif role == "x" and not said.km and np.nanmax(np.abs(values)) > _LARGEST_PLANE:
        text = "x and y name no unit, and are taken as they stand, though they look like metres"
        table.warn(text, flags="--unit x=m converts them")
    elif not is_plain and ("ytd" in vocabulary.words(label) or conversions.named_span(label)):
        text = f"{label} covers part of a year, and is taken as it stands"
        table.warn(text, flags=f'--unit "{role}=3 months" would convert it')


def _asks_if_absurd(table: Table, label: str, role: str, values: np.ndarray) -> bool:
    """A router gives seconds and metres, and names neither."""
    usual, own = np.nanmedian(values), table.context.settings.distance_unit
    most, taken, likely, unit = _ABSURD_HOURS, "hours", "seconds", "s"
    if role == "distance":
        most, taken, likely, unit = _ABSURD_DISTANCE, own, "metres", "m"
    if usual >= most:
        cause = f"{label} names no unit, and {usual:,.0f} {taken} is hardly meant"
        flags = f"--unit {role}={unit}, or the unit that it is in"
        table.ask(f"{cause}: is it in {likely}?", flags, "unit", role=role)
    return bool(usual >= most)
