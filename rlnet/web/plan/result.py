"""From what the browser remembers to the front and the plan that the panels show."""

import math
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from rlnet import analysis
from rlnet.analysis import words
from rlnet.analysis.designs.routing import ready_to_route
from rlnet.analysis.designs.today import needs_routing
from rlnet.analysis.same_service import nearest_in_service
from rlnet.analysis.selection import Limits, best_within
from rlnet.errors import NoPlanError, RlnetError
from rlnet.model import Front, Plan
from rlnet.network import Network
from rlnet.runs import Runs

Shown = Mapping[str, Any] | None
"""A run's id, its network's id and its front's version, under "run", "network" and "version"."""
Choice = dict[str, Any]
"""As in the address bar. One of:

    {"plan": "cheapest"}                  by name
    {"tardiness": 1234.5}                 a point that was clicked
    {"budget": 250000, "on_time": 90}     any of `LIMITS`

After a what-if, "after" names the plan chosen before it, as "RUN:TARDINESS". Unless there are
limits too, the plan is then the one that gives the same service.
"""

BALANCED = {"plan": "balanced"}
NAMED: dict[str, Callable[[Front], Plan]] = {
    "cheapest": Front.cheapest,
    "balanced": analysis.balanced,
    "fastest": Front.fastest,
}
LIMITS = ("budget", "on_time", "max_tardiness", "price")


@dataclass(frozen=True)
class Result:
    front: Front
    plan: Plan
    unmet: str = ""
    """Why the plan is only the nearest to what was asked for."""
    before: Plan | None = None
    """The plan that was chosen before a what-if."""


def choice_in(query: Mapping[str, str]) -> Choice:
    figures = {name: figure_in(name, query.get(name, "")) for name in (*LIMITS, "tardiness")}
    choice: Choice = {name: figure for name, figure in figures.items() if figure is not None}
    if "after" in query:
        choice["after"] = query["after"]
    return choice or (
        {"plan": query["plan"]} if query.get("plan") in (*NAMED, "today") else BALANCED
    )


def figure_in(name: str, text: str) -> float | None:
    """None unless the text is a number that this way of choosing can take."""
    try:
        figure = float(text)
    except ValueError:
        return None
    return figure if 0 <= figure < math.inf and (name != "on_time" or figure <= 100) else None


def shown_front(runs: Runs, shown: Shown) -> Front | None:
    return _front(runs, shown["run"], shown["version"]) if shown and shown["version"] else None


def result(runs: Runs, shown: Shown, choice: Choice) -> Result | None:
    front = shown_front(runs, shown)
    if not front:
        return None
    before = _plan_before(runs, choice["after"]) if "after" in choice else None
    return _choose(front, before, frozenset(choice.items()))


@lru_cache(maxsize=8)
def _front(runs: Runs, run_id: str, version: int) -> Front | None:
    """Held by version, so that the panels and an export agree while the solve moves on."""
    return runs.front(run_id)


@lru_cache(maxsize=4)
def _plan_before(runs: Runs, after: str) -> Plan | None:
    """None if its run has been deleted."""
    tardiness = _tardiness_in(after)
    with suppress(RlnetError):
        if tardiness is not None and (front := runs.front(after.partition(":")[0])):
            return clicked(front, tardiness)
    return None


def _tardiness_in(after: str) -> float | None:
    return figure_in("tardiness", after.partition(":")[2])


@lru_cache(maxsize=8)
def _choose(front: Front, before: Plan | None, entries: frozenset[tuple[str, Any]]) -> Result:
    choice = dict(entries)
    if choice.keys() & LIMITS:
        return replace(_within_limits(front, choice), before=before)
    if "tardiness" in choice:
        return Result(front, clicked(front, choice["tardiness"]))
    if before:
        return Result(front, nearest_in_service(before, front), before=before)
    if (tardiness := _tardiness_in(choice.get("after", ""))) is not None:
        return Result(front, clicked(front, tardiness))  # all that is left of a deleted run
    now = today(front.network) if choice.get("plan") == "today" else None
    if isinstance(now, analysis.Today) and now.plan:
        return Result(front, nearest_in_service(now.plan, front))
    return Result(front, NAMED.get(choice.get("plan", ""), analysis.balanced)(front))


def clicked(front: Front, tardiness: float) -> Plan:
    """The very row, though another lies within rounding of it; or the best that has replaced it."""
    (rows,) = (front.rows["tardiness"] == tardiness).nonzero()
    try:
        return front.plan(rows[0] + 1) if len(rows) else front.cheapest(tardiness)
    except NoPlanError:
        return front.fastest()


def _within_limits(front: Front, choice: Choice) -> Result:
    """The cheapest plan within all the limits. A budget alone buys the least tardy."""
    budget, price = choice.get("budget", math.inf), choice.get("price", 0.0)
    service = Limits(
        math.inf, choice.get("max_tardiness", math.inf), choice.get("on_time", 0) / 100
    )
    budget_alone = choice.keys() & LIMITS == {"budget"}
    within = replace(service, max_cost=budget)
    if plan := best_within(front, within, math.inf if budget_alone else price):
        return Result(front, plan)
    if plan := best_within(front, service):
        if service == Limits():
            return Result(front, plan, "No plan is that cheap. This is the cheapest.")
        over = words.money(plan.total_cost - budget, front.network.settings.currency)
        return Result(
            front, plan, f"No plan meets every limit. This service is {over} over budget."
        )
    most = min(front.rows["share_on_time"].max(), 1)
    if service.share_on_time > most:
        nearest = analysis.on_time(front, most)
        return Result(front, nearest, "No plan has so much on time. This one comes nearest.")
    return Result(front, front.fastest(), "No plan is that punctual. This is the fastest.")


def today_is_ready(network: Network) -> bool:
    """False while the solver, which must route today's flows, is still being compiled."""
    return not (analysis.has_today(network) and needs_routing(network)) or ready_to_route(
        network=network
    )


@lru_cache(maxsize=8)
def today(network: Network) -> analysis.Today | RlnetError | None:
    """Today's network if it is given, or why it cannot be costed."""
    try:
        return analysis.today(network) if analysis.has_today(network) else None
    except RlnetError as error:
        return error
