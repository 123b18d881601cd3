"""The table of runs, kept up to date."""

import hashlib
import json
from typing import Any

from dash import ClientsideFunction, Dash, Input, Output, State, dcc, html, no_update

from rlnet.figures import formats
from rlnet.phrases import counted
from rlnet.runs import Run, Runs
from rlnet.web import polling, widgets
from rlnet.web.glossary import plainly
from rlnet.web.stages import stage

REFRESH_MS = 1500
HINT = (
    "Click a name to open its run, or select runs to act on them. "
    "Everyone who uses this server sees the same runs."
)

WRAPS: dict[str, Any] = {"wrapText": True, "autoHeight": True}
COLUMNS = [
    widgets.text_column("name", "Name", flex=8, minWidth=200, cellRenderer="RunLink", **WRAPS),
    widgets.text_column(
        "status", "Status", minWidth=160, cellRenderer="RunStatus", tooltipField="message", **WRAPS
    ),
    widgets.number_column("stores", "Stores", flex=0.6, minWidth=84),
    widgets.number_column("facilities", "Candidates", flex=0.9, minWidth=112),
    widgets.text_column("method", "Method", flex=0.6, minWidth=88),
    widgets.number_column("least_cost", "Least cost (a\N{NBSP}period)", minWidth=112),
    widgets.number_column(
        "least_tardiness", f"Least tardiness ({formats.TARDINESS_UNIT})", minWidth=130
    ),
    widgets.number_column(
        "gap", "Proven within", minWidth=88, valueFormatter={"function": "params.data.proven"}
    ),
    widgets.number_column("seconds", "Seconds", ",.0f", flex=0.7, minWidth=92),
    widgets.number_column(
        "created", "Made", minWidth=156, filter=False,
        valueFormatter={"function": "formatMoment(params.value)"},
    ),
]  # fmt: skip
GRID_OPTIONS = {
    "rowHeight": 30,
    "rowSelection": {"mode": "multiRow", "enableClickSelection": True, "selectAll": "filtered"},
    "selectionColumnDef": {"width": 40},
    "tooltipShowDelay": 400,
    "localeText": {
        "noRowsToShow": "No runs yet. Press Solve on the Plan page, or open a run file."
    },
}


def layout(runs: Runs) -> list[Any]:
    rows = [row(run) for run in runs.list()]
    return [
        widgets.grid("runs-grid", COLUMNS, rows, options=GRID_OPTIONS, getRowId="params.data.id"),
        html.Div(HINT, id="runs-detail", className="runs-detail", role="status"),
        polling.clock("runs-tick", REFRESH_MS, ticking=True),
        dcc.Store(id="runs-digest"),
        dcc.Store(id="runs-changed"),
        dcc.Store(id="runs-chosen", data=[]),
    ]


def row(run: Run) -> dict[str, Any]:
    found = {
        "id": run.id,
        "name": run.name,
        "state": run.state,
        "status": stage(run),
        "message": plainly(run.message),
        "sweep": run.sweep_id,
        "stores": run.stores,
        "facilities": run.facilities,
        "method": run.options.method,
        "seconds": round(run.seconds),
        "created": run.created,
        "proven": "",
    }
    if summary := run.summary:
        figures = ("plans", "least_cost", "least_tardiness", "gap")
        found |= {name: getattr(summary, name) for name in figures}
        found["proven"] = formats.proven(summary.gap)
    return found


def register(app: Dash, runs: Runs) -> None:
    @app.callback(
        Output("runs-grid", "rowData"),
        Output("runs-digest", "data"),
        Input("runs-tick", "data"),
        Input("runs-changed", "data"),
        State("runs-digest", "data"),
        prevent_initial_call=True,
    )
    def refresh(_: Any, __: Any, before: str | None) -> Any:
        rows = [row(run) for run in runs.list()]
        digest = hashlib.sha256(json.dumps(rows).encode()).hexdigest()
        return no_update if digest == before else (rows, digest)

    app.clientside_callback(
        ClientsideFunction("runs", "chosen"),
        Output("runs-chosen", "data"),
        Input("runs-grid", "selectedRows"),
        Input("runs-grid", "rowData"),
        State("runs-chosen", "data"),
    )

    @app.callback(Output("runs-detail", "children"), Input("runs-chosen", "data"))
    def describe(chosen: list[dict[str, Any]]) -> Any:
        if len(chosen) > 1:
            return f"{counted(len(chosen), 'run')} selected."
        if not chosen:
            return HINT
        (run,) = chosen
        words = [html.Strong(run["name"]), " ", run["message"]]
        if run["sweep"]:
            words += [" ", dcc.Link("Show its sweep.", href=f"/sensitivity?sweep={run['sweep']}")]
        return words
