"""The controls that pick a plan: by name, or by one figure that it must meet."""

from dash import ALL, ClientsideFunction, Dash, Input, Output, State, ctx, html, set_props

from rlnet.figures import formats
from rlnet.runs import Runs
from rlnet.web import fields, widgets
from rlnet.web.plan.result import BALANCED, NAMED, Choice, figure_in

LIMITS = {
    "budget": ("Budget", "The least tardy plan that costs no more than this."),
    "on_time": ("On time at least (%)", "The cheapest plan on the front with this share on time."),
    "max_tardiness": ("Tardiness at most", "The cheapest plan within so many return-hours."),
    "price": ("An hour late costs", "The best plan if each return costs this for each hour late."),
}
UNITS = {
    "budget": "{currency} per {period}",
    "max_tardiness": formats.TARDINESS_UNIT,
    "price": "{currency} per return",
}


def buttons() -> html.Div:
    named = [widgets.button(name.title(), {"named": name}, disabled=True) for name in NAMED]
    return html.Div(named, className="btn-group", role="group", **widgets.aria(label="Plans"))


def limits() -> html.Div:
    boxes = []
    for name, (label, meaning) in LIMITS.items():
        box = fields.text_input({"limit": name}, debounce=True, disabled=True)
        boxes.append(html.Div(fields.labelled(label, box), title=meaning))
    return html.Div(boxes, className="limits")


def register(app: Dash, runs: Runs) -> None:
    app.clientside_callback(
        ClientsideFunction("results", "chooseNamed"),
        Input({"named": ALL}, "n_clicks"),
        prevent_initial_call=True,
    )
    app.clientside_callback(
        ClientsideFunction("results", "showChoice"),
        Input("shown", "data"),
        Input("choice", "data"),
        State({"named": ALL}, "id"),
        State({"limit": ALL}, "value"),
    )

    @app.callback(Output({"limit": ALL}, "placeholder"), Input("network-id", "data"))
    def show_units(network_id: str) -> list[str]:
        return [formats.unit(UNITS.get(name, ""), runs.network(network_id)) for name in LIMITS]

    @app.callback(
        Output({"limit": ALL}, "invalid"),
        Input({"limit": ALL}, "value"),
        State("choice", "data"),
        prevent_initial_call=True,
    )
    def take_limit(texts: list[str], choice: Choice) -> list[bool]:
        name = ctx.triggered_id["limit"]
        text = fields.typed(texts[list(LIMITS).index(name)].removesuffix("%"))
        figure = figure_in(name, text) if text else None
        if text and figure is None:
            most = "to 100" if name == "on_time" else "up"
            widgets.tell(f"{LIMITS[name][0]}: give a number from 0 {most}, not {text!r}.")
            return [other == name for other in LIMITS]
        if figure != choice.get(name):
            set_props("choice", {"data": {name: figure} if text else BALANCED})
        return [False] * len(LIMITS)
