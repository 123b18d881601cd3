"""The status in the header. It follows the run, and tells the other panels when to redraw."""

from functools import lru_cache
from typing import Any

from dash import ClientsideFunction, Dash, Input, Output, State, dcc, html, no_update, set_props

from rlnet.runs import MissingError, Run, Runs, naming
from rlnet.web import polling, widgets
from rlnet.web.glossary import plainly
from rlnet.web.plan import live, progress
from rlnet.web.plan.result import Shown
from rlnet.web.stages import is_solved, stage

POLL_MS, LIVE_POLL_MS = 400, 120
OUT_OF_DATE = "Out of date: the inputs have changed."


def layout() -> html.Div:
    state: dict[str, Any] = {"data-state": "idle"}
    return html.Div(
        [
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
        Input("pinned", "children"),  # a pin makes a passing run last, under a new name
        State("shown", "data"),
        State("status-told", "data"),
        State("plan-study", "data"),
    )
    def follow(
        _: Any,
        run_id: str | None,
        network_id: str,
        faulty: bool,
        __: Any,
        shown: Shown,
        told: Any,
        study_id: str,
    ) -> tuple[Any, Any]:
        run = _watched(runs, run_id, study_id, was_passing=bool(told and told.get("passing")))
        if run and not _related(runs, run.network_id, network_id):
            run = None
        stale = run is not None and (faulty or not _same(runs, run.network_id, network_id))
        # Live leaves the last front on the screen until there is a new one.
        held = bool(run and run.passing and run.active and not run.version and shown)
        # `shown` is no Output, or a click would have to wait for every poll.
        if not held and (latest := _to_show(run, shown)) != shown:
            set_props("shown", {"data": latest})
        stored = runs.studies.find(study_id) is not None
        gist = _gist(run) | {"stale": stale, "network": network_id, "stored": stored}
        if gist != told:
            _tell_controls(run, stale, held)
            live.offer(runs.network(network_id), run)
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
    about = {"run": run.id, "state": run.state, "ended": not run.active, "passing": run.passing}
    return about | {"more": more}


def _to_show(run: Run | None, shown: Shown) -> Shown:
    """`behind` is the run whose front stays faint behind that of a passing run."""
    if run is None:
        return None
    behind = run.start_id if run.passing else None
    if run.passing and shown and shown["version"]:
        behind = shown.get("behind") if shown["run"] == run.id else shown["run"]
    front = {"run": run.id, "network": run.network_id, "version": run.version}
    return front | {"passing": run.passing, "behind": behind}


def _watched(runs: Runs, run_id: str | None, study_id: str, was_passing: bool) -> Run | None:
    """The watched run, or the one that has taken its place if it was only passing."""
    try:
        return runs.get(run_id) if run_id else None
    except MissingError as error:
        successor = runs.latest(study_id) if was_passing else None
        if not successor:
            widgets.tell(error)
        set_props("watched", {"data": successor.id if successor else None})
        return successor


@lru_cache(maxsize=64)
def _related(runs: Runs, one: str, other: str) -> bool:
    return one == other or naming.mostly_same_sites(runs.network(one), runs.network(other))


@lru_cache(maxsize=64)
def _same(runs: Runs, one: str, other: str) -> bool:
    return one == other or naming.same_inputs(runs.network(one), runs.network(other))


def _line(run: Run | None) -> list[Any]:
    if run is None:
        return [html.Strong("Ready")]
    line = [
        html.Span(run.name, className="run-name", title=run.name),
        html.Strong(stage(run), className="solved" if is_solved(run) else None),
        html.Span(progress.figures(run), className="run-figures"),
    ]
    if run.state == "running":
        spent = min((run.seconds - run.earlier_seconds) / run.options.time_limit, 1)
        line.append(html.Span(className="time-spent", style={"width": f"{spent:.1%}"}))
    return line


def _tell_controls(run: Run | None, stale: bool, held: bool) -> None:
    active, has_front = bool(run and run.active), bool(run and run.version)
    can_go_on = has_front or bool(run and run.state in ("interrupted", "stopped"))
    set_props("solve", {"disabled": active and not stale and not (run and run.passing)})
    set_props("stop", {"disabled": not active})
    set_props("improve", {"hidden": active or stale or not can_go_on})
    set_props("out-of-date", {"children": OUT_OF_DATE if stale else None})
    set_props("revert", {"hidden": not stale})
    set_props("results", {"className": "results stale" if stale or held else "results"})
    warning = widgets.alert(run.message, "warning") if run and run.message and has_front else None
    set_props("front-warning", {"children": warning})
    set_props("front-message", {"children": None if has_front or held else _in_place_of_front(run)})
    set_props("tick-clock", {"data-every": LIVE_POLL_MS if held else POLL_MS})


def _in_place_of_front(run: Run | None) -> html.Div:
    if run is None or not run.message:
        return widgets.empty(progress.while_empty(run))
    if run.state == "failed":
        return widgets.alert(plainly(run.message), heading="This run has no plan")
    return widgets.alert(run.message, "warning")
