"""Choosing a run on the Compare and Sensitivity pages."""

from collections.abc import Container

import dash_bootstrap_components as dbc
from dash import Dash, Input, Output, State, dcc, html

from rlnet.runs import Runs
from rlnet.web import widgets

COMPILING = "Preparing the solver. The first time, this can take a minute."


def nothing_solved(purpose: str) -> html.Div:
    link = dcc.Link("Go to the Plan page", href="/", className="btn btn-sm btn-primary")
    return widgets.invitation("Nothing is solved yet", f"Solve a network first. {purpose}", link)


def run_choices(
    runs: Runs, study: str | None = None, also: Container[str] = ()
) -> list[dict[str, str]]:
    """The runs with a front, or about to have one, newest first; of a sweep's only `also`."""
    return [
        {"label": run.name, "value": run.id}
        for run in runs.list(study)
        if (run.version or run.active) and (not run.sweep_id or run.id in also)
    ]


def run_select(id: str, choices: list[dict[str, str]], value: str | None = None) -> dbc.Select:
    return dbc.Select(id=id, options=choices, value=value, size="sm")


def register_run_select(app: Dash, id: str) -> None:
    """Unless the page has named a run, start with the one last shown on the Plan page."""
    app.clientside_callback(
        """(choices, value, last) =>
            value ?? (choices.find((run) => run.value === last?.run) ?? choices[0])?.value""",
        Output(id, "value"),
        Input(id, "options"),
        State(id, "value"),
        State("chosen-plan", "data"),
    )
