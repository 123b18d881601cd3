"""Which columns hold returns. Several are products that add up, unless they look like rivals."""

import math
import re
from collections.abc import Iterable, Sequence

from rlnet.files.reading.tables.table import SAMPLE, Table
from rlnet.files.reading.values import dates, headers, key, numbers, vocabulary, words
from rlnet.network.columns import RETURNS_PREFIX, SOLE_PRODUCT
from rlnet.phrases import listing

_PERIOD = re.compile(
    r"(?:19|20)\d\d(?:\d\d)?|fy\d*|q[1-4]|h[12]"
    r"|(?:cy|kw|wk|day|week|month|year|period|scenario)\d+"
)
_ROUNDING = 0.01


def volume_roles(table: Table, free: list[int], products: Sequence[str]) -> dict[int, str]:
    """The role of each column of volumes. Where only the planner can say, it asks."""
    listed = {key(product): product for product in products}
    if periods := _periods(table, free):
        return dict.fromkeys(periods, "period_returns")
    every = _returns_first(table, _candidates(table, free, listed), listed)
    found = _narrowed(table, every, listed)
    if len(found) < 2:
        return {place: _sole_role(table, place, name, listed) for place, name in found.items()}
    totals = [
        p for p, name in every.items() if p not in found and key(name) in {"", *vocabulary.WHOLE}
    ]
    if doubt := _doubt(table, found, totals, listed):
        table.ask(
            f"say which column holds the returns, or which product each is: {doubt}",
            "--column returns=HEADER, or --column returns_PRODUCT=HEADER for each",
        )
        return {}
    unlisted = [name for name in found.values() if key(name) not in listed]
    unsure = sum(map(_is_version, unlisted)) > 1 if _are_clean(table, found) else unlisted
    if unsure and not totals:
        labels = _labels(table, found)
        table.warn(f"{labels} count as products, and add up; if they are not, use only one")
    return {place: RETURNS_PREFIX + name for place, name in found.items()}


def _periods(table: Table, free: list[int]) -> list[int]:
    """Columns for a run of months, weeks or quarters, where no other column holds the returns."""
    unclean = [place for place in free[:1000] if not headers.is_clean_volume(table.headers[place])]
    spans = {place: dates.span_in(table.headers[place]) for place in unclean}
    found = [
        p
        for p, span in spans.items()
        if span in ("month", "week", "quarter") and table.share(p, numbers.written)
    ]
    if len(found) < 4 or len({spans[place] for place in found}) > 1:
        return []
    others = [
        place for place in spans if place not in found and "total" not in key(table.headers[place])
    ]
    return [] if any(headers.product_of(table.headers[p]) == "" for p in others) else found


def _sole_role(table: Table, place: int, name: str, listed: dict[str, str]) -> str:
    """In "Returns TV" the last word is a product; in "Returns 2025" or "TV demand" it is not."""
    said = table.headers[place].lower().startswith(("returns_", "returns "))
    version = _is_version(name) and key(name) not in listed and not _are_clean(table, [place])
    return RETURNS_PREFIX + name if name and said and not version else "returns"


def _doubt(table: Table, parts: dict[int, str], totals: list[int], listed: dict[str, str]) -> str:
    """What speaks against adding the columns up, if anything does."""
    names, labels = list(parts.values()), _labels(table, parts)
    versions = any(key(name) not in listed and _is_version(name) for name in names)
    if len(set(names)) < len(names) or "" in names or (versions and not _are_clean(table, parts)):
        return labels
    if totals and not any(_adds_up(table, parts, total) for total in totals):
        return f"{labels} do not add up to {table.label(totals[0])}"
    return ""


def _adds_up(table: Table, parts: Iterable[int], total: int) -> bool:
    """Judged by the first rows that have a total, and by either decimal mark."""
    rows = [row for row, cell in enumerate(table.columns[total][:SAMPLE]) if numbers.written(cell)]

    def summed(places: Iterable[int], mark: str) -> float:
        found = (numbers.written(table.columns[place][row]) for place in places for row in rows)
        return sum(number.value(mark) or 0 for number in found if number)

    sums = [(summed(parts, mark), summed([total], mark)) for mark in ".,"]
    fits = [math.isclose(*pair, rel_tol=_ROUNDING) for pair in sums if any(pair)]
    return any(fits) or not fits


def _are_clean(table: Table, places: Iterable[int]) -> bool:
    return all(headers.is_clean_volume(table.headers[place]) for place in places)


def _labels(table: Table, places: Iterable[int]) -> str:
    return listing([table.label(place) for place in places])


def _candidates(table: Table, free: list[int], listed: dict[str, str]) -> dict[int, str]:
    """The product of each column that may be a volume; "" for one that names none."""
    found = _named(table, free, vocabulary.VOLUME)
    if not found or _is_space(table, found):
        found = _named(table, free, vocabulary.SHIPMENTS)
    is_titled = table.given_content == "volumes" or {*words(table.title)} & {*vocabulary.VOLUME}
    if not found and table.is_log:
        counts = [p for p in free if headers.parse(table.headers[p]).key in vocabulary.PIECES]
        found = {place: "" for place in counts if table.holds(place, numbers.looks_numeric)}
    elif not found and is_titled:
        found = _of_a_matrix(table, free)
    if len(whole := [place for place, product in found.items() if not product]) > 1:
        found |= {place: headers.product_in_brackets(table.headers[place]) for place in whole}
    for place in free:
        header = table.headers[place]
        if (name := headers.parse(header).key) in listed:
            found.setdefault(place, listed[name])
        elif header.startswith(RETURNS_PREFIX) and header[len(RETURNS_PREFIX) :] in listed.values():
            found[place] = header.removeprefix(RETURNS_PREFIX)  # It may well be called weekly.
    return found


def _named(table: Table, free: list[int], volume_words: Sequence[str]) -> dict[int, str]:
    return {
        place: product
        for place in free
        if (product := headers.product_of(table.headers[place], volume_words)) is not None
        if key(table.headers[place]).startswith("returns") or table.holds(place, numbers.written)
    }


def _is_space(table: Table, found: dict[int, str]) -> bool:
    """Beside a weight, a volume is in cubic metres."""
    said = {word for header in table.headers[:200] for word in words(header)}
    only_volume = all({*words(table.headers[place])} & {"volume", "volumen"} for place in found)
    counts = any({*words(table.headers[place])} & {*vocabulary.RETURNS} for place in found)
    return only_volume and not counts and not said.isdisjoint(vocabulary.WEIGHT)


def _of_a_matrix(table: Table, free: list[int]) -> dict[int, str]:
    """In a table called Returns that lists no positions, all columns of numbers are products."""
    places = [place for place in free if place != table.first_filled and table.sample(place)]
    if table.has_positions or not all(
        table.holds(place, numbers.looks_numeric) for place in places
    ):
        return {}
    return {p: table.headers[p].lower() * (len(places) > 1) for p in places if table.headers[p]}


def _returns_first(table: Table, found: dict[int, str], listed: dict[str, str]) -> dict[int, str]:
    """Beside "Qty returned", "Qty ordered" is no product. Beside a total, it may be a part."""
    said = {place: set(words(table.headers[place])) for place in found}
    returns = [place for place in found if not said[place].isdisjoint(vocabulary.RETURNS)]
    if all(said[place] & vocabulary.WHOLE for place in returns):
        return found
    return {p: name for p, name in found.items() if p in returns or key(name) in listed}


def _narrowed(table: Table, found: dict[int, str], listed: dict[str, str]) -> dict[int, str]:
    """Without a total beside its parts, and without lesser columns beside a plain one."""
    unlisted = {place: name for place, name in found.items() if name and key(name) not in listed}
    totals = {place for place, name in unlisted.items() if key(name) in vocabulary.WHOLE}
    parts = {place: name for place, name in found.items() if name and place not in totals}
    returns = {p: name for p, name in found.items() if "return" in table.headers[p].lower()}
    plain = {place: "" for place, name in found.items() if not name}
    if any(headers.is_clean_volume(table.headers[place]) for place in found):
        spare = {p for p in totals if len(parts) > 1 and found[p] != SOLE_PRODUCT}
        return {place: name for place, name in returns.items() if name and place not in spare}
    if plain and any(_is_version(unlisted.get(place, "")) for place in parts):
        return {p: name for p, name in plain.items() if p in returns} or returns or plain
    if len(parts) > 1:
        return parts
    return {place: name for place, name in returns.items() if not name} or returns or found


def _is_version(name: str) -> bool:
    """Whether it names a period, a scenario or a statistic, and so hardly a product."""
    return any(w in vocabulary.VERSIONS or _PERIOD.fullmatch(w) for w in words(name))
