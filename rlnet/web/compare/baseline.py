"""The plan that the others are compared with: any that is ticked, or today's network."""

from typing import Any

import dash_bootstrap_components as dbc
from dash import Dash, Input, Output, State, html

from rlnet import analysis
from rlnet.errors import InputError
from rlnet.model import Plan
from rlnet.runs import Runs
from rlnet.web import fields
from rlnet.web.plan.result import today, today_is_ready

TODAY = "today:"
"""Before a pin's id, it stands for today's network as that pin's network gives it."""


def layout() -> html.Div:
    choice = dbc.Select(id="baseline", size="sm")
    return html.Div(fields.labelled("Baseline", choice), className="panel-body")


def name_of(runs: Runs, id: str) -> str:
    return "Today" if id.startswith(TODAY) else runs.pins.get(id).name


def plan_of(runs: Runs, id: str) -> Plan:
    plan = runs.pins.plan(id.removeprefix(TODAY))
    if not id.startswith(TODAY):
        return plan
    if not today_is_ready(plan.network):
        raise InputError("The solver, which routes today's flows, is still being prepared.")
    now = today(plan.network)
    if isinstance(now, analysis.Today) and now.plan:
        return now.plan
    why = " ".join(now.notes) if isinstance(now, analysis.Today) else now
    raise InputError(f"Today's network cannot be compared. {why}")


def register(app: Dash, runs: Runs) -> None:
    @app.callback(
        Output("baseline", "options"),
        Output("baseline", "value"),
        Input("compared", "data"),
        State("baseline", "value"),
    )
    def offer(ticked: list[str] | None, chosen: str | None) -> Any:
        pins = {pin.id: pin for pin in runs.pins.list()}
        ids = [id for id in ticked or [] if id in pins]
        ids += [TODAY + id for id in ids if analysis.has_today(runs.network(pins[id].network_id))][
            :1
        ]
        options = [{"label": name_of(runs, id), "value": id} for id in ids]
        return options, chosen if chosen in ids else next(iter(ids), None)
