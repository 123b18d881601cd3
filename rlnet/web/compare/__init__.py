"""The Compare page: pinned plans, the fronts of several runs, or a design of the planner's own."""

from typing import Any

import dash_bootstrap_components as dbc
from dash import Dash, Input, Output, html

from rlnet.runs import Runs
from rlnet.web import deciding, overlay
from rlnet.web.compare import fronts, own_design, pin_list, plans

VIEWS = {
    "plans": ("Pinned plans", plans),
    "fronts": ("Fronts of runs", fronts),
    "design": ("Your own design", own_design),
}


def layout(runs: Runs, query: dict[str, str]) -> Any:
    if not runs.pins.list() and not deciding.run_choices(runs):
        purpose = "Then pin plans, and they can be set side by side here."
        return html.Div(deciding.nothing_solved(purpose), className="page")
    switch = dbc.RadioItems(
        id="compare-view",
        options=[{"label": title, "value": name} for name, (title, _) in VIEWS.items()],
        value="plans",
        persistence=True,
        persistence_type="session",
        className="views",
        inputClassName="btn-check",
        labelClassName="btn btn-sm",
    )
    return html.Div([switch, html.Div(id="compare-body")], className="page compare")


def register(app: Dash, runs: Runs) -> None:
    # The overlay's callbacks serve the Sensitivity page too.
    for part in (pin_list, plans, fronts, own_design, overlay):
        part.register(app, runs)

    @app.callback(Output("compare-body", "children"), Input("compare-view", "value"))
    def show_view(view: str) -> Any:
        return html.Div(VIEWS[view][1].layout(runs), className="workspace", key=view)
