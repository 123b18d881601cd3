"""Columns of angles, whole or spread over degrees, minutes, seconds and a side."""

import re
from collections.abc import Iterable

from rlnet.files.reading.tables.table import Table
from rlnet.files.reading.values import coordinates, key, vocabulary, words

_SIDES = {"lat": {"N", "S"}, "lon": {"E", "W", "O"}}
_SURELY_A_POSITION = re.compile(r"[.,]\d{3}|[A-Za-z°]")
"""Three decimals, or a side, a sign for degrees or a word such as POINT."""
_MINUTES = re.compile(r"(l(at|on|ng)\w*)?(m|min|minute[sn]?|minutos)")
_SECONDS = re.compile(r"(l(at|on|ng)\w*)?(s|sec|seconds?|sekunden|segundos)")


def degree_columns(table: Table, places: Iterable[int] | None = None) -> list[int]:
    """Columns of angles: within 180, and with a fraction or a mark in most cells."""

    def is_angle(cell: str) -> bool:
        angle = coordinates.angle(cell)
        return angle is not None and abs(angle.degrees) <= 180

    return [
        place
        for place in (range(min(len(table.columns), 500)) if places is None else places)
        if table.share(place, is_angle) >= 0.8
        and table.share(place, lambda cell: not cell.lstrip("+-").isdigit()) >= 0.5
    ]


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


def may_be_a_position(table: Table, place: int) -> bool:
    """Two bare numbers under a header that means something else, such as a range, are none."""
    if not table.holds(place, coordinates.looks_like_position):
        return False
    said = {*words(table.headers[place])}
    if not said or not said.isdisjoint([*vocabulary.POSITION, *vocabulary.SITE_WORDS]):
        return True
    return table.holds(place, _SURELY_A_POSITION.search) and said.isdisjoint(vocabulary.NO_POSITION)
