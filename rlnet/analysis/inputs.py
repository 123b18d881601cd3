"""A network's inputs in words, and those that differ between networks."""

import math
from collections.abc import Mapping

import numpy as np
import pandas as pd

from rlnet.analysis import words
from rlnet.analysis.rules import TALLIES, active_rules
from rlnet.arguments import checks_kinds
from rlnet.declared import SHARE, Declaration, Declared
from rlnet.network import Network, columns
from rlnet.network.settings import KM_PER_MILE
from rlnet.phrases import counted
from rlnet.solver import Options

ADDED, REMOVED = "Sites added", "Sites removed"
SITE_FIGURES = {
    "Site positions": [*columns.PLANE, *columns.GLOBE],
    "Cost of a unit at sites": ["fixed_cost"],
    "Sizes of sites": list(columns.SIZE_COLUMNS),
    "Opening costs": ["opening_cost"],
    "Handling costs": ["handling_cost"],
    "Today's network": ["current_units", "current_facility"],
}


def settings_in_words(network: Network) -> dict[str, str]:
    """Each setting's label, with its value and unit. Planning rules are `active_rules`."""
    return {
        _label(declared): _value(declared, network.settings, network)
        for declared in network.settings.declarations().values()
        if declared.group != "rules"
        and (declared.group != "defaults" or declared.name in network.invented)
        and (declared.name != "distance_unit" or network.on_roads)
        and (declared.name != "projected" or network.settings.projected)
        and (declared.name != "co2_per_distance" or network.settings.co2_per_distance is not None)
        and (declared.name != "unit_capacity_hours" or network.settings.unit_capacity_hours)
        and (declared.name != "period_hours" or network.settings.period_hours)
    }


def options_in_words(options: Options) -> dict[str, str]:
    """Those that every method has."""
    declarations = options.declarations().values()
    return {each.label: _value(each, options) for each in declarations if each.group == "solve"}


def sizes_in_words(network: Network) -> dict[str, str]:
    period = network.settings.period
    hours = zip(network.product_names, network.repair_hours, strict=True)
    return {
        "Stores": f"{len(network.stores):,}",
        "Candidate facilities": f"{len(network.facilities):,}",
        "Plants": f"{len(network.plants):,}",
        "Returns": f"{words.number(network.returns.sum())} a {period}",
        "Repair time, tₖ": ", ".join(
            f"{each:,.10g} hours" + ("" if name == columns.SOLE_PRODUCT else f" for {name}")
            for name, each in hours
        ),
    }


def assumed_values(network: Network) -> list[str]:
    """A sentence for each value that the planner neither gave nor accepted."""
    marked = {note.data["setting"]: note for note in network.notes if note.code == "assumed"}
    sites = [note for note in network.notes if note.code == "assumed_site"]
    return [*(network.invented | marked).values(), *sites]


def _label(declared: Declaration) -> str:
    return ", ".join(filter(None, (declared.label, words.symbol(declared.symbol))))


def _value(declared: Declaration, values: Declared, network: Network | None = None) -> str:
    value = getattr(values, declared.name)
    if value is None:
        return "not set"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if declared.unit == SHARE:
        return f"{100 * value:.8g}%"
    text = value.replace("_", " ") if isinstance(value, str) else f"{value:,.8g}"
    return f"{text} {words.unit(declared.unit, network)}".rstrip()


@checks_kinds
def input_differences(networks: Mapping[str, Network]) -> pd.DataFrame:
    """A row for each input that is not the same in all, and a column of text for each network."""
    first = next(iter(networks.values()), None)
    described = {}
    rules = _rule_rows(networks)
    for name, network in networks.items():
        assert first is not None
        described[name] = sizes_in_words(network) | settings_in_words(network)
        described[name] |= {rule: "no" for each in rules.values() for rule in each}
        described[name] |= rules[name] | _table_differences(first, network)
    table = pd.DataFrame(described, dtype=object).rename_axis("input").fillna(words.MISSING)
    return table[table.nunique(axis=1) > 1]


def _rule_rows(networks: Mapping[str, Network]) -> dict[str, dict[str, str]]:
    """For each network, its rules as cells. One that all have, with other counts, is one row."""
    texts = {name: {r.key: r.text for r in active_rules(n)} for name, n in networks.items()}
    shared = set(TALLIES).intersection(*texts.values())
    return {
        name: dict(
            (f"Rule: {TALLIES[key]}", text) if key in shared else (f"Rule: {text}", "yes")
            for key, text in rules.items()
        )
        for name, rules in texts.items()
    }


def edits(before: Network, after: Network) -> list[str]:
    """What makes one network of the other, in a few words each. What only follows is left out."""
    tables, converted = _table_differences(before, after), _converted(before, after)
    if "lanes" in converted:
        tables.pop("Lanes", None)
    sites = [f"{label}: {tables.pop(label)}" for label in (ADDED, REMOVED) if label in tables]
    settings = [
        f"{declared.label} {_value(declared, after.settings, after)}"
        for name, declared in after.settings.declarations().items()
        if declared.group != "rules"
        and name not in converted
        and getattr(before.settings, name) != getattr(after.settings, name)
    ]
    if before.repair_hours.tolist() != after.repair_hours.tolist():
        settings.append("Repair times changed")
    cells = [f"{label}: {where}" for label, where in tables.items()]
    return [*sites, *_rule_edits(before, after, bool(sites)), *settings, *cells]


def _rule_edits(before: Network, after: Network, other_sites: bool) -> list[str]:
    old, new = ({rule.key: rule.text for rule in active_rules(n)} for n in (before, after))
    changed = {key: text for key, text in new.items() if text not in old.values()}
    changed |= {key: f"Without “{text}”" for key, text in old.items() if key not in new}
    # A new count goes without saying where the sites or cells behind it are named.
    recounted = TALLIES.keys() & old.keys() & new.keys()
    if not other_sites and not any(key.startswith("max_units:") for key in changed):
        recounted.discard("taken_whole")
    return [text for key, text in changed.items() if key not in recounted]


def _converted(before: Network, after: Network) -> set[str]:
    """The rates, and "lanes", that differ only as miles do from km."""
    old, new = before.settings, after.settings
    if old.distance_unit == new.distance_unit:
        return set()
    factor = KM_PER_MILE if new.distance_unit == "mi" else 1 / KM_PER_MILE
    found = {
        name
        for name, declared in new.declarations().items()
        if "per {distance}" in declared.unit
        and math.isclose((getattr(old, name) or 0) * factor, getattr(new, name) or 0)
    }
    one, other = before.lanes, after.lanes
    if one.drop(columns="distance").equals(other.drop(columns="distance")) and np.allclose(
        one["distance"] / factor, other["distance"], equal_nan=True
    ):
        found.add("lanes")
    return found


def _table_differences(first: Network, other: Network) -> dict[str, str]:
    """Where the cells of the other's sites and lanes are not those of the first."""
    old, new = (network.sites.set_index("id") for network in (first, other))
    names, found = words.site_names(first) | words.site_names(other), {}
    for label, sites in (
        (ADDED, new.index.difference(old.index, sort=False)),
        (REMOVED, old.index.difference(new.index, sort=False)),
    ):
        if len(sites):
            found[label] = words.some(sites.map(names))
    shared = old.index.intersection(new.index)
    volumes = sorted({*columns.returns_columns(old), *columns.returns_columns(new)})
    for label, figures in ({"Returns at stores": volumes} | SITE_FIGURES).items():
        if len(sites := _unequal(old, new, shared, figures)):
            found[label] = f"changed at {words.some(sites.map(names))}"
    old, new = (network.lanes.set_index(["from", "to"]) for network in (first, other))
    old, new = (lanes.assign(barred=lanes["allowed"].map({"no": 1})) for lanes in (old, new))
    figures = [*columns.LANE_FIGURES, "barred"]
    if len(lanes := _unequal(old, new, old.index.union(new.index), figures)):
        found["Lanes"] = f"{counted(len(lanes), 'lane')} changed"
    return found


def _unequal(old: pd.DataFrame, new: pd.DataFrame, rows: pd.Index, figures: list[str]) -> pd.Index:
    old, new = (table.reindex(index=rows, columns=figures) for table in (old, new))
    return rows[((old != new) & (old.notna() | new.notna())).any(axis=1).to_numpy()]
