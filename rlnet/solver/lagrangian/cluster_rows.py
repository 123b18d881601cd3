"""The multipliers of each cluster's two relaxed rows, and their steps in the volume algorithm.

The *count* row holds the cluster's units within the node's bounds. The *cut* is a mixed-integer
rounding cut: a cluster whose own demands have a load of 4.3 must send 0.3 of it away for each unit
that it has short of five, where the plain relaxation would buy 4.3 units. See docs/bound.md.
"""

import numpy as np

from rlnet.solver.certify.nodes import Node
from rlnet.solver.certify.rates import Rates
from rlnet.solver.compiling import inner

_COUNT = ("count", "trial_count", "count_gradient")
_CUT = ("cut", "trial_cut", "cut_gradient")
CLUSTER = np.dtype(
    [(name, "f8") for name in (*_COUNT, *_CUT, "per_unit", "shift", "load", "total", "away")]
)
"""Each multiplier at its best so far, on trial, and its subgradient. On trial, a unit costs
`per_unit` more and the own demands' prices move by `shift`. Those demands have a `load`. The
fractional plan sends some of it `away`, and gives the cluster a `total` of units."""

CUT_STEP_FACTOR = 4.0


@inner
def step_multipliers(node: Node, clusters: np.ndarray, length: float) -> float:
    """Set the trial multipliers, a step from the best. Returns Σ multiplier · right-hand side."""
    whole, right_sides = clusters[0], 0.0
    for index, cluster in enumerate(clusters):
        count = cluster.count + length * cluster.count_gradient
        count = cluster.trial_count = 0.0 if count * cluster.count < 0 else count
        cut = cluster.trial_cut = max(cluster.cut + length * cluster.cut_gradient, 0.0)
        units, fraction = divmod(cluster.load, 1.0)
        cluster.per_unit = count - fraction * cut + (whole.trial_count if index else 0.0)
        cluster.shift = count - cluster.count + (whole.shift if index else 0.0)
        cluster.shift += (1 - fraction) * (cut - cluster.cut)
        bound = node.most_total[index] if count > 0 else node.fewest_total[index]
        right_sides += count * bound + cut * (1 - fraction) * units
    return right_sides


@inner
def add_up(
    rates: Rates, node: Node, demands: np.ndarray, facilities: np.ndarray, clusters: np.ndarray
) -> None:
    """Set each cluster's `total` and `away`. Prices shift with μ, so unserved load counts too."""
    for cluster in clusters:
        cluster.total = cluster.away = 0.0
    for facility, mean in enumerate(facilities):
        clusters[node.cluster[facility]].total += mean.units
    for demand, state in enumerate(demands):
        clusters[state.cluster].total += rates.load[demand] * (1 - state.served)
        clusters[state.cluster].away += rates.load[demand] * state.away
    for index in range(1, len(clusters)):
        clusters[0].total += clusters[index].total


@inner
def find_gradients(node: Node, clusters: np.ndarray) -> float:
    """Set each row's subgradient: how far the fractional plan breaks it. Returns their norm²."""
    norm = 0.0
    for index, cluster in enumerate(clusters):
        fewest, most, cluster.count_gradient = node.fewest_total[index], node.most_total[index], 0.0
        if cluster.count > 0 or (cluster.count == 0 and cluster.total > most):
            cluster.count_gradient = cluster.total - most
        elif cluster.count < 0 or cluster.total < fewest:
            cluster.count_gradient = cluster.total - fewest
        too_much_kept = cluster.load % 1 * (np.ceil(cluster.load) - cluster.total) - cluster.away
        matters = too_much_kept > 0 or cluster.cut > 0
        cluster.cut_gradient = CUT_STEP_FACTOR * too_much_kept if index and matters else 0.0
        norm += cluster.count_gradient**2 + cluster.cut_gradient * too_much_kept
    return norm
