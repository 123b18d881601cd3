"""The button that measures a network by road. It appears where the operator has named a server.

The page asks for a second's worth of blocks at a time, and keeps the ids of the answers. So it
can show progress, any server process can take the next turn, and closing the dialog ends it.
"""

import io
import time
from typing import Any, TypedDict

import dash_bootstrap_components as dbc
import flask
import numpy as np
from dash import Dash, Input, Output, State, dcc, html, set_props

from rlnet.errors import InputError
from rlnet.network import Network
from rlnet.roads import Survey, notes_on_roads
from rlnet.roads.osrm import Table
from rlnet.runs import Runs
from rlnet.web import widgets
from rlnet.web.plan import what_if

SERVER = "RLNET_OSRM"
"""The key of the operator's `Osrm` in Flask's configuration. No page can name another."""
TURN_SECONDS = 1.0


class Turn(TypedDict):
    network: str
    answers: list[str]
    """The stored table of each block that is done."""


def layout() -> list[Any]:
    if not flask.current_app.config.get(SERVER):
        return []
    body = [
        html.P("Asking the road server for the distance and driving time of every trip."),
        dbc.Progress(id="roads-progress", value=0),
        html.Div(id="roads-said"),
    ]
    dialog = widgets.dialog(
        "roads", "Road distances", body, widgets.button("Cancel", "roads-close")
    )
    return [
        widgets.button("Measure by road", "roads-open", symbol="signpost-split", look="quiet"),
        dialog,
        dcc.Store(id="roads-turn"),
        dcc.Store(id="roads-answered"),
    ]


def register(app: Dash, runs: Runs) -> None:
    app.clientside_callback(
        """(_, network) => {
            dash_clientside.set_props("roads", { is_open: true });
            dash_clientside.set_props("roads-said", { children: null });
            dash_clientside.set_props("roads-close", { children: "Cancel" });
            dash_clientside.set_props("roads-progress", { value: 0 });
            rlnet.store("roads-turn", { network, answers: [], at: Date.now() });
        }""",
        Input("roads-open", "n_clicks"),
        State("network-id", "data"),
        prevent_initial_call=True,
    )
    app.clientside_callback(
        "() => false",
        Output("roads", "is_open"),
        Input("roads-close", "n_clicks"),
        prevent_initial_call=True,
    )
    app.clientside_callback(
        "(turn, isOpen) => { if (isOpen) rlnet.store('roads-turn', turn); }",
        Input("roads-answered", "data"),
        State("roads", "is_open"),
        prevent_initial_call=True,
    )

    @app.callback(Input("roads-turn", "data"), prevent_initial_call=True)
    def take_turn(turn: Turn) -> None:
        try:
            survey = Survey(runs.network(turn["network"]))
            if len(turn["answers"]) < len(survey.blocks):
                _ask_on(survey, turn, runs)
            else:
                tables = [_unpacked(runs.upload(answer)) for answer in turn["answers"]]
                _finish(survey.network_with(tables), runs)
        except InputError as error:
            _end(widgets.alert(error))


def _ask_on(survey: Survey, turn: Turn, runs: Runs) -> None:
    server = flask.current_app.config.get(SERVER)
    if not server:
        raise InputError("This server was started without --osrm.")
    answers, deadline = list(turn["answers"]), time.monotonic() + TURN_SECONDS
    for block in survey.blocks[len(answers) :]:
        answers.append(runs.put_upload(_packed(block.ask(server))))
        if time.monotonic() > deadline:
            break
    set_props("roads-progress", {"value": 100 * len(answers) / len(survey.blocks)})
    set_props("roads-answered", {"data": {**turn, "answers": answers}})


def _finish(network: Network, runs: Runs) -> None:
    what_if.load(runs, network)
    done, *warnings = notes_on_roads(network)
    said = [widgets.alert(f"{done} Press Solve to use them.", "info")]
    _end(said + [widgets.alert(warning, "warning") for warning in warnings])


def _end(said: Any) -> None:
    set_props("roads-said", {"children": said})
    set_props("roads-close", {"children": "Close"})


def _packed(table: Table) -> bytes:
    buffer = io.BytesIO()
    np.savez(buffer, *table)
    return buffer.getvalue()


def _unpacked(data: bytes) -> Table:
    with np.load(io.BytesIO(data)) as arrays:
        return Table(*arrays.values())
