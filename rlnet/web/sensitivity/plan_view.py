"""The map of the plan clicked in the overlay, or else of the frozen design."""

from typing import Any

from dash import Dash, Input, Output, State, ctx, html
from dash.exceptions import PreventUpdate

from rlnet.figures import style
from rlnet.figures.plan_map import plan_map
from rlnet.runs import Runs
from rlnet.web import overlay, widgets


def layout() -> html.Section:
    return widgets.panel(
        "Map",
        html.Div(widgets.graph("sweep-map"), className="fill"),
        tools=html.Span(id="sweep-map-of", className="hint"),
    )


def register(app: Dash, runs: Runs) -> None:
    @app.callback(
        Output("sweep-map", "figure"),
        Output("sweep-map-of", "children"),
        Input("overlay-point", "data"),
        Input("frozen", "value"),
        Input("overlay-ended", "data"),
        State("sweep-base", "value"),
        State("sweep-map-of", "children"),
    )
    def show(
        point: overlay.Point | None,
        frozen: str | None,
        _: Any,
        base_id: str | None,
        drawn: str | None,
    ) -> Any:
        if drawn and list(ctx.triggered_prop_ids.values()) == ["overlay-ended"]:
            raise PreventUpdate
        if point and (plan := overlay.plan_at(runs, point)):
            return plan_map(plan, parts=False, legend=False), point["label"]
        if plan := overlay.frozen_plan(runs, base_id, frozen):
            return plan_map(plan, parts=False, legend=False), "The frozen design"
        return style.blank("Click a point on a front."), None
