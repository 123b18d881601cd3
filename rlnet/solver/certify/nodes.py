"""A node of the branch and bound: a set of designs, given by bounds on counts."""

from typing import Literal, NamedTuple

import numpy as np

from rlnet.solver.certify.rates import Rates


class Node(NamedTuple):
    """The designs within bounds on each facility's units, on the count open, and on all units."""

    fewest: np.ndarray
    most: np.ndarray
    """[facility]."""
    fewest_open: int
    most_open: int
    fewest_total: int
    most_total: int


class Branch(NamedTuple):
    """A disjunction: a count is at most `last`, or at least `last` + 1."""

    what: Literal["open facilities", "all units", "facility's units"]
    last: int
    facility: int = 0


def root_node(rates: Rates) -> Node:
    """Every design that the planning rules allow."""
    most_total = int(rates.max_units.sum())
    return Node(rates.min_units, rates.max_units, 0, rates.max_facilities, 0, most_total)


def children(node: Node, branch: Branch) -> tuple[Node, Node]:
    """Two nodes that between them hold every design of this one, since counts are whole."""
    last = int(branch.last)
    if branch.what == "open facilities":
        return node._replace(most_open=last), node._replace(fewest_open=last + 1)
    if branch.what == "all units":
        return node._replace(most_total=last), node._replace(fewest_total=last + 1)
    most, fewest = node.most.copy(), node.fewest.copy()
    most[branch.facility], fewest[branch.facility] = last, last + 1
    return node._replace(most=most), node._replace(fewest=fewest)


def is_one_design(node: Node) -> bool:
    return node.fewest.tobytes() == node.most.tobytes()
