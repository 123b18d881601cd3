"""Which columns hold returns. Several are products that add up, unless they look like rivals."""

import re
from collections.abc import Sequence

from rlnet.files.reading import headers, numbers, vocabulary
from rlnet.files.reading.table import Table
from rlnet.files.reading.vocabulary import key, words
from rlnet.network.columns import RETURNS_PREFIX, SOLE_PRODUCT
from rlnet.phrases import listing

_PERIOD = re.compile(
    r"(?:fy)?(?:19|20)\d\d|fy\d*|q[1-4]|(?:day|week|month|year|period|scenario)\d+"
)
_WHOLE = {*vocabulary.TOTAL, "all", "alle", "tous", "todos"}


def volume_roles(table: Table, free: list[int], products: Sequence[str]) -> dict[int, str]:
    """The role of each column of volumes. Where only the planner can say, it asks."""
    listed = {key(product): product for product in products}
    found = _returns_first(table, _candidates(table, free, listed), listed)
    found = _narrowed(table, found, listed)
    names = list(found.values())
    versions = [name for name in names if key(name) not in listed and _is_version(name)]
    labels = listing([table.label(place) for place in found])
    if all(table.headers[place].startswith(RETURNS_PREFIX) for place in found):
        if len(versions) > 1:
            table.warn(f"{labels} count as products, and add up; if they are not, use only one")
        versions = []
    if len(names) > 1 and (len(set(names)) < len(names) or "" in names or versions):
        cause = f"say which column holds the returns, or which product each is: {labels}"
        table.ask(cause, "--column returns=HEADER, or --column returns_PRODUCT=HEADER for each")
        return {}
    roles = {}
    for place, name in found.items():
        said = table.headers[place].lower().startswith(("returns_", "returns "))
        sole = len(found) == 1 and (versions or not said)
        roles[place] = RETURNS_PREFIX + name if name and not sole else "returns"
    return roles


def _candidates(table: Table, free: list[int], listed: dict[str, str]) -> dict[int, str]:
    """The product of each column that may be a volume; "" for one that names none."""
    found = {
        place: product
        for place in free
        if (product := headers.product_of(table.headers[place])) is not None
        if key(table.headers[place]).startswith("returns") or table.holds(place, numbers.written)
    }
    if len(whole := [place for place, product in found.items() if not product]) > 1:
        found |= {place: headers.product_in_brackets(table.headers[place]) for place in whole}
    for place in free:
        if (name := headers.parse(table.headers[place]).key) in listed:
            found.setdefault(place, listed[name])
    return found


def _returns_first(table: Table, found: dict[int, str], listed: dict[str, str]) -> dict[int, str]:
    """Beside "Qty returned", "Qty ordered" is no product. Beside a total, it may be a part."""
    said = {place: set(words(table.headers[place])) for place in found}
    returns = [place for place in found if not said[place].isdisjoint(vocabulary.RETURNS)]
    if all(said[place] & _WHOLE for place in returns):
        return found
    return {p: name for p, name in found.items() if p in returns or key(name) in listed}


def _narrowed(table: Table, found: dict[int, str], listed: dict[str, str]) -> dict[int, str]:
    """Without a total beside its parts, and without lesser columns beside a plain one."""
    unlisted = {place: name for place, name in found.items() if name and key(name) not in listed}
    totals = {place for place, name in unlisted.items() if key(name) in _WHOLE}
    parts = {place: name for place, name in found.items() if name and place not in totals}
    returns = {p: name for p, name in found.items() if "return" in table.headers[p].lower()}
    plain = {place: "" for place, name in found.items() if not name}
    if any(table.headers[place].startswith(RETURNS_PREFIX) for place in found):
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
