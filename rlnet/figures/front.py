"""The front: total cost against tardiness, or against the share on time."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from plotly.colors import sample_colorscale

from rlnet.analysis.selection import mixable
from rlnet.figures import curves, formats, style
from rlnet.figures.curves import Axis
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
    behind: Front | None = None,
    simulated: pd.DataFrame | None = None,
    window: curves.Window | None = None,
    axis: Axis = "tardiness",
) -> go.Figure:
    """The front's markers are the first trace. `window` is the range of `axis` zoomed into.

    `own` is the curve of a typed design, `behind` an earlier front to show faintly, and
    `simulated` what `delivered_along` gives.
    """
    opened = np.count_nonzero(front.designs, axis=1)[front.rows["design"] - 1]
    traces = [_markers(front, opened, window, axis), *_lines(front, opened, axis)]
    if axis == "tardiness":
        traces += _band(front)
    if behind is not None:
        traces.append(_earlier_front(behind, axis))
    if simulated is not None:
        traces += _simulated(front, simulated, axis)
    if own is not None:
        traces.append(_own_curve(own, axis))
    if today is not None:
        traces.append(landmark(today, "Today", "diamond", axis))
    layout = curves.axes(front.network, axis)
    layout["margin"] = layout["margin"] | {"t": LEGEND_PIXELS}
    fronts = (each.rows["total_cost"] for each in (front, own, behind) if each is not None)
    costs = np.concatenate([*fronts, [today.total_cost] if today else []])
    if np.ptp(costs) <= 1e-9 * costs.max():
        layout["yaxis"]["range"] = [0.9 * costs[0], 1.1 * costs[0] or 1]
        if len(costs) == 1 and axis == "tardiness" and simulated is None:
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
        shapes=[ring(chosen, axis)] if chosen else [],
    )


def ring(plan: Plan, axis: Axis = "tardiness") -> dict[str, Any]:
    """The shape that marks the chosen plan."""
    return {
        "type": "circle",
        "xsizemode": "pixel",
        "ysizemode": "pixel",
        "xanchor": float(plan.summary[axis].iloc[0]),
        "yanchor": plan.total_cost,
        **{"x0": -9, "x1": 9, "y0": -9, "y1": 9},
        "fillcolor": "rgba(29,91,191,0.15)",
        "line": {"color": style.INK, "width": 2},
    }


def _shades(counts: np.ndarray, opened: np.ndarray) -> np.ndarray:
    """From 0 to 1, by ratio: the fastest plan may open hundreds where the rest open a few."""
    fewest, most = np.log1p([opened.min(), opened.max()])
    return np.asarray((np.log1p(counts) - fewest) / (most - fewest or 1))


def _markers(
    front: Front, opened: np.ndarray, window: curves.Window | None, axis: Axis
) -> style.Trace:
    rows = curves.marked_rows(front, window, axis)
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
    return curves.points(front, rows, axis=axis) | {"name": "Plans", "marker": marker}


def _lines(front: Front, opened: np.ndarray, axis: Axis) -> Iterator[style.Trace]:
    shades = np.round(_shades(opened, opened) * LINE_SHADES) / LINE_SHADES
    for shade in np.unique(shades):
        colour = sample_colorscale(list(style.SCALE), float(shade))[0]
        yield curves.stretches(front, axis, shades == shade) | {
            "mode": "lines",
            "line": {"color": colour, "width": 2},
            "hoverinfo": "skip",
            "showlegend": False,
        }


def _band(front: Front) -> Iterator[style.Trace]:
    """The room left for a better plan: between the front, with its steps, and the bound.

    A proven front has none. Its proof is of its plans, and the bound may sag between them.
    """
    if front.status.reason == "proven":
        return
    tardiness, cost = front.rows["tardiness"], front.rows["total_cost"]
    jumps = np.flatnonzero(~mixable(front)) + 1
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


def _earlier_front(front: Front, axis: Axis) -> style.Trace:
    rows = front.rows[curves.marked_rows(front, axis=axis)]
    return {
        "name": "Before the change",
        "mode": "markers",
        "x": rows[axis],
        "y": rows["total_cost"],
        "marker": {"color": style.FAINT, "size": 5, "opacity": 0.45},
        "zorder": -1,
        "hoverinfo": "skip",
    }


def _simulated(front: Front, simulated: pd.DataFrame, axis: Axis) -> list[style.Trace]:
    """Hollow markers, each tied to the plan that it simulates."""
    rows = front.rows[simulated["solution"].to_numpy(dtype=int) - 1]
    gaps = np.full(len(rows), np.nan)
    ties = {
        "mode": "lines",
        "x": np.column_stack((rows[axis], simulated[axis], gaps)).ravel(),
        "y": np.repeat(rows["total_cost"], 3),
        "line": {"color": style.FAINT, "width": 1, "dash": "2px,2px"},
        "hoverinfo": "skip",
        "showlegend": False,
    }
    labels = [
        f"<b>Simulated: {formats.percent(row['share_on_time'])} on time</b>, against "
        f"{formats.percent(row['stated_share_on_time'])} stated<br>Tardiness "
        f"{formats.number(row['tardiness'])}, against {formats.number(row['stated_tardiness'])}"
        for row in simulated.to_dict("records")
    ]
    points = {
        "name": "Simulated",
        "mode": "markers",
        "x": simulated[axis].tolist(),
        "y": rows["total_cost"].tolist(),
        "meta": {"tardiness": rows["tardiness"].tolist()},
        "marker": {"color": "white", "size": 7, "line": {"color": style.INK, "width": 1.3}},
        "hovertext": labels,
        "hoverinfo": "text",
    }
    return [ties, points]


def _own_curve(own: Front, axis: Axis) -> style.Trace:
    return curves.points(own, curves.marked_rows(own), "Your design<br>", axis) | {
        "name": "Your design",
        "mode": "lines" if mixable(own).any() else "markers",
        "line": {"color": style.PALETTE[2], "width": 2, "dash": "dot"},
        "marker": {"color": style.PALETTE[2], "size": 9, "symbol": "square"},
        "customdata": None,
        "showlegend": True,
    }


def landmark(plan: Plan, name: str, symbol: str, axis: Axis = "tardiness") -> style.Trace:
    """One named plan that need not lie on a front."""
    figures = plan.summary.iloc[0]
    cost = formats.escape(formats.money(plan.total_cost, plan.network.settings.currency))
    return {
        "name": name,
        "mode": "markers+text",
        "x": [float(figures[axis])],
        "y": [plan.total_cost],
        "text": [name],
        "textposition": "top center",
        "textfont": {"color": style.INK},
        "cliponaxis": False,
        "marker": {"symbol": symbol, "size": 11, "color": style.INK},
        "hovertext": [
            f"{name}<br><b>Cost {cost}</b><br>"
            f"Tardiness {formats.number(plan.tardiness)} {formats.TARDINESS_UNIT}<br>"
            f"{formats.percent(figures['share_on_time'])} on time"
        ],
        "hoverinfo": "text",
        "showlegend": False,
    }
