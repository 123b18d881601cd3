"""The map of one plan: capacities and flows."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from rlnet.analysis.words import site_names
from rlnet.figures import formats, style
from rlnet.figures.ground import Ground, coordinates, markers
from rlnet.figures.site_map import (
    TODAY_RIM,
    bullseye,
    candidate_traces,
    plant_trace,
    store_size,
    today_trace,
)
from rlnet.figures.site_names import name_trace
from rlnet.model import Plan
from rlnet.phrases import counted

LINE_WIDTHS = np.array([0.7, 1.4, 2.4])
"""For the smaller half of the lanes, the middling ones, and the largest 15%."""
ON_TIME, FILTERED_OUT = "#8793a6", "#d5dbe4"
MOST_STORES_WITH_LINES = 1000
"""With more, colour alone gives the territories until a facility or the late flows are picked."""
NEIGHBOURS = 5
"""A facility's colour differs from those of this many near ones."""


def plan_map(
    plan: Plan,
    *,
    product: str | None = None,
    late_only: bool = False,
    parts: bool = True,
    facility: str | None = None,
    legend: bool = True,
) -> go.Figure:
    """`facility` isolates one facility's stores. A facility's `customdata` is its id.

    There are some twenty traces however many flows there are, which keeps a redraw quick.
    """
    network, flows, supplies = plan.network, plan.flows, plan.parts
    sites, facilities = network.sites, network.facilities
    every_lane = _lanes(plan, flows)
    ground = Ground.of(sites, _homes(every_lane, len(network.stores)))
    stores, hubs, plants = (
        ground.places[sites["kind"] == kind] for kind in ("collection", "facility", "plant")
    )
    for column, wanted in (("product", product), ("facility", facility)):
        if wanted is not None:
            flows, supplies = (table[table[column] == wanted] for table in (flows, supplies))
    lanes = _lanes(plan, flows[_is_late(plan, flows)] if late_only else flows)
    colours = _colours(hubs, plan.units)
    lanes["colour"] = colours[lanes["hub"]]
    closed, sizes = plan.units == 0, _sizes(plan.units)
    with_lines = late_only or facility is not None or len(stores) <= MOST_STORES_WITH_LINES
    sites_on_top = [
        *candidate_traces(facilities[closed], hubs[closed], style.MUTED),
        plant_trace(network.plants, plants),
        _open_facilities(plan, hubs, colours, sizes, facility),
    ]
    traces = [
        *(_flow_lines(lanes, stores, hubs, every_lane["quantity"]) if with_lines else []),
        *([_parts_lines(plan, supplies, hubs, plants)] if parts and len(supplies) else []),
        _stores(plan, lanes, stores),
        today_trace(facilities, hubs, sizes),
        *sites_on_top,
        _names(plan, hubs, sizes, ground),
        *map(bullseye, sites_on_top),
    ]
    return ground.figure(traces, legend)


def facility_colours(plan: Plan) -> dict[str, str]:
    """The colour that the map gives each open facility, by id."""
    sites, ids = plan.network.sites, plan.network.facilities["id"]
    hubs = Ground.of(sites, np.zeros(len(plan.network.stores), int)).places
    colours = _colours(hubs[sites["kind"] == "facility"], plan.units)
    return dict(zip(ids[plan.units > 0], colours[plan.units > 0].tolist(), strict=True))


def _is_late(plan: Plan, flows: pd.DataFrame) -> pd.Series:
    """Late even without a wait. Where queues are allowed for, every flow has some tardiness."""
    return flows["cycle_hours"] > plan.network.settings.expected_cycle_hours


def _lanes(plan: Plan, flows: pd.DataFrame) -> pd.DataFrame:
    """Flows summed over products, largest first, with their ends as indices."""
    lanes = pd.DataFrame(
        {
            "store": pd.Index(plan.network.stores["id"]).get_indexer(pd.Index(flows["site"])),
            "hub": pd.Index(plan.network.facilities["id"]).get_indexer(pd.Index(flows["facility"])),
            "quantity": flows["quantity"],
            "late": flows["quantity"] * _is_late(plan, flows),
        }
    )
    lanes = lanes.groupby(["store", "hub"], as_index=False).sum()
    return lanes.sort_values("quantity", ascending=False)


def _homes(lanes: pd.DataFrame, stores: int) -> np.ndarray:
    main = lanes.drop_duplicates("store").set_index("store")["hub"]
    return main.reindex(range(stores), fill_value=0).to_numpy()


def _colours(hubs: np.ndarray, units: np.ndarray) -> np.ndarray:
    """Each facility keeps its own colour from plan to plan, unless a larger neighbour has it."""
    colours = np.arange(len(hubs)) % len(style.PALETTE)
    opened = np.argsort(-units, kind="stable")[: np.count_nonzero(units)]
    for rank, hub in enumerate(opened):
        earlier = opened[:rank]
        nearest = np.argsort(np.hypot(*(hubs[earlier] - hubs[hub]).T))[:NEIGHBOURS]
        while colours[hub] in colours[earlier[nearest]]:
            colours[hub] = (colours[hub] + 1) % len(style.PALETTE)
    return np.array(style.PALETTE)[colours]


def _spokes(centres: np.ndarray, tips: np.ndarray, **line: object) -> style.Trace:
    """Each centre's spokes are one stroke, out and back, since a browser pays for every stroke."""
    order = np.lexsort(centres.T)
    path = np.stack((centres[order], tips[order]), axis=1).reshape(-1, 2)
    next_centre = np.flatnonzero(np.diff(centres[order], axis=0).any(axis=1)) + 1
    return coordinates(np.insert(path, 2 * next_centre, np.nan, axis=0)) | {
        "mode": "lines",
        "line": line | {"simplify": False},
        "hoverinfo": "skip",
    }


def _flow_lines(
    lanes: pd.DataFrame, stores: np.ndarray, hubs: np.ndarray, volumes: pd.Series
) -> Iterator[style.Trace]:
    thinning = float(np.clip(6 / max(len(lanes), 1) ** 0.35, 0.4, 1))
    store, hub, is_late = lanes["store"].to_numpy(), lanes["hub"].to_numpy(), lanes["late"] > 0
    grade = np.digitize(lanes["quantity"], volumes.quantile([0.5, 0.85]).fillna(0), right=True)
    redness = float(np.clip(2.2 / max(is_late.sum(), 1) ** 0.4, 0.25, 0.7))  # many would drown all
    for name, kind, colour, opacity in (
        ("Flows", ~is_late, ON_TIME, 0.65 * thinning),
        ("Late flows", is_late, style.LATE, redness),
    ):
        for step, width in enumerate(thinning * LINE_WIDTHS):
            which = kind.to_numpy() & (grade == step)
            spokes = _spokes(hubs[hub[which]], stores[store[which]], color=colour, width=width)
            yield spokes | {"name": name, "opacity": opacity, "showlegend": False}
    if is_late.any():
        key = {"name": "Late", "mode": "lines", "line": {"color": style.LATE, "width": 2}}
        yield key | {"x": [None], "y": [None]}


def _parts_lines(
    plan: Plan, supplies: pd.DataFrame, hubs: np.ndarray, plants: np.ndarray
) -> style.Trace:
    pairs = supplies.drop_duplicates("facility")
    hub = pd.Index(plan.network.facilities["id"]).get_indexer(pd.Index(pairs["facility"]))
    plant = pd.Index(plan.network.plants["id"]).get_indexer(pd.Index(pairs["plant"]))
    line = {"color": style.MUTED, "width": 1, "dash": "4px,3px"}
    return _spokes(hubs[hub], plants[plant], **line) | {"name": "Parts"}


def _stores(plan: Plan, lanes: pd.DataFrame, places: np.ndarray) -> style.Trace:
    """Stores in the colour of their main facility; pale where the filters leave them no flow."""
    names = formats.site_labels(plan.network.stores)
    hub_names = [formats.hover_lines(n, 36) for n in formats.site_labels(plan.network.facilities)]
    labels = [f"<b>{formats.hover_lines(name)}</b>" for name in names]
    columns = (lanes[column].tolist() for column in ("store", "hub", "quantity", "late"))
    for store, hub, quantity, late in zip(*columns, strict=True):
        labels[store] += f"<br>{formats.number(quantity)} returns to {hub_names[hub]}"
        labels[store] += f", {formats.number(late)} late" if late else ""
    main = lanes.drop_duplicates("store").set_index("store")["colour"]
    colours = main.reindex(range(len(places)), fill_value=FILTERED_OUT).tolist()
    return markers(places) | {
        "name": "Stores",
        "marker": {"color": colours, "size": store_size(len(places)), "line": {"width": 0}},
        "hovertext": labels,
        "hoverinfo": "text",
        "showlegend": False,
    }


def _sizes(units: np.ndarray) -> np.ndarray:
    """Each facility's marker, in pixels."""
    largest = np.clip(75 / max(np.count_nonzero(units), 1) ** 0.35, 19, 30)
    return np.asarray(11 + (largest - 11) * np.sqrt(units / units.max(initial=1)))


def _names(plan: Plan, hubs: np.ndarray, sizes: np.ndarray, ground: Ground) -> style.Trace:
    """Of the open facilities, the largest first, and then of today's that close."""
    facilities, names = plan.network.facilities, site_names(plan.network)
    in_use = (facilities["current_units"] > 0).to_numpy()
    order = np.argsort(-plan.units, kind="stable")
    named = order[((plan.units > 0) | in_use)[order]]
    return name_trace(
        [names[site] for site in facilities["id"].to_numpy()[named]],
        hubs[named],
        (sizes + TODAY_RIM * in_use)[named],
        [style.INK if units else style.MUTED for units in plan.units[named]],
        ground.places,
    )


def _open_facilities(
    plan: Plan, hubs: np.ndarray, colours: np.ndarray, sizes: np.ndarray, isolated: str | None
) -> style.Trace:
    """The largest come last, on top. `assets/map_labels.js` moves the labels that they cover."""
    order = np.argsort(plan.units[plan.units > 0], kind="stable")
    table, opened = plan.capacity.iloc[order], np.flatnonzero(plan.units)[order]
    units = plan.units[opened]
    names = formats.site_labels(table.rename(columns={"facility": "id"}))
    return markers(hubs[opened]) | {
        "name": "Open, with units",
        "uid": "units",
        "mode": "markers+text",
        "text": [str(count) for count in units],
        "textfont": {"color": style.INK, "size": 11 if len(units) <= 20 else 9, "weight": 700},
        "marker": {
            "size": sizes[opened].tolist(),
            "color": "white",
            "opacity": [1 if isolated in (None, id_) else 0.45 for id_ in table["facility"]],
            "line": {"color": colours[opened].tolist(), "width": 3 if len(units) <= 20 else 2},
        },
        "customdata": table["facility"].tolist(),
        "hovertext": [
            f"<b>{formats.hover_lines(name)}</b><br>{counted(count, 'unit')}"
            + (f", {formats.percent(used, 0)} used" if used >= 0 else "")
            + f"<br>{formats.number(returns)} returns"
            for name, count, used, returns in zip(
                names, units, table["utilisation"], table["returns"], strict=True
            )
        ],
        "hoverinfo": "text",
        "legendrank": 1,
    }
