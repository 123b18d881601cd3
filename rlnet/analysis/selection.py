"""Ways to pick one plan from a front. `Front` itself has `cheapest` and `fastest`."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from rlnet.analysis import words
from rlnet.analysis.comparison import describe_change
from rlnet.arguments import checks_kinds
from rlnet.errors import InputError, NoPlanError
from rlnet.model import Front, Plan
from rlnet.model.front import slack
from rlnet.model.plan import arrangement

TIE = 1e-9
SMALLEST_STEP = 0.02
"""A design that cuts less than this share of the tardiness is not worth a sentence."""


def scaled(front: Front) -> tuple[np.ndarray, np.ndarray]:
    """Each row's cost and tardiness, from 0 at the front's best to 1 at its worst."""
    cost, tardiness = front.rows["total_cost"], front.rows["tardiness"]
    return (
        (cost - cost.min()) / (np.ptp(cost) or 1),
        (tardiness - tardiness.min()) / (np.ptp(tardiness) or 1),
    )


@checks_kinds
def balanced(front: Front) -> Plan:
    """The knee: the plan farthest below the straight line between the front's two ends.

    A front that never dips below that line has no knee; there it is the plan whose worse
    objective is least bad.
    """
    return front.plan(_knee(front) + 1)


def _knee(front: Front) -> int:
    cost, tardiness = scaled(front)
    both = cost + tardiness
    return int(np.argmin(both if both.min() < 1 - TIE else np.maximum(cost, tardiness)))


@checks_kinds
def on_time(front: Front, share: float) -> Plan:
    """The cheapest plan on the front with at least this share (0 to 1) of returns on time.

    The front minimises hours late, not returns late, so a cheaper plan off the front may exist.
    """
    if not 0 <= share <= 1:
        raise InputError(f"the share on time must be from 0 to 1 (100%), not {share:g}")
    plan = best_within(front, Limits(share_on_time=share))
    if plan is None:
        raise NoPlanError(
            f"no plan on this front has {100 * share:g}% on time: "
            f"the most is {math.floor(1000 * front.rows['share_on_time'].max()) / 10:g}%"
        )
    return plan


@dataclass(frozen=True)
class Limits:
    """What a plan must meet, all at once."""

    max_cost: float = math.inf
    max_tardiness: float = math.inf
    share_on_time: float = 0.0


def best_within(front: Front, limits: Limits, price: float = 0.0) -> Plan | None:
    """The cheapest plan within the limits, at `price` for each hour late; None if there is none.

    At an infinite price it is the least tardy.
    """
    rows, places = front.rows, _places_within(front, limits)
    if not len(places):
        return None
    cost, tardiness = (
        np.interp(places, np.arange(len(rows)), rows[name]) for name in ("total_cost", "tardiness")
    )
    weight = 1 - 1 / (1 + price)  # so that no price overflows
    best = np.argmin((1 - weight) * cost + weight * tardiness)
    if places[best] % 1:
        return front.cheapest(tardiness[best])
    return front.plan(int(places[best]) + 1)


def mixable(front: Front) -> np.ndarray:
    """For each row but the last, whether every mix of it and the next is a plan."""
    return (np.diff(front.rows["design"]) == 0) & (not front.network.settings.single_sourcing)


def _places_within(front: Front, limits: Limits) -> np.ndarray:
    """The rows within the limits, and the mixes that lie on one: 2.25 is a quarter past row 2.

    The share on time need not rise along the front, so every stretch is looked at.
    """
    rows = front.rows
    most = np.array([[limits.max_cost], [limits.max_tardiness], [-limits.share_on_time]])
    figures = np.array([rows["total_cost"], rows["tardiness"], -rows["share_on_time"]])
    room = np.minimum(most, figures.max() + 1) - figures
    rounding = np.full_like(room, TIE)
    rounding[:2] = [slack(front.network, name, rows[name]) for name in ("total_cost", "tardiness")]
    room[abs(room) <= rounding] = 0
    before, after = room[:, :-1], room[:, 1:]
    crossing = before / np.where(before == after, 1, before - after)
    first = np.where(before < 0, crossing, 0).max(axis=0)
    last = np.where(after < 0, crossing, 1).min(axis=0)
    (stretch,) = np.nonzero(
        mixable(front) & (np.maximum(before, after) >= 0).all(axis=0) & (first <= last)
    )
    whole = np.flatnonzero((room >= 0).all(axis=0))
    return np.concatenate((whole, stretch + first[stretch], stretch + last[stretch]))


@checks_kinds
def at_price(front: Front, price: float) -> Plan:
    """The plan that costs least once each hour that a return is late costs `price`."""
    if not 0 <= price < math.inf:
        raise InputError(f"the price of an hour late must be a number from 0 up, not {price:g}")
    plan = best_within(front, Limits(), price)
    assert plan is not None
    return plan


@dataclass(frozen=True)
class Step:
    """A move to a less tardy plan. At the end of the front it costs and buys nothing."""

    solution: int | None
    extra_cost: float
    tardiness_saved: float
    sentence: str


@checks_kinds
def next_step(front: Front, plan: Plan) -> Step:
    """What the next design along the front costs, and what it buys."""
    rows, network, currency = front.rows, front.network, front.network.settings.currency
    saved = plan.tardiness - rows["tardiness"]
    if saved[-1] <= TIE * max(plan.tardiness, 1):
        late = plan.tardiness > TIE
        return Step(
            None, 0, 0, "No plan on this front is less late." if late else "Nothing is late."
        )
    other_design = (front.designs != plan.units).any(axis=1)[rows["design"] - 1]
    worthwhile = np.flatnonzero(other_design & (saved >= SMALLEST_STEP * plan.tardiness))
    row = int(worthwhile[0]) if len(worthwhile) else len(rows) - 1
    extra, bought = float(rows["total_cost"][row] - plan.total_cost), float(saved[row])
    change = describe_change(network, plan.units, front.designs[rows["design"][row] - 1])
    sentence = (
        f"For {words.money(extra, currency)} more, the next step cuts tardiness by "
        f"{words.number(bought)} return-hours ({words.ratio(bought / plan.tardiness)}), at "
        f"{words.money(extra / bought, currency)} for each hour saved: it {change}."
    )
    return Step(row + 1, extra, bought, sentence)


@checks_kinds
def distinct_designs(front: Front, most: int | None = 12) -> pd.DataFrame:
    """A row for each design, at its cheapest plan on the front, with what it adds to the last.

    Where there are more than `most`, those kept are the two ends, the balanced design, and others
    spread evenly along the front.
    """
    if most is not None and not 3 <= most < math.inf:
        raise InputError(f"most must be at least 3, not {most}")
    design = front.rows["design"]
    first = np.sort(np.unique(design, return_index=True)[1])
    if most is not None and len(first) > most:
        cost, tardiness = scaled(front)
        anchors = np.isin(design[first], design[[0, _knee(front), -1]])
        first = first[_spread((cost - tardiness)[first], anchors, most)]
    rows, network = front.rows[first], front.network
    units, ids = front.designs[rows["design"] - 1], network.facilities["id"].to_numpy()
    extra = np.diff(rows["total_cost"], prepend=np.nan)
    saved = -np.diff(rows["tardiness"], prepend=np.nan)
    return pd.DataFrame(
        {
            "solution": first + 1,
            "design": rows["design"],
            "total_cost": rows["total_cost"],
            "tardiness": rows["tardiness"],
            "share_on_time": rows["share_on_time"],
            "facilities": np.count_nonzero(units, axis=1),
            "units": units.sum(axis=1),
            "cost_per_hour_saved": extra / np.where(saved > 0, saved, np.nan),
            "arrangement": [arrangement(ids, each) for each in units],
        }
    )


def spread_rows(front: Front, most: int) -> list[int]:
    """The two ends, the knee, and other rows spread evenly along the front."""
    cost, tardiness = scaled(front)
    anchors = np.isin(np.arange(len(front)), [0, _knee(front), len(front) - 1])
    return np.flatnonzero(_spread(cost - tardiness, anchors, min(most, len(front)))).tolist()


def _spread(position: np.ndarray, anchors: np.ndarray, most: int) -> np.ndarray:
    """Add to the anchors, one at a time, the position farthest from all that are kept."""
    kept = anchors.copy()
    while kept.sum() < most:
        distance = np.abs(position[:, None] - position[kept]).min(axis=1)
        kept[np.where(kept, -1, distance).argmax()] = True
    return kept
