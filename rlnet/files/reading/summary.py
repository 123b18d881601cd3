"""A draft in the planner's words, to check against what they know before anything is solved."""

import numpy as np
import pandas as pd

from rlnet.files.reading.drafting import Draft
from rlnet.files.reading.linking.remarks import currencies
from rlnet.files.reading.tables.table import in_use
from rlnet.network.columns import SIZE_COLUMNS
from rlnet.phrases import counted, joined


def sentences(found: Draft) -> list[str]:
    """As in "5 buildings, each taken whole, 20,000 to 25,000 returns a year, ..."."""
    sites, period = found.sites, f"a {found.settings.period}"
    named = currencies(in_use(found.tables))
    currency = found.settings.currency or (named[0] if len(named) == 1 else "")
    stores, facilities = (sites[sites["kind"] == kind] for kind in ("collection", "facility"))
    returns = stores.filter(regex="^returns")
    said = [
        _stores(returns, period),
        _candidates(facilities, period, currency),
        "; ".join(
            filter(None, [_room(facilities, float(returns.sum().sum())), _rules(facilities)])
        ),
        _lanes(found.lanes, found.settings.distance_unit, currency),
    ]
    return [f"{sentence}." for sentence in said if sentence]


def _figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def _span(values: pd.Series, *unit: str) -> str:
    """The least and the greatest; "" if there are none."""
    ends = dict.fromkeys(map(_figure, (values.min(), values.max())))
    return " ".join([" to ".join(ends), *filter(None, unit)]) * bool(values.notna().any())


def _stores(returns: pd.DataFrame, period: str) -> str:
    if not returns.notna().any(axis=None):
        return f"{counted(len(returns), 'store')}, with no returns given" * bool(len(returns))
    parts = [counted(len(returns), "store")]
    parts += [counted(returns.shape[1], "product")] * (returns.shape[1] > 1)
    parts.append(f"{_figure(returns.sum().sum())} returns {period} in all")
    each = f": {_span(returns.sum(axis=1, min_count=1))} each" * (len(returns) > 1)
    return ", ".join(parts) + each


def _column(sites: pd.DataFrame, name: str) -> pd.Series:
    return sites.reindex(columns=[name])[name].astype(float)


def _are_whole(sites: pd.DataFrame) -> bool:
    sized = sites.reindex(columns=SIZE_COLUMNS).notna().any(axis=None)
    return bool(sized and (_column(sites, "max_units") <= 1).all())


def _candidates(every: pd.DataFrame, period: str, currency: str) -> str:
    sites = every[_column(every, "max_units") != 0]
    if sites.empty:
        return ""
    unit, once = _column(sites, "fixed_cost"), _column(sites, "opening_cost")
    sizes = [
        _span(_column(sites, "unit_capacity_returns"), "returns", period),
        _span(_column(sites, "unit_capacity_hours"), "hours", period),
    ]
    size, count = " or ".join(filter(None, sizes)), counted(len(every), "candidate")
    if _are_whole(sites):
        cost = _span(unit.add(once, fill_value=0), currency, period)
        parts = [
            counted(len(every), "building"),
            "each " * (len(every) > 1) + "taken whole",
            size,
            cost,
        ]
    elif unit.isna().all() and once.notna().any() and not size:
        parts = [f"{count} with room for everything", _span(once, currency, period, "if open")]
    else:
        each = " at ".join(filter(None, [size, _span(unit, currency, period)]))
        parts = [f"{count}, built in units", f"each unit {each}" * bool(each)]
        parts.append(_span(once, currency, period, "to open"))
    parts.append(_span(_column(sites, "handling_cost"), currency, "for each return"))
    return ", ".join(filter(None, parts))


def _rules(sites: pd.DataFrame) -> str:
    must, closed = (
        (_column(sites, "min_units") >= 1).sum(),
        (_column(sites, "max_units") == 0).sum(),
    )
    said = {"must be open": must, "is excluded" if closed == 1 else "are excluded": closed}
    return joined([f"{count:,} {rule}" for rule, count in said.items() if count])


def _room(sites: pd.DataFrame, returns: float) -> str:
    """Too little room, or far too much, is the surest sign of a wrong period or scale."""
    most = _column(sites, "max_units")
    room = (_column(sites, "unit_capacity_returns") * most)[most != 0].to_numpy()
    if not len(room) or np.isnan(room).any() or not returns:
        return ""
    share = room.sum() / returns
    if share < 1:
        return f"Together they hold only {share:.0%} of the returns (check periods and scales)"
    return f"Together they hold {_figure(float(f'{share:.2g}'))} times the returns"


def _lanes(lanes: pd.DataFrame, unit: str, currency: str) -> str:
    if lanes.empty:
        return ""
    parts = [
        counted(len(lanes), "lane"),
        _span(_column(lanes, "distance"), unit, "one way"),
        _span(_column(lanes, "hours"), "hours there and back"),
        _span(_column(lanes, "cost"), currency, "for a round trip"),
    ]
    return ", ".join(filter(None, parts))
