"""Counts, lists and hints as they stand in a sentence."""

import difflib
from collections.abc import Iterable


def counted(amount: float, one: str, many: str | None = None) -> str:
    """`counted(2, "facility", "facilities")` is "2 facilities"."""
    return f"{amount:,.0f} {one if amount == 1 else many or one + 's'}"


def listing(items: Iterable[object], most: int = 8) -> str:
    """As in "C1, C2 and 40 more"."""
    names = [str(item) for item in items]
    shown = _separator(names[:most]).join(names[:most])
    return shown if len(names) <= most else f"{shown} and {len(names) - most:,} more"


def joined(parts: list[str]) -> str:
    """As in "a, b and c"."""
    return " and ".join(filter(None, (_separator(parts).join(parts[:-1]), *parts[-1:])))


def suggest(name: str, known: Iterable[str], asking: str = "did you mean") -> str:
    """The end of a message about a name that may be misspelt."""
    by_folded = {other.casefold(): other for other in known}
    near = difflib.get_close_matches(name.casefold(), by_folded, n=1)
    return f"; {asking} {by_folded[near[0]]}?" if near else ""


def _separator(parts: list[str]) -> str:
    """Commas would run "Allentown, PA" and "Dallas, TX" together."""
    return "; " if any(", " in part for part in parts) else ", "
