"""What the name of a file or a sheet says that it holds."""

from rlnet.files.reading.values import key, vocabulary, words

_NAMED = {name: content for content, names in vocabulary.TABLE_NAMES.items() for name in names}
MATRIX_WORDS = {"matrix", "matrice", "matriz", "costs", "cost", "hours", "times", "kosten"}


def by_exact_name(title: str) -> str | None:
    return _NAMED.get(key(title)) or ("lanes" if set(words(title)) <= MATRIX_WORDS else None)


def by_name(title: str) -> str | None:
    found = {_NAMED[word] for word in words(title) if word in _NAMED}
    found = found - {"sites", "volumes"} or found
    return by_exact_name(title) or (found.pop() if len(found) == 1 else None)
