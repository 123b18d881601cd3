"""The chosen plan's simulated service, and Plan for queues.

The simulation waits until the choice has stood for a moment (`assets/results.js`), so that it
delays no click. The store `simulated` then names the plan, and the tables take it from there.
"""

from typing import Any

from dash import ClientsideFunction, Dash, Input, Output, State, dcc, html, set_props

from rlnet.analysis import Simulation, suggest_queue_hours, words
from rlnet.analysis.designs.routing import ready_to_route
from rlnet.analysis.queues import delivery
from rlnet.errors import InputError
from rlnet.model import Plan
from rlnet.runs import Runs
from rlnet.web import widgets
from rlnet.web.plan import what_if
from rlnet.web.plan.result import Choice, Result, Shown, result

LABEL = "On time, simulated"
MEANING = "What the plan delivers when returns arrive at random and wait for a free bench."
PRESS, TRYING = "Plan for queues", "Trying allowances…"
LACKING = {"unit_capacity_hours": "needs sizes", "period_hours": "needs a period"}
Point = dict[str, Any] | None
"""A plan, as the store `chosen-plan` names it."""


def card() -> html.Div:
    stores = [dcc.Store(id="to-simulate"), dcc.Store(id="simulated")]
    return html.Div([html.Div(_card(None), id="simulated-card"), *stores])


def notice() -> html.P:
    press = widgets.button(
        PRESS,
        "plan-for-queues",
        title="Try a few allowances for waiting, and solve again with the best.",
    )
    parts = [widgets.icon("hourglass-split"), html.Span(id="queue-words"), press]
    return html.P(parts, id="queues", className="silent", tabIndex=0)


def simulation_of(plan: Plan, simulated: Point) -> Simulation | InputError | None:
    """None until `simulated` names this plan."""
    named = simulated and (simulated["total_cost"], simulated["tardiness"])
    return delivery.delivered(plan) if named == (plan.total_cost, plan.tardiness) else None


def allowance_changed(found: Result) -> bool:
    """Stated figures then mean different things before and after, and only simulated compare."""
    plans = (found.before or found.plan, found.plan)
    return len({plan.network.settings.queue_hours for plan in plans}) > 1


def _card(simulation: Simulation | InputError | None) -> html.Div:
    value, small, meaning, look = words.MISSING, "", MEANING, ""
    if isinstance(simulation, Simulation):
        value = words.percent(simulation.share_on_time)
        small = f"±{words.points(simulation.share_on_time_margin)}"
        meaning += f" {delivery.describe_delivery(simulation)}"
        look = "short" if delivery.falls_short(simulation) else ""
    elif simulation:
        small = LACKING.get(simulation.faults[0].field or "", "too large")
        meaning = f"Not simulated: {simulation}"
    figure = html.Strong(value, id="on-time-simulated", className=look)
    return html.Div([html.H2(LABEL), figure, html.Small(small)], title=meaning)


def _notice(found: Result, simulation: Simulation | InputError) -> tuple[str, str]:
    """The sentence, and the look of its line."""
    if not isinstance(simulation, Simulation):
        return "", "silent"
    if delivery.falls_short(simulation):
        return delivery.explain_difference(simulation), "short"
    if found.before and allowance_changed(found):
        before = delivery.delivered(found.before)
        if isinstance(before, Simulation):
            return delivery.compare_delivery(before, simulation), "priced"
    sentence = delivery.explain_difference(simulation)
    return sentence, "cautious" if sentence else "silent"


def register(app: Dash, runs: Runs) -> None:
    app.clientside_callback(
        ClientsideFunction("results", "awaitSimulation"),
        Output("simulated-card", "aria-busy"),
        Input("chosen-plan", "data"),
        Input("simulated", "data"),
    )

    @app.callback(
        Output("simulated-card", "children"),
        Output("simulated", "data"),
        Input("to-simulate", "data"),
        State("shown", "data"),
        State("choice", "data"),
        prevent_initial_call=True,
    )
    def simulate(point: Point, shown: Shown, choice: Choice) -> tuple[Any, Point]:
        found = result(runs, shown, choice) if point else None
        simulation = delivery.delivered(found.plan) if found else None
        sentence, look = _notice(found, simulation) if found and simulation else ("", "silent")
        set_props("queue-words", {"children": sentence})
        set_props("queues", {"className": look})
        return _card(simulation), point

    @app.callback(
        Input("plan-for-queues", "n_clicks"),
        State("shown", "data"),
        State("choice", "data"),
        running=[
            *what_if.BUSY,
            (Output("plan-for-queues", "disabled"), True, False),
            (Output("plan-for-queues", "children"), TRYING, PRESS),
        ],
        prevent_initial_call=True,
    )
    def plan_for_queues(_: int, shown: Shown, choice: Choice) -> None:
        found = result(runs, shown, choice)
        if not (shown and found):
            return
        if not ready_to_route(wait=30):
            raise InputError("The solver is still being prepared. Try again in a minute.")
        allowance = suggest_queue_hours(found.plan, found.front)
        before = f"{shown['run']}:{found.plan.tardiness!r}"
        service = {"on_time": round(100 * allowance.share_on_time), "after": before}
        set_props("choice", {"data": service})
        what_if.solve(runs, found.plan.network.with_settings(queue_hours=allowance.queue_hours))
