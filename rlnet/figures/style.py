"""The one palette and the one template. `assets/base.css` has the same colours for the page."""

import base64
from collections.abc import Iterable
from typing import Any

import numpy as np
import plotly.graph_objects as go
from plotly.io.json import to_json_plotly

Trace = dict[str, Any]
Spec = dict[str, Any]
"""A figure as plain nested dicts, under "data" and "layout"."""

ACCENT = "#1d5bbf"
CLEAR = "rgba(0,0,0,0)"
INK = "#1b2433"
MUTED = "#5b6678"
FAINT = "#9aa5b5"
GRID = "#edf0f4"
LATE = "#cc3311"
# From Paul Tol's colour-blind-safe schemes. Red is left out: it means "late".
PALETTE = ("#0077bb", "#ddaa33", "#aa4499", "#009988", "#332288", "#33bbee", "#117733", "#999933")
# Viridis without its palest end, for quantities that have an order.
SCALE = ("#440154", "#414487", "#2a788e", "#22a884", "#7ad151", "#d5c81f")
FONT = 'Inter, -apple-system, "Segoe UI", Arial, sans-serif'

_AXIS = {
    "gridcolor": GRID,
    "linecolor": "#d5dbe4",
    "zeroline": False,
    "automargin": True,
    "separatethousands": True,
    "exponentformat": "B",
    "ticklabelstandoff": 4,
    "title": {"standoff": 6, "font": {"size": 11}},
}
TEMPLATE = {
    "layout": {
        "font": {"family": FONT, "size": 11, "color": MUTED},
        "colorway": PALETTE,
        "paper_bgcolor": "white",
        "plot_bgcolor": "white",
        "margin": {"l": 8, "r": 12, "t": 8, "b": 8},
        "xaxis": _AXIS,
        "yaxis": _AXIS,
        "hovermode": "closest",
        "hoverlabel": {
            "bgcolor": "white",
            "bordercolor": FAINT,
            "align": "left",
            "font": {"family": FONT, "size": 12, "color": INK},
        },
        "legend": {"x": 1, "xanchor": "right", "y": 1, "bgcolor": "rgba(255,255,255,0.8)"},
        "modebar": {"bgcolor": "rgba(255,255,255,0.8)", "color": FAINT, "activecolor": ACCENT},
    }
}
CONFIG = {
    "showSendToCloud": False,
    "displaylogo": False,
    "modeBarButtons": [["zoom2d", "pan2d", "resetScale2d", "toImage"]],
    "toImageButtonOptions": {"filename": "rlnet", "scale": 2},
    "showTips": False,
}


def spec(traces: Iterable[Trace] = (), **layout: Any) -> Spec:
    """A figure in the house style."""
    data = [{"type": "scatter"} | trace for trace in traces]
    return {"data": data, "layout": {"template": TEMPLATE, **layout}}


def figure_of(described: Spec) -> go.Figure:
    """Plotly's validation would cost more than all the rest, so the tests do it instead."""
    return go.Figure(described, _validate=False)


def figure(traces: Iterable[Trace] = (), **layout: Any) -> go.Figure:
    return figure_of(spec(traces, **layout))


def to_json(described: Spec) -> str:
    """For plotly.js, without the cost of a `Figure`. A trace's arrays of floats travel as bytes."""
    data = [{key: _packed(value) for key, value in trace.items()} for trace in described["data"]]
    return str(to_json_plotly(described | {"data": data}))


def _packed(value: Any) -> Any:
    if not (isinstance(value, np.ndarray) and value.dtype.kind == "f" and value.size):
        return value
    return {"dtype": f"f{value.itemsize}", "bdata": base64.b64encode(value.tobytes()).decode()}


def blank(message: str = "") -> go.Figure:
    """What stands in for a figure that has nothing to show yet."""
    hidden = {"visible": False, "fixedrange": True}
    words = note(message, x=0.5, y=0.5, font={"size": 13})
    return figure(xaxis=hidden, yaxis=hidden, annotations=[words] if message else [])


def note(text: str, **placing: Any) -> dict[str, Any]:
    """An annotation placed in fractions of the plot."""
    return {"text": text, "xref": "paper", "yref": "paper", "showarrow": False, **placing}
