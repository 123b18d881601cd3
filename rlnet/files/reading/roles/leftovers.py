"""The columns that are not used. Those that look as if they should be get a warning."""

import difflib

from rlnet.files.reading.roles.column_roles import FIELDS
from rlnet.files.reading.tables.table import Table
from rlnet.files.reading.values import dates, headers, key, numbers, statuses, vocabulary, words
from rlnet.files.reading.values.measures import measure
from rlnet.files.reading.values.unit_words import MONEY
from rlnet.phrases import listing

_MOST_SEARCHED = 200
_LOOKS = {
    "a capacity": ("unit_capacity_returns", {*vocabulary.CAPACITY}),
    "a cost": ("fixed_cost", {*MONEY, *vocabulary.RENT}),
    "a volume": ("returns", {*vocabulary.VOLUME, *vocabulary.SHIPMENTS}),
}
"""The words that suggest each, and the column of the network that it would fill."""


def note_unused(table: Table) -> None:
    used = {*table.roles, *table.heeded}
    unused = [
        place for place, cells in enumerate(table.columns) if place not in used and any(cells)
    ]
    alike: dict[str, list[int]] = {}
    for place in unused[:_MOST_SEARCHED]:
        if not _is_misspelt(table, place) and (look := _look(table, place)):
            alike.setdefault(look, []).append(place)
    for look, places in alike.items():
        table.overlooked |= set(places)
        verb = "looks like {}, and is" if len(places) == 1 else "each look like {}, and are"
        text = f"{listing(map(table.label, places))} {verb.format(look)} not used."
        table.warn(text, "unused_figure", role=_LOOKS.get(look, ("",))[0])
    if rest := [place for place in unused if place not in table.overlooked]:
        table.note(f"not used: {listing([table.label(place) for place in rest])}")


def _is_misspelt(table: Table, place: int) -> bool:
    absent = [role for role in FIELDS[table.content] if not table.has(role) and "_" in role]
    absent += [
        role
        for role in ("returns", "kind", "hours", "cost", "distance", "allowed", "product")
        if role in FIELDS[table.content] and not table.has(role)
    ]
    label = table.label(place)
    near = difflib.get_close_matches(label.lower(), absent, n=1, cutoff=0.82)
    if not near or key(label) == key(near[0]) or headers.role_of(label, "sites"):
        return False
    text = f"the column {label} is not used; did you mean {near[0]}?"
    table.warn(text, "misspelt_column", role=near[0])
    table.overlooked.add(place)
    return True


def _look(table: Table, place: int) -> str:
    header = table.headers[place]
    said = {*words(header), *measure(header).core}
    is_total = not said.isdisjoint(vocabulary.WHOLE) and any(
        r.startswith(("returns_", "period_")) for r in table.roles.values()
    )
    if (
        not is_total
        and table.holds(place, numbers.written)
        and said.isdisjoint(vocabulary.NO_AMOUNT)
    ):
        for look, (_, known) in _LOOKS.items():
            if any(
                word in known
                or (word.endswith(("kosten", "kapazitat")) and word[-6:] in {k[-6:] for k in known})
                for word in said
            ):
                return look
        if table.content == "lanes" and (measure(header).hours or measure(header).km):
            return "a time or a distance"
    has_returns = any(role.startswith("returns") for role in table.roles.values())
    span = dates.span_of_header(header) if len(said) == 1 else ""
    if has_returns and span not in ("", "year") and not table.is_log:
        return "a period"
    is_rule = key(header) in vocabulary.STATUS or statuses.status_of(header)
    if table.content == "facility" and is_rule and table.distinct([place]) <= 6:
        return "a rule"
    return ""
