"""From what the browser remembers to the front and the plan that the panels show."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from rlnet import analysis
from rlnet.analysis.designs.routing import ready_to_route
from rlnet.analysis.designs.today import needs_routing
from rlnet.errors import NoPlanError, RlnetError
from rlnet.model import Front, Plan
from rlnet.network import Network
from rlnet.runs import Runs

Shown = Mapping[str, Any] | None
"""A run's id, its network's id and its front's version, under "run", "network" and "version"."""
Choice = dict[str, Any]
"""One entry, as in the address bar: {"plan": "cheapest"} or {"budget": 250000}."""


def clicked(front: Front, tardiness: float) -> Plan:
    """The very row, though another lies within rounding of it; or the best that has replaced it."""
    (rows,) = (front.rows["tardiness"] == tardiness).nonzero()
    return front.plan(rows[0] + 1) if len(rows) else front.cheapest(tardiness)


BALANCED = {"plan": "balanced"}
NAMED: dict[str, Callable[[Front], Plan]] = {
    "cheapest": Front.cheapest,
    "balanced": analysis.balanced,
    "fastest": Front.fastest,
}
BY_FIGURE: dict[str, Callable[[Front, float], Plan]] = {
    "budget": Front.fastest,
    "on_time": lambda front, percent: analysis.on_time(front, percent / 100),
    "max_tardiness": Front.cheapest,
    "tardiness": clicked,
    "price": analysis.at_price,
}


@dataclass(frozen=True)
class Result:
    front: Front
    plan: Plan
    unmet: str = ""
    """Why the plan is only the nearest to what was asked for."""


def choice_in(query: Mapping[str, str]) -> Choice:
    for name in BY_FIGURE.keys() & query.keys():
        if (figure := figure_in(name, query[name])) is not None:
            return {name: figure}
    return {"plan": query["plan"]} if query.get("plan") in NAMED else BALANCED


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
    return _choose(front, *next(iter(choice.items()))) if front else None


@lru_cache(maxsize=8)
def _front(runs: Runs, run_id: str, version: int) -> Front | None:
    """Held by version, so that the panels and an export agree while the solve moves on."""
    return runs.front(run_id)


@lru_cache(maxsize=8)
def _choose(front: Front, by: str, value: Any) -> Result:
    if by == "plan":
        return Result(front, NAMED[value](front))
    try:
        return Result(front, BY_FIGURE[by](front, value))
    except NoPlanError:
        if by == "budget":
            return Result(front, front.cheapest(), "No plan is that cheap. This is the cheapest.")
        if by == "on_time":
            nearest = analysis.on_time(front, min(front.rows["share_on_time"].max(), 1))
            return Result(front, nearest, "No plan has so much on time. This one comes nearest.")
        return Result(front, front.fastest(), "No plan is that punctual. This is the fastest.")


def today_is_ready(network: Network) -> bool:
    """False while the solver, which must route today's flows, is still being compiled."""
    return not (analysis.has_today(network) and needs_routing(network)) or ready_to_route()


@lru_cache(maxsize=8)
def today(network: Network) -> analysis.Today | RlnetError | None:
    """Today's network if it is given, or why it cannot be costed."""
    try:
        return analysis.today(network) if analysis.has_today(network) else None
    except RlnetError as error:
        return error
