"""How long returns take, against the promise."""

import numpy as np
import plotly.graph_objects as go

from rlnet.figures import formats, style
from rlnet.model import Plan

BARS = 40


def service_figure(plan: Plan) -> go.Figure:
    promise = plan.network.settings.expected_cycle_hours
    hours, returns = plan.flows["cycle_hours"].to_numpy(), plan.flows["quantity"].to_numpy()
    width = _round_step(np.ptp(np.append(hours, promise)) / BARS or 1)
    # One edge lies on the promise, so that no bar mixes late returns with those on time.
    steps, bar = np.unique(np.ceil((hours - promise) / width), return_inverse=True)
    ends, heights = promise + steps * width, np.bincount(bar, weights=returns)
    traces = [
        {
            "type": "bar",
            "name": f"{name}: {formats.percent(heights[which].sum() / (heights.sum() or 1))}",
            "x": ends[which] - width / 2,
            "y": heights[which],
            "width": 0.9 * width,
            "marker": {"color": colour, "opacity": 0.8},
            "hovertext": [
                f"<b>{formats.number(height)} returns</b><br>"
                f"{max(end - width, 0):,.6g} to {end:,.6g} hours"
                for end, height in zip(ends[which], heights[which], strict=True)
            ],
            "hoverinfo": "text",
        }
        for name, colour, which in (
            ("On time", style.ACCENT, steps <= 0),
            ("Late", style.LATE, steps > 0),
        )
    ]
    line = {"type": "line", "x0": promise, "x1": promise, "yref": "paper", "y0": 0, "y1": 1}
    label = style.note(f"Promised: {formats.promise(plan.network)}", y=1, yanchor="bottom")
    return style.figure(
        traces,
        xaxis={"title": {"text": "Turnaround (hours)"}, "showgrid": False, "fixedrange": True},
        yaxis={"title": {"text": "Returns"}, "fixedrange": True},
        shapes=[line | {"line": {"color": style.INK, "width": 1, "dash": "4px,3px"}}],
        annotations=[label | {"xref": "x", "x": promise}],
        margin={"t": 18},
        barmode="overlay",
        showlegend=True,
    )


def _round_step(least: float) -> float:
    """The first of 1, 2, 5, 10, 20... at any scale that is at least this."""
    steps = 10 ** np.floor(np.log10(least)) * np.array([1, 2, 5, 10])
    return float(steps[np.searchsorted(steps, least)])
