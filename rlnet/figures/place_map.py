"""Sites by how they were placed, with the towns around them to steer by."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from rlnet.figures import formats, outlines, style
from rlnet.figures.ground import Ground, markers
from rlnet.figures.site_map import store_size
from rlnet.network.columns import GLOBE
from rlnet.places import nearby
from rlnet.places.matching import Spot

_WAYS = {
    "": ("Coordinates given", style.FAINT),
    "postcode": ("By postcode", style.PALETTE[0]),
    "town": ("By town", style.PALETTE[3]),
    "planner": ("By you", style.INK),
    "doubt": ("In doubt", style.PALETTE[1]),
}
_LANDMARKS, _LANDMARKS_KM = 400, 200


def place_map(
    sites: pd.DataFrame, in_doubt: np.ndarray, choices: Sequence[Sequence[Spot]]
) -> tuple[go.Figure, list[list[style.Trace]]]:
    """The map, and for each list of `choices` two traces that may replace the map's last two.

    A list starts with where its site is now, if anywhere: that spot has no label.
    """
    sites = sites.reindex(columns=["id", "name", *GLOBE, "located_by", "located_at"])
    placed = sites["lat"].notna().to_numpy()
    sites, in_doubt = sites[placed].fillna(""), in_doubt[placed]
    spots = pd.DataFrame([spot for each in choices for spot in each], columns=Spot._fields)
    shown = pd.concat([sites[GLOBE], spots[GLOBE]]).astype(float)
    if shown.empty:
        return style.blank("No site is placed yet."), []
    towns = _landmarks(shown) if choices else spots[:0].assign(name="")
    ground = Ground.of(shown)
    ends = np.cumsum([len(sites), *map(len, choices)])
    own, *others = np.split(ground.places, ends[:-1])
    ways = sites["located_by"].astype(str).str.removeprefix("largest ").mask(in_doubt, "doubt")
    traces = [
        _town_trace(towns, ground.places),
        *(_sites_trace(way, sites[ways == way], own[ways == way], len(sites)) for way in _WAYS),
    ]
    offers = [_choice_traces(*each) for each in zip(choices, others, strict=True)]
    return style.figure_of(ground.spec([*traces, *_choice_traces((), own[:0])])), offers


def _landmarks(shown: pd.DataFrame) -> pd.DataFrame:
    lat, lon = shown[:: len(shown) // 500 + 1].to_numpy().T
    return nearby.towns_near(lat, lon, _LANDMARKS_KM).nlargest(_LANDMARKS, "population")


def _town_trace(towns: pd.DataFrame, sites: np.ndarray) -> style.Trace:
    lat, lon = towns[GLOBE].to_numpy(dtype=float).T
    east = lon + 360 * np.round((sites[:, 0].mean() - lon) / 360)  # on the sites' side of the map
    return markers(np.column_stack((east, outlines.mercator(lat))).astype(np.float32)) | {
        "name": "Town",
        "marker": {"size": 3, "color": "#c5cdd9"},
        "hovertext": [formats.hover_lines(name) for name in towns["name"]],
        "hoverinfo": "text",
    }


def _sites_trace(way: str, sites: pd.DataFrame, places: np.ndarray, count: int) -> style.Trace:
    name, colour = _WAYS[way]
    labels = [
        f"<b>{formats.hover_lines(site)}</b><br>{name}{f': {formats.escape(at)}' * bool(at)}"
        for site, at in zip(formats.site_labels(sites), sites["located_at"], strict=True)
    ]
    size = 8 if way in ("doubt", "planner") else store_size(count)
    look = {"color": colour, "size": size}
    return markers(places) | {
        "name": name,
        "marker": look,
        "hovertext": labels,
        "hoverinfo": "text",
    }


def _choice_traces(spots: Sequence[Spot], places: np.ndarray) -> list[style.Trace]:
    """A ring where the site is now, and a numbered disc wherever else it may be."""
    is_choice = np.array([bool(spot.label) for spot in spots], dtype=bool)
    labels = [formats.hover_lines(spot.label) for spot in spots if spot.label]
    ring = {"symbol": "circle-open", "size": 18, "color": style.INK, "line": {"width": 2}}
    common = {"type": "scatter", "showlegend": False}
    return [
        markers(places[~is_choice]) | common | {"name": "Now", "marker": ring, "hoverinfo": "skip"},
        markers(places[is_choice])
        | common
        | {
            "name": "Choice",
            "mode": "markers+text",
            "text": [str(number + 1) for number in range(len(labels))],
            "textfont": {"color": "white", "size": 10},
            "marker": {"size": 17, "color": style.ACCENT, "line": {"color": "white", "width": 1}},
            "hovertext": labels,
            "hoverinfo": "text",
        },
    ]
