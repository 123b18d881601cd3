"""The front. The server draws it; the browser adds the ring, so a click does not fetch it again."""

from typing import Any

from dash import (
    ClientsideFunction,
    Dash,
    Input,
    Output,
    State,
    ctx,
    dcc,
    html,
    no_update,
    set_props,
)

from rlnet.analysis import Today
from rlnet.figures import style
from rlnet.figures.curves import MOST_MARKERS
from rlnet.figures.front import front_figure, ring
from rlnet.runs import Runs
from rlnet.web import widgets
from rlnet.web.plan import choosing
from rlnet.web.plan.result import Choice, Shown, result, shown_front, today, today_is_ready

KEYS = "The front of cost against tardiness. The arrow keys step from plan to plan."


def layout() -> html.Section:
    graph = widgets.graph("front", modeBarButtons=[["resetScale2d", "toImage"]])
    plot = html.Div(graph, id="front-keys", tabIndex=0, role="group", **widgets.aria(label=KEYS))
    return widgets.panel(
        "Cost against tardiness",
        html.Div([plot, html.Div(id="front-message")], className="plot"),
        choosing.limits(),
        *(dcc.Store(id=id) for id in ("front-drawing", "front-ring", "front-window")),
        tools=choosing.buttons(),
    )


def register(app: Dash, runs: Runs) -> None:
    @app.callback(
        Output("front-drawing", "data"),
        Input("shown", "data"),
        Input("front-window", "data"),
        Input("today-retry", "n_intervals"),
    )
    def draw(shown: Shown, window: Any, _: int) -> Any:
        front = shown_front(runs, shown)
        if not (shown and front):
            return style.blank()
        if list(ctx.triggered_prop_ids) == ["front-window.data"] and len(front) <= MOST_MARKERS:
            return no_update  # every plan has its marker already
        now = today(front.network) if today_is_ready(front.network) else None
        return front_figure(
            front, today=now.plan if isinstance(now, Today) else None, window=window
        )

    @app.callback(
        Output("front-ring", "data"),
        Input("shown", "data"),
        Input("choice", "data"),
    )
    def mark(shown: Shown, choice: Choice) -> Any:
        found = result(runs, shown, choice)
        chosen = shown and found and {"run": shown["run"], "tardiness": found.plan.tardiness}
        set_props("chosen-plan", {"data": chosen})
        return ring(found.plan) if found else None

    app.clientside_callback(
        ClientsideFunction("plan", "ringedFront"),
        Output("front", "figure"),
        Input("front-drawing", "data"),
        Input("front-ring", "data"),
        State("shown", "data"),
    )
    app.clientside_callback(
        ClientsideFunction("plan", "chooseClicked"),
        Input("front", "clickData"),
        prevent_initial_call=True,
    )
    app.clientside_callback(
        ClientsideFunction("plan", "followZoom"),
        Input("front", "relayoutData"),
        prevent_initial_call=True,
    )
