"""Starting, stopping and reopening a sweep, and naming the runs that the page shows."""

from collections.abc import Iterable
from contextlib import suppress
from typing import Any

import dash_bootstrap_components as dbc
from dash import ClientsideFunction, Dash, Input, Output, State, dcc, html, no_update

from rlnet.analysis import PARAMETERS
from rlnet.analysis.sensitivity.parameters import read_values
from rlnet.analysis.sensitivity.sweeps import seconds_per_value
from rlnet.errors import InputError, RlnetError
from rlnet.runs import Runs, naming
from rlnet.runs.records import Sweep
from rlnet.web import fields, overlay, run_picker, widgets
from rlnet.web.compare.plans import distinct
from rlnet.web.relevance import matters

FIRST_PARAMETER = "expected_cycle_hours"
UNCHANGED = "As solved"


def layout(runs: Runs, study: str | None, sweep_id: str | None, progress: Any) -> html.Section:
    sweep = sweep_of(runs, sweep_id)
    base_id = _base_of(sweep) if sweep else None
    bases = run_picker.run_choices(
        runs, study, {_base_of(each) for each in runs.sweeps.list(study)}
    )
    parameters = _parameter_choices(PARAMETERS)
    chosen = sweep.parameter if sweep else FIRST_PARAMETER
    form = [
        fields.labelled("Start from the run", run_picker.run_select("sweep-base", bases, base_id)),
        fields.labelled(
            "Parameter", dbc.Select(parameters, chosen, id="sweep-parameter", size="sm")
        ),
        fields.labelled(
            ["Values", html.Small(id="sweep-unit")],
            fields.text_input("sweep-values", numeric=False),
            html.Span(" ", id="sweep-help"),  # type: ignore[arg-type]
            "sweep-error",
        ),
        html.Div(
            fields.labelled(
                widgets.with_unit("Time for each value", "seconds"),
                fields.text_input("sweep-seconds"),
                error="sweep-seconds-error",
            ),
            className="beside",
        ),
        html.Div(
            [
                widgets.button("Sweep", "sweep-start", symbol="play-fill", look="primary"),
                widgets.button("Stop", "sweep-stop", symbol="stop-fill", disabled=True),
            ],
            className="go",
        ),
    ]
    if sweep_id and not sweep:
        form.insert(0, widgets.alert("That sweep has been deleted. Start another.", "warning"))
    shown = dbc.Select(id="sweep-shown", value=sweep.id if sweep else None, size="sm")
    return widgets.panel(
        "What if an input is wrong?",
        html.Div(form, className="panel-body"),
        html.Div(
            [fields.labelled("Results of the sweep", shown), progress],
            id="sweep-results",
            className="rail-results",
            hidden=True,
        ),
        dcc.Store("sweep-suggested"),
        dcc.Store("sweep-started"),
        dcc.Store("sweep-cases"),
        className="rail",
    )


def _parameter_choices(names: Iterable[str]) -> list[dict[str, str]]:
    labels = {name: (PARAMETERS[name].label, PARAMETERS[name].symbol) for name in names}
    return [
        {"label": ", ".join(filter(None, each)), "value": name} for name, each in labels.items()
    ]


def sweep_of(runs: Runs, sweep_id: str | None) -> Sweep | None:
    with suppress(RlnetError):
        return runs.sweeps.get(sweep_id) if sweep_id else None
    return None


def _base_of(sweep: Sweep) -> str:
    """A sweep whose run has been deleted is shown under its middle member."""
    return sweep.base_id or sweep.members[len(sweep.members) // 2].id


def _label(sweep: Sweep) -> str:
    parameter = PARAMETERS[sweep.parameter]
    values = ", ".join(f"{run.value:g}" for run in sweep.members)
    return f"{parameter.symbol or parameter.label}: {values}"


def _cases(runs: Runs, base_id: str | None, sweep: Sweep | None, tried: Any) -> overlay.Wanted:
    """The runs to show, as [label, id]. Of several with the same inputs, one stands for all."""
    cases: overlay.Wanted = []
    if sweep:
        describe = PARAMETERS[sweep.parameter].describe
        cases = [[describe(run.value or 0), run.id] for run in sweep.members]

    def is_new(run_id: str) -> bool:
        present = overlay.present(runs, [["", run_id], *cases])
        networks = [runs.network(run.network_id) for _, run in present]
        return not any(naming.same_inputs(networks[0], other) for other in networks[1:])

    if base_id and (not sweep or sweep.base_id) and is_new(base_id):
        cases.insert(0, [UNCHANGED, base_id])
    if tried and tried["base"] == base_id and is_new(tried["run"]):
        cases.append([tried["label"], tried["run"]])
    return cases


def register(app: Dash, runs: Runs) -> None:
    run_picker.register_run_select(app, "sweep-base")

    @app.callback(
        Output("sweep-suggested", "data"),
        Output("sweep-parameter", "options"),
        Input("sweep-base", "value"),
    )
    def suggest(base_id: str | None) -> Any:
        if not base_id:
            return no_update
        network = runs.network(runs.get(base_id).network_id)
        values = {
            name: ", ".join(f"{value:.10g}" for value in parameter.suggested(network))
            for name, parameter in PARAMETERS.items()
            if matters(name, network)
        }
        suggested = {"values": values, "seconds": fields.shown(seconds_per_value(network))}
        return suggested, _parameter_choices(values)

    # Two callbacks, or a change of parameter would wait for the suggestions to arrive.
    app.clientside_callback(
        ClientsideFunction("suggesting", "sweep"),
        Input("sweep-suggested", "data"),
        State("sweep-parameter", "value"),
        prevent_initial_call=True,
    )
    app.clientside_callback(
        ClientsideFunction("suggesting", "parameter"),
        Input("sweep-parameter", "value"),
        State("sweep-suggested", "data"),
        prevent_initial_call=True,
    )

    @app.callback(
        Output("sweep-unit", "children"),
        Output("sweep-help", "children"),
        Output("sweep-error", "children"),
        Input("sweep-parameter", "value"),
    )
    def explain(name: str) -> Any:
        parameter = PARAMETERS[name]
        unit = "factors; 1 is as now" if parameter.scale else parameter.unit
        return f" ({unit})" if unit else "", parameter.help, None

    @app.callback(
        Output("sweep-started", "data"),
        Output("sweep-error", "children", allow_duplicate=True),
        Output("sweep-seconds-error", "children"),
        Input("sweep-start", "n_clicks"),
        Input("sweep-values", "n_submit"),
        State("sweep-base", "value"),
        State("sweep-parameter", "value"),
        State("sweep-values", "value"),
        State("sweep-seconds", "value"),
        running=[(Output("sweep-start", "disabled"), True, False)],
        prevent_initial_call=True,
    )
    def start(_: int, __: int, base_id: str, name: str, values: str | None, seconds: str) -> Any:
        base = runs.get(base_id)
        try:
            options = base.options.changed(time_limit=fields.typed(seconds))
        except InputError as error:
            return no_update, None, fields.complaints(error.faults)["time_limit"]
        try:
            network, numbers = runs.network(base.network_id), read_values(values or "")
            return runs.sweeps.submit(network, name, numbers, options, start=base_id), None, None
        except InputError as error:
            return no_update, str(error), None

    @app.callback(
        Output("sweep-shown", "options"),
        Output("sweep-shown", "value"),
        Output("sweep-results", "hidden"),
        Input("sweep-base", "value"),
        Input("sweep-started", "data"),
        State("sweep-shown", "value"),
    )
    def list_sweeps(base_id: str | None, started: str | None, shown: str | None) -> Any:
        sweeps = {each.id: each for each in runs.sweeps.list() if _base_of(each) == base_id}
        labels = distinct(map(_label, reversed(sweeps.values())))[::-1]
        choices = [{"label": label, "value": id} for id, label in zip(sweeps, labels, strict=True)]
        wanted = (id for id in (started, shown, *sweeps) if id in sweeps)
        return choices, next(wanted, None), not sweeps

    app.clientside_callback(
        """(id) => {
            if (location.pathname === "/sensitivity")
                history.replaceState(null, "", id ? `?sweep=${id}` : location.pathname);
        }""",
        Input("sweep-shown", "value"),
        prevent_initial_call=True,
    )

    @app.callback(
        Output("overlay-wanted", "data", allow_duplicate=True),
        Output("overlay-point", "data", allow_duplicate=True),
        Output("sweep-cases", "data"),
        Input("sweep-shown", "value"),
        Input("tried-case", "data"),
        Input("sweep-continued", "data"),
        State("sweep-base", "value"),
        prevent_initial_call=True,
    )
    def name_runs(sweep_id: str | None, case: Any, _: Any, base_id: str | None) -> Any:
        wanted = _cases(runs, base_id, sweep_of(runs, sweep_id), case)
        return wanted, None, {"base": base_id, "runs": wanted}
