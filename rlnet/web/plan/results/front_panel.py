"""The front. The browser lays the ring over it (`assets/front.js`), so a click redraws nothing."""

from typing import Any

from dash import (
    ClientsideFunction,
    Dash,
    Input,
    Output,
    ctx,
    dcc,
    html,
    no_update,
)

from rlnet.analysis import Today
from rlnet.figures import style
from rlnet.figures.curves import FEW_PLANS
from rlnet.figures.front import front_figure
from rlnet.runs import Runs
from rlnet.web import widgets
from rlnet.web.plan.result import Shown, shown_front, today, today_is_ready
from rlnet.web.plan.results import choosing

KEYS = "The front of cost against tardiness. The arrow keys step from plan to plan."


def layout() -> html.Section:
    plot = widgets.keyed_graph("front", KEYS, modeBarButtons=[["resetScale2d", "toImage"]])
    return widgets.panel(
        "Cost against tardiness",
        html.Div(id="front-warning"),
        html.Div([plot, html.Div(id="ring"), html.Div(id="front-message")], className="plot"),
        choosing.limits(),
        dcc.Store(id="front-window"),
        className="figure-panel",
        tools=choosing.buttons(),
    )


def register(app: Dash, runs: Runs) -> None:
    @app.callback(
        Output("front", "figure"),
        Input("shown", "data"),
        Input("front-window", "data"),
        Input("today-retry", "n_intervals"),
    )
    def draw(shown: Shown, window: Any, _: int) -> Any:
        front = shown_front(runs, shown)
        if not (shown and front):
            return style.blank()
        if list(ctx.triggered_prop_ids) == ["front-window.data"] and len(front) <= FEW_PLANS:
            return no_update  # every plan has its marker already
        now = today(front.network) if today_is_ready(front.network) else None
        figure = front_figure(
            front, today=now.plan if isinstance(now, Today) else None, window=window
        )
        return figure.update_layout(uirevision=shown["run"])

    app.clientside_callback(
        ClientsideFunction("front", "markChosen"),
        Input("chosen-plan", "data"),
        prevent_initial_call=True,
    )
    app.clientside_callback(
        ClientsideFunction("front", "chooseClicked"),
        Input("front", "clickData"),
        prevent_initial_call=True,
    )
    app.clientside_callback(
        ClientsideFunction("front", "followZoom"),
        Input("front", "relayoutData"),
        prevent_initial_call=True,
    )
