"""How far the sweep has come, with Stop and Continue. `data-state` tells the same to scripts."""

from typing import Any

from dash import Dash, Input, Output, State, dcc, html

from rlnet.analysis import PARAMETERS, words
from rlnet.phrases import counted
from rlnet.runs import Runs
from rlnet.runs.records import Run, Sweep
from rlnet.web import run_picker, widgets
from rlnet.web.glossary import plainly
from rlnet.web.sensitivity.controls import sweep_of
from rlnet.web.stages import UNFINISHED, can_go_on, is_solved, sweep_state


def layout() -> html.Div:
    return html.Div(
        [
            html.Div(id="sweep-status", role="status"),
            html.Ul(id="sweep-members", className="members"),
            widgets.button("Continue", "sweep-continue", symbol="play-fill", hidden=True),
            dcc.Store("sweep-continued"),
        ]
    )


def _state(sweep: Sweep) -> tuple[str, str]:
    """The sweep's state, and what to say of it."""
    state, solved = sweep_state(sweep), sum(member.state == "done" for member in sweep.members)
    done = f"{solved} of {counted(len(sweep.members), 'value')} solved."
    if state == "running":
        compiling = any(member.compiling for member in sweep.members)
        return state, run_picker.COMPILING if compiling else f"Sweeping: {done}"
    if state in UNFINISHED:
        return state, f"{state.capitalize()}: {done} What was found is kept."
    if state == "failed":
        return state, "No value gave a plan. Try others, or lift a rule on the Plan page."
    hurried = sum(can_go_on(member) and not is_solved(member) for member in sweep.members)
    return state, f"Done: {done}" + (f" Time ran out for {hurried}." if hurried else "")


def _member(run: Run, label: str) -> html.Li:
    said = {"queued": "waiting", "running": f"solving, {run.seconds:.0f} s", "failed": "no front"}
    text = said.get(run.state, run.state)
    if run.state == "done" and run.summary and run.summary.gap is not None:
        gap = run.summary.gap
        text = f"proven within {words.gap(gap)}" if gap <= words.LOOSE_GAP else "not proven"
    parts = [
        dcc.Link(label, href=f"/?run={run.id}"),
        html.Span(text, className=f"run-status {run.state}"),
    ]
    if run.message:
        parts.append(html.Div(plainly(run.message), className="why"))
    return html.Li(parts)


def register(app: Dash, runs: Runs) -> None:
    @app.callback(
        Output("sweep-status", "children"),
        Output("sweep-status", "data-state"),
        Output("sweep-members", "children"),
        Output("sweep-stop", "disabled"),
        Output("sweep-continue", "hidden"),
        Input("overlay-progress", "data"),
        State("sweep-shown", "value"),
    )
    def show(_: Any, sweep_id: str | None) -> Any:
        sweep = sweep_of(runs, sweep_id)
        if not sweep:
            return "This sweep has been deleted." if sweep_id else None, "idle", [], True, True
        state, text = _state(sweep)
        describe = PARAMETERS[sweep.parameter].describe
        bar = html.Progress(
            value=str(sweep.finished),
            max=len(sweep.members),
            hidden=not sweep.active,
            **widgets.aria(label="Values solved"),
        )
        members = [_member(run, describe(run.value or 0)) for run in sweep.members]
        unfinished = not sweep.active and any(map(can_go_on, sweep.members))
        return [text, bar], state, members, not sweep.active, not unfinished

    @app.callback(
        Input("sweep-stop", "n_clicks"), State("sweep-shown", "value"), prevent_initial_call=True
    )
    def stop(_: int, sweep_id: str) -> None:
        runs.sweeps.stop(sweep_id)

    @app.callback(
        Output("sweep-continued", "data"),
        Input("sweep-continue", "n_clicks"),
        State("sweep-shown", "value"),
        prevent_initial_call=True,
    )
    def go_on(clicks: int, sweep_id: str) -> int:
        for member in runs.sweeps.get(sweep_id).members:
            if can_go_on(member):
                runs.keep_improving(member.id)
        return clicks
