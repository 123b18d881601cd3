"""The Runs page: a study's runs and sweeps, to open, name, copy, carry away or delete."""

from typing import Any

from dash import Dash, html

from rlnet.runs import Runs
from rlnet.web import widgets
from rlnet.web.runs_page import actions, listing, transfer


def layout(runs: Runs, query: dict[str, str]) -> Any:
    tools = [*actions.buttons(), *transfer.layout()]
    table = listing.layout(runs, query.get("study"))
    panel = widgets.panel(
        "Runs", html.Div(id="runs-outcome"), *table, tools=tools, className="runs"
    )
    return html.Div([panel, *actions.dialogs()], className="page")


def register(app: Dash, runs: Runs) -> None:
    for part in (listing, actions, transfer):
        part.register(app, runs)
