"""A panel of several runs' fronts, which follows them while they solve and can be clicked.

A page names the runs in the store `overlay-wanted`, as [label, run id] pairs, and hangs its other
panels on `overlay-progress` (changes while any run works), `overlay-ended` (changes when one ends)
and `overlay-point` (the plan clicked). `overlay-frozen` may name a plan to mark.
"""

from contextlib import suppress
from typing import Any
from urllib.parse import urlencode

from dash import Dash, Input, Output, Patch, State, ctx, dcc, html, no_update

from rlnet import analysis
from rlnet.analysis import words
from rlnet.errors import RlnetError
from rlnet.figures import style
from rlnet.figures.front import ring
from rlnet.figures.overlay import overlay_figure
from rlnet.model import Front, Plan
from rlnet.phrases import counted
from rlnet.runs import Runs
from rlnet.runs.records import Run
from rlnet.web import polling, widgets

POLL_MS = 800
HINT = "Click a point to see its plan. The arrow keys then step to others."
KEYS = "The fronts. Left and right step from plan to plan, up and down from front to front."
Wanted = list[list[str]]
Point = dict[str, Any]


def layout(ordered: bool = False) -> html.Section:
    """`ordered` runs, such as a sweep's, take their colours from a scale."""
    stores = ["wanted", "drawn", "progress", "ended", "point", "frozen"]
    return widgets.panel(
        "Fronts",
        html.Div(widgets.keyed_graph("overlay", KEYS), className="fill"),
        html.Div(
            [
                html.Div(HINT, id="overlay-words", role="status"),
                html.Div(
                    [
                        widgets.button("Pin", "overlay-pin", symbol="pin-angle"),
                        dcc.Link("Open", "/", id="overlay-open", className="btn btn-sm btn-plain"),
                    ],
                    id="overlay-actions",
                    className="tools",
                    hidden=True,
                ),
            ],
            className="strip",
        ),
        dcc.Store("overlay-ordered", data=ordered),
        polling.clock("overlay-tick", POLL_MS),
        *(dcc.Store(f"overlay-{name}") for name in stores),
        className="overlay",
    )


def present(runs: Runs, wanted: Wanted | None) -> list[tuple[str, Run]]:
    """The runs that are still there: anyone may delete one at any time."""
    found = []
    for label, run_id in wanted or []:
        with suppress(RlnetError):
            found.append((label, runs.get(run_id)))
    return found


def front_of(runs: Runs, run_id: str | None) -> Front | None:
    with suppress(RlnetError):
        return runs.front(run_id) if run_id else None
    return None


def plan_at(runs: Runs, point: Point | None) -> Plan | None:
    """A point is kept by its tardiness, which still means the same once the front has improved."""
    front = front_of(runs, point["run"]) if point else None
    if not point or not front:
        return None
    return front.cheapest(max(point["tardiness"], front.rows["tardiness"][-1]))


def frozen_plan(runs: Runs, base_id: str | None, frozen: str | None) -> Plan | None:
    """`frozen` is "pin:ID", "tardiness:T", or the name of one of the three usual plans."""
    kind, _, which = (frozen or "").partition(":")
    if kind == "pin":
        with suppress(RlnetError):
            return runs.pins.plan(which)
    if kind == "tardiness":
        return plan_at(runs, {"run": base_id, "tardiness": float(which)})
    front = front_of(runs, base_id)
    if not front or kind not in ("cheapest", "balanced", "fastest"):
        return None
    return analysis.balanced(front) if kind == "balanced" else getattr(front, kind)()


def plan_link(run_id: str, tardiness: float) -> str:
    return "/?" + urlencode({"run": run_id, "tardiness": tardiness})


def outline(plan: Plan) -> str:
    figures = plan.summary.iloc[0]
    return (
        f"Cost {words.money(plan.total_cost, plan.network.settings.currency)} · "
        f"{words.number(plan.tardiness)} {words.TARDINESS_UNIT} late · "
        f"{words.percent(figures['share_on_time'])} on time · "
        f"{counted(int(figures['facilities']), 'facility', 'facilities')}"
    )


def register(app: Dash, runs: Runs) -> None:
    @app.callback(
        Output("overlay", "figure"),
        Output("overlay-drawn", "data"),
        Output("overlay-progress", "data"),
        Output("overlay-ended", "data"),
        polling.ticking("overlay-tick"),
        Input("overlay-wanted", "data"),
        Input("overlay-tick", "data"),
        Input("overlay-frozen", "data"),
        State("overlay-drawn", "data"),
        State("overlay-ended", "data"),
        State("overlay-point", "data"),
        State("overlay-ordered", "data"),
    )
    def follow(
        wanted: Wanted | None,
        tick: int,
        frozen: Any,
        drawn: Any,
        ended: Any,
        point: Point,
        ordered: bool,
    ) -> Any:
        listed = present(runs, wanted)
        working = any(run.active for _, run in listed)
        fronts = [(label, run, front) for label, run in listed if (front := front_of(runs, run.id))]
        to_draw = [[label, run.id, run.version] for label, run, _ in fronts]
        now_ended = [[label, run.id, None if run.active else run.version] for label, run in listed]
        figure: Any = no_update
        if not fronts:
            figure = style.blank(
                "Fronts appear here as they are found." if working else "No front to show."
            )
        elif to_draw != drawn or "overlay-frozen.data" in ctx.triggered_prop_ids:
            labelled = [(label, front) for label, _, front in fronts]
            chosen, marked = (
                _plan_shown(runs, point, to_draw),
                frozen and frozen_plan(runs, *frozen),
            )
            figure = overlay_figure(labelled, chosen, ordered=ordered, frozen=marked)
            figure.layout.uirevision = " ".join(run.id for _, run in listed)
        return (
            figure,
            no_update if to_draw == drawn else to_draw,
            tick or 0,
            no_update if now_ended == ended else now_ended,
            working,
        )

    @app.callback(
        Output("overlay-point", "data"),
        Output("overlay", "figure", allow_duplicate=True),
        Input("overlay", "clickData"),
        State("overlay-drawn", "data"),
        prevent_initial_call=True,
    )
    def choose(click: dict[str, Any], drawn: list[list[Any]]) -> Any:
        clicked = click["points"][0]
        label, run_id, _ = drawn[clicked["customdata"][0]]
        point = {"label": label, "run": run_id, "tardiness": clicked["x"]}
        plan, figure = plan_at(runs, point), Patch()
        figure["layout"]["shapes"] = [ring(plan)] if plan else []
        return point, figure

    @app.callback(
        Output("overlay-words", "children"),
        Output("overlay-actions", "hidden"),
        Output("overlay-open", "href"),
        Output("overlay-pin", "disabled"),
        Input("overlay-point", "data"),
        Input("overlay-ended", "data"),
    )
    def describe(point: Point | None, ended: Any) -> Any:
        plan = _plan_shown(runs, point, ended)
        if not point or not plan:
            return HINT, True, no_update, False
        text = [html.Strong(point["label"]), html.Div(outline(plan))]
        return text, False, plan_link(point["run"], plan.tardiness), False

    @app.callback(
        Output("overlay-words", "children", allow_duplicate=True),
        Output("overlay-pin", "disabled", allow_duplicate=True),
        Input("overlay-pin", "n_clicks"),
        State("overlay-point", "data"),
        prevent_initial_call=True,
    )
    def pin(_: int, point: Point) -> Any:
        plan = plan_at(runs, point)
        if not plan:
            return "That run has been deleted.", True
        runs.pins.add(point["run"], plan, point["label"])
        said = html.Div("Pinned. It is among the plans on the Compare page.")
        return [html.Strong(point["label"]), said], True


def _plan_shown(runs: Runs, point: Point | None, ended: list[list[Any]] | None) -> Plan | None:
    """The plan clicked, as long as its run is in the overlay."""
    shown = point and point["run"] in {run_id for _, run_id, _ in ended or []}
    return plan_at(runs, point) if shown else None
