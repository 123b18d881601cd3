"""The tables and the two charts. Only the open tab is worked out and sent."""

from typing import Any

from dash import ClientsideFunction, Dash, Input, Output, State, ctx, html, no_update

from rlnet.analysis import Simulation
from rlnet.figures.cost_split import cost_split
from rlnet.figures.service import service_figure
from rlnet.runs import Runs
from rlnet.web import tabs, widgets
from rlnet.web.plan.result import Choice, Shown, result
from rlnet.web.plan.results import downloads, queues, split_stores, tables

TABS = {
    name: name.title() for name in ("facilities", "stores", "flows", "costs", "service", "designs")
}
OF_NETWORK = {"facilities": tables.candidates, "stores": tables.volumes}
OF_PLAN = {"stores": tables.stores, "flows": tables.flows}
SIMULATED = ("facilities", "service")
"""The tabs that are drawn again once the plan has been simulated."""


def layout() -> html.Section:
    pick = ["pickRow(params)"]
    grid = widgets.grid(
        "table",
        getRowId="params.data.row",
        options={"rowBuffer": 3},
        rowClassRules={"dim": "params.data.units === 0", "picks": "canPick(params.data)"},
        eventListeners={"cellClicked": pick, "cellKeyDown": pick},
    )
    enlarge = widgets.icon_button("arrows-expand", "Enlarge the table", "enlarge")
    tools = html.Div([*downloads.layout(), enlarge], className="tools")
    head = [tabs.layout("tab", TABS), split_stores.layout(), tools]
    views = [
        html.Div(grid, className="view-table"),
        html.Div(widgets.graph("chart", displayModeBar=False), className="view-chart"),
        html.Div(
            widgets.empty("This fills in once Solve has found a plan."), className="view-none"
        ),
    ]
    return html.Section(
        [
            html.Div(head, className="panel-head"),
            html.Div(views, id="views", disable_n_clicks=True),
        ],
        className="panel details",
        **widgets.aria(label="Details"),
    )


def _as_grid(tab: str, table: tables.Table) -> tuple[Any, ...]:
    columns, rows = table
    # Ids of their own keep one tab's sorting and filters from reaching the next.
    columns = [column | {"colId": f"{tab}-{column['field']}"} for column in columns]
    # Rows that keep their ids are updated in place, so the keyboard keeps its place.
    rows = rows.assign(row=[f"{tab}-{n}" for n in range(len(rows))])
    return "shows-table", columns, widgets.records(rows), no_update


def register(app: Dash, runs: Runs) -> None:
    tabs.register(app, "tab")

    @app.callback(
        Output("views", "className"),
        Output("table", "columnDefs"),
        Output("table", "rowData"),
        Output("chart", "figure"),
        Input("tab", "data"),
        Input("network-id", "data"),
        Input("chosen-plan", "data"),  # which follows a click, so that the map is drawn first
        Input("simulated", "data"),
        State("shown", "data"),
        State("choice", "data"),
    )
    def show(
        tab: str, network_id: str, _: Any, simulated: queues.Point, shown: Shown, choice: Choice
    ) -> Any:
        if list(ctx.triggered_prop_ids) == ["simulated.data"] and tab not in SIMULATED:
            return no_update
        found = result(runs, shown, choice)
        if not found:
            if tab in OF_NETWORK:
                return _as_grid(f"given-{tab}", OF_NETWORK[tab](runs.network(network_id)))
            return "shows-none", no_update, no_update, no_update
        plan, outcome = found.plan, queues.simulation_of(found.plan, simulated)
        simulation = outcome if isinstance(outcome, Simulation) else None
        if tab == "facilities":
            return _as_grid(tab, tables.facilities(plan, simulation))
        if tab == "service":
            why_not = "" if simulation else str(outcome or "")
            return "shows-chart", no_update, no_update, service_figure(plan, simulation, why_not)
        if tab == "costs":
            return "shows-chart", no_update, no_update, cost_split(plan)
        if tab in OF_PLAN:
            return _as_grid(tab, OF_PLAN[tab](plan))
        return _as_grid(tab, tables.designs(found.front))

    app.clientside_callback(
        ClientsideFunction("results", "enlarge"),
        Output("enlarge", "aria-pressed"),
        Output("plan", "className"),
        Input("enlarge", "n_clicks"),
        prevent_initial_call=True,
    )
