"""The front: total cost against tardiness."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import plotly.graph_objects as go
from plotly.colors import sample_colorscale

from rlnet.figures import curves, formats, style
from rlnet.model import Front, Plan

LINE_SHADES = 12
REACH_PIXELS = 60
LEGEND_ABOVE = {"orientation": "h", "x": 0, "xanchor": "left", "y": 1, "yanchor": "bottom"}
"""Inside the plot it would cover today's network, which is often both dear and late."""
LEGEND_PIXELS = 41
"""A row and Plotly's padding, kept free so that the plot stays put when the band appears."""


def front_figure(
    front: Front,
    chosen: Plan | None = None,
    *,
    today: Plan | None = None,
    own: Front | None = None,
    window: curves.Window | None = None,
) -> go.Figure:
    """`own` is the curve of a typed design. `window` is the tardiness range zoomed into."""
    opened = np.count_nonzero(front.designs, axis=1)[front.rows["design"] - 1]
    traces = [_markers(front, opened, window), *_lines(front, opened), *_band(front)]
    if own is not None:
        traces.append(_own_curve(own))
    if today is not None:
        traces.append(_today(today))
    layout = curves.axes(front.network)
    layout["margin"] = layout["margin"] | {"t": LEGEND_PIXELS}
    costs = np.append(front.rows["total_cost"], [today.total_cost] if today else [])
    if own is not None:
        costs = np.append(costs, own.rows["total_cost"])
    if np.ptp(costs) <= 1e-9 * costs.max():
        layout["yaxis"]["range"] = [0.9 * costs[0], 1.1 * costs[0] or 1]
        if len(costs) == 1:
            reach = max(float(front.rows["tardiness"][0]), 1)
            layout["xaxis"]["range"] = [-0.1 * reach, 2 * reach]
    else:
        # An early, weak bound runs off the foot of the plot instead of flattening the front.
        layout["yaxis"]["autorangeoptions"] = {"clipmin": costs.min() - 0.15 * np.ptp(costs)}
    return style.figure(
        traces,
        **layout,
        hoverdistance=REACH_PIXELS,
        # Clear, because today's label may reach up behind it.
        legend=LEGEND_ABOVE
        | {"bgcolor": style.CLEAR, "itemclick": False, "itemdoubleclick": False},
        showlegend=True,
        modebar={"orientation": "v"},
        shapes=[ring(chosen)] if chosen else [],
    )


def ring(plan: Plan) -> dict[str, Any]:
    """The shape that marks the chosen plan."""
    return {
        "type": "circle",
        "xsizemode": "pixel",
        "ysizemode": "pixel",
        "xanchor": plan.tardiness,
        "yanchor": plan.total_cost,
        **{"x0": -9, "x1": 9, "y0": -9, "y1": 9},
        "fillcolor": "rgba(29,91,191,0.15)",
        "line": {"color": style.INK, "width": 2},
    }


def _shades(counts: np.ndarray, opened: np.ndarray) -> np.ndarray:
    """From 0 to 1, by ratio: the fastest plan may open hundreds where the rest open a few."""
    fewest, most = np.log1p([opened.min(), opened.max()])
    return np.asarray((np.log1p(counts) - fewest) / (most - fewest or 1))


def _markers(front: Front, opened: np.ndarray, window: curves.Window | None) -> style.Trace:
    rows = curves.marked_rows(front, window)
    fewest, most = int(opened.min()), int(opened.max())
    ticks = np.unique(np.geomspace(max(fewest, 1), max(most, 1), 6).round())
    key = {
        "title": {"text": "Open facilities", "side": "right", "font": {"size": 11}},
        "tickvals": _shades(ticks, opened).tolist(),
        "ticktext": [f"{count:,.0f}" for count in ticks],
        **{"x": 1, "xpad": 8, "len": 0.7, "thickness": 6, "outlinewidth": 0},
    }
    marker = {
        "size": 8 if len(front) <= curves.FEW_PLANS else 5.5,
        "color": _shades(opened[rows], opened).round(3).tolist(),
        "colorscale": [[n / (len(style.SCALE) - 1), c] for n, c in enumerate(style.SCALE)],
        "cmin": 0,
        "cmax": 1,
        "showscale": most > fewest,
        "colorbar": key,
    }
    return curves.points(front, rows) | {"name": "Plans", "marker": marker}


def _lines(front: Front, opened: np.ndarray) -> Iterator[style.Trace]:
    shades = np.round(_shades(opened, opened) * LINE_SHADES) / LINE_SHADES
    for shade in np.unique(shades):
        # A design can leave the front and come back, so each unbroken run counts as its own.
        rows = front.rows.copy()
        rows["design"] = np.cumsum(np.diff(rows["design"], prepend=0) != 0)
        colour = sample_colorscale(list(style.SCALE), float(shade))[0]
        yield curves.stretches(rows[shades == shade]) | {
            "mode": "lines",
            "line": {"color": colour, "width": 2},
            "hoverinfo": "skip",
            "showlegend": False,
        }


def _band(front: Front) -> Iterator[style.Trace]:
    """The room left for a better plan: between the front, with its steps, and the bound."""
    tardiness, cost = front.rows["tardiness"], front.rows["total_cost"]
    jumps = np.flatnonzero(np.diff(front.rows["design"])) + 1
    x = np.insert(tardiness, jumps, np.nextafter(tardiness[jumps - 1], 0))
    above, below = np.insert(cost, jumps, cost[jumps]), front.lower_bound(x)
    proven = np.isfinite(below)
    # Until the bound comes near some plan, the band would only fill the whole plot.
    if proven.sum() > 1 and (below >= (1 - formats.LOOSE_GAP) * above).any():
        x, above, below = x[proven], above[proven], below[proven]
        yield {
            "name": "Room for a better plan",
            "mode": "none",
            "x": np.concatenate((x, x[::-1])),
            "y": np.concatenate((above, below[::-1])),
            "fill": "toself",
            "fillcolor": "rgba(29,91,191,0.16)",
            "hoverinfo": "skip",
        }


def _own_curve(own: Front) -> style.Trace:
    return curves.points(own, curves.marked_rows(own), "Your design<br>") | {
        "name": "Your design",
        "mode": "lines" if len(own) > 1 else "markers",
        "line": {"color": style.PALETTE[2], "width": 2, "dash": "dot"},
        "marker": {"color": style.PALETTE[2], "size": 9, "symbol": "square"},
        "customdata": None,
        "showlegend": True,
    }


def _today(today: Plan) -> style.Trace:
    cost = formats.escape(formats.money(today.total_cost, today.network.settings.currency))
    return {
        "name": "Today",
        "mode": "markers+text",
        "x": [today.tardiness],
        "y": [today.total_cost],
        "text": ["Today"],
        "textposition": "top center",
        "textfont": {"color": style.INK},
        "cliponaxis": False,
        "marker": {"symbol": "diamond", "size": 11, "color": style.LATE},
        "hovertext": [
            f"Today<br><b>Cost {cost}</b><br>"
            f"Tardiness {formats.number(today.tardiness)} {formats.TARDINESS_UNIT}<br>"
            f"{formats.percent(today.summary['share_on_time'].iloc[0])} on time"
        ],
        "hoverinfo": "text",
        "showlegend": False,
    }
