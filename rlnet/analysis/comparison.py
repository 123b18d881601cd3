"""What differs between two plans, which may come from different runs: sites match by id."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from rlnet.analysis import words
from rlnet.analysis.rules import counts_units
from rlnet.arguments import checks_kinds
from rlnet.errors import InputError
from rlnet.model import Plan
from rlnet.network import Network
from rlnet.phrases import joined

COSTS = ["total_cost", "fixed_cost", "transport_cost", "parts_cost"]
FIGURES = [
    *COSTS,
    "tardiness",
    "share_on_time",
    "mean_cycle_hours",
    "worst_cycle_hours",
    "facilities",
    "units",
    "gap",
]
NOTICEABLE = 1e-6
"""Of a cost. A smaller difference is rounding."""
SMALLEST_MOVE = 1e-6
"""Of a store's returns; less than this is rounding."""


@checks_kinds
def compare(plans: Mapping[str, Plan]) -> pd.DataFrame:
    """A row for each named plan: its figures, and in `<figure>_change` how far from the first's.

    The change is NaN where the two figures are in different currencies, or for different periods.
    """
    if not isinstance(plans, Mapping) or not plans:
        raise InputError("there are no plans to compare: give a dict of plans by name")
    table = pd.concat([plan.summary[FIGURES] for plan in plans.values()])
    table.index = pd.Index(list(plans), name="plan")
    changes, first = (table - table.iloc[0]).drop(columns="gap"), next(iter(plans.values()))
    for name, plan in plans.items():
        for figure in unlike_figures(first, plan):
            changes[figure] = changes[figure].mask(changes.index == name)
    return table.join(changes.add_suffix("_change"))


def unlike_figures(one: Plan, other: Plan) -> list[str]:
    """The figures that two plans count in different units. An unstated currency matches any."""
    ours, theirs = one.network.settings, other.network.settings
    if ours.period != theirs.period:
        return [*COSTS, "tardiness"]
    return COSTS if len({ours.currency, theirs.currency} - {None, ""}) > 1 else []


@checks_kinds
def site_changes(before: Plan, after: Plan) -> pd.DataFrame:
    """A row for each facility open in either plan: it opens, closes, grows, shrinks or stays."""
    old, new = (plan.capacity.set_index("facility")["units"] for plan in (before, after))
    table = pd.concat({"units_before": old, "units_after": new}, axis=1).fillna(0).astype(int)
    was, now = table["units_before"], table["units_after"]
    kinds = {"opens": was == 0, "closes": now == 0, "grows": now > was, "shrinks": now < was}
    table["change"] = np.select(list(kinds.values()), list(kinds), "stays")
    table.insert(0, "name", table.index.map(_names(before, after)))
    order = table["change"].map([*kinds, "stays"].index).to_numpy().argsort(kind="stable")
    return table.iloc[order].reset_index()


@checks_kinds
def store_moves(before: Plan, after: Plan) -> pd.DataFrame:
    """A row for each store in both plans whose returns go elsewhere, the largest move first.

    `share_moved` is of the store's returns, so a change of volume alone moves nothing. `from` and
    `to` are the facilities that lose and gain the most of them.
    """
    old, new = (
        plan.flows.groupby(["site", "facility"], sort=False)["quantity"].sum()
        for plan in (before, after)
    )
    old_returns, returns = (flows.groupby("site", sort=False).sum() for flows in (old, new))
    shift = new.div(returns, level="site").sub(old.div(old_returns, level="site"), fill_value=0)
    in_both = shift.index.get_level_values("site").isin(
        returns.index.intersection(old_returns.index)
    )
    shifts = shift[in_both].sort_values(kind="stable").rename("shift").reset_index()
    by_store = shifts.assign(gain=shifts["shift"].clip(lower=0)).groupby("site")
    table = pd.DataFrame(
        {
            "from": by_store["facility"].first(),
            "to": by_store["facility"].last(),
            "share_moved": by_store["gain"].sum(),
        }
    )
    table = table[table["share_moved"] > SMALLEST_MOVE]
    table["returns_moved"] = table["share_moved"] * returns.reindex(table.index)
    table["cycle_hours_before"] = _mean_cycle(before).reindex(table.index)
    table["cycle_hours_after"] = _mean_cycle(after).reindex(table.index)
    table.insert(0, "name", table.index.map(_names(before, after)))
    return table.sort_values("returns_moved", ascending=False, kind="stable").reset_index()


def _names(before: Plan, after: Plan) -> dict[str, str]:
    return words.site_names(before.network) | words.site_names(after.network)


def _mean_cycle(plan: Plan) -> pd.Series:
    flows = plan.flows.assign(hours=lambda table: table["quantity"] * table["cycle_hours"])
    sums = flows.groupby("site")[["hours", "quantity"]].sum()
    return sums["hours"] / sums["quantity"]


def describe_change(network: Network, before: np.ndarray, after: np.ndarray) -> str:
    """From one design to another, as a predicate: "opens Denver and resizes Reno"."""
    names = network.facilities["id"].map(words.site_names(network)).to_numpy()
    kinds = {
        "opens": (before == 0) & (after > 0),
        "closes": (before > 0) & (after == 0),
        "resizes": (before > 0) & (after > 0) & (before != after),
    }
    parts = [
        f"{verb} {joined(list(names[sites])) if sites.sum() <= 2 else f'{sites.sum()} sites'}"
        for verb, sites in kinds.items()
        if sites.any()
    ]
    if any(" and " in part for part in parts) and len(parts) > 1:
        return ", ".join(parts[:-1]) + ", and " + parts[-1]
    kept = "sites and units" if counts_units(network) else "sites"
    return joined(parts) or f"keeps the same {kept}, and reroutes returns"


def describe_cost_change(before: Plan, after: Plan) -> str:
    """As a predicate: "costs 1,200 USD (3.5%) more"."""
    extra = after.total_cost - before.total_cost
    if unlike_figures(before, after):
        return f"costs {words.number(after.total_cost)} {words.cost_unit(after.network)}"
    if abs(extra) <= NOTICEABLE * before.total_cost:
        return "costs the same"
    amount = words.money(abs(extra), after.network.settings.currency)
    share = f" ({words.ratio(abs(extra) / before.total_cost)})" if before.total_cost else ""
    return f"costs {amount}{share} {'more' if extra > 0 else 'less'}"
