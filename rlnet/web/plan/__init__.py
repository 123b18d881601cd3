"""The Plan page: its inputs, its status and its results, joined by four stores.

    network-id   the inputs as they stand, form and rules included
    watched      the run that this tab follows
    shown        that run's id and the version of its front, which every result is drawn from
    choice       the rule that picks a plan from that front

The address bar mirrors them, so a reload or a second tab opens on the same plan.
"""

from collections.abc import Mapping

from dash import ClientsideFunction, Dash, Input, dcc, html, set_props

from rlnet.errors import RlnetError
from rlnet.files.samples import FIRST_SAMPLE, sample
from rlnet.runs import Run, Runs
from rlnet.solver import Options
from rlnet.web import widgets
from rlnet.web.plan import inputs, results, status
from rlnet.web.plan.result import choice_in


def layout(runs: Runs, query: Mapping[str, str]) -> html.Div:
    run, network_id = _opening(runs, query)
    set_props("network-id", {"data": network_id})
    return html.Div(
        [
            dcc.Store(id="watched", data=run.id if run else None),
            dcc.Store(id="shown"),
            dcc.Store(id="choice", data=choice_in(query)),
            status.layout(),
            *inputs.layout(run.options if run else Options()),
            results.layout(),
        ],
        id="plan",
        className="plan",
        disable_n_clicks=True,
    )


def _opening(runs: Runs, query: Mapping[str, str]) -> tuple[Run | None, str]:
    """The run and the network that the address names, or else the first sample."""
    run = None
    try:
        run = runs.get(query["run"]) if "run" in query else None
        if network_id := query.get("network") or (run and run.network_id):
            runs.network(network_id)
            return run, network_id
    except RlnetError as error:
        widgets.tell(error)
        if run and "network" in query:
            return _opening(runs, {"run": run.id})
    return None, runs.put_network(sample(FIRST_SAMPLE))


def register(app: Dash, runs: Runs) -> None:
    for part in (inputs, status, results):
        part.register(app, runs)
    app.clientside_callback(
        ClientsideFunction("plan", "writeAddress"),
        Input("status-told", "data"),
        Input("shown", "data"),
        Input("choice", "data"),
    )
