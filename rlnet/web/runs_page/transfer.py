"""Carrying a run from one machine to another, as a file."""

import base64
from typing import Any

from dash import ClientsideFunction, Dash, Input, Output, State, dcc, no_update, set_props

from rlnet.errors import RlnetError
from rlnet.runs import Runs, limits
from rlnet.web import widgets
from rlnet.web.runs_page.actions import Chosen, tell


def layout() -> list[Any]:
    opener = widgets.button("Open a run file", "runs-open", symbol="folder2-open", look="primary")
    return [
        widgets.button("Download", "runs-download", symbol="download", disabled=True),
        dcc.Download(id="runs-file"),
        dcc.Upload(opener, id="runs-upload"),
        dcc.Store(id="runs-uploaded"),
        dcc.Store(id="runs-upload-limit", data=limits.UPLOAD.most),
    ]


def register(app: Dash, runs: Runs) -> None:
    @app.callback(
        Output("runs-file", "data"),
        Input("runs-download", "n_clicks"),
        State("runs-chosen", "data"),
        prevent_initial_call=True,
    )
    def download(_: int, chosen: Chosen) -> Any:
        if not chosen:
            return no_update
        name, data = runs.download(chosen[0]["id"])
        return dcc.send_bytes(data, name)

    # A file past the limit is not sent, only its size; and the same file can be chosen again.
    app.clientside_callback(
        ClientsideFunction("runs", "take"),
        Output("runs-uploaded", "data"),
        Output("runs-upload", "contents"),
        Input("runs-upload", "contents"),
        State("runs-upload", "filename"),
        State("runs-upload-limit", "data"),
        prevent_initial_call=True,
    )

    @app.callback(
        Input("runs-uploaded", "data"), State("study-id", "data"), prevent_initial_call=True
    )
    def open_file(file: dict[str, Any], study: str | None) -> None:
        try:
            limits.UPLOAD.check(file["size"])
            run = runs.get(runs.open(base64.b64decode(file["base64"]), file["name"], study))
        except RlnetError as error:
            tell(widgets.alert(error, heading="The file was not opened"))
        else:
            set_props("study-changed", {"data": run.id})  # it may have begun a study
            tell(widgets.alert(f"Added “{run.name}”. Click its name to see its plans.", "info"))
