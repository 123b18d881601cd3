"""What the name of a file or a sheet says that it holds."""

from rlnet.files.reading.values import headers, key, vocabulary, words
from rlnet.files.reading.values.measures import measure

_NAMED = {name: content for content, names in vocabulary.TABLE_NAMES.items() for name in names}
_MATRIX = {"matrix", "matrice", "matriz"}
_PARTS = {"parts", "part", "spares", "ersatzteile", "pieces", "repuestos"}

Legs = list[tuple[str, str]]
"""Pairs of the kinds of site that a lane may join."""


def by_exact_name(title: str) -> str | None:
    if named := _NAMED.get(key(title)):
        return named
    plain = " ".join(word for word in words(title) if word not in _MATRIX)
    return (
        "lanes" if not plain or (headers.role_of(plain, "lanes") and lane_figure(plain)) else None
    )


def by_name(title: str) -> str | None:
    found = {_NAMED[word] for word in words(title) if word in _NAMED}
    found = found - {"sites", "volumes"} or found
    return by_exact_name(title) or (found.pop() if len(found) == 1 else None)


def is_standard(title: str) -> bool:
    """Whether it is the very name that the manual gives a table, so that it is surely meant."""
    return title.lower() in ("sites", "lanes", "volumes", "settings")


def lane_figure(text: str) -> str | None:
    """cost, hours or distance, if the text names one. A cost for each km is none of them."""
    said = measure(text)
    if said.per == "distance":
        return None
    named = [word.removesuffix("matrix") for word in words(text) if len(word) > 1]
    roles = [found[0] for word in named if (found := headers.role_of(word, "lanes"))]
    roles += ["cost"] * bool(said.currency) + ["distance"] * bool(said.km and not said.core)
    roles += ["hours"] * bool(said.hours and not said.core and not said.period)
    return next((role for role in roles if role in ("cost", "hours", "distance")), None)


def speaks_of_lanes(title: str) -> bool:
    return bool(lane_figure(title) or _MATRIX & set(words(title)))


def kinds_named(text: str) -> list[str]:
    return [vocabulary.KIND_OF[word] for word in words(text) if word in vocabulary.KIND_OF]


def legs_named(text: str) -> Legs:
    """The trips that lanes under this title may be, the likelier first. It settles shared ids."""
    legs = [("collection", "facility"), ("facility", "plant")]
    kinds = kinds_named(text)
    of_parts = "plant" in kinds or not _PARTS.isdisjoint(words(text))
    return legs[::-1] if of_parts and "collection" not in kinds else legs


def is_no_input(title: str) -> bool:
    return not vocabulary.NO_INPUT.isdisjoint(words(title))
