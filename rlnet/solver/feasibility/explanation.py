"""Why there is no plan, in words: each rule in the way, with the least change that removes it."""

import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from rlnet import limits
from rlnet.solver.feasibility import bounds, capacity, large_stores, reach
from rlnet.solver.feasibility.remedies import LARGEST, larger_values, least_that_helps
from rlnet.solver.feasibility.rules import Obstacle, Rules
from rlnet.solver.feasibility.wording import typed

SECONDS_FOR_ADVICE = 4.0
"""Once it is certain that there is no plan, better advice is worth only so long a wait."""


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
    searches: dict[str, Callable[..., str | None]] = {
        "max_cycle_hours": _longer_cycle,
        **{name: partial(_larger_setting, name) for name in LARGEST},
        "max_units": _one_larger_site,
    }
    alternatives = [
        f"raise {rule} {change}"
        for rule, search in searches.items()
        if len(obstacles) > 1 or rule not in obstacles[0].remedy
        if not (rules.of_buildings and rule in ("max_units", "unit_capacity_hours"))
        if (change := search(rules, has_plan))
    ]
    if alternatives:
        lines.append(f"Or make just one change: {', or '.join(alternatives)}.")
    if rules.problem.single_sourcing:
        lines.append("With single_sourcing, whole stores may need more room still to fit together.")
    return "\n".join(["No plan can meet the rules.", *lines])


def _obstacles(rules: Rules, seconds_left: Callable[[], float]) -> Iterator[Obstacle]:
    """Each obstacle that is left once those before it are removed."""
    finders: list[Callable[[Rules], Obstacle | None]] = [
        bounds.crossed_bounds,
        reach.barred_everywhere,
        reach.only_unusable_sites,
        reach.too_far,
        large_stores.too_large,
        partial(capacity.too_much_withheld, setting="queue_hours"),
        partial(capacity.too_much_withheld, setting="max_utilisation"),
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
    hours = least_that_helps(longer, lambda hours: has_plan(max_cycle_hours=hours))
    return None if hours is None else f"to {typed(hours)}"


def _larger_setting(setting: str, rules: Rules, has_plan: Callable[..., bool]) -> str | None:
    if (now := getattr(rules.problem.network.settings, setting)) is None:
        return None
    value = least_that_helps(
        larger_values(setting, now), lambda value: has_plan(sizes=rules.sizes_with(setting, value))
    )
    return None if value is None else f"to {typed(value)}"


def _one_larger_site(rules: Rules, has_plan: Callable[..., bool]) -> str | None:
    def has_plan_with(site: int, units: float) -> bool:
        raised = rules.max_units.copy()
        raised[site] = units
        return has_plan(max_units=raised)

    enough = rules.sizes.units_holding(rules.demands.load.sum()).max()
    change, most_added = None, min(max(enough, rules.min_units.max()), limits.UNITS.most)
    for site in np.flatnonzero(np.isfinite(rules.max_units)).tolist():
        larger = rules.max_units[site] + np.arange(1, most_added + 1)
        larger = larger[larger <= 1] if rules.whole[site] else larger
        if units := least_that_helps(larger, partial(has_plan_with, site)):
            change = f"at {rules.facility_labels[site]} to {units:.0f}"
            most_added = units - rules.max_units[site] - 1
    return change
