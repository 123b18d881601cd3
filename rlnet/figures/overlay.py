"""Several fronts on one pair of axes."""

from collections.abc import Sequence

import plotly.graph_objects as go
from plotly.colors import sample_colorscale

from rlnet.figures import curves, formats, style
from rlnet.figures.front import REACH_PIXELS, landmark, ring
from rlnet.model import Front, Plan


def overlay_figure(
    fronts: Sequence[tuple[str, Front]],
    chosen: Plan | None = None,
    title: str = "",
    ordered: bool = False,
    frozen: Plan | None = None,
) -> go.Figure:
    """Each front has a label. A point's `customdata` is [the front's index, its solution].

    `ordered` fronts, such as a sweep's, take their colours from a scale. A `frozen` plan is marked.
    """
    if not fronts:
        return style.blank()
    colours = list(style.PALETTE)
    if ordered and len(fronts) > 1:
        colours = sample_colorscale(list(style.SCALE), len(fronts))
    traces = []
    for index, (label, front) in enumerate(fronts):
        colour = colours[index % len(colours)]
        # A rule often moves only part of a front, so an earlier one shows around a later one.
        rim = 0 if ordered else min(3, 6 / len(fronts)) * (len(fronts) - 1 - index)
        rows = curves.marked_rows(front)
        points = curves.points(front, rows, formats.hover_lines(label) + "<br>")
        shared = {"legendgroup": str(index), "showlegend": False}
        line = {"mode": "lines", "line": {"color": colour, "width": 2}, "hoverinfo": "skip"}
        traces += [
            curves.stretches(front) | shared | line,
            points
            | shared
            | {
                "name": formats.hover_lines(label, 24),
                "customdata": [[index, solution] for solution in points["customdata"]],
                "marker": {"color": colour, "size": rim + (4.5 if len(rows) > 1 else 9)},
                "showlegend": True,
            },
        ]
    if frozen:
        traces.append(landmark(frozen, "Frozen", "square") | {"hoverinfo": "skip"})
    return style.figure(
        traces,
        **curves.axes(fronts[0][1].network),
        hoverdistance=REACH_PIXELS,
        showlegend=True,
        legend={
            # Beside the plot, where it covers no front, and below the toolbar.
            **{"x": 1, "xanchor": "left", "y": 0.88, "yanchor": "top"},
            "title": {"text": formats.escape(title)},
            "itemsizing": "constant",
            "tracegroupgap": 0,
        },
        shapes=[ring(chosen)] if chosen else [],
    )
