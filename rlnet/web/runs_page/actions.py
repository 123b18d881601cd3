"""What can be done to the selected runs and sweeps."""

import time
from collections.abc import Callable
from typing import Any

import dash_bootstrap_components as dbc
from dash import Dash, Input, Output, State, ctx, html, set_props

from rlnet.errors import RlnetError
from rlnet.phrases import counted
from rlnet.runs import Runs
from rlnet.runs.records import ACTIVE
from rlnet.web import fields, widgets

Chosen = list[dict[str, Any]]

BUTTONS = {
    "rename": ("Rename", "pencil"),
    "duplicate": ("Duplicate", "copy"),
    "stop": ("Stop", "stop-fill"),
    "improve": ("Keep improving", "play-fill"),
    "delete": ("Delete", "trash"),
}


def buttons() -> list[Any]:
    return [
        widgets.button(text, f"runs-{action}", symbol=symbol, disabled=True)
        for action, (text, symbol) in BUTTONS.items()
    ]


def dialogs() -> list[Any]:
    name = fields.text_input("runs-name", numeric=False, autofocus=True)
    return [
        _dialog("rename", "Rename", fields.labelled("Name", name, error="runs-name-error")),
        _dialog("delete", "Delete for good?", html.Div(id="runs-delete-question")),
    ]


def _dialog(action: str, title: str, body: Any) -> dbc.Modal:
    choices = [
        widgets.button("Cancel", f"runs-{action}-cancel"),
        widgets.button(BUTTONS[action][0], f"runs-{action}-confirm", look="primary"),
    ]
    heading = dbc.ModalTitle(title, id=f"runs-{action}-title")
    return dbc.Modal(
        [dbc.ModalHeader(heading), dbc.ModalBody(body), dbc.ModalFooter(choices)],
        id=f"runs-{action}-dialog",
        labelledby=f"runs-{action}-title",
        className="runs-dialog",
        centered=True,
        fade=False,
    )


def tell(outcome: Any = None) -> None:
    """Show how an action ended, and have the table drawn again."""
    set_props("runs-outcome", {"children": outcome})
    set_props("runs-changed", {"data": time.time()})


def register(app: Dash, runs: Runs) -> None:
    selection = State("runs-chosen", "data")

    @app.callback(
        {action: Output(f"runs-{action}", "disabled") for action in [*BUTTONS, "download"]},
        Input("runs-chosen", "data"),
    )
    def offer(chosen: Chosen) -> dict[str, bool]:
        active = [run["state"] in ACTIVE for run in chosen]
        return {
            "rename": len(chosen) != 1,
            "duplicate": not chosen or any(each["kind"] == "sweep" for each in chosen),
            "stop": not any(active),
            "improve": all(active),
            "delete": not chosen,
            "download": len(chosen) != 1 or not chosen[0]["solved"],
        }

    def on_click(button: str, **acts: Callable[[str], object]) -> None:
        @app.callback(Input(button, "n_clicks"), selection, prevent_initial_call=True)
        def act_on_each(_: int, chosen: Chosen) -> None:
            set_props("runs-delete-dialog", {"is_open": False})
            failures = []
            for run in chosen:
                try:
                    acts[run["kind"]](run["id"])
                except RlnetError as error:
                    failures.append(f"{run['name']}: {error}")
            tell(widgets.alert("\n".join(failures)) if failures else None)

    def improve_members(sweep_id: str) -> None:
        for member in runs.sweeps.get(sweep_id).members:
            runs.keep_improving(member.id)

    on_click("runs-duplicate", run=runs.duplicate)
    on_click("runs-stop", run=runs.stop, sweep=runs.sweeps.stop)
    on_click("runs-improve", run=runs.keep_improving, sweep=improve_members)
    on_click("runs-delete-confirm", run=runs.delete, sweep=runs.sweeps.delete)

    @app.callback(
        Output("runs-delete-dialog", "is_open"),
        Output("runs-delete-question", "children"),
        Input("runs-delete", "n_clicks"),
        Input("runs-delete-cancel", "n_clicks"),
        selection,
        prevent_initial_call=True,
    )
    def ask_to_delete(_: int, __: int, chosen: Chosen) -> tuple[bool, str]:
        which = f"“{chosen[0]['name']}”" if len(chosen) == 1 else counted(len(chosen), "run")
        question = f"{which} will be gone for everyone who uses this server. Pinned plans stay."
        return ctx.triggered_id == "runs-delete", question

    @app.callback(
        Output("runs-rename-dialog", "is_open"),
        Output("runs-name", "value"),
        Output("runs-name-error", "children"),
        Input("runs-rename", "n_clicks"),
        Input("runs-rename-cancel", "n_clicks"),
        Input("runs-rename-confirm", "n_clicks"),
        Input("runs-name", "n_submit"),
        State("runs-name", "value"),
        selection,
        prevent_initial_call=True,
    )
    def rename(*values: Any) -> tuple[bool, str, str]:
        name, chosen = values[-2] or "", values[-1]
        if ctx.triggered_id == "runs-rename-cancel" or not chosen:
            return False, name, ""
        if ctx.triggered_id == "runs-rename":
            return True, chosen[0]["name"], ""
        try:
            (runs.sweeps if chosen[0]["kind"] == "sweep" else runs).rename(chosen[0]["id"], name)
        except RlnetError as error:
            return True, name, str(error)
        tell()
        return False, name, ""
