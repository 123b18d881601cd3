"""Angles spread over several columns: degrees, minutes, seconds and a side."""

import re

from rlnet.files.reading.tables.table import Table
from rlnet.files.reading.values import key

_SIDES = {"lat": {"N", "S"}, "lon": {"E", "W", "O"}}
_MINUTES = re.compile(r"(l(at|on|ng)\w*)?(m|min|minute[sn]?|minutos)")
_SECONDS = re.compile(r"(l(at|on|ng)\w*)?(s|sec|seconds?|sekunden|segundos)")


def join_split_angles(table: Table) -> None:
    """Move the parts into the column of the degrees, where they read as any other notation."""
    for axis, sides in _SIDES.items():
        if (place := table.place(axis)) is None:
            continue
        free = [other for other in range(len(table.columns)) if other not in table.roles]
        parts = [place]
        for pattern in (_MINUTES, _SECONDS):
            if (after := parts[-1] + 1) in free and pattern.fullmatch(key(table.headers[after])):
                parts.append(after)
        beside = [other for other in (parts[-1] + 1, place - 1) if other in free]
        parts += [p for p in beside if set() < set(map(str.upper, table.sample(p))) <= sides][:1]
        if len(parts) > 1:
            table.note(f"read {', '.join(map(table.label, parts))} together as {axis}")
            rows = zip(*(table.columns[part] for part in parts), strict=True)
            table.columns[place] = [" ".join(cells).strip() for cells in rows]
            for part in parts[1:]:
                table.columns[part] = [""] * len(table)
