"""The sites of a network, before there is any plan."""

from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from rlnet.figures import formats, style
from rlnet.figures.ground import Ground, markers

TODAY_RIM = 7


def site_map(sites: pd.DataFrame) -> go.Figure:
    """`sites` has the columns of `sites.csv`, or just `id`, `kind` and a position."""
    return style.figure_of(site_map_spec(sites))


def site_map_spec(sites: pd.DataFrame) -> style.Spec:
    sites = sites.assign(name=sites.get("name", "")).fillna({"name": ""})
    ground = Ground.of(sites)
    stores, hubs, plants = (
        (sites["kind"] == kind).to_numpy() for kind in ("collection", "facility", "plant")
    )
    headings, places = formats.site_headings(sites), ground.places
    most, in_use = sites[hubs].reindex(columns=["max_units", "current_units"]).to_numpy(float).T
    ids = sites["id"].to_numpy()[hubs]
    look = {"color": style.PALETTE[0], "size": store_size(int(stores.sum())), "opacity": 0.7}
    candidates = candidate_traces(ids, headings[hubs], most == 0, places[hubs], colour=style.INK)
    return ground.spec(
        [
            site_trace("Store", headings[stores], places[stores], look),
            plant_trace(headings[plants], places[plants]),
            today_trace(in_use > 0, places[hubs]),
            *candidates,
            *map(bullseye, candidates),
        ]
    )


def bullseye(trace: style.Trace) -> style.Trace:
    """An unseen dot on each marker. Plotly hovers on the smallest, which would be a store."""
    dot = {"size": 1, "opacity": 0}
    return trace | {"name": "", "uid": None, "mode": "markers", "marker": dot, "showlegend": False}


def store_size(stores: int) -> float:
    return float(np.clip(24 / max(stores, 1) ** 0.28, 3, 8))


def site_trace(
    name: str, headings: np.ndarray, places: np.ndarray, marker: dict[str, Any]
) -> style.Trace:
    """`headings` are from `formats.site_headings`."""
    labels = [f"{heading}<br>{name}" for heading in headings]
    return markers(places) | {
        "name": name,
        "marker": marker,
        "hovertext": labels,
        "hoverinfo": "text",
    }


def plant_trace(headings: np.ndarray, places: np.ndarray) -> style.Trace:
    edge = {"color": "white", "width": 1}
    look = {"symbol": "triangle-up", "size": 13, "color": style.INK, "line": edge}
    return site_trace("Plant", headings, places, look)


def today_trace(
    in_use: np.ndarray, places: np.ndarray, sizes: np.ndarray | float = 10
) -> style.Trace:
    """A diamond round each facility that is in use today. `sizes` are those of their markers."""
    size = np.broadcast_to(np.add(sizes, TODAY_RIM), len(places))[in_use].tolist()
    look = {"symbol": "diamond-open", "size": size, "color": style.INK, "line": {"width": 1.2}}
    return markers(places[in_use]) | {"name": "Today's", "marker": look, "hoverinfo": "skip"}


def candidate_traces(
    ids: np.ndarray, headings: np.ndarray, ruled_out: np.ndarray, places: np.ndarray, *, colour: str
) -> list[style.Trace]:
    """Hollow markers, or a cross where a rule closes the site. `customdata` is the id."""
    size, width = (10, 1.3) if len(ids) <= 30 else (7, 1.3) if len(ids) <= 120 else (5, 0.7)
    look = {"size": size, "color": colour, "line": {"color": colour, "width": width}}
    return [
        site_trace(name, headings[which], places[which], look | {"symbol": symbol})
        | {"customdata": ids[which].tolist()}
        for name, which, symbol in (
            ("Candidate", ~ruled_out, "circle-open"),
            ("Ruled out", ruled_out, "x-thin"),
        )
    ]
