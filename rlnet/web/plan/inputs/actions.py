"""Solve, Stop and Keep improving."""

from contextlib import suppress
from typing import Any

from dash import Dash, Input, Output, State, ctx, dcc, html, no_update, set_props

from rlnet.errors import InputError
from rlnet.runs import MissingError, Runs
from rlnet.solver import Options
from rlnet.web import fields, widgets
from rlnet.web.plan.inputs import form
from rlnet.web.plan.inputs.parameters import OPTIONS, SETTINGS, adopt
from rlnet.web.plan.result import BALANCED, Choice, Shown
from rlnet.web.plan.what_if import BUSY


def layout() -> html.Div:
    return html.Div(
        [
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
        State("network-id", "data"),
        State("shown", "data"),
        State("choice", "data"),
        State("started", "data"),
        running=BUSY,
        prevent_initial_call=True,
    )
    def solve(
        _: int,
        wanted: dict[str, Any] | None,
        __: Any,
        ___: Any,
        in_form: str,
        network_id: str,
        shown: Shown,
        choice: Choice,
        started: str | None,
    ) -> Any:
        _have_state_retold()
        settings, options = map(fields.by_name, ctx.states_list[:2])
        try:
            chosen = fields.checked(Options, options)
            if wanted and ctx.triggered_id == "solve-wanted":
                network_id = wanted["network"]
            elif in_form == network_id:  # or else the form has yet to be refilled
                network_id = adopt(runs, in_form, settings)
        except InputError as error:
            widgets.tell(_flagged(error))
            return no_update
        run_id = runs.submit(network_id, chosen, start=shown["run"] if shown else None)
        if started:
            # Its question is no longer asked. A run that another tab started is left alone.
            with suppress(MissingError):
                runs.stop(started)
        set_props("site", {"data": None})
        set_props("started", {"data": run_id})
        if "tardiness" in choice:
            set_props("choice", {"data": BALANCED})  # that point belonged to the last front
        return run_id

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
