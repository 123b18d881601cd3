"""From the baseline to another plan: the sites that change and the stores that move."""

from typing import Any

import dash_bootstrap_components as dbc
from dash import Dash, Input, Output, dcc, html

from rlnet import analysis
from rlnet.analysis import descriptions, words
from rlnet.analysis.comparison import describe_cost_change
from rlnet.analysis.rules import shows_units
from rlnet.model import Plan
from rlnet.runs import Runs
from rlnet.web import fields, overlay, widgets

VIEWS = {"sites": "Sites that change", "stores": "Stores that move"}
COLUMNS = {
    "sites": [
        widgets.text_column("name", "Facility", flex=2, tooltipField="name"),
        widgets.text_column("change", "Change", flex=1),
        widgets.number_column("units_before", "Units before", minWidth=116),
        widgets.number_column("units_after", "Units after", minWidth=108),
    ],
    "stores": [
        widgets.text_column("name", "Store", tooltipField="name", minWidth=80),
        widgets.text_column("from", "From", tooltipField="from", minWidth=80),
        widgets.text_column("to", "To", tooltipField="to", minWidth=80),
        *(
            widgets.number_column(field, header, format, minWidth=width, filter=False)
            for field, header, format, width in (
                ("returns_moved", "Returns", ",.0f", 76),
                ("cycle_hours_before", "Hours before", ",.1f", 100),
                ("cycle_hours_after", "Hours after", ",.1f", 92),
            )
        ),
    ],
}


def layout(ids: list[str], names: list[str]) -> html.Section:
    if len(ids) < 2:
        return widgets.panel("What changes", widgets.empty("Tick a second plan to see."))
    others = [{"label": name, "value": id} for id, name in zip(ids, names, strict=True)][1:]
    choice = dbc.Select(id="change-to", options=others, value=ids[1], size="sm")
    grid = widgets.grid("changes", options={"localeText": {"noRowsToShow": "No store moves."}})
    return widgets.panel(
        "What changes",
        dcc.Store("change-from", data=ids[0]),
        html.P(id="change-words", className="remarks"),
        widgets.switch("change-view", VIEWS),
        html.Div(grid, className="fill"),
        tools=fields.labelled("in the plan", choice),
        className="changes",
    )


def _like_for_like(runs: Runs, baseline: Plan, other: str) -> str:
    """What the other plan's run charges for the baseline's service, unless that is its own plan."""
    front = overlay.front_of(runs, runs.pins.get(other).run_id)
    if not front:
        return ""
    match = analysis.like_for_like(baseline, front)
    if not match.plan:
        return "No plan of its run gives the baseline's service."
    if match.extra_cost == 0 and analysis.store_moves(baseline, match.plan).empty:
        return ""
    return f"At the same service, its run {describe_cost_change(baseline, match.plan)}."


def register(app: Dash, runs: Runs) -> None:
    @app.callback(
        Output("change-words", "children"),
        Output("change-view", "options"),
        Output("changes", "columnDefs"),
        Output("changes", "rowData"),
        Input("change-from", "data"),
        Input("change-to", "value"),
        Input("change-view", "value"),
    )
    def show(first: str, other: str, view: str) -> Any:
        before, after = runs.pins.plan(first), runs.pins.plan(other)
        sites, moves = analysis.site_changes(before, after), analysis.store_moves(before, after)
        names = words.site_names(before.network) | words.site_names(after.network)
        moves[["from", "to"]] = moves[["from", "to"]].map(names.get)
        counts = {"sites": (sites["change"] != "stays").sum(), "stores": len(moves)}
        counted = shows_units(before, after)
        said = descriptions.describe_difference(before, after, f"“{runs.pins.get(first).name}”")
        return (
            [said, " ", html.Strong(_like_for_like(runs, before, other))],
            [{"label": f"{label} ({counts[v]:,})", "value": v} for v, label in VIEWS.items()],
            [c for c in COLUMNS[view] if counted or not c["field"].startswith("units_")],
            widgets.records(sites if view == "sites" else moves),
        )
