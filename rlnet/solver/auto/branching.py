"""Splitting a region of designs in two."""

import numpy as np

from rlnet.solver.auto.pooling import totals
from rlnet.solver.kernels.ascent import Dual
from rlnet.solver.kernels.rates import Rates
from rlnet.solver.kernels.relaxed import Region

FEW_FACILITIES = 12
"""Up to this many, one facility more or less is a large step, and the best thing to branch on."""
SITES_FIRST = 200
LEAST_FRACTION, LEAST_POOL_FRACTION, MOST_FRACTION = 0.05, 0.15, 0.85


def split(rates: Rates, region: Region, dual: Dual) -> tuple[Region, Region]:
    """Branch where the ascent's fractional plan is least like a design."""
    undecided = (region.fewest == 0) & (region.most > 0)
    opened = np.where(undecided, dual.facilities["open"], region.most > 0)
    sites_are_clear = np.minimum(opened, 1 - opened).max() < 0.2
    return (
        _on_count(region, opened.sum())
        or (sites_are_clear and _on_total(rates, region, dual))
        or _on_facility(rates, region, dual.facilities, opened)
    )


def _whole_part(
    value: float, lowest: int, highest: int, least: float = LEAST_FRACTION
) -> int | None:
    """Of a value that is clearly fractional, and splits the range from `lowest` to `highest`."""
    whole, fraction = divmod(value, 1)
    return int(whole) if lowest <= whole < highest and least < fraction < MOST_FRACTION else None


def _on_count(region: Region, count: float) -> tuple[Region, Region] | None:
    lowest = max(region.fewest_open, int(np.count_nonzero(region.fewest)))
    if (last := _whole_part(count, lowest, min(region.most_open, FEW_FACILITIES))) is None:
        return None
    return region._replace(most_open=last), region._replace(fewest_open=last + 1)


def _on_total(rates: Rates, region: Region, dual: Dual) -> tuple[Region, Region] | None:
    """Split the whole network's units, or else those of the pool that is least like whole."""
    total = dual.pools["total"]
    lowest = np.maximum(region.fewest_total, totals(region, region.fewest))
    highest = np.minimum(region.most_total, totals(region, region.most))
    lowest[0] = max(lowest[0], rates.units_needed)
    for pool in (0, *(1 + abs(total[1:] % 1 - 0.5).argsort())):
        least = LEAST_POOL_FRACTION if pool else LEAST_FRACTION
        if (last := _whole_part(total[pool], lowest[pool], highest[pool], least)) is not None:
            smaller, larger = region.most_total.copy(), region.fewest_total.copy()
            smaller[pool], larger[pool] = last, last + 1
            return region._replace(most_total=smaller), region._replace(fewest_total=larger)
    return None


def _on_facility(
    rates: Rates, region: Region, means: np.ndarray, opened: np.ndarray
) -> tuple[Region, Region]:
    """Open or close the site most in doubt, or else split the range of units that hides most."""
    fewest, most = region.fewest, region.most
    facility, units = np.arange(len(most)), means["units"].clip(fewest, most)
    lower = np.minimum(units.astype(np.int64), most - 1).clip(fewest)
    at_lower = rates.installation[facility, lower]
    one_more = rates.installation[facility, np.minimum(lower + 1, most)] - at_lower
    hidden_cost = at_lower + one_more * (units - lower) - means["installation"]
    deviation = np.sqrt(np.maximum(means["square"] - means["units"] ** 2, 0))
    score = np.maximum(hidden_cost, 0) + one_more * deviation + 1e-9 * (most - fewest)
    score *= 1 + SITES_FIRST * np.minimum(opened, 1 - opened)
    chosen = np.where(fewest < most, score, -1).argmax()
    last = 0 if opened[chosen] < 0.99 else lower[chosen]
    smaller, larger = most.copy(), fewest.copy()
    smaller[chosen], larger[chosen] = last, last + 1
    return region._replace(most=smaller), region._replace(fewest=larger)
