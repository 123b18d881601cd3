"""The Compare page: pinned plans, the fronts of several runs, or a design of the planner's own."""

from typing import Any

from dash import Dash, Input, Output, State, html

from rlnet.runs import Runs
from rlnet.web import overlay, run_picker, widgets
from rlnet.web.compare import baseline, changes, fronts, own_design, pin_adding, pin_list, plans

VIEWS = {
    "plans": ("Pinned plans", plans),
    "fronts": ("Fronts of runs", fronts),
    "design": ("Your own design", own_design),
}


def layout(runs: Runs, query: dict[str, str]) -> Any:
    study = query.get("study")
    if not runs.pins.list(study=study) and not run_picker.run_choices(runs, study):
        purpose = "Then pin plans, and they can be set side by side here."
        return html.Div(run_picker.nothing_solved(purpose), className="page")
    titles = {name: title for name, (title, _) in VIEWS.items()}
    switch = widgets.switch("compare-view", titles, persistence=True, persistence_type="session")
    return html.Div([switch, html.Div(id="compare-body")], className="page compare")


def register(app: Dash, runs: Runs) -> None:
    # The overlay's callbacks serve the Sensitivity page too.
    for part in (pin_list, baseline, pin_adding, plans, changes, fronts, own_design, overlay):
        part.register(app, runs)

    @app.callback(
        Output("compare-body", "children"),
        Input("compare-view", "value"),
        State("study-id", "data"),
    )
    def show_view(view: str, study: str | None) -> Any:
        return html.Div(VIEWS[view][1].layout(runs, study), className="workspace", key=view)
