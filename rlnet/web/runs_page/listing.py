"""The table of a study's runs, or of all, kept up to date. A sweep is one row."""

import hashlib
import json
from typing import Any

import dash_bootstrap_components as dbc
from dash import ClientsideFunction, Dash, Input, Output, State, dcc, html, no_update

from rlnet.analysis import PARAMETERS
from rlnet.errors import RlnetError
from rlnet.figures import formats
from rlnet.phrases import counted
from rlnet.runs import Run, Runs, Sweep
from rlnet.web import polling, widgets
from rlnet.web.glossary import plainly
from rlnet.web.stages import stage, sweep_state

REFRESH_MS = 1500
HINT = (
    "Click a name to open its run, or select runs to act on them. "
    "Everyone who uses this server sees the same studies."
)
Row = dict[str, Any]

WRAPS: dict[str, Any] = {"wrapText": True, "autoHeight": True}
COLUMNS = [
    widgets.text_column("name", "Name", flex=6, minWidth=200, cellRenderer="RunLink", **WRAPS),
    widgets.text_column(
        "network", "Network", flex=3, minWidth=150, cellRenderer="RunNetwork", **WRAPS
    ),
    widgets.text_column(
        "status", "Status", minWidth=130, cellRenderer="RunStatus", tooltipField="message", **WRAPS
    ),
    widgets.number_column(
        "least_cost", "Least cost", flex=2, minWidth=112,
        valueFormatter={"function": "params.data.cost"}, **WRAPS,
    ),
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


def layout(runs: Runs, study: str | None) -> list[Any]:
    first = rows(runs, study)
    filters = [
        dbc.Checkbox(
            id="runs-everywhere", label="All studies", value=not study, disabled=not study
        ),
        dbc.Checkbox(id="runs-members", label="Each value of a sweep", value=False),
    ]
    return [
        widgets.grid("runs-grid", COLUMNS, first, options=GRID_OPTIONS, getRowId="params.data.id"),
        html.Div(
            [html.Div(HINT, id="runs-detail", role="status"), *filters], className="runs-detail"
        ),
        polling.clock("runs-tick", REFRESH_MS, ticking=True),
        dcc.Store(id="runs-digest"),
        dcc.Store(id="runs-changed"),
        dcc.Store(id="runs-chosen", data=[]),
    ]


def rows(runs: Runs, study: str | None, members: bool = False) -> list[Row]:
    """Newest first. Where all studies are listed, each row names its own."""
    found = [_run_row(runs, run) for run in runs.list(study) if members or not run.sweep_id]
    found += [_sweep_row(sweep) for sweep in runs.sweeps.list(study)]
    names = {} if study else {each.id: each.name for each in runs.studies.list()}
    found = [row | {"study": names.get(row["study"])} for row in found]
    return sorted(found, key=lambda row: -row["created"])


def _run_row(runs: Runs, run: Run) -> Row:
    found = {
        "id": run.id,
        "kind": "run",
        "name": run.name,
        "href": f"/?run={run.id}",
        "changes": "" if all(c in run.name for c in run.changes.split(" · ")) else run.changes,
        "network": run.network_name,
        "study": run.study_id,
        "state": run.state,
        "status": stage(run),
        "message": plainly(run.message),
        "sweep": run.sweep_id,
        "seconds": round(run.seconds),
        "created": run.created,
        "cost": "",
        "proven": "",
    }
    if summary := run.summary:
        figures = ("plans", "least_cost", "least_tardiness", "gap")
        found |= {name: getattr(summary, name) for name in figures}
        found["proven"] = formats.proven(summary.gap)
        found["cost"] = _cost(runs, run.network_id, summary.least_cost)
    return found


def _cost(runs: Runs, network_id: str, cost: float) -> str:
    """With its currency and period, which differ between runs."""
    try:
        settings = runs.settings(network_id)
    except RlnetError:  # a damaged run stays in the list, to be deleted
        return formats.number(cost)
    return f"{formats.money(cost, settings.currency)} a\N{NBSP}{settings.period}"


def _sweep_row(sweep: Sweep) -> Row:
    members, describe = sweep.members, PARAMETERS[sweep.parameter].describe
    solved = sum(member.state == "done" for member in members)
    return {
        "id": sweep.id,
        "kind": "sweep",
        "name": sweep.name,
        "href": f"/sensitivity?sweep={sweep.id}",
        "changes": " · ".join(describe(member.value or 0) for member in members),
        "network": members[0].network_name,
        "study": sweep.study_id,
        "state": sweep_state(sweep),
        "status": f"{solved} of {len(members)} solved",
        "message": "",
        "seconds": round(sum(member.seconds for member in members)),
        "created": sweep.created,
        "cost": "",
        "proven": "",
    }


def register(app: Dash, runs: Runs) -> None:
    @app.callback(
        Output("runs-grid", "rowData"),
        Output("runs-digest", "data"),
        Input("runs-tick", "data"),
        Input("runs-changed", "data"),
        Input("runs-everywhere", "value"),
        Input("runs-members", "value"),
        State("study-id", "data"),
        State("runs-digest", "data"),
        prevent_initial_call=True,
    )
    def refresh(
        _: Any, __: Any, everywhere: bool, members: bool, study: str | None, before: str | None
    ) -> Any:
        found = rows(runs, None if everywhere else study, members)
        digest = hashlib.sha256(json.dumps(found).encode()).hexdigest()
        return no_update if digest == before else (found, digest)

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
        if run.get("sweep"):
            words += [" ", dcc.Link("Show its sweep.", href=f"/sensitivity?sweep={run['sweep']}")]
        return words
