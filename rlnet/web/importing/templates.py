"""Files to fill in."""

from typing import Any

import dash_bootstrap_components as dbc
from dash import ALL, Dash, Input, Output, ctx, dcc, no_update

from rlnet.files.writing import TEMPLATES, template
from rlnet.runs import Runs


def layout() -> list[Any]:
    items = [
        dbc.DropdownMenuItem(f"{label} ({name})", id={"template": n})
        for n, (name, label) in enumerate(TEMPLATES.items())
    ]
    menu = dbc.DropdownMenu(
        items, label="Templates", size="sm", direction="up", className="me-auto"
    )
    return [menu, dcc.Download(id="template-file")]


def register(app: Dash, runs: Runs) -> None:
    @app.callback(
        Output("template-file", "data"),
        Input({"template": ALL}, "n_clicks"),
        prevent_initial_call=True,
    )
    def send(clicks: list[int | None]) -> Any:
        if not any(clicks) or ctx.triggered_id is None:
            return no_update
        name = list(TEMPLATES)[ctx.triggered_id["template"]]
        return dcc.send_bytes(template(name), name)
