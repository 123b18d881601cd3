"""The paper's three conclusions, each as a test that one draw passes or fails."""

from collections.abc import Callable, Iterator

import numpy as np

from rlnet.analysis import vary
from rlnet.analysis.sensitivity.parameters import PARAMETERS
from rlnet.model import Front
from rlnet.network import Network

CENTRALISED = 1 / 3
"""A centralised plan opens at most this share of the candidates."""
SPREAD = 2 / 3
"""A spread plan opens at least this share."""
CHANGES = {
    "installation_cost": (1.25, "total_cost"),
    "transport_cost": (1.25, "total_cost"),
    "transport_time": (1.25, "tardiness"),
    "expected_cycle_hours": (0.75, "tardiness"),
}
"""For each parameter, the factor that is tried, and the objective that it should mostly move."""

Finding = dict[str, object]


def findings(
    network: Network, solve: Callable[[Network, Front | None], Front]
) -> Iterator[Finding]:
    """Each claim, whether it `holds` on this draw, what was `measured`, and `against` what."""
    front = solve(network, None)
    yield from structure(front)
    for name, (factor, _) in CHANGES.items():
        changed = vary(network, name, factor * PARAMETERS[name].current(network))
        yield influence(name, front, solve(changed, front))


def structure(front: Front) -> Iterator[Finding]:
    candidates = len(front.network.facilities)
    cheapest, fastest = front.table["facilities"].iloc[[0, -1]]
    few, many = CENTRALISED * candidates, SPREAD * candidates
    yield _finding("the cheapest plan is centralised", cheapest <= few, cheapest, few)
    yield _finding("the least tardy plan is spread", fastest >= many, fastest, many)


def influence(parameter: str, before: Front, after: Front) -> Finding:
    """Whether a change moves the front's two ends more in its own objective than in the other."""
    objective = CHANGES[parameter][1]
    moved = {name: _moved(name, before, after) for name in ("total_cost", "tardiness")}
    own = moved.pop(objective)
    (other,) = moved.values()
    return _finding(f"{parameter} mostly moves {objective}", own > other, own, other)


def _moved(objective: str, before: Front, after: Front) -> float:
    """How far the two ends move in one objective, as a share of where they stood."""
    old, new = (front.rows[objective][[0, -1]] for front in (before, after))
    return float(np.abs(new - old).sum() / (old.sum() or new.sum() or 1))


def _finding(claim: str, holds: bool, measured: float, against: float) -> Finding:
    verdict = "yes" if holds else "no"
    return {"claim": claim, "holds": verdict, "measured": measured, "against": against}
