"""The Plan page: its inputs, its status and its results, joined by five stores.

    plan-study   the study's id, though nothing is stored under it until the first change or solve
    network-id   the inputs as they stand, form and rules included
    watched      the run that this tab follows
    shown        that run's id and the version of its front, which every result is drawn from
    choice       the rule that picks a plan from that front

The address bar mirrors them, so a reload or a second tab opens on the same plan.
"""

from collections.abc import Mapping

from dash import ClientsideFunction, Dash, Input, State, dcc, html, set_props

from rlnet.errors import RlnetError
from rlnet.files.samples import FIRST_SAMPLE
from rlnet.runs import Run, Runs, Study
from rlnet.runs.store.database import new_id
from rlnet.solver import Options
from rlnet.web import sources, widgets
from rlnet.web.plan import inputs, results, status
from rlnet.web.plan.result import choice_in


def layout(runs: Runs, query: Mapping[str, str]) -> html.Div:
    study = runs.studies.find(query.get("study"))
    run, network_id = _opening(runs, query, study)
    set_props("network-id", {"data": network_id})
    return html.Div(
        [
            dcc.Store(id="plan-study", data=study.id if study else new_id()),
            dcc.Store(id="watched", data=run.id if run else None),
            dcc.Store(id="shown"),
            dcc.Store(id="choice", data=choice_in(query)),
            status.layout(),
            *inputs.layout(network_id, study, run.options if run else Options()),
            results.layout(),
        ],
        id="plan",
        className="plan",
        disable_n_clicks=True,
    )


def _opening(runs: Runs, query: Mapping[str, str], study: Study | None) -> tuple[Run | None, str]:
    """The run and the network that the address names; or the study as it stands; or a sample."""
    run = None
    try:
        run = runs.get(query["run"]) if "run" in query else None
        if network_id := query.get("network") or (run and run.network_id):
            runs.network(network_id)
            return run or _last_run(runs, study, network_id), network_id
        if study:
            runs.network(study.network_id)
            return _last_run(runs, study, study.network_id), study.network_id
    except RlnetError as error:
        widgets.tell(error)
        if query.keys() & {"run", "network"}:
            return _opening(runs, {"run": run.id} if run and "network" in query else {}, study)
    return None, sources.stored_sample(runs, FIRST_SAMPLE)


def _last_run(runs: Runs, study: Study | None, network_id: str) -> Run | None:
    return (runs.latest(study.id, network_id) or runs.latest(study.id)) if study else None


def register(app: Dash, runs: Runs) -> None:
    for part in (inputs, status, results):
        part.register(app, runs)
    app.clientside_callback(
        ClientsideFunction("plan", "writeAddress"),
        Input("status-told", "data"),
        Input("shown", "data"),
        Input("choice", "data"),
        State("plan-study", "data"),
    )
