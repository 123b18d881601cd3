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
    sites = sites.assign(name=sites.get("name", "")).fillna({"name": ""})
    ground = Ground.of(sites)
    stores, facilities, plants = (
        (sites["kind"] == kind).to_numpy() for kind in ("collection", "facility", "plant")
    )
    look = {"color": style.PALETTE[0], "size": store_size(int(stores.sum())), "opacity": 0.7}
    candidates = candidate_traces(sites[facilities], ground.places[facilities], style.INK)
    return ground.figure(
        [
            site_trace("Store", sites[stores], ground.places[stores], look),
            plant_trace(sites[plants], ground.places[plants]),
            today_trace(sites[facilities], ground.places[facilities]),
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
    name: str, sites: pd.DataFrame, places: np.ndarray, marker: dict[str, Any]
) -> style.Trace:
    labels = [
        f"<b>{formats.hover_lines(text)}</b><br>{name}" for text in formats.site_labels(sites)
    ]
    return markers(places) | {
        "name": name,
        "marker": marker,
        "hovertext": labels,
        "hoverinfo": "text",
    }


def plant_trace(plants: pd.DataFrame, places: np.ndarray) -> style.Trace:
    edge = {"color": "white", "width": 1}
    look = {"symbol": "triangle-up", "size": 13, "color": style.INK, "line": edge}
    return site_trace("Plant", plants, places, look)


def today_trace(
    facilities: pd.DataFrame, places: np.ndarray, sizes: np.ndarray | float = 10
) -> style.Trace:
    """A diamond round each facility that is in use today. `sizes` are those of their markers."""
    in_use = (facilities.reindex(columns=["current_units"])["current_units"] > 0).to_numpy()
    size = np.broadcast_to(np.add(sizes, TODAY_RIM), len(places))[in_use].tolist()
    look = {"symbol": "diamond-open", "size": size, "color": style.INK, "line": {"width": 1.2}}
    return markers(places[in_use]) | {"name": "Today's", "marker": look, "hoverinfo": "skip"}


def candidate_traces(sites: pd.DataFrame, places: np.ndarray, colour: str) -> list[style.Trace]:
    """Hollow markers, or a cross where a rule closes the site. `customdata` is the id."""
    barred = (sites.reindex(columns=["max_units"])["max_units"] == 0).to_numpy()
    size, width = (10, 1.3) if len(sites) <= 30 else (7, 1.3) if len(sites) <= 120 else (5, 0.7)
    look = {"size": size, "color": colour, "line": {"color": colour, "width": width}}
    return [
        site_trace(name, sites[which], places[which], look | {"symbol": symbol})
        | {"customdata": sites["id"][which].tolist()}
        for name, which, symbol in (
            ("Candidate", ~barred, "circle-open"),
            ("Ruled out", barred, "x-thin"),
        )
    ]
