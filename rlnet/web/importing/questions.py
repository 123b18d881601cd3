"""Asking for the values that the files lack, each with a suggestion."""

from collections.abc import Iterable, Mapping
from typing import Any

from dash import ALL, ClientsideFunction, Dash, Input, Output, State, ctx, html, no_update

from rlnet.errors import Fault
from rlnet.network import Settings
from rlnet.runs import Runs
from rlnet.web import fields
from rlnet.web.importing import options, review
from rlnet.web.importing.pending import Pending, read_pending

BOXES = {"import-answer": ALL}


def layout(suggested: Mapping[str, str], typed: Mapping[str, Any], period: str) -> list[Any]:
    """A field for each missing value, holding what was typed or else a suggestion."""
    boxes = []
    for name, value in suggested.items():
        declared = Settings.declarations()[name]
        id = {"import-answer": name}
        box = fields.text_input(id, typed.get(name, value), debounce=True)
        per = declared.unit.format(period=period, currency="").removeprefix("returns").strip()
        unit = html.Small(f" ({per})")
        error = fields.error_id("import", name)
        boxes.append(fields.labelled([declared.label, unit], box, error=error))
    lead = html.P("The figures offered are invented. Put your own in their place.")
    return [html.H3("Not in the files"), lead, *boxes] if boxes else []


def suggestions(asked: Iterable[Fault]) -> dict[str, str]:
    return {fault.field or "": fields.shown(fault.suggestion) for fault in asked}


def answers(boxes: Iterable[Mapping[str, Any]]) -> dict[str, Any]:
    """The text in each box, from the boxes' entry in `ctx.inputs_list` or `ctx.states_list`."""
    return {box["id"]["import-answer"]: box.get("value") for box in boxes}


def own(given: Mapping[str, Any], suggested: Mapping[str, str]) -> dict[str, Any]:
    return {name: text for name, text in given.items() if text != suggested.get(name)}


def as_settings(given: Mapping[str, Any]) -> dict[str, Any]:
    return {"settings": {name: fields.typed(text) for name, text in given.items()}}


def register(app: Dash, runs: Runs) -> None:
    @app.callback(
        Output("import-suggested-anew", "data"),
        Input(BOXES, "value"),
        State("import-suggested", "data"),
        State("import-pending", "data"),
        State("network-id", "data"),
        *(State(control, "value") for control in options.CONTROLS),
        prevent_initial_call=True,
    )
    def follow_answers(
        _: list[str], suggested: dict[str, str], pending: Pending, network_id: str, *controls: Any
    ) -> Any:
        """More returns call for a larger unit, and a larger unit costs more."""
        if not (typed := own(answers(ctx.inputs_list[0]), suggested)):
            return no_update
        chosen = options.chosen(*controls) | as_settings(typed)
        asked = review.obstacles(read_pending(pending, runs, network_id, chosen))[1]
        return {n: v for n, v in suggestions(asked).items() if n not in typed and v != suggested[n]}

    app.clientside_callback(
        ClientsideFunction("suggesting", "answers"),
        Input("import-suggested-anew", "data"),
        State("import-suggested", "data"),
        prevent_initial_call=True,
    )
