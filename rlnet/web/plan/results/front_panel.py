"""The front. The browser lays the ring over it (`assets/front.js`), so a click redraws nothing."""

from typing import Any

import dash_bootstrap_components as dbc
import pandas as pd
from dash import ClientsideFunction, Dash, Input, Output, ctx, dcc, html, no_update, set_props

from rlnet.analysis import Today
from rlnet.analysis.queues.delivery import delivered_along
from rlnet.errors import InputError
from rlnet.figures import style
from rlnet.figures.curves import FEW_PLANS, Axis
from rlnet.figures.front import front_figure
from rlnet.model import Front
from rlnet.runs import Runs
from rlnet.web import overlay, widgets
from rlnet.web.plan.result import Shown, shown_front, today, today_is_ready
from rlnet.web.plan.results import choosing

KEYS = "The front of cost against service. The arrow keys step from plan to plan."
AXES = {"tardiness": "Cost against tardiness", "share_on_time": "Cost against on time"}


def layout() -> html.Section:
    plot = widgets.keyed_graph("front", KEYS, modeBarButtons=[["resetScale2d", "toImage"]])
    options = [{"label": label, "value": axis} for axis, label in AXES.items()]
    heading = [
        html.Label("Draw the front as", htmlFor="front-axis", className="visually-hidden"),
        dbc.Select(
            id="front-axis",
            options=options,
            value="tardiness",
            persistence=True,
            persistence_type="session",
        ),
        html.Div(choosing.buttons(), className="tools"),
    ]
    simulated = dbc.Switch(id="front-simulated", label="Simulated", value=False)
    return html.Section(
        [
            html.Div(heading, className="panel-head"),
            html.Div(id="front-warning"),
            html.Div([plot, html.Div(id="ring"), html.Div(id="front-message")], className="plot"),
            choosing.limits(simulated),
            dcc.Store(id="front-window"),
        ],
        className="panel figure-panel",
        **widgets.aria(label="Front"),
    )


def _simulated(front: Front) -> pd.DataFrame | None:
    """Not before the solve has ended, since each new front would have to be simulated again."""
    if front.status.reason == "running":
        return None
    try:
        return delivered_along(front)
    except InputError as error:
        widgets.tell(f"The front cannot be simulated: {error}")
        set_props("front-simulated", {"value": False})
        return None


def register(app: Dash, runs: Runs) -> None:
    @app.callback(
        Output("front", "figure"),
        Input("shown", "data"),
        Input("front-window", "data"),
        Input("front-axis", "value"),
        Input("front-simulated", "value"),
        Input("today-retry", "n_intervals"),
    )
    def draw(shown: Shown, window: Any, axis: Axis, simulated: bool, _: int) -> Any:
        front = shown_front(runs, shown)
        if not (shown and front):
            return style.blank()
        if list(ctx.triggered_prop_ids) == ["front-window.data"] and len(front) <= FEW_PLANS:
            return no_update  # every plan has its marker already
        now = today(front.network) if today_is_ready(front.network) else None
        figure = front_figure(
            front,
            today=now.plan if isinstance(now, Today) else None,
            behind=overlay.front_of(runs, shown.get("behind")),
            simulated=_simulated(front) if simulated else None,
            window=window,
            axis=axis,
        )
        return figure.update_layout(uirevision=f"{shown['run']} {axis}")

    app.clientside_callback(
        ClientsideFunction("front", "markChosen"),
        Input("chosen-plan", "data"),
        prevent_initial_call=True,
    )
    app.clientside_callback(
        ClientsideFunction("front", "followZoom"),
        Input("front", "relayoutData"),
        prevent_initial_call=True,
    )
