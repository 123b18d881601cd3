"""Pools: small groups of facilities that can trade load cheaply. Pool 0 is the whole network.

A relaxation can give a pool a fraction of a unit, and branching on one facility only moves that
fraction to its neighbour. So the proof charges pools for it, and branches on their totals.
"""

import numpy as np

from rlnet.solver.kernels.ascent import Dual
from rlnet.solver.kernels.pools import POOL
from rlnet.solver.kernels.rates import Rates
from rlnet.solver.kernels.relaxed import Region

CHEAP_TRADE = 0.001
"""Load moves freely to a facility if a unit of it would add less than this share to the cost."""
LARGEST_POOL = 6
HARDLY_OPEN = 0.1


def pooled(rates: Rates, region: Region, dual: Dual, cost: float) -> tuple[Region, Dual]:
    """The same designs and prices, with the pools that the fractional plan suggests."""
    offers = rates.cost[:, :-1] + dual.pace["weight"][0] * rates.tardiness[:, :-1]
    offers[region.most == 0] = np.inf
    home = (offers + cost * (dual.facilities["open"] < HARDLY_OPEN)[:, None]).argmin(axis=0)
    at_home = offers[home, np.arange(len(home))]
    facility, demand = (offers < at_home + CHEAP_TRADE * cost).nonzero()
    trades = np.zeros((len(offers), len(offers)))
    np.add.at(trades, (facility, home[demand]), rates.load[demand])

    group = _grouped(trades + trades.T)
    sizes = np.bincount(group)
    proper = (sizes > 1) & (sizes < np.count_nonzero(region.most))
    pool, count = (proper * proper.cumsum())[group], int(proper.sum())
    demands = dual.demands.copy()
    demands["pool"][:-1] = pool[home]
    region = region._replace(
        pool=pool,
        fewest_total=np.pad(region.fewest_total, (0, count)),
        most_total=np.pad(region.most_total, (0, count), mode="edge"),
    )
    pools = np.append(dual.pools, np.zeros(count, POOL))
    pools["load"][1:] = np.bincount(demands["pool"], rates.load, len(pools))[1:]
    return region, dual._replace(demands=demands, pools=pools)


def _grouped(trades: np.ndarray) -> np.ndarray:
    """A label for each facility. The pairs that trade most join first, while a group has room."""
    group, pairs = np.arange(len(trades)), np.argwhere(np.triu(trades, 1))
    for one, other in pairs[np.argsort(-trades[*pairs.T], kind="stable")]:
        members = (group == group[one]) | (group == group[other])
        if np.count_nonzero(members) <= LARGEST_POOL:
            group[members] = group[one]
    return group


def totals(region: Region, units: np.ndarray) -> np.ndarray:
    """The units in each pool."""
    sums = np.bincount(region.pool, units, len(region.most_total)).astype(np.int64)
    sums[0] = units.sum()
    return sums
