"""The Plan page: one module a panel, joined by four stores.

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
from rlnet.web import importing, widgets
from rlnet.web.plan import (
    actions,
    advice,
    choosing,
    downloads,
    front_panel,
    generator,
    headline,
    map_panel,
    network_panel,
    parameters,
    rule_editor,
    rule_list,
    site_card,
    status,
    table_panel,
)
from rlnet.web.plan.result import choice_in

PARTS = (
    *(network_panel, generator, importing, parameters, rule_list, rule_editor, actions, status),
    *(headline, front_panel, choosing, map_panel, site_card, advice, table_panel, downloads),
)


def layout(runs: Runs, query: Mapping[str, str]) -> html.Div:
    run, network_id = _opening(runs, query)
    set_props("network-id", {"data": network_id})
    form = parameters.layout(run.options if run else Options())
    inputs = [
        html.Div([network_panel.layout(), form], className="scrolls"),
        rule_list.layout(),
        actions.layout(),
    ]
    results = [
        headline.layout(),
        front_panel.layout(),
        map_panel.layout(),
        advice.layout(),
        table_panel.layout(),
    ]
    return html.Div(
        [
            dcc.Store(id="watched", data=run.id if run else None),
            dcc.Store(id="shown"),
            dcc.Store(id="choice", data=choice_in(query)),
            status.layout(),
            html.Section(inputs, className="panel inputs", **widgets.aria(label="Inputs")),
            html.Div(results, id="results", className="results", disable_n_clicks=True),
            html.Div([generator.layout(), importing.layout(), rule_editor.layout()], hidden=True),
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
    for part in PARTS:
        part.register(app, runs)
    app.clientside_callback(
        ClientsideFunction("plan", "writeAddress"),
        Input("status-told", "data"),
        Input("shown", "data"),
        Input("network-id", "data"),
        Input("choice", "data"),
    )
