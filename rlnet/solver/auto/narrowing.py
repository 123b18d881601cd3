"""Leaving out the designs of a region that cannot matter."""

import numpy as np

from rlnet.solver.auto.effort import Effort
from rlnet.solver.auto.pooling import totals
from rlnet.solver.kernels.certificate import kept_range
from rlnet.solver.kernels.margins import margins_of
from rlnet.solver.kernels.punctuality import units_to_meet
from rlnet.solver.kernels.rates import Rates
from rlnet.solver.kernels.relaxed import Region
from rlnet.solver.kernels.routing import figures_of, weigh
from rlnet.solver.router import Router


def tightened(rates: Rates, region: Region, limit: float) -> tuple[Region, float] | None:
    """The region's designs that could meet a limit, and their least tardiness; None if none."""
    fewest, most, fewest_open, most_open, fewest_total, most_total, pool = region
    least_tardiness, needed = units_to_meet(rates, most, limit)
    fewest = np.maximum(fewest, needed)
    if np.count_nonzero(fewest) == most_open:
        most = np.where(fewest > 0, most, 0)
    if np.count_nonzero(most) == fewest_open:
        fewest = np.maximum(fewest, most > 0)
    spare = totals(region, most) - fewest_total
    spare[0] = min(spare[0], most.sum() - rates.units_needed)
    fewest = np.maximum(fewest, most - np.minimum(spare[0], spare[pool]))
    room = most_total - totals(region, fewest)
    most = np.minimum(most, fewest + np.minimum(room[0], room[pool]))
    forced, possible = np.count_nonzero(fewest), np.count_nonzero(most)
    if (
        least_tardiness > limit
        or (fewest > most).any()
        or forced > most_open
        or possible < fewest_open
    ):
        return None
    fewest_open = fewest_open if forced < fewest_open else 0
    return region._replace(fewest=fewest, most=most, fewest_open=fewest_open), least_tardiness


def trimmed(region: Region, penalties: np.ndarray, enough: float) -> tuple[Region, float]:
    """The region less the unit counts whose penalty is `enough`, and the least penalty cut off."""
    fewest, most, least_cut = kept_range(penalties, enough)
    return region._replace(fewest=fewest, most=most), least_cut


def probed(
    router: Router, region: Region, limit: float, ceiling: float, effort: Effort
) -> tuple[Region, float]:
    """Like `tightened`, but by routing, so that capacity counts. It may drop plans above `ceiling`.

    Give every facility its most units, then one at a time its fewest, and see if the limit holds.
    """
    rates, fewest = router.rates, region.fewest.copy()
    effort.spend_on_routing(region.most, afresh=True, times=2)
    if not (roomy := router.route(region.most, router.most_weight, np.zeros(len(fewest)))):
        return region, 0.0
    # A plan this much faster than the one routed would have to cost more than the ceiling.
    doubt = ceiling / router.most_weight
    least_tardiness = figures_of(rates, roomy)[1] - doubt
    loads = margins_of(rates, roomy)[1]["load"] - 1e-7
    (short,) = ((loads > fewest) & (least_tardiness <= limit)).nonzero()
    while len(short) and not effort.halted:
        designs = np.tile(region.most, (len(short), 1))
        designs[np.arange(len(short)), short] = fewest[short]
        effort.spend_on_routing(region.most, afresh=False, times=len(short))
        tardiness = weigh(rates, roomy, designs)[:, 1]
        short = short[(limit + doubt < tardiness) & (tardiness < np.inf)]
        fewest[short] += 1
        short = short[loads[short] > fewest[short]]
    return region._replace(fewest=fewest), least_tardiness
