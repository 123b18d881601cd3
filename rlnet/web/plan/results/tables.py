"""The columns and the rows of each table. Without a plan, they list the sites as given."""

from typing import Any

import numpy as np
import pandas as pd

from rlnet import analysis
from rlnet.analysis import Simulation, words
from rlnet.analysis.designs.frozen import NEARLY_FULL
from rlnet.analysis.rules import counts_units
from rlnet.figures import formats
from rlnet.figures.headings import heading
from rlnet.figures.map_facts import facility_colours
from rlnet.model import Front, Plan
from rlnet.network import Network
from rlnet.network.columns import FACILITY_COLUMNS, SIZE_COLUMNS
from rlnet.web.widgets import number_column as number
from rlnet.web.widgets import text_column

Table = tuple[list[dict[str, Any]], pd.DataFrame]

COLOURED = {"cellClass": "swatch", "cellStyle": {"function": "swatch(params.data.colour)"}}
TARDINESS = f"Tardiness ({formats.TARDINESS_UNIT})"


def text(field: str, header: str, **more: Any) -> dict[str, Any]:
    """A name too long for its cell shows whole under the pointer."""
    return text_column(field, header, **{"tooltipField": field, "minWidth": 140} | more)


def _cost(label: str, network: Network) -> str:
    return f"{label} ({formats.cost_unit(network)})"


def _labels(sites: pd.DataFrame) -> pd.Series:
    return pd.Series(formats.site_labels(sites), index=sites["id"], dtype=object)


def _positions(network: Network) -> list[dict[str, Any]]:
    if network.on_globe:
        return [number("lat", "Latitude", ".4f"), number("lon", "Longitude", ".4f")]
    return [number(axis, axis, ",.2f") for axis in "xy" if network.sites[axis].notna().any()]


def _named(sites: pd.DataFrame) -> pd.DataFrame:
    return sites[["x", "y", "lat", "lon"]].assign(name=formats.site_labels(sites))


def candidates(network: Network) -> Table:
    sites = network.facilities
    rows = _named(sites).join(sites[FACILITY_COLUMNS]).assign(site=sites["id"])
    rows = rows.fillna({"fixed_cost": network.settings.default_fixed_cost or 0})
    columns = [text("name", "Candidate"), *_positions(network)]
    given = [name for name in ("opening_cost", *SIZE_COLUMNS) if sites[name].notna().any()]
    costed = ["fixed_cost"] * bool(rows["fixed_cost"].any() or not given)
    columns += [number(name, heading(name, network), flex=1.3) for name in costed + given]
    if analysis.has_today(network):
        columns.append(number("current_units", "Units today"))
    return columns, rows


def volumes(network: Network) -> Table:
    rows = pd.DataFrame(network.returns).add_prefix("product_")
    period, names = network.settings.period, network.product_names
    headers = [f"{name} (returns a {period})" for name in names]
    columns = map(number, map(str, rows), headers if len(names) > 1 else [f"Returns a {period}"])
    return [text("name", "Store"), *_positions(network), *columns], rows.join(
        _named(network.stores)
    )


def facilities(plan: Plan, simulation: Simulation | None) -> Table:
    """Closed candidates come last, so that they can be picked for a rule too."""
    network = plan.network
    _, rows = candidates(network)
    opened = plan.capacity.drop(columns="name").set_index("facility")
    opened = opened.join(_by(plan.flows, "facility").filter(["distance", "co2_kg"]))
    opened["colour"] = facility_colours(plan)
    if simulation:
        opened["wait"] = simulation.facilities.set_index("facility")["mean_wait_hours"]
    rows = rows.join(opened.replace(np.inf, np.nan), on="site").fillna({"units": 0})
    full = {"cellClassRules": {"nearly-full": f"params.value >= {NEARLY_FULL}"}}
    why = "Amber is nearly full, where returns that arrive at random wait long."
    waits = "The mean wait for a free bench, simulated with random arrivals."
    capacity = number("capacity_hours", "Capacity (hours)", ",.0f", flex=1.1)
    # Sizes that were given in returns are told in returns. Several products have no one measure.
    in_returns = (rows["units"] * rows["unit_capacity_returns"]).where(rows["units"] > 0)
    if len(network.product_names) == 1 and in_returns.count() == len(opened):
        rows["capacity_returns"] = in_returns
        capacity = number("capacity_returns", "Capacity (returns)", ",.0f", flex=1.2)
    sized = [
        capacity,
        number("utilisation", "Used", "share", flex=0.6, minWidth=82, headerTooltip=why, **full),
        number("wait", "Wait (hours)", ",.1f", flex=0.9, headerTooltip=waits),
    ]
    columns = [
        text("name", "Facility", flex=2.2, **COLOURED),
        *_unit_columns(network),
        number("returns", f"Returns a {network.settings.period}", ",.0f"),
        *(sized if rows["utilisation"].notna().any() else [number("load_hours", "Load (hours)")]),
        *_haulage(rows, network, "The mean distance of a return, one way."),
        number("cost", _cost("Installation", network), flex=1.6),
    ]
    return columns, rows.sort_values("units", ascending=False, kind="stable")


def _unit_columns(network: Network) -> list[dict[str, Any]]:
    units = number("units", "Units", flex=0.5, minWidth=64)
    if analysis.has_today(network):
        return [units, number("current_units", "Units today", flex=0.8)]
    return [units] if counts_units(network) else []


def _by(flows: pd.DataFrame, end: str) -> pd.DataFrame:
    """Flows summed at each "site" or "facility", with the mean distance and longest turnaround."""
    groups = flows.assign(distance=flows["distance"] * flows["quantity"]).groupby(end, sort=False)
    summed = flows.columns.intersection(["quantity", "cost", "tardiness", "distance", "co2_kg"])
    rows = groups[list(summed)].sum().assign(cycle_hours=groups["cycle_hours"].max())
    unknown = groups["distance"].count() < groups.size()
    rows.loc[unknown, rows.columns.intersection(["distance", "co2_kg"])] = np.nan
    return rows.assign(distance=rows["distance"] / rows["quantity"])


def stores(plan: Plan) -> Table:
    """The assignment list. A split store names its other facilities after its main one."""
    network, homes = plan.network, analysis.assignment(plan).set_index("site")
    labels, lanes = _labels(network.facilities), plan.flows.drop_duplicates(["site", "facility"])
    others = lanes[lanes["facility"] != lanes["site"].map(homes["facility"])]
    also = (" + " + labels[others["facility"]].set_axis(others["site"])).groupby(level=0).sum()
    rows = _by(plan.flows, "site").reindex(homes.index).fillna({"quantity": 0})
    rows["store"] = _labels(network.stores)
    rows["facility"] = homes["facility"].map(labels) + also.reindex(homes.index, fill_value="")
    rows["colour"] = homes["facility"].map(facility_colours(plan))
    columns = [
        text("store", "Store", flex=1.8),
        text("facility", "Repaired at", flex=1.8, **COLOURED),
    ]
    return columns + _flow_figures(rows, network, "Longest turnaround (hours)"), rows


def flows(plan: Plan) -> Table:
    rows, network = plan.flows, plan.network
    rows = rows.assign(
        store=rows["site"].map(_labels(network.stores)),
        colour=rows["facility"].map(facility_colours(plan)),
        facility=rows["facility"].map(_labels(network.facilities)),
    )
    columns = [text("store", "Store"), text("facility", "Facility", **COLOURED)]
    columns += [
        text("product", "Product", flex=0.7, minWidth=96),
        *_flow_figures(rows, network, "Turnaround (hours)"),
    ]
    return columns, rows.drop(columns="site")


def _haulage(rows: pd.DataFrame, network: Network, meaning: str) -> list[dict[str, Any]]:
    """The columns of distance and CO₂, where there is any."""
    if rows["distance"].isna().all():
        return []
    header = f"Distance ({words.distance_unit(network)})".removesuffix(" ()")
    distance = number("distance", header, _digits(rows["distance"]), headerTooltip=meaning)
    return [distance, number("co2_kg", "CO₂ (kg)", flex=0.8)] if "co2_kg" in rows else [distance]


def _digits(values: pd.Series) -> str:
    """One format for a column, so that it lines up, with no more decimals than it needs."""
    largest = values.max()
    whole = ((values - values.round()).abs().fillna(0) < 1e-6).all()
    return ",.0f" if whole or largest >= 100 else ",.1f" if largest >= 10 else ",.2f"


def _flow_figures(rows: pd.DataFrame, network: Network, turnaround: str) -> list[dict[str, Any]]:
    promise = float(network.settings.expected_cycle_hours)
    late = {"cellClassRules": {"late": f"params.data.cycle_hours > {promise!r}"}}
    return [
        number("quantity", f"Returns a {network.settings.period}", _digits(rows["quantity"])),
        *_haulage(rows, network, "One way."),
        number("cost", _cost("Transport", network), _digits(rows["cost"]), flex=1.45),
        number("cycle_hours", turnaround, ",.1f", flex=1.7),
        number("tardiness", TARDINESS, _digits(rows["tardiness"]), flex=1.55, **late),
    ]


def designs(front: Front) -> Table:
    rows, network = analysis.distinct_designs(front), front.network
    names = words.site_names(network)
    ids = network.facilities["id"].to_numpy()
    numbered = counts_units(network)
    rows["open"] = [
        ", ".join(names[id_] + f" × {n}" * numbered for id_, n in zip(ids, units, strict=True) if n)
        for units in front.designs[rows["design"] - 1]
    ]
    step = formats.unit("An hour saved costs ({currency})", network).removesuffix(" ()")
    columns = [
        number("total_cost", _cost("Cost", network)),
        number("tardiness", TARDINESS, flex=1.3),
        number("share_on_time", "On time", "share", flex=0.5),
        number("cost_per_hour_saved", step, ",.2f", flex=1.4),
        number("facilities", "Facilities", flex=0.5),
        text("open", "Open sites" + " and their units" * numbered, flex=2.5),
    ]
    return columns, rows.drop(columns="arrangement")
