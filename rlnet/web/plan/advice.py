"""The sentences under the figures: the next step along the front, and the gain against today."""

from typing import Any

from dash import Dash, Input, Output, html

from rlnet import analysis
from rlnet.model import Front
from rlnet.runs import Runs
from rlnet.web import polling, widgets
from rlnet.web.plan.result import Result, Shown, shown_front, today, today_is_ready

ONE_POINT = "The front is one point: the cheapest plan is already the least late."


def layout() -> html.Div:
    return html.Div(
        [
            html.P(id="next-step", **widgets.aria(live="polite")),
            html.P(id="today"),
            polling.retry("today-retry"),
        ],
        className="advice",
    )


def next_step(found: Result) -> list[Any]:
    if found.unmet:
        return [widgets.icon("exclamation-triangle"), html.Strong(found.unmet)]
    if len(found.front) == 1:
        return [widgets.icon("info-circle"), ONE_POINT]
    return [widgets.icon("arrow-up-left"), analysis.next_step(found.front, found.plan).sentence]


def _against_today(front: Front) -> list[Any] | None:
    now = today(front.network)
    if now is None:
        return None
    if isinstance(now, analysis.Today):
        sentences = dict.fromkeys([now.against(front).sentence, *now.notes])
        return [widgets.icon("diamond-fill"), " ".join(sentences)]
    return [widgets.icon("exclamation-triangle"), f"Today's network cannot be shown: {now}."]


def register(app: Dash, runs: Runs) -> None:
    @app.callback(
        Output("today", "children"),
        Output("today-retry", "disabled"),
        Input("shown", "data"),
        Input("today-retry", "n_intervals"),
    )
    def say_today(shown: Shown, _: int) -> tuple[Any, bool]:
        front = shown_front(runs, shown)
        if front and not today_is_ready(front.network):
            return "Preparing the solver to route today's network…", False
        return _against_today(front) if front else None, True
