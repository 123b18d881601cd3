"""The columns that are not used. Those that look as if they should be get a warning."""

import difflib
import re
from itertools import chain

from rlnet.files.reading.roles.column_roles import FIELDS
from rlnet.files.reading.tables.table import Table
from rlnet.files.reading.values import dates, headers, key, numbers, statuses, vocabulary, words
from rlnet.files.reading.values.measures import measure
from rlnet.files.reading.values.unit_words import MONEY
from rlnet.network.columns import GLOBE, NUMBERS, PLANE
from rlnet.phrases import listing

_MOST_SEARCHED = 200
_CLEAN = {"name", "kind", "product", "allowed", *chain(*NUMBERS.values())} - {*PLANE, *GLOBE}
_AMOUNT = re.compile(r"\d[.,]?\d")
_ENDINGS = ("kosten", "kapazitat", "miete", "menge")
"""German runs its words together."""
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
    absent = [role for role in FIELDS[table.content] if role in _CLEAN and not table.has(role)]
    label = table.label(place)
    near = difflib.get_close_matches(label.lower(), absent, n=1, cutoff=0.82)
    if not near or key(label) == key(near[0]) or headers.role_of(label, "sites"):
        return False
    text = f"the column {label} is not used; did you mean {near[0]}?"
    table.warn(text, "misspelt_column", role=near[0])
    table.overlooked.add(place)
    return True


def _look(table: Table, place: int) -> str:
    """What the column looks like, as the end of a sentence; "" for nothing that matters."""
    header = table.headers[place]
    if table.holds(place, numbers.written) and (look := _amount_named(table, header)):
        return look
    span = dates.span_of_header(header) if len(words(header)) == 1 else ""
    if table.has_returns and span not in ("", "year") and not table.is_log:
        return "a period"
    is_rule = key(header) in vocabulary.STATUS or statuses.status_of(header)
    is_choice = table.content == "facility" and is_rule and table.distinct([place]) <= 6
    return "a rule" if is_choice and not table.holds(place, _AMOUNT.search) else ""


def _amount_named(table: Table, header: str) -> str:
    said = measure(header)
    named = {*words(header), *said.core}
    named |= {ending for ending in _ENDINGS for word in named if word.endswith(ending)}
    has_parts = table.has_returns and not table.has("returns")
    if not named.isdisjoint(vocabulary.NO_AMOUNT) or (has_parts and named & vocabulary.WHOLE):
        return ""
    if table.content == "lanes" and (said.hours or said.km) and not said.per:
        return "a time or a distance"
    return next((look for look, (_, known) in _LOOKS.items() if named & known), "")
