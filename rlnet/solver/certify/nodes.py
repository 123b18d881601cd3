"""A node of the branch and bound: a set of designs, given by bounds on counts."""

from typing import Literal, NamedTuple

import numpy as np

from rlnet.solver.certify.rates import Rates
from rlnet.solver.compiling import brief


class Node(NamedTuple):
    """The designs within bounds on the units of each facility and cluster, and on the count open.

    A cluster is any group of facilities. Cluster 0 is the whole network; the rest are disjoint.
    """

    fewest: np.ndarray
    most: np.ndarray
    """[facility]."""
    fewest_open: int
    most_open: int
    fewest_total: np.ndarray
    most_total: np.ndarray
    """[cluster]."""
    cluster: np.ndarray
    """[facility]: its cluster, or 0 if it is in no other."""


class Branch(NamedTuple):
    """A disjunction: a count is at most `last`, or at least `last` + 1."""

    what: Literal["open facilities", "cluster's units", "facility's units"]
    last: int
    of: int = 0
    """The cluster or the facility."""


def root_node(rates: Rates) -> Node:
    """Every design that the planning rules allow."""
    return Node(
        fewest=rates.min_units,
        most=rates.max_units,
        fewest_open=0,
        most_open=rates.max_facilities,
        fewest_total=np.zeros(1, np.int64),
        most_total=rates.max_units.sum(keepdims=True),
        cluster=np.zeros_like(rates.max_units),
    )


def with_clusters(node: Node, cluster: np.ndarray) -> Node:
    """The same designs or more, with these clusters, whose units are not yet bounded."""
    count = int(cluster.max())
    return node._replace(
        cluster=cluster,
        fewest_total=np.pad(node.fewest_total[:1], (0, count)),
        most_total=np.pad(node.most_total[:1], (0, count), mode="edge"),
    )


def children(node: Node, branch: Branch) -> tuple[Node, Node]:
    """Two nodes that between them hold every design of this one, since counts are whole."""
    last = int(branch.last)
    if branch.what == "open facilities":
        return node._replace(most_open=last), node._replace(fewest_open=last + 1)
    by_cluster = branch.what == "cluster's units"
    upper, lower = ("most_total", "fewest_total") if by_cluster else ("most", "fewest")
    smaller, larger = getattr(node, upper).copy(), getattr(node, lower).copy()
    smaller[branch.of], larger[branch.of] = last, last + 1
    return node._replace(**{upper: smaller}), node._replace(**{lower: larger})


@brief
def cluster_totals(node: Node, units: np.ndarray) -> np.ndarray:
    """[cluster]: the sum of its facilities' units."""
    sums = np.full(len(node.most_total), 0)
    for facility, cluster in enumerate(node.cluster):
        sums[0] += units[facility]
        sums[cluster] += units[facility] if cluster else 0
    return sums


def is_one_design(node: Node) -> bool:
    return node.fewest.tobytes() == node.most.tobytes()
