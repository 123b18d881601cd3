"""The errors that a user can cause or meet. Each has a message fit to show as it is."""

from collections.abc import Iterable
from dataclasses import dataclass

MOST_FAULTS_SHOWN = 40


@dataclass(frozen=True)
class Fault:
    """One thing wrong with the input, and where it is."""

    cause: str
    file: str | None = None
    line: int | None = None
    field: str | None = None
    """The column or setting at fault."""
    suggestion: float | None = None
    """A value for the setting `field`, where the fault is only that nobody has given one."""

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
