"""How long returns take, against the promise: as the plan states it, and as simulated."""

import math
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from rlnet.analysis import Simulation
from rlnet.analysis.queues.turnaround import stated_turnaround
from rlnet.figures import formats, style
from rlnet.model import Plan


def service_figure(plan: Plan, simulation: Simulation | None = None, note: str = "") -> go.Figure:
    """Bars for the stated turnaround, and a line for the simulated. `note` says why it has none."""
    promise = plan.network.settings.expected_cycle_hours
    bands = simulation.turnaround if simulation else stated_turnaround(plan)
    ends = bands["to_hours"].to_numpy()
    width = ends[1] - ends[0] if len(ends) > 2 else 1
    # The band without an end stands one step apart.
    bands["middle"] = np.where(np.isfinite(ends), ends - width / 2, ends[-2] + 1.5 * width)
    traces = [
        _bars(bands[ends <= promise], "On time", style.ACCENT, width),
        _bars(bands[ends > promise], "Late", style.LATE, width),
    ]
    if simulation:
        traces.append(_simulated(bands, simulation, width))
    line = {"type": "line", "x0": promise, "x1": promise, "yref": "paper", "y0": 0, "y1": 1}
    label = style.note(f"Promised: {formats.promise(plan.network)}", y=1, yanchor="bottom")
    notes = [label | {"xref": "x", "x": promise}]
    axis: dict[str, Any] = {
        "title": {"text": "Turnaround (hours)"},
        "showgrid": False,
        "fixedrange": True,
    }
    if bands.filter(["stated", "simulated"]).iloc[-1].max() > 0.001:
        axis |= _ticks_with_longer(ends[-2], bands["middle"].iloc[-1])
    if note:
        text = formats.hover_lines(f"Not simulated: {note}", 70)
        notes.append(style.note(text, x=1, y=1, xanchor="right", align="left"))
    return style.figure(
        traces,
        xaxis=axis,
        yaxis={"title": {"text": "Returns"}, "tickformat": "~%", "fixedrange": True},
        shapes=[line | {"line": {"color": style.INK, "width": 1, "dash": "4px,3px"}}],
        annotations=notes,
        margin={"t": 18},
        barmode="overlay",
        showlegend=True,
        legend={"x": 1, "xanchor": "left", "itemclick": False, "itemdoubleclick": False},
    )


def _ticks_with_longer(end: float, longer: float) -> dict[str, Any]:
    """Round hours that stop short of the band without an end, whose place is no number of hours."""
    power = 10.0 ** math.floor(math.log10(longer / 8))
    step = next(power * n for n in (1, 2, 5, 10) if power * n >= longer / 8)
    hours = np.arange(0, min(end, 0.9 * longer), step).tolist()
    return {"tickvals": [*hours, longer], "ticktext": [*(f"{h:,g}" for h in hours), "longer"]}


def _labels(bands: pd.DataFrame, kind: str) -> list[str]:
    return [
        f"<b>{formats.percent(share)} of returns, {kind}</b><br>"
        + (f"{start:,.6g} to {end:,.6g} hours" if math.isfinite(end) else f"over {start:,g} hours")
        for start, end, share in bands[["from_hours", "to_hours", kind]].to_numpy()
    ]


def _bars(bands: pd.DataFrame, name: str, colour: str, width: float) -> style.Trace:
    bands = bands[bands["stated"] > 1e-9]
    return {
        "type": "bar",
        "name": f"{name}: {formats.percent(bands['stated'].sum())}",
        "x": bands["middle"].to_numpy(),
        "y": bands["stated"].to_numpy(),
        "width": 0.9 * width,
        "marker": {"color": colour, "opacity": 0.55},
        "hovertext": _labels(bands, "stated"),
        "hoverinfo": "text",
    }


def _simulated(bands: pd.DataFrame, simulation: Simulation, width: float) -> style.Trace:
    """The outline of the same bands, as one stepped line with a break before the last."""
    x = (bands["middle"].to_numpy()[:, None] + [-width / 2, width / 2]).ravel().tolist()
    *y, last = np.repeat(bands["simulated"].to_numpy(), 2).tolist()[:-1]
    *labels, longer = np.repeat(_labels(bands, "simulated"), 2).tolist()[:-1]
    return {
        "name": f"Simulated: {formats.percent(simulation.share_on_time)} on time",
        "mode": "lines",
        "x": [*x[:-2], None, x[-2], x[-2], x[-1], x[-1]],
        "y": [*y, None, 0, last, last, 0],
        "line": {"color": style.INK, "width": 1.5},
        "hovertext": labels + [longer] * 5,
        "hoverinfo": "text",
    }
