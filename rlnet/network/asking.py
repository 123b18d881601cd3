"""The values that only the planner can give, each asked for with a suggestion."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from rlnet.errors import Fault
from rlnet.limits import UNITS
from rlnet.network import columns
from rlnet.network.settings import Settings
from rlnet.network.sizes import ROUNDING, Sizes

SUGGESTED_RETURNS = 50.0
# The paper's recipe: a unit is 0.3 of an even share of the work, and costs 5 to 10 an hour.
UNIT_SHARE = 0.3
SUGGESTED_COST_PER_HOUR = 7.5


def missing_values(
    sites: pd.DataFrame, repair_hours: np.ndarray, settings: Settings
) -> Iterator[Fault]:
    """Volumes, sizes and costs that some site needs, and that neither it nor a setting gives."""
    returns = sites.loc[sites["kind"] == "collection", columns.returns_columns(sites)]
    facilities = sites[sites["kind"] == "facility"]
    costs, candidate = facilities["fixed_cost"], facilities["max_units"] != 0
    without_volume = returns.isna().all(axis=1)
    each = settings.default_returns
    if without_volume.any() and each is None:
        known = returns[~without_volume].sum(axis=1)
        each = _rounded(known.median()) if len(known) else SUGGESTED_RETURNS
        yield _ask(
            f"{_some(sites, 'collection', without_volume)} no returns", "default_returns", each
        )
    unit = settings.unit_capacity_hours
    if unit is None:
        hours = returns.sum().to_numpy() @ repair_hours
        hours += without_volume.sum() * (each or 0) * repair_hours.mean()
        unit = _rounded(UNIT_SHARE * hours / max(len(costs), 1)) or 1.0
        yield from _missing_size(sites, settings, unit, repair_hours.mean())
    without_cost = candidate & costs.isna() & facilities["opening_cost"].isna()
    if without_cost.any() and settings.default_fixed_cost is None:
        cost = costs.median() if costs.notna().any() else SUGGESTED_COST_PER_HOUR * unit
        cause = f"{_some(sites, 'facility', without_cost)} no fixed_cost"
        yield _ask(cause, "default_fixed_cost", _rounded(cost))


def _missing_size(
    sites: pd.DataFrame, settings: Settings, usual: float, repair_hours: float
) -> Iterator[Fault]:
    """Ask for the network's size of a unit, if some candidate needs it."""
    facilities = sites[sites["kind"] == "facility"]
    hours, returns = (facilities[column] for column in columns.SIZE_COLUMNS)
    own = hours.fillna(returns * repair_hours)
    unsized = own.isna() & (facilities["max_units"] != 0)
    unit_cost = facilities["fixed_cost"].fillna(settings.default_fixed_cost or 0)
    rent_only = facilities["opening_cost"].notna() & (unit_cost == 0)
    if not unsized.any():
        return
    if own.notna().any():
        cause = f"{_some(sites, 'facility', unsized)} no size"
        yield _ask(cause, "unit_capacity_hours", _rounded(own.median()))
    elif not rent_only[unsized].all():
        yield _ask("the size of a capacity unit is not given", "unit_capacity_hours", usual)
    elif settings.queue_hours or settings.max_utilisation < 1:
        rule = "queue_hours" if settings.queue_hours else "max_utilisation"
        cause = f"{rule} depends on the size of a site, and none is given"
        yield _ask(cause, "unit_capacity_hours", usual)


def reserve_too_large(sizes: Sizes, settings: Settings, unit: float, load: float) -> Fault:
    """For a reserve that alone takes a site with units of this size past the limit on units."""
    assert settings.queue_hours
    room = max(UNITS.most * unit - load, ROUNDING * load)
    modest = min(room / 2, max(unit, load / 10))
    hours = _rounded(settings.queue_hours * sizes.reserve_hours / modest)
    cause = (
        f"queue_hours is {settings.queue_hours:g}, so every open site would keep "
        f"{sizes.reserve_hours:,.3g} hours free, which is past the limit of {UNITS.most:,.0f} "
        f"units. Raise queue_hours to {hours:g}"
    )
    return Fault(cause, field="queue_hours", suggestion=hours)


def _some(sites: pd.DataFrame, kind: str, chosen: pd.Series) -> str:
    ids = sites["id"][sites["kind"] == kind][chosen.to_numpy()].tolist()
    return (
        f"{ids[0]} has" if len(ids) == 1 else f"{len(ids):,} {kind} sites, from {ids[0]} on, have"
    )


def _ask(cause: str, setting: str, value: float) -> Fault:
    said, data = f"{cause}: set {setting}", {"lack": cause}
    return Fault(said, field=setting, suggestion=value, code="missing_value", data=data)


def _rounded(value: float) -> float:
    return float(f"{value:.2g}")
