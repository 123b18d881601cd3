"""Settings from a TOML file or a table, each with the place that gave it."""

import re
import tomllib
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import Any

from rlnet.errors import Fault, InputError
from rlnet.files.reading.choices import Choices
from rlnet.files.reading.findings import Findings, Question, quoted
from rlnet.files.reading.tables.table import Table
from rlnet.files.reading.values import headers, key, numbers, units, vocabulary, words
from rlnet.files.reading.values.headers import setting_named
from rlnet.network import Settings
from rlnet.phrases import listing

_DECLARED = Settings.declarations()
_DISTANCE_UNITS = {"km": "km", "mi": "mi", "mile": "mi", "miles": "mi"}
_ASSIGNMENT = re.compile(r"""\s*["']?([^=#"']+?)["']?\s*[=:]\s*(.*)""")
_NO_SETTING = re.compile(r"\s*(#.*|```\w*|\[(settings|rlnet)\]\s*(#.*)?)?\s*")


def _with_unit(said: str, value: str, unit: str) -> str:
    """2 beside "Promised turnaround (days)" is 2 days."""
    name = setting_named(said)
    is_time = name and _DECLARED[name].unit == "hours" and numbers.looks_numeric(value)
    converts = units.factor_of_cell(unit, "hours") not in (1, None)
    return f"{value} {key(unit)}" if is_time and converts else value


def _known_only(table: Table, rows: list[tuple[str, str, int]]) -> list[tuple[str, str, int]]:
    """A sheet of parameters may hold a study's other figures too."""
    if others := [name for name, value, _ in rows if value and not setting_named(name)]:
        table.warn(f"left out what is no setting: {listing(others)}")
    return [row for row in rows if setting_named(row[0])]


def read_settings(
    texts: Mapping[str, str], tables: list[Table], choices: Choices, findings: Findings
) -> Settings:
    """From the text of each TOML file, from tables, and above both from the planner's own."""
    reader = _Reader(findings, choices.mark)
    for file, text in texts.items():
        reader.add_toml(file, text)
    for table in tables:
        reader.add_table(table)
    return reader.settings(choices.settings)


@dataclass
class _Reader:
    findings: Findings
    decimal: str | None
    _values: dict[str, Any] = field(default_factory=dict)
    _places: dict[str, tuple[str, int]] = field(default_factory=dict)
    _units: dict[str, str] = field(default_factory=dict)

    def add_toml(self, file: str, text: str) -> None:
        """A line at a time, so that every fault is found and has its line."""
        for line, content in enumerate(text.replace("\xa0", " ").split("\n"), start=1):
            if _NO_SETTING.fullmatch(content):
                continue
            if not (match := _ASSIGNMENT.fullmatch(content)):
                cause = f"write a setting as name = value, not {quoted(content.strip())}"
                self.findings.faults.append(Fault(cause, file, line))
                continue
            try:
                value = tomllib.loads(f"value = {match[2]}")["value"]
            except (ValueError, RecursionError):
                value = match[2].partition("#")[0].strip().strip("\"'“”‘’")
            if match[2].partition("#")[0].strip():
                self._add(match[1], value, file, line)
            else:
                self.findings.faults.append(Fault(f"{match[1]} has no value", file, line, match[1]))

    def add_table(self, table: Table) -> None:
        """Names down the first column and values beside them, or names along the header."""
        filled = [place for place, cells in enumerate(table.columns) if any(cells)]
        texts = chain(table.headers, *map(table.sample, filled[:20]))
        if not (
            table.given_content
            or any(map(setting_named, texts))
            or (table.is_vouched_for and table.separator)
        ):
            table.leave_out(missed=True)  # Another program's, it seems.
            return
        if len(table) == 1 and sum(setting_named(h) is not None for h in table.headers) > 1:
            rows = [(table.headers[p], table.columns[p][0], table.lines[0]) for p in filled]
        elif len(filled) < 2:
            rows = [(cell, "", table.lines[0]) for p in filled for cell in table.columns[p]]
        else:
            names = max(filled, key=lambda p: sum(map(bool, map(setting_named, table.sample(p)))))
            values = self._value_column(table, [place for place in filled if place != names])
            rows = list(zip(table.columns[names], table.columns[values], table.lines, strict=True))
            if table.header_line and setting_named(table.headers[names]):
                rows.insert(0, (table.headers[names], table.headers[values], table.header_line))
        mark = numbers.proven_mark(numbers.written(value) for _, value, _ in rows)
        beside = [p for p in filled if key(table.headers[p]) in vocabulary.UNIT]
        unit_on = dict(zip(table.lines, table.columns[beside[0]], strict=True)) if beside else {}
        if not table.is_vouched_for:
            rows = _known_only(table, rows)
        for name, value, line in rows:
            if value:
                unit = headers.parse(name).unit or unit_on.get(line, "")
                self._add(name, _with_unit(name, value, unit), table.name, line, mark)
                self._units[setting_named(name) or name] = unit

    def _value_column(self, table: Table, places: list[int]) -> int:
        """The one headed Value, or else the only one with numbers."""
        titled = [p for p in places if key(table.headers[p]) in vocabulary.VALUE]
        numeric = [p for p in places if table.share(p, numbers.looks_numeric)]
        if not titled and len(numeric) > 1:
            cause = f"{listing([table.label(place) for place in numeric])} could hold the values"
            self.findings.faults.append(table.fault(f"{cause}; head the one to use Value"))
        return (titled or numeric or places)[0]

    def _add(self, said: str, value: Any, file: str, line: int, mark: str = "") -> None:
        name = setting_named(said) or said
        if name in self._values:
            self.findings.faults.append(Fault(f"{name} is given twice", file, line, name))
            return
        if name in _DECLARED and isinstance(value, str):
            value = self._typed(name, value, file, line, mark)
        elif name in _DECLARED and isinstance(value, bool) and _DECLARED[name].kind is not bool:
            value = str(value).lower()  # Or true would pass for the number 1.
        self._values[name], self._places[name] = value, (file, line)

    def _typed(self, name: str, text: str, file: str, line: int, mark: str) -> Any:
        """Text as the setting's type where it can be; otherwise as it is, to be refused."""
        declared = _DECLARED[name]
        if declared.choices:
            return next((c for c in declared.choices if key(c) == key(text)), text)
        if declared.kind is str:
            return str(text)
        if declared.kind is bool:
            said = key(text)
            return said in vocabulary.YES if said in vocabulary.YES + vocabulary.NO else str(text)
        if declared.default is None and numbers.is_missing(text) and text.lower() != "nan":
            return None
        number = numbers.written(text)
        if number is None:
            return unicodedata.normalize("NFKC", text)
        factor = units.factor_of_cell(number.unit, name) if number.unit else 1
        mark = number.mark or self.decimal or mark or ("" if "," in text else ".")
        if number.doubtful and not mark:
            cause = f"{name} could be {number.with_point:g} or {number.with_comma:g}"
            flags = "--decimal point, or --decimal comma"
            self.findings.faults.append(Question(cause, file, line, "decimal", flags=flags))
        value = number.value(mark)
        return str(text) if factor is None or value is None else value * factor

    def _check_distances(self, overrides: Mapping[str, Any], distance_unit: str) -> None:
        """A rate for each mile must not pass for one for each km."""
        for name, unit in self._units.items():
            said = {_DISTANCE_UNITS[word] for word in words(unit) if word in _DISTANCE_UNITS}
            if name.endswith("_per_distance") and name not in overrides and said - {distance_unit}:
                cause = f"{name} is in {unit}, but distance_unit is {distance_unit}"
                self.findings.faults.append(Fault(cause, *self._places[name], name))

    def settings(self, overrides: Mapping[str, Any]) -> Settings:
        """The sound settings. None lifts a file's setting."""
        values = self._values | dict(overrides)
        values = {n: v for n, v in values.items() if v is not None or n not in _DECLARED}
        self._check_distances(overrides, values.get("distance_unit", Settings().distance_unit))
        try:
            return Settings(**values)
        except InputError as error:
            for fault in error.faults:
                name = fault.field or ""
                file, line = (None, None) if name in overrides else self._places[name]
                self.findings.faults.append(replace(fault, file=file, line=line))
            wrong = {fault.field or "" for fault in error.faults}
        return Settings(**{n: v for n, v in values.items() if n not in wrong})
