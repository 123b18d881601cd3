"""A new candidate, named for where it is, at the costs of a typical one."""

from itertools import chain, count
from typing import Any

import numpy as np
import pandas as pd

from rlnet.analysis import words
from rlnet.arguments import checks_kinds
from rlnet.errors import InputError, Note
from rlnet.network import Network, columns
from rlnet.network.routes import distances, routes
from rlnet.phrases import suggest
from rlnet.places import nearby

_SAME = 0.02
"""Lanes that are within this share of the straight-line estimate are not worth copying."""


@checks_kinds
def add_candidate(
    network: Network, position: tuple[float, float], *, name: str | None = None, **cells: float
) -> Network:
    """The network with one more candidate, last in its `facilities`, at (lat, lon) or (x, y).

    It is named for the nearest town, or on a plane for the nearest store. Its costs and size are
    those of the median candidate, and a note says so, unless `cells` gives any of its own, such
    as `fixed_cost=9000`.
    """
    axes = axes_of(network)
    try:
        site: dict[str, Any] = dict(zip(axes, map(float, position), strict=True))
    except (TypeError, ValueError):
        site = {axes[0]: np.nan}
    if not np.isfinite(list(site.values())).all():
        raise InputError(f"position must be ({', '.join(axes)}), not {position!r}")
    for column in cells.keys() - set(columns.FACILITY_COLUMNS):
        hint = suggest(column, columns.FACILITY_COLUMNS)
        raise InputError(f"a candidate has no column {column!r}{hint}")
    taken = set(network.sites["id"])
    site["id"] = next(f"NEW{n}" for n in count(1) if f"NEW{n}" not in taken)
    site |= {"kind": "facility", "name": name or _name_at(network, site)}
    model = typical_candidate(network)
    copied = _copied_cells(model, with_size=cells.keys().isdisjoint(columns.SIZE_COLUMNS))
    new = pd.DataFrame([site | copied | cells]).reindex(columns=network.sites.columns)
    notes = [] if cells else [_assumption(new.iloc[0], model, network)]
    if len(lanes := _lanes_like_the_others(network, new)):
        text = f"The trips of {site['name']} are estimated from those of the other lanes."
        notes.append(Note(text, "estimated_lanes", site=site["id"]))
    return network.replace(
        sites=pd.concat([network.sites, new.dropna(axis=1)], ignore_index=True),
        lanes=pd.concat([network.lanes, lanes], ignore_index=True),
        notes=[*network.notes, *notes],
    )


def axes_of(network: Network) -> list[str]:
    """Raises `InputError` unless the trips of a new site can be worked out from positions."""
    axes = columns.GLOBE if network.on_globe else columns.PLANE
    if any(sites[axes].isna().any(axis=None) for sites in (network.stores, network.plants)):
        raise InputError("a new site needs every store and plant to have a position")
    return axes


def typical_candidate(network: Network) -> pd.Series:
    """The median by the cost of an hour of its first unit, among those that the planner priced."""
    facilities, one = network.facilities, np.ones(len(network.facilities))
    cost = network.facility_values("fixed_cost", network.settings.default_fixed_cost or 0)
    hours = np.minimum(network.sizes.capacity_hours(one), network.repair_load or 1)
    price = pd.Series((cost + network.facility_values("opening_cost")) / hours)
    assumed = [note.data["site"] for note in network.notes if note.code == "assumed_site"]
    usable = facilities["max_units"] != 0
    for likely in (usable & ~facilities["id"].isin(assumed) & (price > 0), usable):
        if likely.any():
            return facilities.iloc[
                price[likely].sort_values(kind="stable").index[likely.sum() // 2]
            ]
    raise InputError("every candidate is ruled out, so none can lend its costs to a new one")


def _copied_cells(model: pd.Series, with_size: bool) -> dict[str, float]:
    """The model's costs and, if it has one, its size, of which a building's `max_units` is part."""
    names = ["fixed_cost", "opening_cost", "handling_cost"]
    if with_size and model[columns.SIZE_COLUMNS].notna().any():
        names += [*columns.SIZE_COLUMNS, "max_units"]
    return {name: float(model[name]) for name in names if pd.notna(model[name])}


def lane_ratios(network: Network) -> dict[str, float]:
    """How the stores' trips compare with straight-line estimates, for each figure of a lane.

    Without this, a new site would gain by having no lanes where all the others have real ones.
    """
    if network.lanes[columns.LANE_FIGURES].isna().all(axis=None):
        return {}
    settings, real = network.settings, network.store_routes
    bare = routes(
        network.stores, network.facilities, network.lanes[:0], settings, settings.cost_per_distance
    )
    ratios = {}
    for figure in columns.LANE_FIGURES:
        given, estimate = getattr(real, figure), getattr(bare, figure)
        if (known := real.allowed & (estimate > 0) & np.isfinite(given)).any():
            ratios[figure] = float(np.median(given[known] / estimate[known]))
    return ratios if any(abs(ratio - 1) > _SAME for ratio in ratios.values()) else {}


def _lanes_like_the_others(network: Network, new: pd.DataFrame) -> pd.DataFrame:
    if not (ratios := lane_ratios(network)):
        return pd.DataFrame()
    settings, stores = network.settings, network.stores
    bare = routes(stores, new, network.lanes[:0], settings, settings.cost_per_distance)
    lanes = pd.DataFrame({"from": stores["id"], "to": new["id"].iloc[0]})
    given = [figure for figure in ratios if network.lanes[figure].notna().any()]
    return lanes.assign(**{name: getattr(bare, name)[:, 0] * ratios[name] for name in given})


def _name_at(network: Network, site: dict[str, Any]) -> str:
    name = nearby.town_at(site["lat"], site["lon"]) if network.on_globe else ""
    if not name:
        here = pd.DataFrame([site]).reindex(columns=[*columns.PLANE, *columns.GLOBE])
        store = network.stores.iloc[distances(network.stores, here, network.settings).argmin()]
        name = f"Near {store['name'] or store['id']}"
    taken, numbered = set(network.facilities["name"]), (f"{name} ({n})" for n in count(2))
    return next(each for each in chain([name], numbered) if each not in taken)


def cost_in_words(model: pd.Series, network: Network) -> str:
    """As in "9,000 EUR a unit"."""
    settings, parts = network.settings, []
    unit = settings.default_fixed_cost if pd.isna(model["fixed_cost"]) else model["fixed_cost"]
    if unit:
        parts.append(
            words.money(unit, settings.currency) + " a unit" * bool(model["max_units"] != 1)
        )
    if model["opening_cost"] > 0:
        parts.append(f"{words.money(model['opening_cost'], settings.currency)} to open")
    return " and ".join(parts) or "nothing"


def _assumption(new: pd.Series, model: pd.Series, network: Network) -> Note:
    text = (
        f"Assumed that {new['name']} ({new['id']}) costs {cost_in_words(new, network)}, and is "
        f"otherwise like {model['name'] or model['id']}, the median candidate."
    )
    costs = {name: float(new[name]) for name in ("fixed_cost", "opening_cost") if new[name] >= 0}
    return Note(text, "assumed_site", site=new["id"], costs=costs)
