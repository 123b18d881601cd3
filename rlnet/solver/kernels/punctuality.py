"""What a tardiness limit alone says about a region of designs."""

import numpy as np

from rlnet.solver.kernels.compiling import brief
from rlnet.solver.kernels.rates import Rates


@brief
def units_to_meet(rates: Rates, most: np.ndarray, limit: float) -> tuple[float, np.ndarray]:
    """The least tardiness with these facilities, and the fewest units that each needs for a limit.

    Send every demand to its quickest facility. What a facility cannot hold must go to a slower one,
    and the limit leaves only so much slack to pay for that.
    """
    demands = len(rates.load) - 1
    quickest, least = np.full(demands, -1), np.full(demands, np.inf)
    second = np.full(demands, np.inf)
    for facility in range(len(most)):
        for demand in range(demands if most[facility] else 0):
            usable = rates.cost[facility, demand] < np.inf
            tardiness = rates.tardiness[facility, demand] if usable else np.inf
            second[demand] = min(second[demand], max(tardiness, least[demand]))
            quickest[demand] = facility if tardiness < least[demand] else quickest[demand]
            least[demand] = min(tardiness, least[demand])
    floor, needed = 0.0, np.full(len(most), 0)
    for demand in range(demands):
        floor += least[demand] * rates.load[demand]
        second[demand] -= least[demand]
    if floor <= limit:
        slack, kept = np.full(len(most), limit - floor), np.full(len(most), 0.0)
        for demand in np.argsort(second):
            facility, regret, load = quickest[demand], second[demand], rates.load[demand]
            sent = load if regret * load <= slack[facility] else slack[facility] / regret
            slack[facility] = max(slack[facility] - regret * sent, 0.0) if sent else slack[facility]
            kept[facility] += load - sent
        for facility in range(len(most)):
            needed[facility] = np.ceil(kept[facility] - 1e-8 * rates.units_needed)
    return floor, needed
