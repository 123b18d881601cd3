"""Undo and Redo. Every change of the store `network-id` becomes a step of the study.

The browser notes each change as it happens (`assets/plan.js`), against the store `history-at`.
Undo moves both stores together, so it is not taken for a change itself.
"""

from typing import Any

from dash import ClientsideFunction, Dash, Input, Output, State, ctx, dcc, html, set_props

from rlnet.runs import Runs, Study, naming
from rlnet.solver import Options
from rlnet.web import widgets
from rlnet.web.plan import live
from rlnet.web.plan.solving import PAGE, Page
from rlnet.web.plan.what_if import BUSY


def layout(network_id: str, study: Study | None) -> html.Div:
    back, forward = _targets(study, network_id)
    return html.Div(
        [
            widgets.icon_button("arrow-counterclockwise", "Undo", "undo", disabled=not back),
            widgets.icon_button("arrow-clockwise", "Redo", "redo", disabled=not forward),
            dcc.Store(id="history-at", data=network_id),
            dcc.Store(id="history-step"),
        ],
        className="history",
    )


def _targets(study: Study | None, network_id: str) -> tuple[str | None, str | None]:
    """Where Undo and Redo lead. From an older run, Undo leads back to the study as it stands."""
    if study is None:
        return None, None
    if study.network_id != network_id:
        return study.network_id, None
    return study.undo_to, study.redo_to


def register(app: Dash, runs: Runs) -> None:
    def offer(study_id: str, network_id: str) -> None:
        back, forward = _targets(runs.studies.find(study_id), network_id)
        for button, before, after in (("undo", back, network_id), ("redo", network_id, forward)):
            title = button.title()
            if before and after:
                title += f": {_change(runs, before, after)}"
            set_props(button, {"disabled": not (before and after), "title": title})
        set_props("study-id", {"data": study_id})  # whose name may follow its network's

    app.clientside_callback(
        ClientsideFunction("plan", "noteStep"),
        Output("history-step", "data"),
        Output("history-at", "data"),
        Input("network-id", "data"),
        State("history-at", "data"),
    )

    @app.callback(
        Input("history-step", "data"), State("plan-study", "data"), prevent_initial_call=True
    )
    def record(step: dict[str, Any], study_id: str) -> None:
        runs.studies.record(study_id, step["before"], step["after"], step["merge"])
        offer(study_id, step["after"])

    @app.callback(
        Input("undo", "n_clicks"),
        Input("redo", "n_clicks"),
        PAGE,
        running=BUSY,
        prevent_initial_call=True,
    )
    def move(_: int, __: int, page: Page) -> None:
        if not (study := runs.studies.find(page["study"])):
            return
        network_id = study.network_id
        if network_id == page["network"]:
            by = -1 if ctx.triggered_id == "undo" else 1
            network_id = runs.studies.move(study.id, by) or network_id
        set_props("history-at", {"data": network_id})
        set_props("network-id", {"data": network_id})
        offer(study.id, network_id)
        live.catch_up(runs, page, network_id)


def _change(runs: Runs, before: str, after: str) -> str:
    old, new = runs.network(before), runs.network(after)
    if naming.same_inputs(old, new):
        return "the notes on this network"
    return naming.by_change((old, Options()), (new, Options()))[0]
