"""The tables and the two charts. Only the open tab is worked out and sent."""

from typing import Any

from dash import ClientsideFunction, Dash, Input, Output, State, html, no_update

from rlnet.figures.cost_split import cost_split
from rlnet.figures.service import service_figure
from rlnet.runs import Runs
from rlnet.web import tabs, widgets
from rlnet.web.plan.result import Choice, Shown, result
from rlnet.web.plan.results import downloads, tables

TABS = {
    name: name.title() for name in ("facilities", "stores", "flows", "costs", "service", "designs")
}
OF_NETWORK = {"facilities": tables.candidates, "stores": tables.volumes}
OF_PLAN = {"facilities": tables.facilities, "stores": tables.stores, "flows": tables.flows}
CHARTS = {"costs": cost_split, "service": service_figure}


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
    head = [tabs.layout("tab", TABS), html.Div([*downloads.layout(), enlarge], className="tools")]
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
        State("shown", "data"),
        State("choice", "data"),
    )
    def show(tab: str, network_id: str, _: Any, shown: Shown, choice: Choice) -> Any:
        found = result(runs, shown, choice)
        if not found:
            if tab in OF_NETWORK:
                return _as_grid(f"given-{tab}", OF_NETWORK[tab](runs.network(network_id)))
            return "shows-none", no_update, no_update, no_update
        if tab in CHARTS:
            return "shows-chart", no_update, no_update, CHARTS[tab](found.plan)
        if tab in OF_PLAN:
            return _as_grid(tab, OF_PLAN[tab](found.plan))
        return _as_grid(tab, tables.designs(found.front))

    app.clientside_callback(
        ClientsideFunction("results", "enlarge"),
        Output("enlarge", "aria-pressed"),
        Output("plan", "className"),
        Input("enlarge", "n_clicks"),
        prevent_initial_call=True,
    )
