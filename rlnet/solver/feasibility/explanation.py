"""Why there is no plan, in words: each rule in the way, with the least change that removes it."""

import time
from bisect import bisect_left
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from rlnet.solver.feasibility import bounds, capacity, reach
from rlnet.solver.feasibility.rules import Obstacle, Rules
from rlnet.solver.feasibility.wording import rounded_up, typed

SECONDS_FOR_ADVICE = 4.0
"""Once it is certain that there is no plan, better advice is worth only so long a wait."""
UNIT_SIZES_TRIED = 2**20


def explain(rules: Rules, seconds_left: Callable[[], float]) -> str:
    """A line for each obstacle. Their remedies, taken together, leave a network with a plan."""
    deadline = time.monotonic() + SECONDS_FOR_ADVICE

    def patience() -> float:
        return min(seconds_left(), deadline - time.monotonic())

    def has_plan(**change: Any) -> bool:
        return patience() > 0 and replace(rules, **change).have_plan(patience)

    obstacles = list(_obstacles(rules, patience))
    lines = [
        f"{'After that: ' if place else ''}{obstacle.cause}. {obstacle.remedy}."
        for place, obstacle in enumerate(obstacles)
    ]
    searches = {
        "max_cycle_hours": _longer_cycle,
        "unit_capacity_hours": _larger_unit,
        "max_units": _one_larger_site,
    }
    alternatives = [
        f"raise {rule} {change}"
        for rule, search in searches.items()
        if len(obstacles) > 1 or rule not in obstacles[0].remedy
        if (change := search(rules, has_plan))
    ]
    if alternatives:
        lines.append(f"Or make just one change: {', or '.join(alternatives)}.")
    return "\n".join(["No plan can meet the rules.", *lines])


def _obstacles(rules: Rules, seconds_left: Callable[[], float]) -> Iterator[Obstacle]:
    """Each obstacle that is left once those before it are removed."""
    finders: list[Callable[[Rules], Obstacle | None]] = [
        bounds.crossed_bounds,
        reach.barred_everywhere,
        reach.only_unusable_sites,
        reach.too_far,
        capacity.too_few_units,
        bounds.too_many_kept_open,
    ]
    eased = rules
    for find in finders:
        if obstacle := find(eased):
            yield obstacle
            eased = obstacle.eased
    if obstacle := capacity.too_few_facilities(eased, seconds_left, certain=eased is rules):
        yield obstacle


def _longer_cycle(rules: Rules, has_plan: Callable[..., bool]) -> str | None:
    longer = np.unique(rules.cycle_hours[rules.cycle_hours > rules.max_cycle_hours])
    hours = _least(longer, lambda hours: has_plan(max_cycle_hours=hours))
    return None if hours is None else f"to {typed(hours)}"


def _larger_unit(rules: Rules, has_plan: Callable[..., bool]) -> str | None:
    whole_load = max(rules.problem.network.repair_load, rules.unit_capacity_hours)
    larger = np.geomspace(rules.unit_capacity_hours, whole_load, UNIT_SIZES_TRIED)
    hours = _least(larger, lambda hours: has_plan(unit_capacity_hours=hours))
    return None if hours is None else f"to {typed(hours)}"


def _one_larger_site(rules: Rules, has_plan: Callable[..., bool]) -> str | None:
    def has_plan_with(site: int, units: float) -> bool:
        raised = rules.max_units.copy()
        raised[site] = units
        return has_plan(max_units=raised)

    change, most_added = None, max(rules.problem.units_needed, rules.min_units.max())
    for site in np.flatnonzero(np.isfinite(rules.max_units)).tolist():
        larger = rules.max_units[site] + np.arange(1, most_added + 1)
        if units := _least(larger, partial(has_plan_with, site)):
            change = f"at {rules.facility_labels[site]} to {units:.0f}"
            most_added = units - rules.max_units[site] - 1
    return change


def _least(values: np.ndarray, helps: Callable[[float], bool]) -> float | None:
    """The first of some rising values that helps, rounded up as it will be shown."""

    def helps_as_shown(value: float) -> bool:
        return helps(rounded_up(value))

    if not len(values) or not helps_as_shown(values[-1]):
        return None
    return rounded_up(values[bisect_left(values, True, hi=len(values) - 1, key=helps_as_shown)])
