"""What rlnet tells a user about their input: faults, notes, and the errors that carry faults.

Each has a sentence for people, and a code with data for programs. No branch reads the sentence.
"""

import dataclasses
from collections.abc import Iterable, Mapping
from typing import Any, Self

MOST_FAULTS_SHOWN = 40


class Note(str):
    """A sentence on what was assumed. It is a string, with a `code` and JSON `data` beside it."""

    code: str
    data: dict[str, Any]

    def __new__(cls, text: str, code: str = "note", /, **data: Any) -> Self:
        note = super().__new__(cls, text)
        note.code, note.data = code, data
        return note


@dataclasses.dataclass(frozen=True)
class Fault:
    """One thing wrong with the input, and where it is."""

    cause: str
    file: str | None = None
    line: int | None = None
    field: str | None = None
    """The column or setting at fault."""
    suggestion: float | None = None
    """A value for the setting `field`, where the fault is only that nobody has given one."""
    code: str = dataclasses.field(default="invalid", kw_only=True, compare=False)
    """The kind of fault, such as missing_value or repeated_id."""
    data: Mapping[str, Any] = dataclasses.field(default_factory=dict, kw_only=True, compare=False)
    """The facts in `cause`, for a screen that words it differently."""

    def __str__(self) -> str:
        line = None if self.line is None else f"line {self.line}"
        place = ", ".join(part for part in (self.file, line) if part)
        return f"{place}: {self.cause}" if place else self.cause


class RlnetError(Exception):
    """The base of every error that rlnet raises on purpose."""


class InputError(RlnetError, ValueError):
    """Bad input, with every fault that was found."""

    def __init__(self, faults: str | Iterable[Fault]) -> None:
        self.faults = (Fault(faults),) if isinstance(faults, str) else tuple(faults)
        super().__init__(self.faults)

    def __str__(self) -> str:
        lines = [str(fault) for fault in self.faults[:MOST_FAULTS_SHOWN]]
        if hidden := len(self.faults) - len(lines):
            lines.append(f"... and {hidden:,} more")
        return "\n".join(lines)


class NoPlanError(RlnetError):
    """It is certain that no plan satisfies the request."""


class NoPlanFoundError(RlnetError):
    """The solve ended before it found a plan, though one may exist."""
