"""The arithmetic that every proof rests on. All other bounding code only steers towards it.

Pay each demand a price for each unit of its load, and charge a weight for tardiness. Then each
facility can be run alone: with n units it serves the n units of load that gain it the most. Any
plan is one way to run them all, so for *any* prices and any weight ≥ 0,

    cost + weight · tardiness  ≥  constant + Σ load · price + Σ_j value[j, n_j].

That stays true with the charges of `pools`, once their refunds are taken off.
"""

import numpy as np

from rlnet.solver.kernels.compiling import brief, kernel
from rlnet.solver.kernels.rates import Rates, rate
from rlnet.solver.kernels.relaxed import Region

RELATIVE_ERROR = 1e-10
"""Far above the rounding of a sum of a million terms, relative to their sizes."""


@kernel
def facility_values(
    rates: Rates, region: Region, demands: np.ndarray, weight: float, duties: np.ndarray
) -> np.ndarray:
    """value[j, n], rounded down: installation cost less the gain. Infinite outside the bounds."""
    fewest, most = region.fewest, region.most
    values = np.full((len(most), max(most.max(), 1) + 1), np.inf)
    losses, loads = np.empty(len(demands)), np.empty(len(demands))
    for facility in range(len(most)):
        count, pool = 0, region.pool[facility]
        for demand in range(len(demands) if most[facility] else 0):
            paid = demands[demand].price - duties[pool] * (demands[demand].pool == pool)
            losses[count] = rate(rates, weight, facility, demand) - paid
            loads[count] = rates.load[demand]
            count += losses[count] < 0
        order = np.argsort(losses[:count])
        served, used, total = 0, 0.0, 0.0
        for units in range(fewest[facility], most[facility] + 1):
            while served < count and used + loads[order[served]] <= units:
                used += loads[order[served]]
                total += loads[order[served]] * losses[order[served]]
                served += 1
            loss = total + ((units - used) * losses[order[served]] if served < count else 0.0)
            installation = rates.installation[facility, units]
            values[facility, units] = installation + loss - RELATIVE_ERROR * (installation - loss)
    return values


@brief
def kept_range(penalties: np.ndarray, enough: float) -> tuple[np.ndarray, np.ndarray, float]:
    """Each facility's first and last count with a penalty under `enough`, and the least outside."""
    facilities, counts = penalties.shape
    fewest, most, least = np.full(facilities, 0), np.full(facilities, counts - 1), np.inf
    for facility in range(facilities):
        while fewest[facility] < most[facility] and penalties[facility, fewest[facility]] >= enough:
            least = min(least, penalties[facility, fewest[facility]])
            fewest[facility] += 1
        while fewest[facility] < most[facility] and penalties[facility, most[facility]] >= enough:
            least = min(least, penalties[facility, most[facility]])
            most[facility] -= 1
    return fewest, most, least
