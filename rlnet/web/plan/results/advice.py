"""The sentences under the figures: a what-if's price, the next step, and the gain against today."""

from functools import lru_cache
from typing import Any

from dash import Dash, Input, Output, html

from rlnet import analysis
from rlnet.model import Front, Plan
from rlnet.runs import Runs, naming
from rlnet.web import polling, widgets
from rlnet.web.plan.result import Result, Shown, shown_front, today, today_is_ready
from rlnet.web.plan.results import queues

ONE_POINT = "The front is one point: the cheapest plan is already the least late."
BEFORE_SOLVING = "Today's sites are marked on the map. Solve to see what you could save."


def layout() -> html.Div:
    return html.Div(
        [
            html.Div(id="plan-advice", **widgets.aria(live="polite")),
            html.P(id="today", tabIndex=0),
            queues.notice(),
            polling.retry("today-retry"),
        ],
        className="advice",
    )


def _said(icon: str, words: Any) -> list[Any]:
    return [widgets.icon(icon), html.Span(words)]


def on_plan(found: Result) -> list[html.P]:
    lines = [html.P(_next_step(found), id="next-step", tabIndex=0)]
    # Until a what-if's own front arrives, the old one is shown, which would "cost the same".
    changed = found.before and not naming.same_inputs(found.before.network, found.front.network)
    if found.before and changed and not queues.allowance_changed(found):
        price = _said("arrow-left-right", html.Strong(_like_for_like(found.before, found.front)))
        lines.insert(0, html.P(price, id="what-if", tabIndex=0))
    return lines


@lru_cache(maxsize=4)
def _like_for_like(before: Plan, front: Front) -> str:
    sentence = analysis.like_for_like(before, front).sentence
    return f"{sentence} Still solving…" if front.status.reason == "running" else sentence


def _next_step(found: Result) -> list[Any]:
    if found.unmet:
        return _said("exclamation-triangle", html.Strong(found.unmet))
    if len(found.front) == 1:
        return _said("info-circle", ONE_POINT)
    return _said("arrow-up-left", analysis.next_step(found.front, found.plan).sentence)


def _against_today(front: Front) -> list[Any] | None:
    now = today(front.network)
    if now is None:
        return None
    if isinstance(now, analysis.Today):
        sentences = dict.fromkeys([now.against(front).sentence, *now.notes])
        return _said("diamond-fill", " ".join(sentences))
    return _said("exclamation-triangle", f"Today's network cannot be shown: {now}.")


def register(app: Dash, runs: Runs) -> None:
    @app.callback(
        Output("today", "children"),
        Output("today-retry", "disabled"),
        Input("shown", "data"),
        Input("network-id", "data"),
        Input("today-retry", "n_intervals"),
    )
    def say_today(shown: Shown, network_id: str, _: int) -> tuple[Any, bool]:
        front = shown_front(runs, shown)
        if not front and analysis.has_today(runs.network(network_id)):
            return _said("diamond-fill", BEFORE_SOLVING), True
        if front and not today_is_ready(front.network):
            return _said("hourglass", "Preparing the solver to route today's network…"), False
        return _against_today(front) if front else None, True
