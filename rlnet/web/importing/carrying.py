"""Next month's file: what an upload keeps of the network that is loaded.

Whatever the files give replaces what was there. The rest stays: the planner's parameters, the
lists of sites that did not come again, and the rules and lanes of sites that have not moved.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from rlnet.errors import Note
from rlnet.files.reading import Choices, Draft, Source, draft
from rlnet.files.reading.roles.contents import SITE_LISTS
from rlnet.files.samples import SAMPLES, sample
from rlnet.files.tables import workbook_bytes
from rlnet.files.writing import sites_table
from rlnet.network import Network, Settings, columns, generate
from rlnet.phrases import counted, joined
from rlnet.runs import naming
from rlnet.web import assumed, sources
from rlnet.web.distance_units import PER_DISTANCE, in_unit
from rlnet.web.importing.recognising import numbered, with_known_ids
from rlnet.web.relevance import matters

KEPT_FILE = "kept from the loaded network.xlsx"
AMENDMENTS = {"products", "lanes", "settings", "volumes", "details"}
KINDS = {"collection": "store", "facility": "candidate", "plant": "plant"}
PLACE = ["id", "kind", *columns.PLANE, *columns.GLOBE]


def has_something_to_keep(loaded: Network) -> bool:
    return not _is_invented(loaded) or bool(_own_settings(loaded))


def drafted(files: Sequence[Source], choices: Choices, loaded: Network, keep: bool) -> Draft:
    """The files, read together with what they keep. Files without sites keep all the sites."""
    found = draft(files, choices)
    amends = _amends(found, files)
    if not amends and not (keep and has_something_to_keep(loaded)):
        return found
    if not amends and (volumes := _as_volumes(files, choices, found, loaded)):
        return volumes
    found = with_known_ids(found, loaded)
    if "distance_unit" in found.settings.model_fields_set:
        loaded = in_unit(loaded, found.settings.distance_unit)
    settings = _settings_kept(loaded, found, amends)
    with_sites = amends or (not _is_invented(loaded) and _fits(loaded, found))
    sheets = _sheets_kept(loaded, found) if with_sites else {}
    kept = [Source(KEPT_FILE, workbook_bytes(sheets))] if sheets else []
    found = draft([*files, *kept], replace(choices, settings=settings | dict(choices.settings)))
    found = with_known_ids(found, loaded)
    if with_sites:
        found = _with_rules(found, loaded, new_lanes="lanes" not in sheets)
    found.findings.notes.insert(0, _note(loaded, sheets))
    return found


def finished(found: Draft, files: Sequence[str], loaded: Network) -> Network:
    """The network, named for its files, with a mark on each figure that nobody has given."""
    network, given = found.network(), found.settings.model_fields_set
    still = [
        name
        for name in assumed.marked(loaded).keys() - assumed.USUAL
        if getattr(network.settings, name) == getattr(loaded.settings, name)
    ]
    network = assumed.with_assumed(network, [*(n for n in assumed.USUAL if n not in given), *still])
    # The network itself drops the mark of an added site that is gone, or has another cost.
    if added := assumed.new_sites(loaded):
        network = network.replace(notes=(*network.notes, *added))
    brought = [t for t in found.tables if t.content in SITE_LISTS and KEPT_FILE not in t.name]
    if not brought and not any(table.content == "volumes" for table in found.tables):
        source = (note for note in loaded.notes if note.code == "source")
        return network.replace(notes=(*source, *network.notes))
    stores = [t.name for t in brought if t.content in ("collection", "sites")]
    first = sorted(files, key=lambda file: not any(name.startswith(file) for name in stores))
    return sources.uploaded(network, first)


def _as_volumes(
    files: Sequence[Source], choices: Choices, found: Draft, loaded: Network
) -> Draft | None:
    """A list that places no site may give new volumes for the loaded stores."""
    lists = {t.name: "volumes" for t in found.tables if t.content in ("sites", "collection")}
    placed = (
        found.sites.loc[found.sites["kind"] == "collection", ["x", "lat"]].notna().any(axis=None)
    )
    if placed or not found.faults or not lists or lists.keys() & choices.contents.keys():
        return None
    volumes = drafted(files, replace(choices, contents={**choices.contents, **lists}), loaded, True)
    given = volumes.sites.filter(like="returns").notna().any(axis=1)
    return volumes if 2 * given.sum() > len(loaded.stores) and not volumes.findings.faults else None


def _amends(found: Draft, files: Sequence[Source]) -> bool:
    held = {table.content for table in found.tables}
    held |= {"settings" for file in files if file.name.lower().endswith(".toml")}
    return not held & set(SITE_LISTS) and bool(held & AMENDMENTS)


def _is_invented(network: Network) -> bool:
    return bool(naming.source_of(network).keys() & {"sample", "generated"})


def _fits(loaded: Network, found: Draft) -> bool:
    """Whether the new sites lie on the same kind of map, with figures for the same period."""
    period = found.settings.model_dump(exclude_unset=True).get("period", loaded.settings.period)
    on_globe = found.sites["lat"].notna().any()
    return (
        bool(len(found.sites)) and on_globe == loaded.on_globe and period == loaded.settings.period
    )


def _own_settings(loaded: Network) -> dict[str, Any]:
    """Of a sample or a generated network, only what the planner has changed."""
    values, source = loaded.settings.model_dump(exclude_none=True), naming.source_of(loaded)
    if not _is_invented(loaded):
        return _without_guesses(loaded, values)
    first = sample(source["sample"]) if source.get("sample") in SAMPLES else generate()
    unit = values["distance_unit"]
    before = dict(in_unit(first, unit).settings) | {"distance_unit": first.settings.distance_unit}
    if "generated" in source:
        del values[assumed.UNIT_SIZE]  # the recipe's, for its own volumes
    return {name: value for name, value in values.items() if value != before[name]}


def _without_guesses(loaded: Network, values: dict[str, Any]) -> dict[str, Any]:
    """A default that was marked or never shown is left out, so that it is marked again."""
    guesses = [n for n in assumed.at_defaults(loaded) if not matters(n, loaded)]
    guesses += assumed.marked(loaded).keys() & assumed.USUAL
    return {name: value for name, value in values.items() if name not in guesses}


def _settings_kept(loaded: Network, found: Draft, amends: bool) -> dict[str, Any]:
    everything = _without_guesses(loaded, loaded.settings.model_dump(exclude_none=True))
    kept = everything if amends else _own_settings(loaded)
    dropped = set(found.settings.model_fields_set)
    if not amends and len(found.sites) and found.sites["lat"].notna().any() != loaded.on_globe:
        dropped |= {*PER_DISTANCE, "road_factor", "projected"}
    stand_ins = {"default_returns", "default_fixed_cost"}
    if _is_another_network(loaded, found):  # for which these are worked out afresh
        dropped |= stand_ins | assumed.marked(loaded).keys() | {"country"}
    dropped |= stand_ins - loaded.invented.keys()
    if not amends and "period" in dropped and found.settings.period != loaded.settings.period:
        declared = Settings.declarations().values()
        dropped |= {"period_hours", *(each.name for each in declared if "{period}" in each.unit)}
    return {name: value for name, value in kept.items() if name not in dropped}


def _is_another_network(loaded: Network, found: Draft) -> bool:
    """Whether the files hold a whole network, and mostly on other sites."""
    whole = {"collection", "facility"} <= set(found.sites["kind"])
    return whole and 2 * len(_unmoved(found.sites, loaded)) <= len(found.sites)


def _sheets_kept(loaded: Network, found: Draft) -> dict[str, pd.DataFrame]:
    """The lists that the files lack."""
    brought = set(found.sites["kind"])
    if _is_another_network(loaded, found):
        return {}
    sites = loaded.sites[~loaded.sites["kind"].isin(brought)]
    held = {table.content for table in found.tables}
    if "facility" in brought:  # some of which may be gone
        # The reader would take a numbered id for another row's. `_with_rules` puts those back.
        known = sites["current_facility"].isin(found.sites["id"][~numbered(found)])
        sites = sites.assign(current_facility=sites["current_facility"].where(known, ""))
    if "collection" in brought or "volumes" in held:
        sites = sites.drop(columns=columns.returns_columns(sites))
    sheets = {"sites": sites_table(sites), "products": loaded.products}
    if "products" in held:
        del sheets["products"]
    if "lanes" not in held and loaded.sites[["x", "lat"]].isna().all(axis=1).any():
        # The reader takes sites without positions only beside lanes. The rest follow later.
        ids = {*sites["id"], *found.sites["id"]}
        sheets["lanes"] = loaded.lanes[loaded.lanes[["from", "to"]].isin(ids).all(axis=1)][:1]
    return {name: table for name, table in sheets.items() if len(table)}


def _unmoved(sites: pd.DataFrame, loaded: Network) -> pd.Index:
    """The ids of the sites that the loaded network has too, in the same place."""
    new, old = (table.reindex(columns=PLACE).round(6) for table in (sites, loaded.sites))
    return pd.Index(new.merge(old)["id"])


def _with_rules(found: Draft, loaded: Network, new_lanes: bool) -> Draft:
    """Empty cells of unmoved sites take what they had, and lanes between such sites stay."""
    sites = columns.shape_sites(found.sites, columns.shape_products(found.products))
    same = _unmoved(sites, loaded)
    old = loaded.sites.set_index("id").loc[same]
    # A size may now be given in the other unit, and a cost as rent alone.
    replaced = dict.fromkeys(columns.SIZE_COLUMNS, sites[columns.SIZE_COLUMNS].notna().any(axis=1))
    replaced["fixed_cost"] = sites["opening_cost"].notna()
    for column in columns.FACILITY_COLUMNS:
        had = sites["id"].map(old[column])
        had = had.mask(replaced[column]) if column in replaced else had
        sites[column] = sites[column].fillna(had)
    homes = old["current_facility"][old["current_facility"].isin(same)].to_dict()
    pairs = sites[["id", "current_facility"]].to_numpy()
    sites["current_facility"] = [home or homes.get(site, "") for site, home in pairs]
    lanes = loaded.lanes[loaded.lanes[["from", "to"]].isin(set(same)).all(axis=1)]
    if new_lanes and len(found.lanes):  # they replace the old, but for bars that they do not lift
        bars = lanes.loc[lanes["allowed"] == "no", ["from", "to", "allowed"]]
        both = pd.concat([bars, found.lanes.replace({"allowed": {"": np.nan}})])
        lanes = both.groupby(["from", "to"], sort=False).last().reset_index()
    return replace(found, sites=sites, lanes=lanes)


def _note(loaded: Network, sheets: dict[str, pd.DataFrame]) -> Note:
    counts = Counter(sheets["sites"]["kind"] if "sites" in sheets else ())
    lists = [counted(counts[kind], noun) for kind, noun in KINDS.items() if kind in counts]
    what = ["the parameters that you changed"] if _is_invented(loaded) else ["parameters", "rules"]
    return Note(f"Kept from “{naming.name_of(loaded)}”: {joined([*lists, *what])}.", "kept")
