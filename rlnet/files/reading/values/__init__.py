"""What the text of one cell or header says: words, numbers, units and angles."""

from rlnet.files.reading.values.vocabulary import key, words

__all__ = ["key", "words"]
