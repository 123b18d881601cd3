"""How many stores the chosen plan splits between facilities, and the offer to split none."""

from typing import Any

from dash import Dash, Input, Output, State, html

from rlnet.model.assignment import split_stores
from rlnet.phrases import counted
from rlnet.runs import Runs
from rlnet.web import widgets
from rlnet.web.plan import what_if
from rlnet.web.plan.result import Choice, Shown, result

MEANING = "A split store ships some of its returns to one facility, and some to another."


def layout() -> html.Div:
    offer = widgets.button(
        "Give each one facility",
        "unsplit",
        look="quiet",
        title="Solve again with the rule “One facility for each store”.",
    )
    return html.Div([html.Span(id="split-count", title=MEANING), offer], id="splits")


def register(app: Dash, runs: Runs) -> None:
    @app.callback(
        Output("split-count", "children"),
        Input("simulated", "data"),  # which changes once a choice has stood for a moment
        State("shown", "data"),
        State("choice", "data"),
        prevent_initial_call=True,
    )
    def count(_: Any, shown: Shown, choice: Choice) -> str:
        found = result(runs, shown, choice)
        split = split_stores(found.plan) if found else 0
        return f"{counted(split, 'store is', 'stores are')} split." if split else ""

    @app.callback(
        Input("unsplit", "n_clicks"),
        State("network-id", "data"),
        running=what_if.BUSY,
        prevent_initial_call=True,
    )
    def unsplit(_: int, network_id: str) -> None:
        what_if.solve(runs, runs.network(network_id).with_settings(single_sourcing=True))
