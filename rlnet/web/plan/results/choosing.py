"""The controls that pick a plan: by name, or by limits that it must meet."""

from typing import Any

from dash import ALL, ClientsideFunction, Dash, Input, Output, State, ctx, dcc, html, set_props

from rlnet.figures import formats
from rlnet.runs import Runs
from rlnet.web import fields, widgets
from rlnet.web.plan.result import BALANCED, NAMED, Choice, figure_in

LIMITS = {
    "budget": ("Budget", "No dearer than this. On its own, it buys the least tardy plan."),
    "on_time": ("On time at least", "The cheapest plan on the front with this share on time."),
    "max_tardiness": ("Tardiness at most", "The cheapest plan within so many return-hours."),
    "price": ("An hour late costs", "The best plan if each return costs this for each hour late."),
}
UNITS = {
    "budget": "{currency} per {period}",
    "on_time": "%",
    "max_tardiness": formats.TARDINESS_UNIT,
    "price": "{currency} per return",
}


def buttons() -> html.Div:
    named = [widgets.button(name.title(), {"named": name}, disabled=True) for name in NAMED]
    return html.Div(named, className="btn-group", role="group", **widgets.aria(label="Plans"))


def limits(*beside: Any) -> html.Div:
    """Two in sight, and two under More."""
    boxes = []
    for name, (label, meaning) in LIMITS.items():
        box = fields.text_input({"limit": name}, debounce=True, disabled=True)
        boxes.append(html.Div(fields.labelled(label, box), title=meaning, className=name))
    more = widgets.popover("More", *boxes[2:], label="More limits", className="upward")
    return html.Div([*boxes[:2], more, *beside, dcc.Store(id="shown-before")], className="limits")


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
    app.clientside_callback(
        ClientsideFunction("results", "carryChoice"),
        Input("shown", "data"),
        prevent_initial_call=True,
    )

    @app.callback(Output({"limit": ALL}, "placeholder"), Input("network-id", "data"))
    def show_units(network_id: str) -> list[str]:
        return [formats.unit(UNITS[name], runs.network(network_id)) for name in LIMITS]

    @app.callback(
        Output({"limit": ALL}, "invalid"),
        Input({"limit": ALL}, "value"),
        State("choice", "data"),
        prevent_initial_call=True,
    )
    def take_limits(typed: list[str], choice: Choice) -> list[bool]:
        texts = {n: fields.typed(t.removesuffix("%")) for n, t in zip(LIMITS, typed, strict=True)}
        figures = {name: figure_in(name, text) for name, text in texts.items() if text}
        if (name := ctx.triggered_id["limit"]) in figures and figures[name] is None:
            most = "to 100" if name == "on_time" else "up"
            widgets.tell(f"{LIMITS[name][0]}: give a number from 0 {most}, not {texts[name]!r}.")
        elif figures.get(name) != choice.get(name):
            wanted = {name: figure for name, figure in figures.items() if figure is not None}
            set_props("choice", {"data": wanted or BALANCED})
        return [name in figures and figures[name] is None for name in LIMITS]
