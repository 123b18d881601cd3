"""Numbers, units and sites as the planner reads them."""

import math
from collections.abc import Iterable

from rlnet.network import Network
from rlnet.phrases import joined, listing

MISSING = "–"
TARDINESS_UNIT = "return-hours"
PLANE_DISTANCE = "unit of distance"
MOST_SITES_NAMED = 3
LOOSE_GAP = 0.25
"""A wider proven gap, as in the first seconds of a large solve, says nothing about a plan."""


def number(value: float) -> str:
    """Thousands separators, and decimals only where they matter: 12,346, 123, 12.3, 1.23, 0.012."""
    if not math.isfinite(value):
        return MISSING
    value = round(value, 9) + 0.0  # neither a solver's dust nor "-0"
    if abs(value) >= 100:
        return f"{value:,.0f}"
    return f"{value:.3g}" if abs(value) >= 1 else f"{value:.2g}"


def promise(network: Network) -> str:
    """The promised turnaround, with every digit that the planner gave."""
    return f"{network.settings.expected_cycle_hours:,.10g} hours"


def money(value: float, currency: str | None = None) -> str:
    return f"{number(value)} {currency}" if currency else number(value)


def percent(share: float, decimals: int = 1) -> str:
    """A share that is neither none nor all never reads as 0% or 100%."""
    if not math.isfinite(share):
        return MISSING
    step = 10.0 ** -(decimals + 2)
    if 1e-9 < share < 1 - 1e-9:
        share = min(max(share, step), 1 - step)
    return f"{share:.{decimals}%}"


def ratio(share: float) -> str:
    """A change or a part as a percentage. A small one keeps a digit: 0.01%, not 0.1%."""
    if not 1e-9 < share < 0.00095:
        return percent(share)
    return percent(share, min(-math.floor(math.log10(share * 100 / 0.95)), 4))


def points(change: float) -> str:
    """The size of a difference between two shares: "1.5 points"."""
    return ratio(abs(change)).replace("%", " points")


def hours(value: float) -> str:
    return "1 hour" if number(value) == "1" else f"{number(value)} hours"


def distance_unit(network: Network) -> str:
    """Empty on a plane, where distances have no unit."""
    return network.settings.distance_unit if network.on_roads else ""


def usable_because(network: Network) -> str:
    """What follows a number of usable hours, where a rule makes them fewer than the capacity."""
    settings, rules = network.settings, []
    if settings.max_utilisation < 1:
        rules.append(f"at {100 * settings.max_utilisation:.8g}% full")
    if settings.queue_hours:
        rules.append("after the reserve for queues")
    return f" {joined(rules)}" if rules else ""


def gap(share: float) -> str:
    """A proven gap, rounded up so that it never claims more than was proven."""
    return f"{math.ceil(round(share * 1e4, 4)) / 1e4:.2%}" if math.isfinite(share) else MISSING


def proven(share: float | None) -> str:
    """A gap under the heading "Proven within", where a loose one is as good as none."""
    return gap(share) if share is not None and share <= LOOSE_GAP else MISSING


def cost_unit(network: Network) -> str:
    """What a total cost is counted in: "USD a year"."""
    return unit("{currency} a {period}", network)


def unit(pattern: str, network: Network | None) -> str:
    """A declared unit, with the network's currency, period and distance filled in."""
    if network is None:
        return pattern.format(currency="", period="period", distance=PLANE_DISTANCE).strip()
    settings = network.settings
    distance = settings.distance_unit if network.on_roads else PLANE_DISTANCE
    words = {"currency": settings.currency or "", "period": settings.period, "distance": distance}
    return pattern.format(**words).strip()


def symbol(declared: str) -> str:
    """A symbol as plain text can show it: "t_e" is "tₑ"."""
    letter, _, index = declared.partition("_")
    return letter + index.translate(str.maketrans("ehijk", "ₑₕᵢⱼₖ"))


def signed(text: str, change: float) -> str:
    """The text of a change's size, with its sign: "+1,200", "−3.5%"."""
    return f"{'+' if change > 0 else '−'}{text}"


def some(names: Iterable[str], most: int = MOST_SITES_NAMED) -> str:
    names = list(names)
    return joined(names) if len(names) <= most else listing(names, most)


def site_names(network: Network) -> dict[str, str]:
    """What to call each id: its name, with the id too where two sites of a kind share a name."""
    sites = network.sites
    shared = sites.duplicated(["kind", "name"], keep=False)
    names = sites["name"].mask(shared, sites["name"] + " (" + sites["id"] + ")")
    names = names.mask(sites["name"] == "", sites["id"])
    return dict(zip(sites["id"].tolist(), names.tolist(), strict=True))
