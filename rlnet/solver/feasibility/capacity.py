"""Too little capacity: in all, for the stores of a region, or at the sites that may open."""

from bisect import bisect_left
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from rlnet.model.capacity import ROUNDING
from rlnet.phrases import counted, listing
from rlnet.solver.feasibility import buildings
from rlnet.solver.feasibility.remedies import larger_values, least_that_helps
from rlnet.solver.feasibility.rules import Obstacle, Rules
from rlnet.solver.feasibility.site_choice import Undecided, open_greedily, sites_to_open
from rlnet.solver.feasibility.wording import changes, rounded_up, typed

MOST_REGIONS_SHOWN = 4


def too_much_withheld(rules: Rules, setting: str) -> Obstacle | None:
    """`queue_hours` or `max_utilisation`, if the returns would fit but for that setting."""
    settings = rules.problem.network.settings
    if setting not in rules.withholding or rules.demands.fit(rules.capacity):
        return None

    def fits(value: float) -> bool:
        return rules.demands.fit(replace(rules, sizes=rules.sizes_with(setting, value)).capacity)

    now = getattr(settings, setting)
    if (value := least_that_helps(larger_values(setting, now), fits)) is None:
        return None
    effect = f"no site may be more than {100 * now:.4g}% full"
    if setting == "queue_hours":
        effect = f"every open site must keep {rules.sizes.reserve_hours:,.0f} hours free"
    short = rules.demands.overflow(rules.capacity)[0] or rules.demands.load.min()
    load = rules.demands.load.sum()
    within, lost = "Within max_units", f"{rounded_up(short):,.10g} of the {load:,.10g} repair hours"
    if rules.of_buildings:
        within = "In these buildings"
        lost = f"{buildings.amount(rules, short)} of the {buildings.amount(rules, load)}"
    return Obstacle(
        f"{setting} is {typed(now)}, so {effect}. {within}, that leaves no room for {lost}",
        f"Raise {setting} to {typed(value)}",
        replace(rules, sizes=rules.sizes_with(setting, value)),
    )


def too_few_units(rules: Rules) -> Obstacle | None:
    overflow, confined = rules.demands.overflow(rules.capacity)
    if not overflow:
        return None
    regions = sorted(rules.demands.regions(confined), key=lambda region: -_short(rules, region))
    causes = [_shortage(rules, region) for region in regions[:MOST_REGIONS_SHOWN]]
    if hidden := len(regions) - len(causes):
        causes.append(f"Capacity is also short in {counted(hidden, 'more region')}")
    if rules.of_buildings:
        return Obstacle(". ".join(causes), *buildings.more_room(rules))
    enough, labels = _enough_units(rules), rules.facility_labels
    raised = enough > rules.most_units
    return Obstacle(
        ". ".join(causes),
        "Raise max_units "
        + changes(f"at {labels[j]} to {enough[j]:.0f}" for j in raised.nonzero()[0]),
        replace(rules, max_units=np.where(raised, enough, rules.max_units)),
    )


def too_few_facilities(
    rules: Rules, seconds_left: Callable[[], float], *, certain: bool
) -> Obstacle | None:
    """The fewest sites that carry everything, as far as time allows, if that is too many.

    It may be `certain` already that `max_facilities` sites are too few.
    """
    demands, kept, capacity = rules.demands, rules.kept_open, rules.capacity
    best = open_greedily(demands, kept, capacity)
    too_few = rules.max_facilities if certain else 0

    def is_enough(count: int) -> bool:
        nonlocal best, too_few
        try:
            opened = sites_to_open(demands, kept, capacity, count, seconds_left)
        except Undecided:
            return False
        if opened is None:
            too_few = max(too_few, count)
            return False
        best = min(best, opened, key=np.count_nonzero)
        return True

    if not certain and is_enough(rules.max_facilities):
        return None
    bisect_left(range(best.sum()), True, lo=rules.max_facilities + 1, key=is_enough)
    count = int(best.sum())
    verdict = "too few" if too_few else "which may be too few"
    amount = f"It takes {count}" if too_few == count - 1 else f"The fewest found in time is {count}"
    return Obstacle(
        f"max_facilities is {rules.max_facilities}, {verdict} to serve every store under "
        f"{_rules_in_force(rules)}. {amount}, such as {listing(rules.facility_labels[best])}",
        f"Raise max_facilities to {count}",
        replace(rules, max_facilities=count),
    )


def _short(rules: Rules, region: np.ndarray) -> float:
    reached = rules.demands.reach[region].any(axis=0)
    return rules.demands.load[region].sum() - rules.capacity[reached].sum()


def _shortage(rules: Rules, region: np.ndarray) -> str:
    demands = rules.demands
    reached = demands.reach[region].any(axis=0)
    shortage = (
        f"need {demands.load[region].sum():,.10g} repair hours, but max_units allows "
        f"{_allowance(rules, reached)}, which is "
        f"{rounded_up(float(f'{_short(rules, region):.9g}')):,.10g} hours short: "
        + listing(
            f"{rules.facility_labels[j]} ({rules.most_units[j]:.0f})" for j in reached.nonzero()[0]
        )
    )
    if rules.of_buildings:
        shortage = buildings.shortage(rules, demands.load[region].sum(), reached)
    members = region[demands.group]
    stores = np.unique(rules.problem.store[members])
    whose = "The returns" if region.all() else f"Returns from {listing(rules.store_labels[stores])}"
    cause = f"{whose} {shortage}"
    if reached.all():
        return cause
    lanes = rules.allowed[np.ix_(rules.problem.store[members], ~reached)]
    far = rules.cycle_hours[np.ix_(members, ~reached)] > rules.max_cycle_hours
    barriers = _barriers(rules, (far & lanes).any(), not lanes.all())
    return f"{cause}. They can reach no other facility, because of {' and '.join(barriers)}"


def _allowance(rules: Rules, sites: np.ndarray) -> str:
    units, sizes = rules.most_units[sites], rules.sizes.unit_hours[sites]
    said = counted(units.sum(), "unit")
    if len(set(sizes)) == 1 and np.isfinite(sizes[0]):
        said += f" of {typed(sizes[0])} hours"
    elif units.any():
        said += f" with {rules.sizes.capacity_hours(rules.most_units)[sites].sum():,.10g} hours"
    if withheld := rules.withholding:
        usable = rules.capacity[sites].sum()
        said += f", of which {usable:,.0f} hours are usable under {' and '.join(withheld)}"
    return said


def _barriers(rules: Rules, too_far: bool, barred: bool) -> list[str]:
    unsupplied = listing(rules.facility_labels[~rules.supplied])
    barriers = {
        f"max_cycle_hours ({typed(rules.max_cycle_hours)})": too_far,
        "barred lanes (allowed is no)": barred,
        f"the barred plant lanes of {unsupplied}": not rules.supplied.all(),
    }
    return [barrier for barrier, applies in barriers.items() if applies]


def _rules_in_force(rules: Rules) -> str:
    too_far = (rules.cycle_hours > rules.max_cycle_hours).any()
    in_force = _barriers(rules, bool(too_far), not rules.allowed.all())
    if (small := rules.capacity < rules.demands.load.sum()).any():
        limit = "the capacity of" if rules.of_buildings else "max_units at"
        in_force.append(f"{limit} {listing(rules.facility_labels[small])}")
        in_force += rules.withholding
    if (kept := rules.min_units > 0).any():
        rule = "the rule that keeps open" if rules.of_buildings else "min_units at"
        in_force.append(f"{rule} {listing(rules.facility_labels[kept])}")
    if rules.paid.any():
        in_force.append(f"current_units_paid at {listing(rules.facility_labels[rules.paid])}")
    return "; ".join(in_force)


def _enough_units(rules: Rules) -> np.ndarray:
    """Add units where most of the confined load can use them, until all of it fits."""
    demands, units = rules.demands, rules.most_units
    slack = 3 * ROUNDING * demands.load.sum()
    overflow, confined = demands.overflow(hours := rules.hours_of(units))
    while overflow:
        wanted = demands.load[confined] @ demands.reach[confined] / demands.load.sum()
        # Of equals, one that is built in units and is not closed.
        site = np.lexsort((units > 0, ~rules.whole, wanted.round(9)))[-1]
        unlimited = np.where(np.arange(len(units)) == site, np.inf, hours)
        drawn = hours[site] + overflow - demands.overflow(unlimited)[0]
        # Whole units that will be filled go first; a part of one may be better placed elsewhere.
        units[site] = max(rules.sizes.units_holding(drawn + slack)[site] - 1, units[site] + 1)
        overflow, confined = demands.overflow(hours := rules.hours_of(units))
    return units
