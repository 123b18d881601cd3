"""The dialog that draws a random network."""

from typing import Any

import dash_bootstrap_components as dbc
from dash import ALL, Dash, Input, Output, State, ctx, dcc, html, no_update, set_props

from rlnet.errors import InputError
from rlnet.network import Recipe, generate
from rlnet.network.generator import EXAMPLES
from rlnet.runs import Runs
from rlnet.web import fields, sources, widgets
from rlnet.web.plan import what_if

FORM = "recipe"


def layout() -> dbc.Modal:
    presets = [{"label": f"Example {number}", "value": str(number)} for number in EXAMPLES]
    preset = dbc.Select(id="recipe-example", options=presets, value="1", size="sm")
    body = [
        fields.labelled("Start from", preset, "The three sizes that the paper studies."),
        *(fields.field(each, each.default, FORM) for each in Recipe.declarations().values()),
        dcc.Store(id="recipe-examples", data={str(n): _texts(n) for n in EXAMPLES}),
        html.Div(id="recipe-trouble"),
    ]
    draw = widgets.button("Draw the network", "generate", look="primary")
    return widgets.dialog("generator", "Generate a network", body, draw)


def _texts(example: int) -> list[str]:
    return [fields.shown(value) for _, value in Recipe(**EXAMPLES[example])]


def register(app: Dash, runs: Runs) -> None:
    @app.callback(Input("generate-open", "n_clicks"), prevent_initial_call=True)
    def open_dialog(clicks: int | None) -> None:
        set_props("generator", {"is_open": bool(clicks)})

    app.clientside_callback(
        "(example, texts) => [texts[example], texts[example].map(() => null)]",
        Output({"form": FORM, "name": ALL}, "value"),
        Output({"error": FORM, "name": ALL}, "children", allow_duplicate=True),
        Input("recipe-example", "value"),
        State("recipe-examples", "data"),
        prevent_initial_call=True,
    )

    @app.callback(
        Output({"error": FORM, "name": ALL}, "children"),
        Output("recipe-trouble", "children"),
        Input("generate", "n_clicks"),
        State({"form": FORM, "name": ALL}, "value"),
        State("plan-study", "data"),
        prevent_initial_call=True,
    )
    def draw(clicks: int | None, _: list[Any], study_id: str) -> Any:
        if not clicks:
            return no_update
        values, said = fields.by_name(ctx.states_list[0]), {}
        try:
            network = sources.drawn(generate(**values), values["seed"])
        except InputError as error:
            said = fields.complaints(error.faults)
        else:
            what_if.load_invented(runs, network, study_id)
            set_props("generator", {"is_open": False})
        return [said.get(name) for name in values], widgets.alert(said[""]) if "" in said else None
