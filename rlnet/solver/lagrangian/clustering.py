"""Choosing clusters: small groups of facilities that can trade load cheaply.

A relaxation can give a cluster a fraction of a unit, and branching on one facility only moves that
fraction to its neighbour. So each cluster gets a rounding cut, and its total is branched on.
"""

import numpy as np

from rlnet.solver.certify.nodes import Node
from rlnet.solver.certify.rates import Rates
from rlnet.solver.lagrangian.cluster_rows import CLUSTER
from rlnet.solver.lagrangian.volume import Dual

CHEAP_TRADE = 0.001
"""Load moves freely to a facility if a unit of it would add less than this share to the cost."""
LARGEST_CLUSTER = 6
HARDLY_OPEN = 0.1


def clusters_of(rates: Rates, node: Node, dual: Dual, cost: float) -> tuple[np.ndarray, Dual]:
    """Each facility's cluster, as the fractional plan suggests, and the dual widened to them."""
    offers = rates.cost[:, :-1] + dual.weight * rates.tardiness[:, :-1]
    offers[node.most == 0] = np.inf
    home = (offers + cost * (dual.facilities["open"] < HARDLY_OPEN)[:, None]).argmin(axis=0)
    at_home = offers[home, np.arange(len(home))]
    facility, demand = (offers < at_home + CHEAP_TRADE * cost).nonzero()
    trades = np.zeros((len(offers), len(offers)))
    np.add.at(trades, (facility, home[demand]), rates.load[demand])

    group = _grouped(trades + trades.T)
    sizes = np.bincount(group)
    proper = (sizes > 1) & (sizes < np.count_nonzero(node.most))
    cluster, count = (proper * proper.cumsum())[group], int(proper.sum())
    demands = dual.demands.copy()
    demands["cluster"][:-1] = cluster[home]
    clusters = np.append(dual.clusters, np.zeros(count, CLUSTER))
    clusters["load"][1:] = np.bincount(demands["cluster"], rates.load, len(clusters))[1:]
    return cluster, dual._replace(demands=demands, clusters=clusters)


def _grouped(trades: np.ndarray) -> np.ndarray:
    """A label for each facility. The pairs that trade most join first, while a group has room."""
    group, pairs = np.arange(len(trades)), np.argwhere(np.triu(trades, 1))
    for one, other in pairs[np.argsort(-trades[*pairs.T], kind="stable")]:
        members = (group == group[one]) | (group == group[other])
        if np.count_nonzero(members) <= LARGEST_CLUSTER:
            group[members] = group[one]
    return group
