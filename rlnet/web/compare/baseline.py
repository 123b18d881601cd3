"""The plan that the others are compared with: any of those that are ticked."""

from typing import Any

import dash_bootstrap_components as dbc
from dash import Dash, Input, Output, State, html

from rlnet.runs import Runs
from rlnet.web import fields


def layout() -> html.Div:
    choice = dbc.Select(id="baseline", size="sm")
    return html.Div(fields.labelled("Baseline", choice), className="panel-body")


def register(app: Dash, runs: Runs) -> None:
    @app.callback(
        Output("baseline", "options"),
        Output("baseline", "value"),
        Input("compared", "data"),
        State("baseline", "value"),
    )
    def offer(ticked: list[str] | None, chosen: str | None) -> Any:
        names = {pin.id: pin.name for pin in runs.pins.list()}
        ids = [id for id in ticked or [] if id in names]
        options = [{"label": names[id], "value": id} for id in ids]
        return options, chosen if chosen in ids else next(iter(ids), None)
