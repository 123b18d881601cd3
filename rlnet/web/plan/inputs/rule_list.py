"""The planning rules in force. They stay in view, and each can be removed."""

from typing import Any

from dash import ALL, Dash, Input, Output, State, ctx, html, set_props

from rlnet import analysis
from rlnet.runs import Runs
from rlnet.web import widgets
from rlnet.web.plan.what_if import BUSY


def layout() -> html.Div:
    add = widgets.button("Add a rule", "rule-open", symbol="plus-lg", look="quiet")
    return html.Div(
        [
            html.Div([html.H2("Rules", id="rules-title"), add], className="inputs-head"),
            html.Ul(id="rules"),
        ],
        className="rules",
    )


def _chip(rule: analysis.Rule) -> html.Li:
    # A key holds a site's id, which may hold anything; Dash's ids may not.
    id = {"rule": rule.key.encode().hex()}
    return html.Li([html.Span(rule.text), widgets.icon_button("x", f"Remove: {rule.text}", id)])


def register(app: Dash, runs: Runs) -> None:
    @app.callback(
        Output("rules", "children"), Output("rules-title", "children"), Input("network-id", "data")
    )
    def show(network_id: str) -> tuple[list[html.Li], str]:
        rules = analysis.active_rules(runs.network(network_id))
        return list(map(_chip, rules)), f"Rules ({len(rules):,})" if rules else "Rules"

    @app.callback(
        Input({"rule": ALL}, "n_clicks"),
        State("network-id", "data"),
        running=BUSY,
        prevent_initial_call=True,
    )
    def remove(_: list[Any], network_id: str) -> None:
        if ctx.triggered_id and ctx.triggered[0]["value"]:
            key = bytes.fromhex(ctx.triggered_id["rule"]).decode()
            network = analysis.without_rule(runs.network(network_id), key)
            set_props("network-id", {"data": runs.put_network(network)})
