"""Solve, Stop and Keep improving, and the way back to the inputs of the run that is shown."""

import time
from typing import Any

from dash import Dash, Input, Output, State, ctx, dcc, html, no_update, set_props

from rlnet.errors import InputError
from rlnet.runs import Runs
from rlnet.solver import Options
from rlnet.web import fields, widgets
from rlnet.web.plan import solving
from rlnet.web.plan.inputs import form
from rlnet.web.plan.inputs.parameters import OPTIONS, SETTINGS, adopt
from rlnet.web.plan.solving import PAGE, Page
from rlnet.web.plan.what_if import BUSY


def layout() -> html.Div:
    revert = widgets.button("Back to the inputs of this run", "revert", look="quiet", hidden=True)
    return html.Div(
        [
            html.Div([html.Div(id="out-of-date", role="status"), revert], className="dated"),
            widgets.button("Solve", "solve", look="primary", disabled=True),
            widgets.button("Stop", "stop", disabled=True),
            dcc.Store(id="started"),
            dcc.Store(id="solve-wanted"),
        ],
        className="actions",
    )


def register(app: Dash, runs: Runs) -> None:
    @app.callback(
        Output("watched", "data"),
        Input("solve", "n_clicks"),
        Input("solve-wanted", "data"),
        State(SETTINGS, "value"),
        State(OPTIONS, "value"),
        State("form-network", "data"),
        PAGE,
        running=BUSY,
        prevent_initial_call=True,
    )
    def solve(_: int, wanted: Any, __: Any, ___: Any, in_form: str, page: Page) -> Any:
        _have_state_retold()
        settings, options = map(fields.by_name, ctx.states_list[:2])
        network_id = page["network"]
        try:
            chosen = fields.checked(Options, options)
            if wanted and ctx.triggered_id == "solve-wanted":
                network_id = wanted["network"]
            elif in_form == network_id:  # or else the form has yet to be refilled
                network_id = adopt(runs, in_form, settings)
        except InputError as error:
            widgets.tell(_flagged(error))
            return no_update
        set_props("site", {"data": None})
        return solving.start(runs, page, network_id, chosen)

    @app.callback(Input("revert", "n_clicks"), State("watched", "data"), prevent_initial_call=True)
    def revert(_: int, run_id: str) -> None:
        set_props("network-id", {"data": runs.get(run_id).network_id})
        set_props("form-refill", {"data": time.time()})

    @app.callback(Input("stop", "n_clicks"), State("watched", "data"), prevent_initial_call=True)
    def stop(clicks: int | None, run_id: str | None) -> None:
        if clicks and run_id:
            runs.stop(run_id)

    @app.callback(
        Output("watched", "data", allow_duplicate=True),
        Input("improve", "n_clicks"),
        State(OPTIONS, "value"),
        State("watched", "data"),
        prevent_initial_call=True,
    )
    def keep_improving(_: int, __: Any, run_id: str) -> str:
        _have_state_retold()
        runs.keep_improving(run_id, fields.checked(Options, fields.by_name(ctx.states_list[0])))
        return run_id


def _have_state_retold() -> None:
    """The browser says "queued" at the press, which must not last if the request is refused."""
    set_props("status-told", {"data": None})


def _flagged(error: InputError) -> str:
    """The field may be folded away under Advanced, so say which it is."""
    declared = Options.declarations() | form.DECLARED
    return "\n".join(
        f"{declared[name].label if name in declared else 'Repair time'}: {complaint}"
        for name, complaint in fields.complaints(error.faults).items()
    )
