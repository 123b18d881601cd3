"""The planning rules in force: list them, add and remove one, and see which a plan breaks."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial

import numpy as np
import pandas as pd

from rlnet.analysis import words
from rlnet.arguments import checks_kinds
from rlnet.errors import InputError
from rlnet.model import Plan, costs
from rlnet.model.assignment import split_stores
from rlnet.network import Network, columns
from rlnet.phrases import counted

MOST_LANES_LISTED = 8
LOAD_SLACK = 1e-7
CAPACITY_RULES = ("max_utilisation", "queue_hours")
TALLIES = {
    "taken_whole": "Whole buildings",
    "opening_cost": "Opening cost",
    "handling_cost": "Handling cost",
    "barred": "Barred lanes",
    "lane_figures": "Own cost or hours",
}
"""The rules whose text counts sites or lanes, and so changes when those do."""


@dataclass(frozen=True)
class Rule:
    """`key` names the rule for `without_rule`; `text` says it in a few words."""

    key: str
    text: str
    _removed: Callable[[], Network] = field(repr=False, compare=False)


def active_rules(network: Network) -> list[Rule]:
    """Every planning rule that the network has, those on single sites first."""
    return [*_site_rules(network), *_setting_rules(network), *_lane_rules(network)]


def without_rule(network: Network, key: str) -> Network:
    """The network less one of its `active_rules`."""
    for rule in active_rules(network):
        if rule.key == key:
            return rule._removed()
    raise InputError(f"the network has no rule {key!r}")


def bound_units(
    network: Network, facility: str, min_units: int | None = None, max_units: int | None = None
) -> Network:
    """Replace both bounds of a facility: `min_units=1` keeps it open, `max_units=0` closes it."""
    if facility in set(network.sites["id"]) - set(network.facilities["id"]):
        raise InputError(f"{facility} is not a candidate facility, so it has no units")
    if min_units is not None and max_units is not None and min_units > max_units:
        raise InputError(f"{facility}: min_units {min_units} is above max_units {max_units}")
    return network.with_sites({facility: {"min_units": min_units, "max_units": max_units}})


def _site_rules(network: Network) -> Iterator[Rule]:
    names, facilities = words.site_names(network), network.facilities
    whole = _taken_whole(network)
    # A list of buildings would otherwise be a list of rules.
    if whole.sum() > 1 or (whole.any() and not counts_units(network)):
        freed = {site: {"max_units": None} for site in facilities["id"][whole]}
        text = f"{counted(whole.sum(), 'site is', 'sites are')} taken whole"
        yield Rule("taken_whole", text, partial(network.with_sites, freed))
        facilities.loc[whole, "max_units"] = np.nan
    for site, fewest, most in facilities[["id", "min_units", "max_units"]].to_numpy():
        name, texts = names[site], {}
        if fewest > 0:
            at_least = f"{name}: at least {fewest:,.0f} units"
            texts["min_units"] = f"{name} stays open" if fewest == 1 else at_least
        if most >= 0:
            at_most = f"{name}: at most {counted(int(most), 'unit')}"
            texts["max_units"] = f"{name} is closed" if most == 0 else at_most
        for column, text in texts.items():
            lifted = (
                most_once_reopened(network, site) if column == "max_units" and not most else None
            )
            yield Rule(
                f"{column}:{site}", text, partial(network.with_sites, {site: {column: lifted}})
            )
    for column, label in (("opening_cost", "Opening cost"), ("handling_cost", "Handling cost")):
        if charged := facilities["id"][facilities[column] > 0].tolist():
            where = names[charged[0]] if len(charged) == 1 else f"{len(charged):,} sites"
            yield Rule(column, f"{label} at {where}", partial(_without_column, network, column))


def _taken_whole(network: Network) -> np.ndarray:
    """The facilities that are one unit of their own size."""
    sites = network.facilities
    sized = sites[list(columns.SIZE_COLUMNS)].notna().any(axis=1)
    return np.asarray(sized & (sites["max_units"] == 1))


def counts_units(network: Network) -> bool:
    """Not where every site is a whole building, which is open or closed."""
    return bool((network.facility_values("max_units", np.inf) > 1).any())


def shows_units(*plans: Plan) -> bool:
    """As `counts_units`, but a design that was typed in may have several units anywhere."""
    return any(counts_units(plan.network) or plan.units.max(initial=0) > 1 for plan in plans)


def most_once_reopened(network: Network, site: str) -> int | None:
    """The `max_units` that closing a site overwrote: 1 among whole buildings, else no bound."""
    sized = network.facilities.dropna(subset=columns.SIZE_COLUMNS, how="all")
    return 1 if site in set(sized["id"]) and (sized["max_units"] <= 1).all() else None


def _without_column(network: Network, column: str) -> Network:
    return network.replace(sites=network.sites.assign(**{column: np.nan}))


def _setting_rules(network: Network) -> Iterator[Rule]:
    settings, texts = network.settings, {}
    if most := settings.max_facilities:
        texts["max_facilities"] = f"At most {counted(most, 'facility', 'facilities')}"
    if hours := settings.max_cycle_hours:
        texts["max_cycle_hours"] = f"No return takes over {hours:,.10g} hours"
    if settings.current_units_paid:
        texts["current_units_paid"] = "Today's units stay, and are paid for"
    if settings.max_utilisation < 1:
        texts["max_utilisation"] = f"No site over {100 * settings.max_utilisation:.10g}% full"
    if wait := settings.queue_hours:
        texts["queue_hours"] = f"Room for queues of {wait:,.10g} {'hour' if wait == 1 else 'hours'}"
    if settings.single_sourcing:
        texts["single_sourcing"] = "One facility for each store"
    for name, text in texts.items():
        default = settings.declarations()[name].default
        yield Rule(name, text, partial(network.with_settings, **{name: default}))


def _lane_rules(network: Network) -> Iterator[Rule]:
    lanes, names = network.lanes, words.site_names(network)
    barred = lanes["allowed"] == "no"
    if barred.sum() > MOST_LANES_LISTED:
        yield Rule("barred", f"{barred.sum():,} lanes are barred", partial(unbar, network, barred))
    else:
        for row, start, end in lanes.loc[barred, ["from", "to"]].itertuples():
            text = f"{names[start]} to {names[end]} is barred"
            yield Rule(f"barred:{start}:{end}", text, partial(unbar, network, lanes.index == row))
    # Where sites have no position, the lanes are the network itself and not a rule on it.
    placed = network.sites[["x", "lat"]].notna().any(axis=1).all()
    if placed and (priced := lanes[["cost", "hours"]].notna().any(axis=1).sum()):
        by_distance = lanes[barred | lanes["distance"].notna()].assign(cost=np.nan, hours=np.nan)
        text = f"Own cost or hours on {counted(priced, 'lane')}"
        yield Rule("lane_figures", text, partial(network.replace, lanes=by_distance))


def unbar(network: Network, chosen: pd.Series | np.ndarray) -> Network:
    """The network with the chosen rows of its lanes allowed."""
    lanes = network.lanes
    lanes.loc[chosen, "allowed"] = ""
    says_nothing = chosen & lanes[columns.LANE_FIGURES].isna().all(axis=1)
    return network.replace(lanes=lanes[~says_nothing])


@checks_kinds
def broken_rules(network: Network, plan: Plan) -> list[Rule]:
    """The rules of a network that a plan on its sites breaks, as today's or a typed one may."""
    settings, ids, units = network.settings, network.facilities["id"], plan.units
    broken = {f"min_units:{site}" for site in ids[units < network.facility_values("min_units")]}
    too_many = units > network.facility_values("max_units", np.inf)
    broken |= {f"max_units:{site}" for site in ids[too_many]}
    if np.count_nonzero(units) > (settings.max_facilities or np.inf):
        broken.add("max_facilities")
    if (plan.flows["cycle_hours"] > (settings.max_cycle_hours or np.inf)).any():
        broken.add("max_cycle_hours")
    if (units < costs.paid_units(network)).any():
        broken.add("current_units_paid")
    if split_stores(plan):
        broken.add("single_sourcing")
    if (too_many & _taken_whole(network)).any():
        broken.add("taken_whole")
    broken |= _broken_capacity_rules(network, plan)
    used = {*zip(plan.flows["site"], plan.flows["facility"], strict=True)}
    used |= {*zip(plan.parts["facility"], plan.parts["plant"], strict=True)}
    for start, end in network.lanes.query("allowed == 'no'")[["from", "to"]].to_numpy():
        if (start, end) in used:
            broken |= {"barred", f"barred:{start}:{end}"}
    return [rule for rule in active_rules(network) if rule.key in broken]


def _broken_capacity_rules(network: Network, plan: Plan) -> set[str]:
    sizes, is_open = network.sizes, plan.units > 0
    capacity = sizes.capacity_hours(plan.units)[is_open]
    loads = plan.capacity.set_index("facility")["load_hours"]
    load = loads.reindex(network.facilities["id"][is_open]).to_numpy() * (1 - LOAD_SLACK)
    allowed = {
        "max_utilisation": sizes.max_utilisation * capacity,
        "queue_hours": (capacity - sizes.reserve_hours).clip(0),
    }
    return {name for name, hours in allowed.items() if (load > hours).any()}
