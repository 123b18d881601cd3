"""The planner's answers to what a file leaves open."""

import codecs
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from rlnet.errors import Fault, InputError

DECIMAL_MARKS = {"point": ".", "comma": ","}


@dataclass(frozen=True)
class Choices:
    """See `read` for the fields that it shares."""

    settings: Mapping[str, Any] = field(default_factory=dict)
    columns: Mapping[str, str | int | None] = field(default_factory=dict)
    skip_bad_rows: bool = False
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    candidates: int | str | None = None
    contents: Mapping[str, str] = field(default_factory=dict)
    """What a table holds, by the table's name."""
    roles: Mapping[str, Mapping[int, str]] = field(default_factory=dict)
    """The role of a column, by the table's name and the column's place. "" is no role."""
    places: Mapping[str, Any] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    answers: Mapping[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        faults = []
        if not isinstance(self.sheet, str | None):
            faults.append(Fault(f"sheet must be a sheet's name, not {self.sheet!r}"))
        for name in ("settings", "columns", "contents", "units", "answers", "places"):
            if not isinstance(given := getattr(self, name), Mapping):
                said = "tables" if name == "contents" else name
                faults.append(Fault(f"{said} must be a dict, not {given!r}"))
        if self.decimal not in (None, *DECIMAL_MARKS):
            faults.append(Fault(f"decimal must be point or comma, not {self.decimal!r}"))
        if self.encoding is not None and not _is_encoding(self.encoding):
            faults.append(Fault(f"{self.encoding!r} is not an encoding; try utf-8 or cp1252"))
        count = str(self.candidates)
        if self.candidates not in (None, "all") and not re.fullmatch(r"0*[1-9]\d{0,17}", count):
            faults.append(Fault(f"candidates must be all or a count above 0, not {count[:20]}"))
        if faults:
            raise InputError(faults)

    @property
    def mark(self) -> str | None:
        return DECIMAL_MARKS.get(self.decimal or "")


def _is_encoding(name: str) -> bool:
    try:
        "a".encode(codecs.lookup(name).name)
    except (LookupError, ValueError):
        return False
    return True
