"""The Sensitivity page: sweep a parameter, and see whether a design and its sites hold."""

from typing import Any

from dash import Dash, html

from rlnet.analysis.designs.routing import ready_to_route
from rlnet.runs import Runs
from rlnet.web import overlay, run_picker
from rlnet.web.sensitivity import controls, frozen_design, plan_view, progress, safe_sites


def layout(runs: Runs, query: dict[str, str]) -> Any:
    study = query.get("study")
    if not run_picker.run_choices(runs, study) and not runs.sweeps.list(study):
        purpose = "Then see here how its front moves when a forecast or a rate is wrong."
        return html.Div(run_picker.nothing_solved(purpose), className="page")
    ready_to_route(wait=0)  # so that it loads while the planner reads the page
    results = [
        html.Div(
            [overlay.layout(ordered=True), plan_view.layout()], className="pair wide-first plots"
        ),
        html.Div([frozen_design.layout(), safe_sites.layout()], className="pair wide-first"),
    ]
    rail = controls.layout(runs, study, query.get("sweep"), progress.layout())
    workspace = html.Div([rail, html.Div(results, className="stack")], className="workspace")
    return html.Div(workspace, className="page sensitivity")


def register(app: Dash, runs: Runs) -> None:
    for part in (controls, progress, plan_view, frozen_design, safe_sites):
        part.register(app, runs)
