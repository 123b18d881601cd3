"""Taking the chosen plan away: a pin, the report and the exports."""

from dataclasses import replace
from typing import Any

import dash_bootstrap_components as dbc
from dash import ALL, ClientsideFunction, Dash, Input, Output, State, ctx, dcc, html

from rlnet.errors import InputError
from rlnet.figures import formats
from rlnet.files.exports import EXPORTS, export
from rlnet.model import Plan
from rlnet.reports import report
from rlnet.runs import Runs, naming
from rlnet.web import widgets
from rlnet.web.plan.result import NAMED, Choice, Result, Shown, result

MOST_LETTERS = 60
CHOSEN = State("shown", "data"), State("choice", "data")


def layout() -> list[Any]:
    files = [
        dbc.DropdownMenuItem(EXPORTS[name], id={"export": n}) for n, name in enumerate(EXPORTS)
    ]
    menu = dbc.DropdownMenu(
        [
            dbc.Checkbox(id="export-pins", label="All pinned plans", value=False),
            dbc.Checkbox(
                id="export-semicolons", label="Semicolons and decimal commas", value=False
            ),
            dbc.DropdownMenuItem(divider=True),
            *files,
        ],
        label=html.Span("More downloads", className="visually-hidden"),
        color="light",
        toggle_class_name="btn-plain",
        size="sm",
        direction="up",
        align_end=True,
        group=True,
    )
    buttons = [
        widgets.button("Pin", "pin", symbol="pin-angle", title="Keep this plan, to compare it"),
        widgets.button("Report", "report", symbol="file-earmark-text"),
        html.Div(
            [widgets.button("Export CSV", "export", symbol="download"), menu], className="btn-group"
        ),
    ]
    return [
        html.Span(id="pinned", role="status"),
        html.Fieldset(buttons, id="take-away", disabled=True),
        dcc.Download(id="export-file"),
        dcc.Download(id="report-file"),
    ]


def _chosen(runs: Runs, shown: Shown, choice: Choice) -> tuple[str, Result]:
    found = result(runs, shown, choice)
    if not (shown and found):
        raise InputError("There is no plan yet. Press Solve.")
    return shown["run"], found


def _pin_name(what: str, run_name: str) -> str:
    """The plan comes first, since a narrow heading loses the end of a name."""
    if len(run_name) > MOST_LETTERS:
        run_name = f"{run_name[:MOST_LETTERS].rstrip()}…"
    return f"{what.capitalize()} · {run_name}"


def _pinned_plans(runs: Runs, study: str) -> tuple[dict[str, Plan], dict[str, str]]:
    """Each pinned plan, and the name of its run, by the pin's name."""
    plans, run_names, names = dict[str, Plan](), {}, {run.id: run.name for run in runs.list()}
    for number, pin in enumerate(runs.pins.list(study=study), 1):
        name = f"{pin.name} ({number})" if pin.name in plans else pin.name
        plans[name], run_names[name] = runs.pins.plan(pin.id), names.get(pin.run_id or "", "")
    if not plans:
        raise InputError("No plan is pinned yet. Choose one and press Pin.")
    return plans, run_names


def register(app: Dash, runs: Runs) -> None:
    app.clientside_callback(
        ClientsideFunction("results", "hasNoFront"),
        Output("take-away", "disabled"),
        Input("shown", "data"),
    )

    @app.callback(
        Output("export-file", "data"),
        Input("export", "n_clicks"),
        Input({"export": ALL}, "n_clicks"),
        State("export-pins", "value"),
        State("export-semicolons", "value"),
        State("plan-study", "data"),
        *CHOSEN,
        prevent_initial_call=True,
    )
    def send_export(
        _: int,
        __: Any,
        all_pinned: bool,
        semicolons: bool,
        study: str,
        shown: Shown,
        choice: Choice,
    ) -> Any:
        run_id, found = _chosen(runs, shown, choice)
        from_menu = ctx.triggered_id != "export"
        name = list(EXPORTS)[ctx.triggered_id["export"]] if from_menu else "plan.csv"
        chosen = found.plan, runs.get(run_id).name
        plans, run = _pinned_plans(runs, study) if from_menu and all_pinned else chosen
        data = export(name, plans, found.front, semicolons=semicolons, run=run)
        return dcc.send_bytes(data, name)

    @app.callback(
        Output("report-file", "data"),
        Input("report", "n_clicks"),
        State("network-id", "data"),
        *CHOSEN,
        prevent_initial_call=True,
    )
    def send_report(_: int, network_id: str, shown: Shown, choice: Choice) -> Any:
        run_id, found = _chosen(runs, shown, choice)
        front, plan, in_form = found.front, found.plan, runs.network(network_id)
        if in_form is not front.network and naming.same_inputs(in_form, front.network):
            # Figures that were accepted since the solve are no longer assumed.
            front, plan = replace(front, network=in_form), replace(plan, network=in_form)
        page = report(front, plan, title=runs.get(run_id).name)
        return dcc.send_string(page, "report.html", type="text/html")

    @app.callback(
        Output("pinned", "children"), Input("pin", "n_clicks"), *CHOSEN, prevent_initial_call=True
    )
    def pin(_: int, shown: Shown, choice: Choice) -> Any:
        run_id, found = _chosen(runs, shown, choice)
        share = formats.percent(found.plan.summary["share_on_time"].iloc[0])
        what = choice["plan"] if choice.get("plan") in NAMED else f"{share} on time"
        runs.pins.add(run_id, found.plan, _pin_name(what, runs.get(run_id).name))
        return dcc.Link(
            f"{len(runs.pins.list(study=runs.get(run_id).study_id)):,} pinned", href="/compare"
        )
