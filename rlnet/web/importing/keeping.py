"""The import step's box for keeping the parameters and rules of the loaded network."""

from typing import Any

import dash_bootstrap_components as dbc
from dash import Dash, Input, Output, Patch, State, html, set_props

from rlnet.runs import Runs, naming
from rlnet.web.importing import carrying


def layout() -> html.Div:
    return html.Div(dbc.Checkbox(id="import-keep", value=True), id="import-keeping", hidden=True)


def register(app: Dash, runs: Runs) -> None:
    @app.callback(
        Output("import-keeping", "hidden"),
        Output("import-keep", "label"),
        Input("import", "is_open"),
        State("network-id", "data"),
        prevent_initial_call=True,
    )
    def offer(_: bool, network_id: str) -> tuple[bool, Any]:
        loaded = runs.network(network_id)
        label = f"Keep my parameters and rules from “{naming.name_of(loaded)}”"
        return not carrying.has_something_to_keep(loaded), label

    @app.callback(Input("import-keep", "value"), prevent_initial_call=True)
    def choose(keep: bool) -> None:
        pending = Patch()
        pending["keep"] = keep
        set_props("import-pending", {"data": pending})
