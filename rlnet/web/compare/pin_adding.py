"""Pinning a run's usual plans, or today's network, without leaving the page."""

from typing import Any

from dash import Dash, Input, Output, State, html, no_update

from rlnet import analysis
from rlnet.analysis.designs.routing import ready_to_route
from rlnet.analysis.designs.today import needs_routing
from rlnet.runs import Runs
from rlnet.web import fields, overlay, polling, run_picker, widgets


def layout(runs: Runs, study: str | None) -> html.Div:
    return html.Div(
        [
            fields.labelled(
                "Add from", run_picker.run_select("pin-run", run_picker.run_choices(runs, study))
            ),
            widgets.button("Cheapest, balanced, fastest", "pin-three", symbol="pin-angle"),
            widgets.button("Today's network", "pin-today", symbol="pin-angle", hidden=True),
            html.Div(id="pin-note", className="hint", role="status"),
            polling.retry("pin-retry"),
        ],
        className="rail-foot",
    )


def register(app: Dash, runs: Runs) -> None:
    run_picker.register_run_select(app, "pin-run")

    @app.callback(
        Output("pin-three", "disabled"),
        Output("pin-today", "hidden"),
        Output("pin-note", "children"),
        Input("pin-run", "value"),
    )
    def offer(run_id: str | None) -> Any:
        front = overlay.front_of(runs, run_id)
        return not run_id, not (front and analysis.has_today(front.network)), None

    @app.callback(
        Output("pins-changed", "data", allow_duplicate=True),
        Output("pin-note", "children", allow_duplicate=True),
        Input("pin-three", "n_clicks"),
        State("pin-run", "value"),
        prevent_initial_call=True,
    )
    def pin_three(_: int, run_id: str) -> Any:
        front = runs.front(run_id)
        if not front:
            return no_update, "This run has no front yet. Try again in a moment."
        plans = {
            "Cheapest": front.cheapest(),
            "Balanced": analysis.balanced(front),
            "Fastest": front.fastest(),
        }
        return [runs.pins.add(run_id, plan, name) for name, plan in plans.items()], None

    @app.callback(
        Output("pins-changed", "data", allow_duplicate=True),
        Output("pin-note", "children", allow_duplicate=True),
        Output("pin-retry", "disabled"),
        Input("pin-today", "n_clicks"),
        Input("pin-retry", "n_intervals"),
        State("pin-run", "value"),
        prevent_initial_call=True,
    )
    def pin_today(_: int, __: int, run_id: str) -> Any:
        network = runs.network(runs.get(run_id).network_id)
        if needs_routing(network) and not ready_to_route(network=network):
            return no_update, run_picker.COMPILING, False
        now = analysis.today(network)
        if now.plan is None:
            return no_update, " ".join(now.notes), True
        return runs.pins.add(run_id, now.plan, "Today"), " ".join(now.notes), True
