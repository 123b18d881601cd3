"""The columns and the rows of each table. Without a plan, they list the sites as given."""

from typing import Any

import pandas as pd

from rlnet import analysis
from rlnet.analysis.designs.frozen import NEARLY_FULL
from rlnet.figures import formats
from rlnet.figures.headings import heading
from rlnet.model import Front, Plan
from rlnet.network import Network
from rlnet.web.widgets import number_column as number
from rlnet.web.widgets import text_column

Table = tuple[list[dict[str, Any]], pd.DataFrame]

LATE = {"cellClassRules": {"late": "params.value > 0"}}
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
    rows = _named(sites).join(sites[["fixed_cost", "current_units"]]).assign(site=sites["id"])
    rows = rows.fillna({"fixed_cost": network.settings.default_fixed_cost or 0})
    columns = [text("name", "Candidate"), *_positions(network)]
    columns.append(number("fixed_cost", heading("fixed_cost", network), flex=1.3))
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


def facilities(plan: Plan) -> Table:
    """Closed candidates come last, so that they can be picked for a rule too."""
    network = plan.network
    _, rows = candidates(network)
    opened = plan.capacity.drop(columns="name").rename(columns={"facility": "site"})
    rows = rows.merge(opened, on="site", how="left").fillna({"units": 0})
    full = {"cellClassRules": {"nearly-full": f"params.value >= {NEARLY_FULL}"}}
    why = "Amber is nearly full: the model has no queues, so real turnaround may be longer."
    columns = [
        text("name", "Facility", flex=2.2),
        number("units", "Units", flex=0.6),
        *([number("current_units", "Units today")] if analysis.has_today(network) else []),
        number("returns", f"Returns a {network.settings.period}", ",.0f"),
        number("capacity_hours", "Capacity (hours)", ",.0f", flex=1.1),
        number("load_hours", "Load (hours)", ",.0f"),
        number("utilisation", "Used", "share", flex=0.6, headerTooltip=why, **full),
        number("cost", _cost("Installation", network), flex=1.5),
    ]
    return columns, rows.sort_values("units", ascending=False, kind="stable")


def stores(plan: Plan) -> Table:
    flows, network = plan.flows, plan.network
    rows = flows.groupby("site", sort=False).agg(
        {"quantity": "sum", "cost": "sum", "cycle_hours": "max", "tardiness": "sum"}
    )
    pairs = flows.drop_duplicates(["site", "facility"])
    homes = pairs["facility"].map(_labels(network.facilities)) + ", "
    rows["facility"] = homes.groupby(pairs["site"]).sum().str.removesuffix(", ")
    columns = [text("store", "Store"), text("facility", "Repaired at")]
    columns += _flow_figures(rows, network, "Longest turnaround (hours)")
    return columns, rows.assign(store=_labels(network.stores))


def flows(plan: Plan) -> Table:
    rows, network = plan.flows, plan.network
    rows = rows.assign(
        store=rows["site"].map(_labels(network.stores)),
        facility=rows["facility"].map(_labels(network.facilities)),
    )
    columns = [text("store", "Store"), text("facility", "Facility")]
    columns += [
        text("product", "Product", flex=0.7, minWidth=96),
        *_flow_figures(rows, network, "Turnaround (hours)"),
    ]
    return columns, rows.drop(columns="site")


def _digits(values: pd.Series) -> str:
    """One format for a column, so that it lines up, with no more decimals than it needs."""
    largest = values.max()
    whole = ((values - values.round()).abs() < 1e-6).all()
    return ",.0f" if whole or largest >= 100 else ",.1f" if largest >= 10 else ",.2f"


def _flow_figures(rows: pd.DataFrame, network: Network, turnaround: str) -> list[dict[str, Any]]:
    return [
        number("quantity", f"Returns a {network.settings.period}", _digits(rows["quantity"])),
        number("cost", _cost("Transport", network), _digits(rows["cost"]), flex=1.25),
        number("cycle_hours", turnaround, ",.1f", flex=1.3),
        number("tardiness", TARDINESS, _digits(rows["tardiness"]), flex=1.3, **LATE),
    ]


def designs(front: Front) -> Table:
    rows, network = analysis.distinct_designs(front), front.network
    names = analysis.words.site_names(network)
    ids = network.facilities["id"].to_numpy()
    rows["open"] = [
        ", ".join(f"{names[id_]} × {n}" for id_, n in zip(ids, units, strict=True) if n)
        for units in front.designs[rows["design"] - 1]
    ]
    step = formats.unit("An hour saved costs ({currency})", network).removesuffix(" ()")
    columns = [
        number("total_cost", _cost("Cost", network)),
        number("tardiness", TARDINESS, flex=1.3),
        number("share_on_time", "On time", "share", flex=0.5),
        number("cost_per_hour_saved", step, ",.2f", flex=1.4),
        number("facilities", "Facilities", flex=0.5),
        text("open", "Open sites and their units", flex=2.5),
    ]
    return columns, rows.drop(columns="arrangement")
