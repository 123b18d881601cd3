"""The status in the header. It follows the run, and tells the other panels when to redraw."""

from functools import lru_cache
from typing import Any

from dash import ClientsideFunction, Dash, Input, Output, State, dcc, html, no_update, set_props

from rlnet.runs import MissingError, Run, Runs
from rlnet.web import polling, widgets
from rlnet.web.glossary import plainly
from rlnet.web.plan import progress
from rlnet.web.plan.result import Shown
from rlnet.web.stages import stage

POLL_MS = 400
OUT_OF_DATE = "Out of date: the inputs have changed. Press Solve."


def layout() -> html.Div:
    state: dict[str, Any] = {"data-state": "idle"}
    return html.Div(
        [
            html.Div(id="out-of-date", role="status"),
            html.Div(id="status", **state),
            widgets.button("Keep improving", "improve", hidden=True),
            polling.clock("tick", POLL_MS),
            dcc.Store(id="status-told"),
        ],
        className="plan-status",
    )


def register(app: Dash, runs: Runs) -> None:
    @app.callback(
        Output("status", "children"),
        Output("status-told", "data"),
        Input("tick", "data"),
        Input("watched", "data"),
        Input("network-id", "data"),
        Input("form-faulty", "data"),
        State("shown", "data"),
        State("status-told", "data"),
    )
    def follow(
        _: Any, run_id: str | None, network_id: str, faulty: bool, shown: Shown, told: Any
    ) -> tuple[Any, Any]:
        run = _run(runs, run_id, network_id)
        stale = run is not None and (faulty or run.network_id != network_id)
        # `shown` is no Output, or a click would have to wait for every poll.
        latest = run and {"run": run.id, "network": run.network_id, "version": run.version}
        if latest != shown:
            set_props("shown", {"data": latest})
        gist = _gist(run) | {"stale": stale, "network": network_id}
        if gist != told:
            _tell_controls(run, stale)
        return _line(run), no_update if gist == told else gist

    app.clientside_callback(ClientsideFunction("plan", "showState"), Input("status-told", "data"))
    app.clientside_callback(
        ClientsideFunction("plan", "expectRun"),
        Input("solve", "n_clicks"),
        Input("solve-wanted", "data"),
        Input("improve", "n_clicks"),
        prevent_initial_call=True,
    )


def _gist(run: Run | None) -> dict[str, Any]:
    """All that the controls depend on."""
    if run is None:
        return {"run": "", "state": "idle"}
    more = [run.compiling, run.message, run.version > 0]
    return {"run": run.id, "state": run.state, "ended": not run.active, "more": more}


def _run(runs: Runs, run_id: str | None, network_id: str) -> Run | None:
    """The watched run, unless it is gone or the planner has moved on to other sites."""
    try:
        run = runs.get(run_id) if run_id else None
    except MissingError as error:
        widgets.tell(error)
        set_props("watched", {"data": None})
        return None
    return run if run and _mostly_same_sites(runs, run.network_id, network_id) else None


@lru_cache(maxsize=64)
def _mostly_same_sites(runs: Runs, one: str, other: str) -> bool:
    if one == other:
        return True
    first, second = (runs.network(n).sites[["id", "x", "y", "lat", "lon"]] for n in (one, other))
    return 2 * len(first.merge(second)) > max(len(first), len(second))


def _line(run: Run | None) -> list[Any]:
    if run is None:
        return [html.Strong("Ready")]
    line = [
        html.Span(run.name, className="run-name", title=run.name),
        html.Strong(stage(run), className=run.summary.reason if run.summary else None),
        html.Span(progress.figures(run), className="run-figures"),
    ]
    if run.state == "running":
        spent = min(run.seconds / run.options.time_limit, 1)
        line.append(html.Span(className="time-spent", style={"width": f"{spent:.1%}"}))
    return line


def _tell_controls(run: Run | None, stale: bool) -> None:
    active, has_front = bool(run and run.active), bool(run and run.version)
    can_go_on = has_front or bool(run and run.state in ("interrupted", "stopped"))
    set_props("solve", {"disabled": active and not stale})
    set_props("stop", {"disabled": not active})
    set_props("improve", {"hidden": active or stale or not can_go_on})
    set_props("out-of-date", {"children": OUT_OF_DATE if stale else None})
    set_props("results", {"className": "results stale" if stale else "results"})
    warning = widgets.alert(run.message, "warning") if run and run.message and has_front else None
    set_props("front-warning", {"children": warning})
    set_props("front-message", {"children": None if has_front else _in_place_of_front(run)})


def _in_place_of_front(run: Run | None) -> html.Div:
    if run is None or not run.message:
        return widgets.empty(progress.while_empty(run))
    if run.state == "failed":
        return widgets.alert(plainly(run.message), heading="This run has no plan")
    return widgets.alert(run.message, "warning")
