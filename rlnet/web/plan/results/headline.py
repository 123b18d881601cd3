"""The chosen plan in a few figures."""

from typing import Any

from dash import Dash, Input, Output, html

from rlnet.analysis.rules import counts_units
from rlnet.figures import formats
from rlnet.model import Plan
from rlnet.phrases import counted
from rlnet.runs import Runs
from rlnet.web import widgets
from rlnet.web.plan.result import Choice, Shown, result
from rlnet.web.plan.results import advice, queues

FIGURES = {
    "total-cost": ("Total cost", "Installation, transport and parts, for one period."),
    "tardiness": ("Tardiness", "Each late return, times the hours that it is late."),
    "on-time": ("On time", "The share of returns that are back within the promised turnaround."),
    "facilities": ("Facilities", "The candidates that this plan opens."),
    "proven": ("Proven within", "No plan that is this punctual is cheaper by more than this."),
}


def layout() -> html.Section:
    cards = [html.Div(_cards(None), id="stated"), queues.card()]
    return html.Section(cards, id="headline", className="panel", **widgets.aria(label="Totals"))


def _cards(plan: Plan | None) -> list[html.Div]:
    told = _figures(plan) if plan else [(formats.MISSING, "")] * len(FIGURES)
    return [
        html.Div([html.H2(label), html.Strong(value, id=id), html.Small(unit)], title=meaning)
        for (id, (label, meaning)), (value, unit) in zip(FIGURES.items(), told, strict=True)
    ]


def _figures(plan: Plan) -> list[tuple[str, str]]:
    summary, network = plan.summary.iloc[0], plan.network
    units, among = counted(summary["units"], "unit"), len(network.facilities)
    return [
        (formats.number(plan.total_cost), formats.cost_unit(network)),
        (formats.number(plan.tardiness), formats.TARDINESS_UNIT),
        (formats.percent(summary["share_on_time"]), f"within {formats.promise(network)}"),
        (
            f"{summary['facilities']:,}",
            f"with {units}" if counts_units(network) else f"of {among:,}",
        ),
        (
            formats.proven(summary["gap"]),
            "" if summary["gap"] <= formats.LOOSE_GAP else "not proven",
        ),
    ]


def register(app: Dash, runs: Runs) -> None:
    @app.callback(
        Output("stated", "children"),
        Output("plan-advice", "children"),
        Output("chosen-plan", "data"),
        Input("shown", "data"),
        Input("choice", "data"),
    )
    def show(shown: Shown, choice: Choice) -> tuple[Any, ...]:
        found = result(runs, shown, choice)
        if not (shown and found):
            return _cards(None), None, None
        figures = found.plan.summary[["total_cost", "tardiness", "share_on_time"]].iloc[0]
        point = {"run": shown["run"], "solving": found.front.status.reason == "running"}
        return _cards(found.plan), advice.on_plan(found), point | figures.to_dict()
