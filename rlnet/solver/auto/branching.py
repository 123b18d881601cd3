"""Splitting a region of designs in two, and trimming it."""

import numpy as np

from rlnet.solver.kernels.ascent import Region
from rlnet.solver.kernels.rates import Rates

FEW_FACILITIES = 12
"""Up to this many, one facility more or less is a large step, and the best thing to branch on."""


def tightened(rates: Rates, region: Region) -> Region | None:
    """The region with the bounds that its other bounds imply; None if it holds no design."""
    fewest, most, fewest_open, most_open = region
    if np.count_nonzero(fewest) == most_open:
        most = np.where(fewest > 0, most, 0)
    if np.count_nonzero(most) == fewest_open:
        fewest = np.maximum(fewest, most > 0)
    fewest = np.maximum(fewest, most - (most.sum() - rates.units_needed))
    forced, possible = np.count_nonzero(fewest), np.count_nonzero(most)
    if (fewest > most).any() or forced > most_open or possible < fewest_open:
        return None
    return Region(fewest, most, fewest_open if forced < fewest_open else 0, most_open)


def trimmed(region: Region, penalties: np.ndarray, enough: float) -> tuple[Region, float]:
    """The region less the unit counts whose penalty is `enough`, and the least penalty cut off."""
    kept = penalties < enough
    fewest, most = kept.argmax(axis=1), kept.shape[1] - 1 - kept[:, ::-1].argmax(axis=1)
    counts = np.arange(kept.shape[1])
    cut = (counts < fewest[:, None]) | (counts > most[:, None])
    return region._replace(fewest=fewest, most=most), penalties[cut].min(initial=np.inf)


def split(rates: Rates, region: Region, means: np.ndarray) -> tuple[Region, Region]:
    """Branch where the fractional plan, whose averages are `means`, is least like a design."""
    fewest, most = region.fewest, region.most
    undecided = (fewest == 0) & (most > 0)
    opened = np.where(undecided, means["open"], most > 0)
    count = opened.sum()
    below = int(count)
    splittable = max(region.fewest_open, np.count_nonzero(fewest)) <= below < region.most_open
    if splittable and count < FEW_FACILITIES and 0.1 < count - below < 0.9:
        return region._replace(most_open=below), region._replace(fewest_open=below + 1)

    units = means["units"].clip(fewest, most)
    facility, lower = (
        np.arange(len(units)),
        np.minimum(units.astype(np.int64), most - 1).clip(fewest),
    )
    near, far = (
        rates.installation[facility, lower],
        rates.installation[facility, np.minimum(lower + 1, most)],
    )
    hidden = near + (far - near) * (units - lower) - means["installation"]
    deviation = np.sqrt(np.maximum(means["square"] - means["units"] ** 2, 0))
    score = np.maximum(hidden, 0) + 0.1 * (far - near) * deviation + 1e-9 * (most - fewest)
    score *= np.where(undecided, 1 + 8 * np.minimum(opened, 1 - opened), 1)
    chosen = np.where(fewest < most, score, -1).argmax()
    last = 0 if undecided[chosen] and opened[chosen] < 0.97 else lower[chosen]
    smaller, larger = most.copy(), fewest.copy()
    smaller[chosen], larger[chosen] = last, last + 1
    return region._replace(most=smaller), region._replace(fewest=larger)
