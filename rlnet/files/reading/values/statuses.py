"""What a cell says of a site: its kind, whether it must be open, or just yes or no."""

from rlnet.files.reading.values import key, vocabulary, words
from rlnet.files.reading.values.numbers import is_missing

_TICKS = {"x", "✓", "✔", "☑", "●", "*"}
_NEGATIONS = {"not", "no", "non", "nicht"}


def kind_of(cell: str) -> str | None:
    """By the whole cell, or else by its last words, as in "Regional repair centre"."""
    said = words(cell[:100])
    endings = ("".join(said[start:]) for start in range(len(said)))
    return next(filter(None, map(vocabulary.KINDS_IN_CELLS.get, endings)), None)


def kind_of_layer(cell: str) -> str | None:
    """In a column that surely holds kinds any word may tell, as in "Retail tier 1"."""
    named = {vocabulary.KINDS_IN_CELLS.get(word) for word in words(cell[:100])} - {None}
    return kind_of(cell) or (named.pop() if len(named) == 1 else None)


def status_of(cell: str) -> str | None:
    """must_open, existing, excluded or available. Of several, the first of these."""
    said = words(cell[:100])
    if (whole := vocabulary.STATUSES.get("".join(said))) or not _NEGATIONS.isdisjoint(said):
        return whole
    runs = [*said, *map(str.__add__, said, said[1:])]
    named = set(map(vocabulary.STATUSES.get, runs))
    return next((s for s in ("excluded", "must_open", "existing", "available") if s in named), None)


def is_marked(cell: str) -> bool | None:
    """Yes or no; None for any other word. An empty cell is no."""
    said = key(cell[:20].removesuffix(".0"))
    if cell.lower() in _TICKS or said in vocabulary.YES:
        return True
    return False if said in vocabulary.NO or is_missing(cell) else None
