"""The columns of a list of candidates, as they stand: costs, capacities, rents and rules."""

from dataclasses import replace

import numpy as np

from rlnet.files.reading.findings import quoted
from rlnet.files.reading.meaning.number_columns import read_numbers
from rlnet.files.reading.roles.facility_roles import CAPACITIES, is_unlimited
from rlnet.files.reading.tables.table import Table
from rlnet.files.reading.values import statuses, vocabulary, words
from rlnet.files.reading.values.numbers import is_missing
from rlnet.files.reading.values.unit_words import SQM_IN
from rlnet.network.columns import FACILITY_COLUMNS
from rlnet.phrases import listing

RULES = ("must_open", "existing", "excluded")
NUMBERS = tuple(dict.fromkeys([*FACILITY_COLUMNS, *CAPACITIES, "rent"]))
_ASKED_FOR_IF_EMPTY = ("fixed_cost", "rent")


def read_figures(table: Table, is_facility: np.ndarray) -> dict[str, np.ndarray]:
    """A rule is 1 where it holds, and a capacity without a limit is infinite."""
    found = {role: _figures(table, role, is_facility) for role in filter(table.has, NUMBERS)}
    if table.has("rent_per_area", "area") and "rent" not in found:
        found["rent"] = _rent_by_area(table)
    if table.has("opening_cost") and _is_paid_once(table.label_of("opening_cost")):
        found["opening_cost"] = _written_off(table, found["opening_cost"])
    return found | _rules(table, is_facility)


def _figures(table: Table, role: str, is_facility: np.ndarray) -> np.ndarray:
    place, has_meaning = table.place_of(role), is_facility & (role not in _ASKED_FOR_IF_EMPTY)
    if not role.startswith("capacity"):
        return read_numbers(table, place, role, has_meaning)
    unlimited = np.array(list(map(is_unlimited, table.columns[place])), dtype=bool)
    limited = replace(table, columns=list(table.columns))
    limited.columns[place] = np.where(unlimited, "", table.array(place)).tolist()
    return np.where(unlimited, np.inf, read_numbers(limited, place, role, has_meaning))


def _rent_by_area(table: Table) -> np.ndarray:
    rate, area = table.place_of("rent_per_area"), table.place_of("area")
    rent = read_numbers(table, rate, "rent_per_area", False)
    rent *= read_numbers(table, area, "area", False)
    per = SQM_IN.get(table.measures["rent_per_area"].per, 1.0)
    factor = SQM_IN.get(table.measures["area"].bulk, per) / per
    converted = "" if factor == 1 else f", and by {factor:.4g} for the unit of area"
    table.note(f"each rent is {table.label(rate)} multiplied by {table.label(area)}{converted}")
    return rent * factor


def _is_paid_once(header: str) -> bool:
    return any(word.startswith(tuple(vocabulary.ONE_OFF)) for word in words(header))


def _written_off(table: Table, costs: np.ndarray) -> np.ndarray:
    """An investment is spread over its life, since all other costs are those of one period."""
    if table.measures["opening_cost"].period:
        return costs
    label, period = table.label_of("opening_cost"), table.context.settings.period
    asked = f"Spread {label} over so many {period}s"
    life = table.context.decisions.amount("write_off", asked, 1, within=(1, 100_000)) or 1
    if life == 1:
        table.warn(
            f"{label} is charged in full to one {period}",
            flags=f"--answer write_off=N spreads it over N {period}s",
        )
    else:
        table.note(f"divided {label} by {life:g}, to spread it over so many {period}s")
    return costs / life


def _rules(table: Table, is_facility: np.ndarray) -> dict[str, np.ndarray]:
    by = "status" if table.has("status") else "kind"  # which may say "Existing warehouse"
    cells = table.cells(by)
    known = {cell: statuses.status_of(cell) for cell in set(cells)}
    status = np.array([known[cell] or "" for cell in cells], dtype=object)
    of_facilities = set(np.array(cells, dtype=object)[is_facility]) if by == "status" else set()
    if strange := sorted(cell for cell in of_facilities if not (known[cell] or is_missing(cell))):
        table.warn(f"the status {listing(map(quoted, strange))} is not known, and is no rule")
    rules = {rule: status == rule for rule in RULES}
    for rule in filter(table.has, RULES):
        rules[rule] |= _marked(table, rule)
    if table.has("available"):
        is_in = _marked(table, "available")
        is_no = ~is_in & np.array(
            [not is_missing(cell) for cell in table.cells("available")], dtype=bool
        )
        # Among nothing but ticks, a gap is a no.
        rules["excluded"] |= is_no if is_no.any() or not is_in.any() else ~is_in
    clash = rules["must_open"] & rules["excluded"] & is_facility
    table.reject(clash, "status", lambda _: "the site must be open, and is excluded too")
    return {rule: np.where(holds, 1.0, np.nan) for rule, holds in rules.items() if holds.any()}


def _marked(table: Table, role: str) -> np.ndarray:
    cells, label = table.cells(role), table.label_of(role)
    marks = [statuses.is_marked(cell) for cell in cells]
    wrong = [mark is None for mark in marks]
    table.reject(wrong, role, lambda row: f"{label} must be yes or no, not {quoted(cells[row])}")
    return np.array(marks, dtype=bool)
