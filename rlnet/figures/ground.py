"""Where sites are drawn, and what is drawn beneath them."""

import math
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd

from rlnet.figures import outlines, style
from rlnet.phrases import counted

SEA, LAND, BORDER, STATE_BORDER = "#eaf0f6", "#fdfdfc", "#b9c2ce", "#dde2e9"
LEAST_DEGREES = 3.0
GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))


@dataclass(frozen=True)
class Ground:
    """A place for each site of a table: NaN for one that has none."""

    places: np.ndarray
    kind: Literal["globe", "plane", "diagram"]

    @classmethod
    def of(cls, sites: pd.DataFrame, homes: np.ndarray | None = None) -> "Ground":
        """Without any position, stores gather round their `homes`: a facility's index for each."""
        lat, lon, x, y = sites.reindex(columns=["lat", "lon", "x", "y"]).to_numpy(dtype=float).T
        if np.isfinite(lat + lon).any():
            places = np.column_stack((outlines.eastings(lon), outlines.mercator(lat)))
            return cls(places.astype(np.float32), "globe")  # good to a metre, and half the bytes
        if np.isfinite(x + y).any():
            return cls(np.column_stack((x, y)), "plane")
        return cls(_diagram(sites["kind"].to_numpy(), homes), "diagram")

    def spec(self, traces: list[style.Trace], legend: bool = True) -> style.Spec:
        """The traces over this ground, on equal axes fitted to the sites."""
        placed = self.places[np.isfinite(self.places).all(axis=1)]
        if not len(placed):
            return dict(style.blank("No sites to show.").to_dict())
        low, high = placed.min(axis=0), placed.max(axis=0)
        centre, size = (low + high) / 2, high - low
        if self.kind == "globe":
            size = np.maximum(size, LEAST_DEGREES)
            traces = [*_land(centre[0], centre[1], size.max()), *traces]
        reach = size / 2 + (0.1 if self.kind == "diagram" else 0.06) * (size.max() or 1)
        on_plane = self.kind == "plane"
        x_axis, y_axis = (
            {"range": [middle - half, middle + half], "visible": on_plane, **_TICKS}
            for middle, half in zip(centre.tolist(), reach.tolist(), strict=True)
        )
        return style.spec(
            # A trace without a uid takes that of the last in its place, though another asks for it.
            [trace | {"uid": trace.get("uid") or f"t{n}"} for n, trace in enumerate(traces)],
            xaxis=x_axis,
            yaxis=y_axis | {"scaleanchor": "x"},
            plot_bgcolor=SEA if self.kind == "globe" else "white",
            margin={"l": 0, "r": 0, "t": 0, "b": 22 * legend},
            dragmode="pan",
            showlegend=legend,
            legend=_LEGEND,
            annotations=self._notes(len(self.places) - len(placed)),
            uirevision=f"{self.kind} {centre} {size}",
        )

    def _notes(self, unplaced: int) -> list[dict[str, Any]]:
        notes = []
        if self.kind == "globe":
            notes.append(style.note("Natural Earth", x=1, y=0, xshift=-4, font={"size": 9}))
        if self.kind == "diagram":
            text = "A diagram, not a map: these sites have no positions"
            notes.append(style.note(text, x=0.01, y=1, bgcolor="white"))
        if unplaced:
            text = f"Not shown: {counted(unplaced, 'site')} without a position"
            notes.append(style.note(text, x=0.01, y=1, bgcolor="white"))
        return notes


# Inside the plot, where they need no margin and a legend of two rows cannot reach them.
_TICKS = {"ticklabelposition": "inside", "automargin": False, "tickfont": {"size": 10}}
_LEGEND = {
    **{"orientation": "h", "x": 0.5, "xanchor": "center"},
    **{"yref": "container", "y": 0, "yanchor": "bottom", "bgcolor": style.CLEAR},
    **{"itemclick": False, "itemdoubleclick": False, "font": {"size": 10}},
}


def _land(x: float, y: float, extent: float) -> list[style.Trace]:
    looks: dict[str, style.Trace] = {
        "countries": {"line": {"color": BORDER, "width": 0.7}, "fill": "toself", "fillcolor": LAND},
        "subunits": {"line": {"color": STATE_BORDER, "width": 0.6}},
        "lakes": {
            "line": {"color": STATE_BORDER, "width": 0.5},
            "fill": "toself",
            "fillcolor": SEA,
        },
    }
    plain = {"mode": "lines", "hoverinfo": "skip", "showlegend": False}
    return [
        coordinates(outlines.outline(layer, x, y, extent)) | plain | look | {"name": layer}
        for layer, look in looks.items()
    ]


def coordinates(places: np.ndarray) -> style.Trace:
    """For lines, which travel as bytes."""
    return {"x": places[:, 0], "y": places[:, 1]}


def markers(places: np.ndarray) -> style.Trace:
    """For sites, as plain numbers that a script can read from the page or a saved figure."""
    # Single precision, which degrees have, would otherwise print 17 digits.
    x, y = (places.astype(float).round(5) if places.itemsize == 4 else places).T.tolist()
    return {"mode": "markers", "x": x, "y": y}


def _diagram(kinds: np.ndarray, homes: np.ndarray | None) -> np.ndarray:
    """Facilities and plants on a grid. Stores lie round their homes, or in a block beside it."""
    is_store = kinds == "collection"
    places = np.full((len(kinds), 2), np.nan)
    hubs = np.concatenate([np.flatnonzero(kinds == "facility"), np.flatnonzero(kinds == "plant")])
    if homes is None:
        places[hubs] = _grid(len(hubs), 0.7) + np.array([0.85, 0])
        places[is_store] = _grid(int(is_store.sum()), 0.7)
        return places
    places[hubs] = _grid(len(hubs), 1.6)
    cell = math.sqrt(1.6 / len(hubs))
    by_home = pd.Series(homes).groupby(homes)
    turn, crowd = by_home.cumcount().to_numpy(), by_home.transform("size").to_numpy()
    spiral = (
        cell * (0.24 + 0.2 * np.sqrt(turn / crowd)) * np.exp(1j * GOLDEN_ANGLE * (turn + homes))
    )
    places[is_store] = places[hubs[homes]] + np.column_stack((spiral.real, spiral.imag))
    return places


def _grid(count: int, width: float) -> np.ndarray:
    """Points in reading order, filling a box that is about 1 high."""
    cell = math.sqrt(width / max(count, 1))
    row, column = np.divmod(np.arange(count), max(round(width / cell), 1))
    return np.column_stack((column, -row)) * cell
