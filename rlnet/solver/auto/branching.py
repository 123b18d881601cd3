"""Splitting a region of designs in two, and trimming it."""

import numpy as np

from rlnet.solver.kernels.punctuality import units_to_meet
from rlnet.solver.kernels.rates import Rates
from rlnet.solver.kernels.relaxed import Region

FEW_FACILITIES = 12
"""Up to this many, one facility more or less is a large step, and the best thing to branch on."""
SITES_FIRST = 200


def tightened(rates: Rates, region: Region, limit: float) -> tuple[Region, float] | None:
    """The region's designs that could meet a limit, and their least tardiness; None if none."""
    fewest, most, fewest_open, most_open = region
    least_tardiness, needed = units_to_meet(rates, most, limit)
    fewest = np.maximum(fewest, needed)
    if np.count_nonzero(fewest) == most_open:
        most = np.where(fewest > 0, most, 0)
    if np.count_nonzero(most) == fewest_open:
        fewest = np.maximum(fewest, most > 0)
    fewest = np.maximum(fewest, most - (most.sum() - rates.units_needed))
    forced, possible = np.count_nonzero(fewest), np.count_nonzero(most)
    if (
        least_tardiness > limit
        or (fewest > most).any()
        or forced > most_open
        or possible < fewest_open
    ):
        return None
    return Region(
        fewest, most, fewest_open if forced < fewest_open else 0, most_open
    ), least_tardiness


def trimmed(region: Region, penalties: np.ndarray, enough: float) -> tuple[Region, float]:
    """The region less the unit counts whose penalty is `enough`, and the least penalty cut off."""
    kept = penalties < enough
    fewest, most = kept.argmax(axis=1), kept.shape[1] - 1 - kept[:, ::-1].argmax(axis=1)
    counts = np.arange(kept.shape[1])
    cut = (counts < fewest[:, None]) | (counts > most[:, None])
    return region._replace(fewest=fewest, most=most), penalties[cut].min(initial=np.inf)


def split(rates: Rates, region: Region, means: np.ndarray) -> tuple[Region, Region]:
    """Branch where the fractional plan, whose averages are `means`, is least like a design.

    First comes the count of open facilities, then whether a site is open, and then its units.
    """
    fewest, most = region.fewest, region.most
    undecided = (fewest == 0) & (most > 0)
    opened = np.where(undecided, means["open"], most > 0)
    below, fraction = divmod(opened.sum(), 1)
    lowest = max(region.fewest_open, np.count_nonzero(fewest))
    if lowest <= below < min(region.most_open, FEW_FACILITIES) and 0.1 < fraction < 0.9:
        return region._replace(most_open=int(below)), region._replace(fewest_open=int(below) + 1)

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
