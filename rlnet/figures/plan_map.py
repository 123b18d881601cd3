"""The map of one plan: capacities and flows."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import plotly.graph_objects as go

from rlnet.analysis.rules import shows_units
from rlnet.figures import formats, style
from rlnet.figures.ground import coordinates, markers
from rlnet.figures.map_facts import Lanes, NetworkFacts, facts_of, hub_colours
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


def plan_map(plan: Plan, **view: Any) -> go.Figure:
    """See `plan_map_spec`."""
    return style.figure_of(plan_map_spec(plan, **view))


def plan_map_spec(
    plan: Plan,
    *,
    product: str | None = None,
    late_only: bool = False,
    parts: bool = True,
    facility: str | None = None,
    legend: bool = True,
) -> style.Spec:
    """`facility` isolates one facility's stores. A facility's `customdata` is its id.

    There are some twenty traces however many flows there are, which keeps a redraw quick.
    """
    facts, every_lane = facts_of(plan.network), Lanes.of(plan)
    filtered = late_only or product is not None or facility is not None
    lanes = Lanes.of(plan, product, facility, late_only) if filtered else every_lane
    ground = facts.ground_for(every_lane)
    stores, hubs, plants = facts.by_kind(ground.places)
    closed, sizes, colours = plan.units == 0, _sizes(plan.units), hub_colours(plan)

    lines: list[style.Trace] = []
    if late_only or facility is not None or len(stores) <= MOST_STORES_WITH_LINES:
        lines += _flow_lines(lanes, stores, hubs, every_lane.returns)
    supplied = np.unique(lanes.hub[facts.supplier[lanes.hub] >= 0])
    if parts and len(supplied):
        dashed = {"color": style.MUTED, "width": 1, "dash": "4px,3px"}
        spokes = _spokes(hubs[supplied], plants[facts.supplier[supplied]], **dashed)
        lines.append(spokes | {"name": "Parts"})
    candidates = (each[closed] for each in (facts.ids, facts.headings, facts.ruled_out, hubs))
    sites_on_top = [
        *candidate_traces(*candidates, colour=style.MUTED),
        plant_trace(facts.plant_headings, plants),
        _open_facilities(plan, every_lane, hubs, colours, sizes, facility),
    ]
    traces = [
        *lines,
        _stores(facts, lanes, stores, colours),
        today_trace(facts.in_use, hubs, sizes),
        *sites_on_top,
        _names(plan, hubs, sizes, ground.places),
        *map(bullseye, sites_on_top),
    ]
    return ground.spec([trace for trace in traces if len(trace["x"])], legend)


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
    lanes: Lanes, stores: np.ndarray, hubs: np.ndarray, volumes: np.ndarray
) -> Iterator[style.Trace]:
    is_late = lanes.late > 0
    thinning = float(np.clip(6 / max(len(is_late), 1) ** 0.35, 0.4, 1))
    redness = float(np.clip(2.2 / max(is_late.sum(), 1) ** 0.4, 0.25, 0.7))  # many would drown all
    steps = np.quantile(volumes, [0.5, 0.85]) if len(volumes) else [0, 0]
    grade = np.digitize(lanes.returns, steps, right=True)
    for name, kind, colour, opacity in (
        ("Flows", ~is_late, ON_TIME, 0.65 * thinning),
        ("Late flows", is_late, style.LATE, redness),
    ):
        for step, width in enumerate(thinning * LINE_WIDTHS):
            which = kind & (grade == step)
            ends = hubs[lanes.hub[which]], stores[lanes.store[which]]
            spokes = _spokes(*ends, color=colour, width=width)
            yield spokes | {"name": name, "opacity": opacity, "showlegend": False}
    if is_late.any():
        key = {"name": "Late", "mode": "lines", "line": {"color": style.LATE, "width": 2}}
        yield key | {"x": [None], "y": [None]}


def _stores(
    facts: NetworkFacts, lanes: Lanes, places: np.ndarray, colours: np.ndarray
) -> style.Trace:
    """Stores in the colour of their main facility; pale where the filters leave them no flow."""
    labels = facts.store_headings.tolist()
    columns = (each.tolist() for each in (lanes.store, lanes.hub, lanes.returns, lanes.late))
    for store, hub, returns, late in zip(*columns, strict=True):
        labels[store] += f"<br>{formats.number(returns)} returns to {facts.destinations[hub]}"
        labels[store] += f", {formats.number(late)} late" if late else ""
    main = np.append(colours, FILTERED_OUT)[lanes.homes(len(places))].tolist()
    return markers(places) | {
        "name": "Stores",
        "uid": "stores",  # for `assets/store_dots.js`
        "marker": {"color": main, "size": store_size(len(places)), "line": {"width": 0}},
        "hovertext": labels,
        "hoverinfo": "text",
        "showlegend": False,
    }


def _sizes(units: np.ndarray) -> np.ndarray:
    """Each facility's marker, in pixels."""
    largest = np.clip(75 / (np.count_nonzero(units) or 1) ** 0.35, 19, 30)
    return np.asarray(11 + (largest - 11) * np.sqrt(units / units.max(initial=1)))


def _names(plan: Plan, hubs: np.ndarray, sizes: np.ndarray, every_place: np.ndarray) -> style.Trace:
    """Of the open facilities, the largest first, and then of today's that close."""
    facts, order = facts_of(plan.network), np.argsort(-plan.units, kind="stable")
    named = order[((plan.units > 0) | facts.in_use)[order]]
    return name_trace(
        facts.names[named].tolist(),
        hubs[named],
        (sizes + TODAY_RIM * facts.in_use)[named],
        [style.INK if units else style.MUTED for units in plan.units[named]],
        every_place,
    )


def _open_facilities(
    plan: Plan,
    lanes: Lanes,
    hubs: np.ndarray,
    colours: np.ndarray,
    sizes: np.ndarray,
    isolated: str | None,
) -> style.Trace:
    """The largest come last, on top. `assets/map_labels.js` moves the labels that they cover."""
    facts, units = facts_of(plan.network), plan.units
    opened = np.argsort(units, kind="stable")[np.count_nonzero(units == 0) :]
    returns, load = (np.bincount(lanes.hub, of, len(units)) for of in (lanes.returns, lanes.hours))
    capacity, few = plan.network.sizes.capacity_hours(units), len(opened) <= 20
    numbered = shows_units(plan)
    return markers(hubs[opened]) | {
        "name": "Open, with units" if numbered else "Open",
        "uid": "units",
        "mode": "markers+text" if numbered else "markers",
        "text": [str(count) for count in units[opened]],
        "textfont": {"color": style.INK, "size": 11 if few else 9, "weight": 700},
        "marker": {
            "size": sizes[opened].tolist(),
            "color": "white",
            "opacity": [1 if isolated in (None, id_) else 0.45 for id_ in facts.ids[opened]],
            "line": {"color": colours[opened].tolist(), "width": 3 if few else 2},
        },
        "customdata": facts.ids[opened].tolist(),
        "hovertext": [
            f"{facts.headings[j]}<br>{counted(units[j], 'unit') if numbered else 'Open'}"
            + (
                f", {formats.percent(load[j] / capacity[j], 0)} used"
                if capacity[j] < np.inf
                else ""
            )
            + f"<br>{formats.number(returns[j])} returns"
            for j in opened
        ],
        "hoverinfo": "text",
        "legendrank": 1,
    }
