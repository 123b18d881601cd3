"""The study in the header: which one is open, and opening, naming, beginning or deleting one.

The store `study-id` holds the tab's study for every page. None stands for all studies, as on a
first visit. A cookie holds the browser's last study, which a new tab opens on.
"""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import dash_bootstrap_components as dbc
from dash import Dash, Input, Output, State, ctx, dcc, html, set_props

from rlnet.errors import InputError, RlnetError
from rlnet.files.samples import FIRST_SAMPLE
from rlnet.phrases import counted
from rlnet.runs import MissingError, Runs
from rlnet.web import fields, sources, widgets

COOKIE, COOKIE_SECONDS = "rlnet-study", 400 * 86_400
ACTIONS = {"new": "New study…", "rename": "Rename this study…", "delete": "Delete this study…"}


def layout() -> html.Div:
    actions = [dbc.DropdownMenuItem(text, id=f"study-{name}") for name, text in ACTIONS.items()]
    items = [*actions, html.Div(id="study-list")]
    return html.Div(
        [
            dbc.DropdownMenu(
                items,
                id="study",
                label="Studies",
                size="sm",
                color="",
                toggle_class_name="btn-plain",
            ),
            dcc.Store(id="study-id", storage_type="session"),
            dcc.Store(id="study-changed"),
            dcc.Store(id="study-action"),
            dcc.Store(id="study-address"),
            _dialog(),
        ],
        className="study-menu",
    )


def _dialog() -> dbc.Modal:
    name = fields.text_input("study-name", numeric=False, autofocus=True)
    copy = dbc.Checkbox(id="study-copy", label="Start from the network as it stands", value=True)
    body = [
        html.Div(fields.labelled("Name of the study", name), id="study-name-row"),
        html.Div(copy, id="study-copy-row"),
        html.Div(id="study-question"),
        html.Div(id="study-error", className="field-error", role="alert"),
    ]
    cancel = widgets.button("Cancel", "study-cancel")
    confirm = widgets.button("Save", "study-confirm", look="primary")
    return widgets.dialog("study-dialog", "", body, cancel, confirm)


def study_for(runs: Runs, query: Mapping[str, str], in_tab: str | None) -> str | None:
    """The study that an address leads to, or else the one last open, if it is still there."""
    with suppress(RlnetError):
        if "run" in query:
            return runs.get(query["run"]).study_id
        if "sweep" in query:
            return runs.sweeps.get(query["sweep"]).study_id
    if query.keys() & {"study", "network"}:
        wanted = query.get("study")
    else:
        wanted = in_tab or ctx.cookies.get(COOKIE)
    if study := runs.studies.find(wanted):
        return study.id
    if "study" in query:
        widgets.tell(MissingError("study"))
    return None


def register(app: Dash, runs: Runs) -> None:
    @app.callback(
        Output("study", "label"),
        Output("study-list", "children"),
        Output("study-rename", "disabled"),
        Output("study-delete", "disabled"),
        Input("study-id", "data"),
        Input("study-changed", "data"),
    )
    def show(study_id: str | None, _: Any) -> tuple[Any, ...]:
        studies = runs.studies.list()
        links = [
            dbc.DropdownMenuItem(
                each.name, href=f"?study={each.id}", external_link=True, active=each.id == study_id
            )
            for each in studies
        ]
        head = [dbc.DropdownMenuItem("Open a study", header=True)] * bool(links)
        name = next((each.name for each in studies if each.id == study_id), None)
        if study_id and name:
            ctx.response.set_cookie(COOKIE, study_id, max_age=COOKIE_SECONDS, samesite="Lax")
        label: Any = [html.Small("Study "), name] if name else "Studies"
        return html.Span(label, title=name), [*head, *links], not name, not name

    @app.callback(
        *(Input(f"study-{name}", "n_clicks") for name in ACTIONS),
        State("study-id", "data"),
        prevent_initial_call=True,
    )
    def ask(*values: Any) -> None:
        action, study = str(ctx.triggered_id).removeprefix("study-"), runs.studies.find(values[-1])
        deleting = action == "delete"
        set_props("study-action", {"data": action})
        set_props("study-dialog-title", {"children": ACTIONS[action].rstrip("…")})
        set_props("study-name", {"value": study.name if study and action == "rename" else ""})
        set_props("study-name-row", {"hidden": deleting})
        set_props("study-copy-row", {"hidden": action != "new" or not study})
        set_props("study-question", {"children": deleting and _warning(runs, values[-1])})
        set_props("study-error", {"children": None})
        set_props("study-confirm", {"children": "Delete" if deleting else "Save"})
        set_props("study-dialog", {"is_open": True})

    @app.callback(
        Input("study-confirm", "n_clicks"),
        Input("study-name", "n_submit"),
        State("study-action", "data"),
        State("study-id", "data"),
        State("study-name", "value"),
        State("study-copy", "value"),
        prevent_initial_call=True,
    )
    def act(_: int, __: int, action: str, study_id: str, name: str | None, copy: bool) -> None:
        try:
            if action == "rename":
                runs.studies.rename(study_id, name or "")
                set_props("study-changed", {"data": name})
            elif action == "delete":
                runs.studies.delete(study_id)
                set_props("study-address", {"data": "/"})
            else:
                study = runs.studies.find(study_id) if copy else None
                first = study.network_id if study else sources.stored_sample(runs, FIRST_SAMPLE)
                set_props("study-address", {"data": f"/?study={runs.studies.begin(first, name)}"})
        except InputError as error:
            set_props("study-error", {"children": str(error)})
        else:
            set_props("study-dialog", {"is_open": False})

    app.clientside_callback(
        "() => false",
        Output("study-dialog", "is_open"),
        Input("study-cancel", "n_clicks"),
        prevent_initial_call=True,
    )
    app.clientside_callback(
        "(address) => location.assign(address)",
        Input("study-address", "data"),
        prevent_initial_call=True,
    )


def _warning(runs: Runs, study_id: str) -> str:
    solves, pins = len(runs.list(study_id)), len(runs.pins.list(study=study_id))
    return (
        f"Its network, {counted(solves, 'run')} and {counted(pins, 'pinned plan')} will be gone "
        "for everyone who uses this server. This cannot be undone."
    )
