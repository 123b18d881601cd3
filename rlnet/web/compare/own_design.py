"""A design that the planner types, and its curve against a run's front."""

from typing import Any

import dash_bootstrap_components as dbc
from dash import ClientsideFunction, Dash, Input, Output, State, dcc, html

from rlnet import analysis
from rlnet.analysis import descriptions, words
from rlnet.analysis.designs.notation import written
from rlnet.analysis.designs.routing import ready_to_route
from rlnet.errors import InputError, NoPlanError, NoPlanFoundError
from rlnet.figures import style
from rlnet.figures.front import front_figure
from rlnet.figures.plan_map import plan_map
from rlnet.model import Front, Plan
from rlnet.runs import Runs
from rlnet.web import fields, overlay, polling, run_picker, widgets

HELP = "A line for each open facility, by name or id: “F1 = 4”. Two columns pasted will do."
NO_FRONT = "This run has no front yet. Choose another, or try again in a moment."


def layout(runs: Runs, study: str | None) -> list[Any]:
    form = [
        fields.labelled(
            "Against the run", run_picker.run_select("own-run", run_picker.run_choices(runs, study))
        ),
        fields.labelled(
            "Units at each facility",
            dbc.Textarea(id="own-text", rows=12, size="sm", spellcheck="false"),
            HELP,
            "own-error",
        ),
        widgets.button("Show its curve", "own-show", look="primary"),
        html.Details([html.Summary("Candidates"), html.Div(id="own-candidates")], className="hint"),
    ]
    curve = html.Div(widgets.graph("own-front"), className="fill")
    site_map = html.Div(widgets.graph("own-map"), className="fill")
    pin = widgets.button("Pin", "own-pin", symbol="pin-angle", disabled=True)
    return [
        widgets.panel("Your design", html.Div(form, className="panel-body"), className="rail"),
        html.Div(
            [
                html.Div(
                    [
                        widgets.panel("Its curve against the front", curve),
                        widgets.panel("Its balanced routing", site_map, tools=pin),
                    ],
                    className="pair plots",
                ),
                widgets.panel("How it does", html.Div(id="own-words", role="status")),
            ],
            className="stack own-design",
        ),
        dcc.Store("own-loaded"),
        dcc.Store("own-shown"),
        dcc.Store("own-suggested"),
        dcc.Store("own-typed", storage_type="session"),
        polling.retry("own-retry"),
    ]


def register(app: Dash, runs: Runs) -> None:
    run_picker.register_run_select(app, "own-run")

    @app.callback(
        Output("own-candidates", "children"),
        Output("own-suggested", "data"),
        Input("own-run", "value"),
    )
    def suggest(run_id: str | None) -> Any:
        front = overlay.front_of(runs, run_id)
        if not front:
            return None, {"run": run_id}
        names = words.site_names(front.network)
        candidates = " · ".join(names[site] for site in front.network.facilities["id"])
        return candidates, {"run": run_id, "text": written(analysis.balanced(front))}

    app.clientside_callback(
        ClientsideFunction("suggesting", "design"),
        Output("own-loaded", "data"),
        Input("own-suggested", "data"),
        State("own-typed", "data"),
        prevent_initial_call=True,
    )
    app.clientside_callback(
        "(_, text, run) => ({ text, run })",
        Output("own-typed", "data"),
        Input("own-text", "n_blur"),
        State("own-text", "value"),
        State("own-run", "value"),
        prevent_initial_call=True,
    )

    @app.callback(
        Output("own-front", "figure"),
        Output("own-map", "figure"),
        Output("own-words", "children"),
        Output("own-error", "children"),
        Output("own-shown", "data"),
        Output("own-pin", "disabled"),
        Output("own-retry", "disabled"),
        Input("own-loaded", "data"),
        Input("own-show", "n_clicks"),
        Input("own-retry", "n_intervals"),
        State("own-text", "value"),
        prevent_initial_call=True,
    )
    def show(run_id: str | None, _: int, __: int, text: str | None) -> Any:
        front = overlay.front_of(runs, run_id)
        if not front:
            return style.blank(), style.blank(), widgets.empty(NO_FRONT), "", None, True, True
        if not ready_to_route(network=front.network):
            waiting = widgets.empty(run_picker.COMPILING)
            return front_figure(front), style.blank(), waiting, "", None, True, False
        try:
            curve = analysis.route(front.network, text or "")
        except (InputError, NoPlanError, NoPlanFoundError) as error:
            advice = widgets.empty("Change the design, and press “Show its curve”.")
            return front_figure(front), style.blank(), advice, str(error), None, True, True
        plan = analysis.balanced(curve)
        figure = front_figure(front, plan, own=curve)
        return figure, plan_map(plan), _verdict(front, curve, plan), "", text, False, True

    @app.callback(
        Output("own-pin", "disabled", allow_duplicate=True),
        Output("own-words", "children", allow_duplicate=True),
        Input("own-pin", "n_clicks"),
        State("own-loaded", "data"),
        State("own-shown", "data"),
        State("own-words", "children"),
        prevent_initial_call=True,
    )
    def pin(_: int, run_id: str, text: str, said: Any) -> Any:
        curve = analysis.route(runs.network(runs.get(run_id).network_id), text)
        runs.pins.add(run_id, analysis.balanced(curve), "My design")
        return True, [widgets.remarks(["Pinned as “My design”."]), *said]


def _verdict(front: Front, curve: Front, plan: Plan) -> list[Any]:
    routings = {"Cheapest": curve.cheapest(), "Balanced": plan, "Fastest": curve.fastest()}
    rows = [
        [
            name,
            words.number(routed.total_cost),
            words.number(routed.tardiness),
            words.percent(routed.summary["share_on_time"].iloc[0]),
            descriptions.simulated_share(routed),
            descriptions.describe_regret(routed, front),
        ]
        for name, routed in (routings if len(curve) > 1 else {"Its only one": plan}).items()
    ]
    cost_unit = words.cost_unit(front.network)
    headings = [
        "Routing",
        widgets.with_unit("Total cost", cost_unit),
        widgets.with_unit("Tardiness", words.TARDINESS_UNIT),
        "On time",
        "Simulated",
        widgets.with_unit("Above the front, at the same service", cost_unit),
    ]
    broken = "; ".join(rule.text for rule in analysis.broken_rules(front.network, plan))
    sentences = [broken and f"It breaks these rules: {broken}.", analysis.headroom(plan).sentence]
    return [widgets.table("Routings of your design", headings, rows), widgets.remarks(sentences)]
