"""When two spellings are one name."""

import unicodedata


def loosely(name: str) -> str:
    """Without letter case, spacing, and the zeros in 007 and 7.0, which programs drop or add."""
    folded = " ".join(unicodedata.normalize("NFKC", name).casefold().replace("_", " ").split())
    number = folded.removesuffix(".0")
    return (number.lstrip("0") or "0") if number.isdigit() else folded
