"""Too little room in buildings that are taken whole, where more units are no remedy."""

from dataclasses import replace

import numpy as np

from rlnet.model.capacity import ROUNDING
from rlnet.phrases import counted, listing
from rlnet.solver.feasibility.rules import Rules
from rlnet.solver.feasibility.wording import changes, rounded_up


def amount(rules: Rules, hours: float) -> str:
    """Work or room, in the measure in which the capacities were given."""
    by_hours = not in_returns(rules).all()
    size, measure = (hours, "repair hour") if by_hours else (hours / _mean_repair(rules), "return")
    size = rounded_up(float(f"{size:.9g}")) if size > 0 else 0
    return f"{size:,.10g} {measure}{'s' * (size != 1)}"


def shortage(rules: Rules, load: float, sites: np.ndarray) -> str:
    """What follows "The returns": how much they are, and what those sites hold."""
    opened, labels = sites & (rules.max_units > 0), rules.facility_labels
    held = rules.sizes.capacity_hours(rules.max_units)[opened].sum()
    usable = rules.capacity[opened].sum()
    holds = "holds" if opened.sum() == 1 else "hold"
    said = (
        f"need room for {amount(rules, load)} a {rules.problem.network.settings.period}, but "
        f"{counted(opened.sum(), 'building')} ({listing(labels[opened])}) {holds} "
        f"{amount(rules, held)}"
    )
    if rules.withholding:
        said += f", of which {amount(rules, usable)} are usable under "
        said += " and ".join(rules.withholding)
    said += f", which is {amount(rules, load - usable)} short"
    if (closed := sites & rules.closed_buildings).any():
        said += f". Closed: {listing(labels[closed])}"
    return said


def more_room(rules: Rules) -> tuple[str, Rules]:
    """Reopen closed buildings while that helps, and enlarge others for the rest."""
    demands, eased, steps = rules.demands, rules, []
    slack = 3 * ROUNDING * demands.load.sum()

    def overflow_with(site: int, hours: float) -> float:
        return demands.overflow(np.where(sites == site, hours, eased.capacity))[0]

    sites, room = np.arange(len(rules.max_units)), rules.hours_of(np.ones_like(rules.max_units))
    overflow = demands.overflow(rules.capacity)[0]
    for site in sorted(sites[rules.closed_buildings], key=lambda site: -room[site]):
        if overflow and (left := overflow_with(site, room[site])) < max(overflow - slack, slack):
            eased = replace(eased, max_units=np.where(sites == site, 1, eased.max_units))
            overflow = left
    if (reopened := eased.max_units > rules.max_units).any():
        steps.append(f"reopen {changes(rules.facility_labels[reopened])}")

    while overflow:
        confined = demands.overflow(eased.capacity)[1]
        wanted = demands.load[confined] @ demands.reach[confined] / demands.load.sum()
        site = np.lexsort((eased.capacity, wanted.round(9) * eased.usable))[-1]
        drawn = eased.capacity[site] + overflow - overflow_with(site, np.inf)
        eased = enlarged(eased, np.where(sites == site, drawn, 0))
        overflow = demands.overflow(eased.capacity)[0]
    if enlarging := enlargements(rules, eased):
        steps.append(f"raise the capacity {enlarging}")
    remedy = ", and ".join(steps) + ". Or add a building with the room that is missing"
    return remedy[0].upper() + remedy[1:], eased


def enlarged(rules: Rules, hours: np.ndarray) -> Rules:
    """With each building that is given some hours just large enough, in whole returns or hours."""
    sizes, step = rules.sizes, _steps(rules)
    needed = np.maximum(hours / sizes.max_utilisation, hours + sizes.reserve_hours)
    whole = np.floor(sizes.unit_hours / step * (1 + ROUNDING))
    size = step * np.maximum(np.ceil(needed / step * (1 - ROUNDING)), whole + 1)
    unit_hours = np.where(hours > 0, size, sizes.unit_hours)
    return replace(rules, sizes=replace(sizes, unit_hours=unit_hours))


def enlargements(rules: Rules, eased: Rules) -> str:
    """As in "of F1 to 2,000 returns"; empty if there are none."""
    sizes = eased.sizes.unit_hours / _steps(rules)
    measures = np.where(in_returns(rules), "return", "hour")
    return changes(
        f"of {rules.facility_labels[j]} to {counted(round(sizes[j]), measures[j])}"
        for j in np.flatnonzero(eased.sizes.unit_hours > rules.sizes.unit_hours)
    )


def in_returns(rules: Rules) -> np.ndarray:
    """[facility]: its capacity was not given in hours."""
    return rules.problem.network.facilities["unit_capacity_hours"].isna().to_numpy()


def _steps(rules: Rules) -> np.ndarray:
    """[facility]: the hours in one of whatever its capacity counts."""
    return np.where(in_returns(rules), _mean_repair(rules), 1)


def _mean_repair(rules: Rules) -> float:
    network = rules.problem.network
    return float(network.repair_load / network.returns.sum())
