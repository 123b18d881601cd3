"""A table: its headers, its columns of text, their roles, and what was found wrong with it."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from rlnet.errors import Fault
from rlnet.files.reading.context import Context
from rlnet.files.reading.findings import Findings, Question
from rlnet.files.reading.values.measures import Measure
from rlnet.files.reading.values.numbers import is_missing
from rlnet.files.reading.values.titles import is_standard
from rlnet.network.columns import PLANE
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
    context: Context = field(default_factory=Context)
    content: str = ""
    """What the table holds: a key of `contents.CONTENTS`."""
    kind_is_given: bool = False
    """Whether the planner, not the table's name, says which kind of site it lists."""
    is_missed: bool = False
    """Whether it is left out though it looks like a part of the network."""
    is_matrix: bool = False
    figure: str = ""
    """What a matrix holds: cost, hours or distance."""
    roles: dict[int, str] = field(default_factory=dict)
    """The role of each column in use, by its place."""
    address: dict[str, int] = field(default_factory=dict)
    """The column of each part of an address, where sites must be placed by theirs."""
    measures: dict[str, Measure] = field(default_factory=dict)
    """The unit that each role's figures were taken to be in."""
    heeded: set[int] = field(default_factory=set)
    """Columns without a role that were of use all the same, such as one of units."""
    overlooked: set[int] = field(default_factory=set)
    """Columns that look like a capacity, cost, volume, period or rule, and are not used."""
    is_log: bool = False
    """Whether each row is a ticket, an order or one month of a store, to be added up."""
    summed: dict[str, np.ndarray] = field(default_factory=dict)
    """Where each row stands for many of a log: their returns in one period, by role."""

    @property
    def decimal(self) -> str | None:
        """The decimal mark that the planner has chosen, if any."""
        return self.context.choices.mark

    @property
    def given_content(self) -> str:
        """What the planner says that it holds."""
        given = {name.casefold(): said for name, said in self.context.choices.contents.items()}
        return given.get(self.name.casefold()) or given.get(self.title.casefold(), "")

    @property
    def is_vouched_for(self) -> bool:
        """Whether it is surely meant for the network, so that its faults must be mended."""
        return bool(self.given_content) or is_standard(self.title)

    @property
    def has_positions(self) -> bool:
        return self.has("x", "y") or self.has("lat", "lon") or self.has("position")

    @property
    def first_filled(self) -> int:
        return next((place for place, cells in enumerate(self.columns) if any(cells)), 0)

    def given_unit(self, role: str) -> str:
        """What the planner says a role's unit is: in this table, in its like, or in all."""
        given = self.context.choices.units
        alike = (
            ["returns", "period_returns"] if role.startswith("returns") else PLANE * (role in PLANE)
        )
        roles = [role, *alike]
        scopes = (f"{self.name}.", f"{self.title}.", f"{self.content}.", "")
        return next((given[s + r] for s in scopes for r in roles if s + r in given), "")

    def __len__(self) -> int:
        return len(self.lines)

    def place(self, role: str) -> int | None:
        return next((place for place, given in self.roles.items() if given == role), None)

    def place_of(self, role: str) -> int:
        """For a role that the table is known to have."""
        return next(place for place, given in self.roles.items() if given == role)

    def label_of(self, role: str) -> str:
        return self.label(self.place_of(role))

    @property
    def has_returns(self) -> bool:
        return self.has("period_returns") or any(
            r.startswith("returns") for r in self.roles.values()
        )

    def has(self, *roles: str) -> bool:
        return set(roles) <= set(self.roles.values())

    def cells(self, role: str) -> Sequence[str]:
        place = self.place(role)
        return [""] * len(self) if place is None else self.columns[place]

    def array(self, place: int) -> np.ndarray:
        return np.fromiter(self.columns[place], dtype=object, count=len(self))

    def codes(self, places: Iterable[int]) -> np.ndarray:
        """A number from 0 for each row, the same for rows that are alike in these columns."""
        codes = np.zeros(len(self), dtype=np.int64)
        for place in places:
            own, values = pd.factorize(self.array(place))
            codes = pd.factorize(codes * len(values) + own)[0]
        return codes

    def distinct(self, places: Iterable[int]) -> int:
        """How many different rows there are in these columns."""
        return int(self.codes(places).max(initial=-1)) + 1

    def only(self, rows: Any) -> "Table":
        """A table of the rows that a mask or their positions select. It shares the findings."""
        kept = np.arange(len(self))[rows].tolist()
        columns: list[Sequence[str]] = [[cells[row] for row in kept] for cells in self.columns]
        return replace(self, columns=columns, lines=[self.lines[row] for row in kept])

    def sample(self, place: int) -> list[str]:
        """Filled cells from all along a column."""
        cells = self.columns[place]
        filled = list(filter(None, cells[:: len(cells) // (50 * SAMPLE) + 1]))
        filled = filled or list(filter(None, cells))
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

    def leave_out(self, missed: bool) -> None:
        self.content, self.is_missed = "unused", missed

    def note(self, text: str, code: str = "note", /, **data: Any) -> None:
        self.findings.note(self.name, text, code, **data)

    def warn(self, text: str, code: str = "warning", /, **data: Any) -> None:
        self.findings.warn(self.name, text, code, **data)

    def fault(self, cause: str, role: str | None = None) -> Fault:
        """A fault of the table as a whole, placed at its header."""
        return Fault(cause, self.name, self.header_line or 1, role)

    def ask(self, cause: str, flags: str, about: str = "columns", **data: Any) -> None:
        """Raise a question that `flags` would answer; by default, which column is which."""
        line = self.header_line or next(iter(self.lines), 1)
        self.findings.faults.append(Question(cause, self.name, line, about, flags=flags, data=data))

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
        if not faults:
            return np.zeros(len(self), dtype=bool)
        return np.isin(self.lines, [f.line or 0 for f in faults if f.field in roles or not roles])

    def sound(self) -> np.ndarray:
        return ~self.faulted()

    def frame(self, columns: dict[str, Any]) -> pd.DataFrame:
        """Indexed by file and line, so that a network's checks can name the place."""
        index = pd.MultiIndex.from_product([[self.name], self.lines])
        return pd.DataFrame(columns, index=index)


def holding(tables: Iterable[Table], *contents: str) -> list[Table]:
    return [table for table in tables if table.content in contents]


def in_use(tables: Iterable[Table]) -> list[Table]:
    return [table for table in tables if table.content != "unused"]
