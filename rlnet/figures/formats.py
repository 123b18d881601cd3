"""Numbers, units and names as the planner reads them."""

import html
import math
import textwrap

import pandas as pd

from rlnet.network import Network

MISSING = "–"
TARDINESS_UNIT = "return-hours"


def number(value: float) -> str:
    """Thousands separators, and decimals only where they matter: 12,346 and 12.35 and 0.0123."""
    if not math.isfinite(value):
        return MISSING
    value = round(value, 9) + 0.0  # neither a solver's dust nor "-0"
    if abs(value) >= 1000:
        return f"{value:,.0f}"
    return f"{round(value, 2):,g}" if abs(value) >= 1 else f"{value:.3g}"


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


def gap(share: float) -> str:
    """A proven gap, rounded up so that it never claims more than was proven."""
    return f"{math.ceil(round(share * 1e4, 4)) / 1e4:.2%}" if math.isfinite(share) else MISSING


def count(amount: int, one: str, many: str | None = None) -> str:
    """`count(2, "facility", "facilities")` is "2 facilities"."""
    return f"{amount:,} {one if amount == 1 else many or one + 's'}"


def cost_unit(network: Network) -> str:
    """What a total cost is counted in: "USD a year"."""
    return unit("{currency} a {period}", network)


def unit(pattern: str, network: Network | None) -> str:
    """A declared unit, with the network's currency, period and distance filled in."""
    if network is None:
        return pattern.format(currency="", period="period", distance="distance").strip()
    settings = network.settings
    distance = settings.distance_unit if network.on_globe else "distance"
    words = {"currency": settings.currency or "", "period": settings.period, "distance": distance}
    return pattern.format(**words).strip()


def site_labels(sites: pd.DataFrame) -> list[str]:
    """Each site's name with its id, or the id alone."""
    return [
        f"{name} ({id_})" if name and name != id_ else id_
        for id_, name in zip(sites["id"].tolist(), sites["name"].tolist(), strict=True)
    ]


def escape(text: object) -> str:
    """Plotly reads every label as markup, so each name from a file passes through here."""
    return html.escape(str(text), quote=False).replace("%{", "%&#123;")


def hover_lines(text: str, width: int = 48) -> str:
    """Escaped text, broken so that a hover label stays inside its figure."""
    if len(text) <= width:
        return escape(text)
    return "<br>".join(map(escape, textwrap.wrap(text, width, max_lines=3, placeholder=" …")))
