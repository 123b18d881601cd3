"""Numbers and lists as they stand in an explanation."""

import math
from collections.abc import Iterable

from rlnet.errors import listing

MOST_CHANGES_SHOWN = 20


def rounded_up(value: float) -> float:
    """To hundredths, or to three digits if that is finer. Never down: it must still be enough."""
    decimals = max(2, 2 - math.floor(math.log10(value)))
    nearest = round(float(value), decimals)
    return nearest if nearest >= value else round(nearest + 10**-decimals, decimals)


def typed(value: float) -> str:
    """A value as the planner would type it."""
    return f"{value:.15g}"


def counted(count: float, noun: str) -> str:
    return f"{count:,.0f} {noun}" + "s" * bool(count != 1)


def names(items: Iterable[object]) -> str:
    return listing(list(items))


def changes(items: Iterable[str]) -> str:
    return listing(list(items), MOST_CHANGES_SHOWN)
