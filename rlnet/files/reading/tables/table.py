"""A table: its headers, its columns of text, their roles, and what was found wrong with it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from rlnet.errors import Fault
from rlnet.files.reading.findings import Findings, Question
from rlnet.files.reading.values.numbers import is_missing
from rlnet.phrases import listing

SAMPLE = 200


@dataclass
class Table:
    name: str
    title: str
    headers: list[str]
    """Empty where a column has none."""
    columns: list[Sequence[str]]
    lines: list[int]
    header_line: int | None
    separator: str
    findings: Findings = field(default_factory=Findings)
    """Kept apart from those of other tables, which may turn out not to be used."""
    caption: str = ""
    """The text above the header."""
    decimal: str | None = None
    """The decimal mark that the planner has chosen, if any."""
    content: str = ""
    """What the table holds: a key of `contents.CONTENTS`."""
    kind_is_given: bool = False
    """Whether the planner, not the table's name, says which kind of site it lists."""
    is_matrix: bool = False
    roles: dict[int, str] = field(default_factory=dict)
    """The role of each column in use, by its place."""
    address: dict[str, int] = field(default_factory=dict)
    """The column of each part of an address, where sites must be placed by theirs."""

    def __len__(self) -> int:
        return len(self.lines)

    def place(self, role: str) -> int | None:
        return next((place for place, given in self.roles.items() if given == role), None)

    def has(self, *roles: str) -> bool:
        return set(roles) <= set(self.roles.values())

    def cells(self, role: str) -> Sequence[str]:
        place = self.place(role)
        return [""] * len(self) if place is None else self.columns[place]

    def sample(self, place: int) -> list[str]:
        """Filled cells from all along a column."""
        filled = list(filter(None, self.columns[place]))
        return filled[:: len(filled) // SAMPLE + 1]

    def share(self, place: int, test: Callable[[str], object]) -> float:
        """The share of a column's values that pass a test, judged by a sample."""
        given = [cell for cell in self.sample(place) if not is_missing(cell)]
        return sum(bool(test(cell)) for cell in given) / max(len(given), 1)

    def holds(self, place: int, test: Callable[[str], object]) -> bool:
        """Whether most of a column's values pass a test."""
        return self.share(place, test) >= 0.6

    def label(self, place: int) -> str:
        return " ".join(self.headers[place].split())[:80] or f"column {place + 1}"

    def note(self, text: str, code: str = "note", /, **data: Any) -> None:
        self.findings.note(self.name, text, code, **data)

    def warn(self, text: str, code: str = "warning", /, **data: Any) -> None:
        self.findings.warn(self.name, text, code, **data)

    def fault(self, cause: str, role: str | None = None) -> Fault:
        """A fault of the table as a whole, placed at its header."""
        return Fault(cause, self.name, self.header_line or 1, role)

    def ask(self, cause: str, flags: str, about: str = "columns") -> None:
        """Raise a question that `flags` would answer; by default, which column is which."""
        line = self.header_line or next(iter(self.lines), 1)
        self.findings.faults.append(Question(cause, self.name, line, about, flags=flags))

    def ask_if_rivals(self, role: str, places: Sequence[int]) -> None:
        """Ask which of these columns has the role, unless they are all alike."""
        if any(self.columns[place] != self.columns[places[0]] for place in places):
            names = listing([f"{self.label(place)} (column {place + 1})" for place in places])
            self.ask(f"say which column is {role}: {names}", f"--column {role}=NUMBER")

    def reject(self, wrong: Any, role: str | None, cause: Callable[[int], str]) -> None:
        """Mark the rows where `wrong` holds as bad. `cause` gets the row's position."""
        self.findings.bad_rows += [
            Fault(cause(row), self.name, self.lines[row], role, code="bad_row")
            for row in np.flatnonzero(wrong).tolist()
        ]

    def faulted(self, *roles: str) -> np.ndarray:
        """Which rows have been found bad so far: in one of these roles, or with none in any."""
        faults = self.findings.bad_rows
        return np.isin(self.lines, [f.line or 0 for f in faults if f.field in roles or not roles])

    def sound(self) -> np.ndarray:
        return ~self.faulted()

    def frame(self, columns: dict[str, Any]) -> pd.DataFrame:
        """Indexed by file and line, so that a network's checks can name the place."""
        index = pd.MultiIndex.from_product([[self.name], self.lines])
        return pd.DataFrame(columns, index=index)
