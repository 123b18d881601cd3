"""A row of tabs. Those of dash-bootstrap-components cannot be reached by keyboard."""

from collections.abc import Mapping

from dash import ALL, ClientsideFunction, Dash, Input, Output, dcc, html

from rlnet.web.widgets import aria


def layout(id: str, labels: Mapping[str, str]) -> html.Div:
    """The store `id` holds the open tab: a key of `labels`."""
    buttons = [
        html.Button(label, id={id: name}, type="button", role="tab", className="nav-link")
        for name, label in labels.items()
    ]
    row = html.Div(buttons, role="tablist", className="nav nav-tabs", **aria(label="Views"))
    return html.Div([row, dcc.Store(id=id, data=next(iter(labels)))])


def register(app: Dash, id: str) -> None:
    app.clientside_callback(
        ClientsideFunction("tabs", "follow"),
        Output(id, "data"),
        Output({id: ALL}, "aria-selected"),
        Input({id: ALL}, "n_clicks"),
        Input(id, "data"),
    )
