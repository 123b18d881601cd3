"""The fronts of several runs on one pair of axes, with the inputs that differ."""

from typing import Any

import dash_bootstrap_components as dbc
from dash import Dash, Input, Output, State, dcc, html

from rlnet import analysis
from rlnet.analysis.inputs import options_in_words
from rlnet.figures.style import PALETTE
from rlnet.runs import Runs
from rlnet.web import overlay, run_picker, widgets
from rlnet.web.compare.plans import distinct, inputs_that_differ

MOST_OVERLAID = len(PALETTE)


def layout(runs: Runs, study: str | None) -> list[Any]:
    solved = [run for run in runs.list(study) if run.version or run.active]
    choices = [{"label": run.name, "value": run.id} for run in solved]
    newest = [run["value"] for run in run_picker.run_choices(runs, study)[:2]]
    rail = widgets.panel(
        "Runs",
        html.P(f"Tick up to {MOST_OVERLAID}.", className="hint"),
        dbc.Checklist(id="overlaid", options=choices, value=newest[::-1], className="run-ticks"),
        html.Div(dcc.Link("Name or delete runs", href="/runs"), className="rail-foot"),
        className="rail",
    )
    inputs = widgets.panel("Inputs that differ", html.Div(id="run-inputs"))
    return [rail, html.Div([overlay.layout(), inputs], className="stack tall-overlay")]


def register(app: Dash, runs: Runs) -> None:
    @app.callback(
        Output("overlay-wanted", "data", allow_duplicate=True),
        Output("run-inputs", "children"),
        Output("overlaid", "options"),
        Input("overlaid", "value"),
        State("overlaid", "options"),
        prevent_initial_call="initial_duplicate",
    )
    def show(ticked: list[str], choices: list[dict[str, Any]]) -> Any:
        full = len(ticked) >= MOST_OVERLAID
        choices = [run | {"disabled": full and run["value"] not in ticked} for run in choices]
        found = [run for _, run in overlay.present(runs, [["", id] for id in ticked])]
        named = dict(zip(distinct(run.name for run in found), found, strict=True))
        wanted = [[name, run.id] for name, run in named.items()]
        if len(named) < 2:
            return wanted, widgets.empty("Tick two or more runs to see how they differ."), choices
        table = analysis.input_differences(
            {name: runs.network(run.network_id) for name, run in named.items()}
        )
        options = [options_in_words(run.options) for run in found]
        for label in options[0]:
            if len(set(values := [each[label] for each in options])) > 1:
                table.loc[label] = values
        same = widgets.empty("These runs have the same inputs.")
        return wanted, inputs_that_differ(table) if len(table) else same, choices
