"""What the reader has to say about the files: assumptions, doubts, bad rows and faults."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

from rlnet.errors import Fault, InputError, Note


@dataclass(frozen=True)
class Question(Fault):
    """A fault that a choice settles, with no change to the file."""

    flags: str = ""
    """How to answer on the command line. `read` has a keyword for each flag."""

    def __str__(self) -> str:
        return f"{super().__str__()} ({self.flags})"


@dataclass
class Findings:
    notes: list[Note] = field(default_factory=list)
    """What was assumed."""
    warnings: list[Note] = field(default_factory=list)
    """What was read as written, but looks wrong."""
    bad_rows: list[Fault] = field(default_factory=list)
    """Faults that leaving the row out would cure."""
    faults: list[Fault] = field(default_factory=list)

    def note(self, file: str, text: str, code: str = "note", /, **data: Any) -> None:
        """`file` is "" for a note on the network as a whole."""
        if (note := _placed(file, text, code, data)) not in self.notes:
            self.notes.append(note)

    def warn(self, file: str, text: str, code: str = "warning", /, **data: Any) -> None:
        self.warnings.append(_placed(file, text, code, data))

    @contextmanager
    def reading(self, file: str) -> Iterator[None]:
        """Keep a refusal of this file and carry on, so that all faults come at once."""
        try:
            yield
        except InputError as error:
            self.faults += [replace(fault, file=fault.file or file) for fault in error.faults]


def _placed(file: str, text: str, code: str, data: dict[str, Any]) -> Note:
    return Note(f"{file}: {text}" if file else text, code, file=file, **data)


def quoted(cell: str, most: int = 60) -> str:
    """A cell for a message, on one line and not too long."""
    return repr(cell if len(cell) <= most else cell[:most] + "…")
