"""A front as lines and points, shared by the figures that draw one."""

from typing import Any, Literal

import numpy as np

from rlnet.analysis.selection import mixable
from rlnet.figures import formats
from rlnet.model import Front
from rlnet.network import Network

FEW_PLANS = 60
# In pixels, on a laptop. Closer markers cannot be told apart.
PLOT_WIDTH, PLOT_HEIGHT, MARKER_SPACING = 360, 220, 4
Window = tuple[float, float]
Axis = Literal["tardiness", "share_on_time"]
"""The field of a front's rows that runs across a figure."""


def axes(network: Network, axis: Axis = "tardiness") -> dict[str, Any]:
    cost = f"Total cost ({formats.escape(formats.cost_unit(network))})"
    across: dict[str, Any] = {"title": {"text": f"Tardiness ({formats.TARDINESS_UNIT})"}}
    if axis == "share_on_time":
        across = {"title": {"text": f"On time, within {formats.promise(network)}"}}
        across["tickformat"] = ".2~%"
    return {
        "xaxis": across | {"showline": True},
        "yaxis": {"title": {"text": cost}, "showline": True},
        "margin": {"l": 66, "b": 42},
    }


def stretches(
    front: Front, axis: Axis = "tardiness", which: np.ndarray | None = None
) -> dict[str, np.ndarray]:
    """The x and y of a line that joins two rows only if every mix of them is a plan.

    `which` marks the rows to draw, if not all.
    """
    stretch = np.cumsum(np.append(True, ~mixable(front)))
    drawn = np.bincount(stretch)[stretch] > 1
    if which is not None:
        drawn &= which
    rows, jumps = front.rows[drawn], np.flatnonzero(np.diff(stretch[drawn])) + 1
    return {
        "x": np.insert(rows[axis], jumps, np.nan),
        "y": np.insert(rows["total_cost"], jumps, np.nan),
    }


def marked_rows(front: Front, window: Window | None = None, axis: Axis = "tardiness") -> np.ndarray:
    """The rows that get a marker: all, or as many as the eye can tell apart within the window."""
    across, cost = front.rows[axis], front.rows["total_cost"]
    rows = _spread(across, cost)
    if window:
        inside = np.flatnonzero((min(window) <= across) & (across <= max(window)))
        rows = np.union1d(rows, inside[_spread(across[inside], cost[inside])])
    return rows


def _spread(x: np.ndarray, y: np.ndarray) -> np.ndarray:
    """Points along a falling curve, with both of its ends, far enough apart to aim at."""
    if len(x) <= FEW_PLANS:
        return np.arange(len(x))
    pixels = PLOT_WIDTH * x / (np.ptp(x) or 1) + 1j * PLOT_HEIGHT * y / (np.ptp(y) or 1)
    places, kept = pixels.tolist(), [0]
    for row, place in enumerate(places):
        if min(abs(place - places[kept[-1]]), abs(place - places[-1])) >= MARKER_SPACING:
            kept.append(row)
    return np.array([*kept, len(x) - 1])


def points(
    front: Front, rows: np.ndarray, heading: str = "", axis: Axis = "tardiness"
) -> dict[str, Any]:
    """The place and the hover label of some rows.

    `customdata` is each one's solution number, and `meta` its tardiness, by which it is chosen.
    """
    facilities, currency = front.network.facilities, front.network.settings.currency
    names = facilities["name"].where(facilities["name"] != "", facilities["id"]).to_numpy()
    records = front.rows[rows]
    opened = {}
    for design in np.unique(records["design"]):
        sites = names[front.designs[design - 1] > 0].tolist()
        opened[design] = formats.hover_lines(f"{len(sites)} open: {' · '.join(sites)}")
    labels = [
        f"{heading}<b>Cost {formats.escape(formats.money(record['total_cost'], currency))}</b><br>"
        f"Tardiness {formats.number(record['tardiness'])} {formats.TARDINESS_UNIT}<br>"
        f"{formats.percent(record['share_on_time'])} on time<br>{opened[record['design']]}"
        for record in records
    ]
    return {
        "mode": "markers",
        "x": records[axis].tolist(),
        "y": records["total_cost"].tolist(),
        "customdata": (rows + 1).tolist(),
        "meta": {"tardiness": records["tardiness"].tolist(), "axis": axis},
        "hovertext": labels,
        "hoverinfo": "text",
        "showlegend": False,
    }
