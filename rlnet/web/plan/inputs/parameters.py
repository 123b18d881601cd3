"""The parameter form. Each valid edit becomes the loaded network at once."""

from typing import Any

from dash import (
    ALL,
    ClientsideFunction,
    Dash,
    Input,
    Output,
    State,
    ctx,
    dcc,
    html,
    no_update,
    set_props,
)

from rlnet.errors import InputError
from rlnet.figures import formats
from rlnet.network import Network
from rlnet.runs import Runs
from rlnet.solver import Options
from rlnet.web import fields
from rlnet.web.plan.inputs import form

SETTINGS = {"form": "settings", "name": ALL}
OPTIONS = {"form": "options", "name": ALL}


def layout(options: Options) -> html.Div:
    def group(name: str) -> list[html.Div]:
        wanted = (d for d in Options.declarations().values() if d.group == name)
        return [fields.field(d, getattr(options, d.name), "options") for d in wanted]

    advanced = [
        html.Summary("Advanced"),
        *group("solve"),
        html.Div(group("scatter"), id="scatter-options", hidden=options.method != "scatter"),
        html.Div(id="advanced-settings"),
    ]
    return html.Div(
        [
            html.H2("Parameters"),
            html.Div(id="main-settings"),
            html.Details(advanced, className="advanced"),
            dcc.Store(id="form-network"),
            dcc.Store(id="form-edited"),
            dcc.Store(id="form-faulty", data=False),
        ],
        className="parameters",
    )


def _advanced_settings(network: Network) -> list[html.Div]:
    return [
        fields.field(declared, getattr(network.settings, name), "settings", network)
        for name, declared in form.DECLARED.items()
        if declared.group == "advanced"
    ]


def _main_settings(network: Network) -> list[html.Div]:
    """Defaults appear only while they stand in for the planner's data, and are marked."""
    values, marked = form.values_of(network), form.assumed_fields(network)
    rows = []
    for declared in (
        *(d for d in form.DECLARED.values() if d.group in ("main", "costs")),
        *form.repair_fields(network).values(),
        *(form.DECLARED[name] for name in network.invented if name != form.REPAIR.name),
    ):
        row = fields.field(declared, values[declared.name], "settings", network)
        if declared.name in marked:
            row = html.Div(row, id={"assumed": declared.name}, className="assumed")
        rows.append(row)
    return rows


def _units(network: Network) -> str:
    return formats.unit("{currency} {distance} {period}", network)


def register(app: Dash, runs: Runs) -> None:
    @app.callback(
        Output("main-settings", "children"),
        Output("advanced-settings", "children"),
        Output("form-network", "data"),
        Input("network-id", "data"),
        State("form-network", "data"),
    )
    def fill_in(network_id: str, in_form: str | None) -> Any:
        if network_id == in_form:
            return no_update  # the form made this network, and the planner may still be typing
        network = runs.network(network_id)
        set_props("form-faulty", {"data": False})
        return _main_settings(network), _advanced_settings(network), network_id

    app.clientside_callback(
        ClientsideFunction("plan", "afterTyping"),
        Input(SETTINGS, "value"),
        prevent_initial_call=True,
    )

    @app.callback(
        Output({"error": "settings", "name": ALL}, "children"),
        Input("form-edited", "data"),
        State(SETTINGS, "value"),
        State("form-network", "data"),
        State("form-faulty", "data"),
        prevent_initial_call=True,
    )
    def take_edit(_: int, __: list[Any], in_form: str, was_faulty: bool) -> list[str | None]:
        values, said = fields.by_name(ctx.states_list[0]), {}
        try:
            adopt(runs, in_form, values)
        except InputError as error:
            said = fields.complaints(error.faults)
        if bool(said) != was_faulty:
            set_props("form-faulty", {"data": bool(said)})
        return [said.get(name) for name in values]

    @app.callback(
        Output({"error": "options", "name": ALL}, "children"),
        Output("scatter-options", "hidden"),
        Input(OPTIONS, "value"),
        prevent_initial_call=True,
    )
    def check_options(_: list[Any]) -> tuple[list[str | None], bool]:
        values, said = fields.by_name(ctx.inputs_list[0]), {}
        try:
            fields.checked(Options, values)
        except InputError as error:
            said = fields.complaints(error.faults)
        groups = {Options.declarations()[name].group for name in said}
        return [said.get(name) for name in values], "scatter" not in {values["method"], *groups}


def adopt(runs: Runs, in_form: str, values: dict[str, Any]) -> str:
    """Make the form's values the loaded network, and give its id."""
    before = runs.network(in_form)
    network = form.edited(before, values)
    if network is before:
        return in_form
    network_id = runs.put_network(network)
    set_props("form-network", {"data": network_id})
    set_props("network-id", {"data": network_id})
    for name in form.assumed_fields(before) - form.assumed_fields(network):
        set_props({"assumed": name}, {"className": ""})
    if _units(network) != _units(before):
        set_props("main-settings", {"children": _main_settings(network)})
    return network_id
