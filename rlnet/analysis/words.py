"""Figures and sites as they stand in a sentence."""

import math
from collections.abc import Iterable

from rlnet.errors import listing
from rlnet.network import Network

MOST_SITES_NAMED = 3


def amount(value: float) -> str:
    """Whole numbers from 100 up, and three significant digits below."""
    if abs(value) >= 100 or abs(value) < 5e-7:
        return f"{round(value):,}"
    decimals = 2 - math.floor(math.log10(abs(value)))
    return f"{value:.{decimals}f}".rstrip("0").rstrip(".")


def money(value: float, network: Network) -> str:
    return f"{amount(value)} {network.settings.currency or ''}".rstrip()


def percent(share: float) -> str:
    """To a tenth, but never rounded to 0% or 100% unless that is what it is."""
    if 1e-9 < share < 0.0005:
        return "under 0.1%"
    return f"{99.9 if 0.9995 <= share < 1 - 1e-9 else 100 * share:,.1f}".removesuffix(".0") + "%"


def count(number: float, noun: str, plural: str = "") -> str:
    return f"{amount(number)} {noun if number == 1 else plural or noun + 's'}"


def joined(parts: list[str]) -> str:
    """ "a, b and c"."""
    return " and ".join(filter(None, (", ".join(parts[:-1]), *parts[-1:])))


def site_names(network: Network) -> dict[str, str]:
    """What to call each id: its name, with the id too where two sites of a kind share a name."""
    sites = network.sites
    shared = sites.duplicated(["kind", "name"], keep=False)
    names = sites["name"].mask(shared, sites["name"] + " (" + sites["id"] + ")")
    names = names.mask(sites["name"] == "", sites["id"])
    return dict(zip(sites["id"].tolist(), names.tolist(), strict=True))


def some(names: Iterable[str], most: int = MOST_SITES_NAMED) -> str:
    names = list(names)
    return joined(names) if len(names) <= most else listing(names, most)
