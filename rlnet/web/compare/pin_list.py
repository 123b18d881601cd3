"""The pinned plans: tick, rename and remove. The store `compared` holds the ticked ids."""

from typing import Any

import dash_bootstrap_components as dbc
from dash import ALL, Dash, Input, Output, State, ctx, dcc, html, no_update, stringify_id
from dash.exceptions import PreventUpdate

from rlnet.analysis import words
from rlnet.figures import formats
from rlnet.network import Network
from rlnet.runs import Runs
from rlnet.runs.records import Pin
from rlnet.web import fields, widgets
from rlnet.web.compare import baseline, pin_adding

MOST_COMPARED = 4
MOST_LISTED = 100


def layout(runs: Runs, study: str | None) -> html.Section:
    return widgets.panel(
        "Pinned plans",
        html.P(f"Tick up to {MOST_COMPARED} to compare them.", className="hint"),
        baseline.layout(),
        html.Div(id="pin-list", className="pins"),
        pin_adding.layout(runs, study),
        dcc.Store("compared"),
        # Kept for the tab: the ticks, and the newest pin that it had seen when they were made.
        dcc.Store("pin-memory", storage_type="session"),
        dcc.Store("pins-changed"),
        dcc.Store("pin-doomed"),
        dcc.ConfirmDialog(id="pin-confirm"),
        className="rail",
    )


def _ticked(pins: tuple[Pin, ...], memory: dict[str, Any] | None) -> list[str]:
    """Those ticked before, and any pinned since; on a first visit to a study, its two newest."""
    ids = [pin.id for pin in pins]
    if not memory or memory["seen"] not in {pin.created for pin in pins}:
        return ids[-2:]
    fresh = [pin.id for pin in pins if pin.created > memory["seen"]]
    return [*(id for id in memory["ticked"] if id in ids), *fresh][-MOST_COMPARED:]


def _entry(pin: Pin, network: Network, ticked: list[str], run_names: dict[str, str]) -> html.Div:
    tick, name = {"tick": pin.id}, {"pin-name": pin.id}
    facts = [
        f"Cost {words.number(pin.total_cost)} {formats.cost_unit(network)}",
        f"Tardiness {words.number(pin.tardiness)} {words.TARDINESS_UNIT}",
        run_names.get(pin.run_id or "", "Its run has been deleted"),
    ]
    return html.Div(
        [
            dbc.Checkbox(
                id=tick,
                value=pin.id in ticked,
                label=f"Compare {pin.name}",
                label_class_name="visually-hidden",
            ),
            html.Label("Name of the plan", htmlFor=stringify_id(name), className="visually-hidden"),
            fields.text_input(name, pin.name, numeric=False, debounce=True),
            widgets.icon_button("x-lg", f"Remove {pin.name}", {"unpin": pin.id}),
            html.Div([html.Div(line, title=line) for line in facts], className="pin-facts"),
        ],
        className="pin",
    )


def register(app: Dash, runs: Runs) -> None:
    @app.callback(
        Output("pin-list", "children"),
        Output("compared", "data"),
        Output("pin-memory", "data"),
        Input("pins-changed", "data"),
        State("pin-memory", "data"),
        State("study-id", "data"),
    )
    def show(_: Any, memory: dict[str, Any] | None, study: str | None) -> Any:
        pins = runs.pins.list(study=study)
        ticked, names = _ticked(pins, memory), {run.id: run.name for run in runs.list(study)}
        listed = [pin for n, pin in enumerate(pins[::-1]) if n < MOST_LISTED or pin.id in ticked]
        entries: list[Any] = [
            _entry(pin, runs.network(pin.network_id), ticked, names) for pin in listed
        ]
        if older := len(pins) - len(listed):
            entries.append(html.P(f"{older:,} older ones are not listed.", className="hint"))
        memory = {"ticked": ticked, "seen": max((pin.created for pin in pins), default=0)}
        return entries or widgets.empty("None yet."), ticked, memory

    @app.callback(
        Output("compared", "data", allow_duplicate=True),
        Output("pin-memory", "data", allow_duplicate=True),
        Output({"tick": ALL}, "disabled"),
        Input({"tick": ALL}, "value"),
        State("pin-memory", "data"),
        prevent_initial_call="initial_duplicate",
    )
    def tick(_: list[bool], memory: dict[str, Any] | None) -> Any:
        if not memory or not ctx.inputs_list[0]:
            raise PreventUpdate
        boxes = {box["id"]["tick"]: box.get("value") for box in ctx.inputs_list[0]}
        ticked = [id for id in dict.fromkeys([*memory["ticked"], *boxes]) if boxes.get(id)]
        barred = [len(ticked) >= MOST_COMPARED and not on for on in boxes.values()]
        if ticked == memory["ticked"]:
            return no_update, no_update, barred
        return ticked, memory | {"ticked": ticked}, barred

    @app.callback(
        Output("compared", "data", allow_duplicate=True),
        Input({"pin-name": ALL}, "value"),
        State("compared", "data"),
        prevent_initial_call=True,
    )
    def rename(_: list[str], ticked: list[str]) -> Any:
        if len(ctx.triggered) != 1 or not ctx.triggered_id:
            raise PreventUpdate
        pin_id, name = ctx.triggered_id["pin-name"], ctx.triggered[0]["value"]
        if name is None or name == runs.pins.get(pin_id).name:
            raise PreventUpdate
        runs.pins.rename(pin_id, name)
        return ticked

    @app.callback(
        Output("pin-doomed", "data"),
        Output("pin-confirm", "message"),
        Output("pin-confirm", "displayed"),
        Input({"unpin": ALL}, "n_clicks"),
        prevent_initial_call=True,
    )
    def ask(_: list[int | None]) -> Any:
        if len(ctx.triggered) != 1 or not ctx.triggered[0]["value"]:
            raise PreventUpdate
        pin = runs.pins.get(ctx.triggered_id["unpin"])
        return pin.id, f"Remove the pinned plan “{pin.name}”?", True

    @app.callback(
        Output("pins-changed", "data"),
        Input("pin-confirm", "submit_n_clicks"),
        State("pin-doomed", "data"),
        prevent_initial_call=True,
    )
    def remove(_: int, pin_id: str) -> str:
        runs.pins.delete(pin_id)
        return pin_id
