"""The parameter form. Each valid edit becomes the loaded network at once."""

from contextlib import suppress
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
from rlnet.web.plan import live, what_if
from rlnet.web.plan.inputs import form
from rlnet.web.plan.inputs.sections import FOLDED, SETTINGS_IN, SLIDERS, sections
from rlnet.web.plan.solving import PAGE, Page

SETTINGS = {"form": "settings", "name": ALL}
OPTIONS = {"form": "options", "name": ALL}


def layout(options: Options, tools: html.Div) -> html.Div:
    def group(name: str) -> list[html.Div]:
        wanted = (d for d in Options.declarations().values() if d.group == name)
        return [fields.field(d, getattr(options, d.name), "options") for d in wanted]

    advanced = [
        html.Summary("Advanced"),
        html.Div(id="advanced-settings"),
        *group("solve"),
        html.Div(group("scatter"), id="scatter-options", hidden=options.method != "scatter"),
    ]
    folded = [
        html.Details([html.Summary(title), html.Div(id=f"{name}-settings")], className="folded")
        for name, title in FOLDED.items()
    ]
    return html.Div(
        [
            html.Div([html.H2("Parameters"), tools], className="inputs-head"),
            html.Div(id="main-settings"),
            *folded,
            html.Details(advanced, className="folded advanced"),
            dcc.Store(id="form-network"),
            dcc.Store(id="form-refill"),
            dcc.Store(id="form-edited"),
            dcc.Store(id="form-faulty", data=False),
        ],
        className="parameters",
    )


def _units(network: Network) -> str:
    return formats.unit("{currency} {period}", network)


def register(app: Dash, runs: Runs) -> None:
    @app.callback(
        *(Output(f"{name}-settings", "children") for name in (*SETTINGS_IN, "advanced")),
        Output("form-network", "data"),
        Input("network-id", "data"),
        Input("form-refill", "data"),
        State("form-network", "data"),
    )
    def fill_in(network_id: str, _: Any, in_form: str | None) -> Any:
        if network_id == in_form and "form-refill.data" not in ctx.triggered_prop_ids:
            return no_update  # the form made this network, and the planner may still be typing
        set_props("form-faulty", {"data": False})
        return *sections(runs.network(network_id)).values(), network_id

    for name in SLIDERS:
        box, slider = {"form": "settings", "name": name}, f"slide-{name}"
        app.clientside_callback(
            ClientsideFunction("plan", "slide"),
            Output(box, "value"),
            Output(slider, "value"),
            Input(box, "value"),
            Input(slider, "value"),
            prevent_initial_call=True,
        )

    app.clientside_callback(
        ClientsideFunction("plan", "afterTyping"),
        Input(SETTINGS, "value"),
        prevent_initial_call=True,
    )

    @app.callback(
        Output({"error": "settings", "name": ALL}, "children"),
        Input("form-edited", "data"),
        State(SETTINGS, "value"),
        State(OPTIONS, "value"),
        State("form-network", "data"),
        State("form-faulty", "data"),
        PAGE,
        prevent_initial_call=True,
    )
    def take_edit(
        edit: Any, _: Any, __: Any, in_form: str, was_faulty: bool, page: Page
    ) -> list[str | None]:
        values, options = map(fields.by_name, ctx.states_list[:2])
        said = {}
        try:
            # If the two differ, the form is about to be refilled with a newer network.
            network_id = adopt(runs, in_form, values) if in_form == page["network"] else in_form
        except InputError as error:
            said = fields.complaints(error.faults)
        else:
            if network_id != in_form and edit["live"]:
                with suppress(InputError):  # a bad option is flagged already
                    live.catch_up(runs, page, network_id, fields.checked(Options, options))
        if bool(said) != was_faulty:
            set_props("form-faulty", {"data": bool(said)})
        return [said.get(name) for name in values]

    @app.callback(
        Input({"accept": ALL}, "n_clicks"),
        State("network-id", "data"),
        running=what_if.BUSY,
        prevent_initial_call=True,
    )
    def accept(_: list[int | None], network_id: str) -> None:
        if ctx.triggered_id and ctx.triggered[0]["value"]:
            what_if.load(
                runs, form.accepted(runs.network(network_id), [ctx.triggered_id["accept"]])
            )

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
    network_id = what_if.load(runs, network)
    if formats.unit("{distance}", network) != formats.unit("{distance}", before):
        return network_id  # the rates are in another unit, so the whole form is filled in again
    set_props("form-network", {"data": network_id})
    for name in form.assumed_fields(before) - form.assumed_fields(network):
        set_props({"assumed": name}, {"className": ""})
    if _units(network) != _units(before):
        rows = sections(network)
        for name in SETTINGS_IN:
            set_props(f"{name}-settings", {"children": rows[name]})
    elif form.rate_example(network) != form.rate_example(before):
        set_props("rate-example", {"children": form.rate_example(network)})
    return network_id
