"""A node of the branch and bound: a set of plans. How to split one, and how to shrink one."""

import math
from typing import Literal, NamedTuple

import numpy as np

from rlnet.solver.certify.whole.tables import Tables
from rlnet.solver.compiling import brief, inner

FREE = -1
MARGIN = 1e-10
"""Sums are eased by this share, for rounding. It is less than the least step between two rows."""


class Node(NamedTuple):
    """The plans that use only some lanes, within bounds on units, on counts and on tardiness."""

    allowed: np.ndarray
    """[facility, store]."""
    fewest: np.ndarray
    most: np.ndarray
    """[facility]: units."""
    fewest_open: int
    most_open: int
    fewest_total: int
    most_total: int
    """Units at all facilities together."""
    since: float
    limit: float
    """The least and the most tardiness."""


class Branch(NamedTuple):
    """A disjunction: a figure is at most `last`, or above it. A lane's figure is 0 or 1."""

    what: Literal["tardiness", "open facilities", "all units", "facility's units", "lane"]
    last: float = 0
    facility: int = 0
    store: int = 0


def root_node(tables: Tables, most_tardiness: float) -> Node:
    """Every plan that the planning rules allow."""
    most_in_a_unit = (tables.room[:, 1:] / np.arange(1, tables.room.shape[1])).max() or 1
    return Node(
        allowed=np.isfinite(tables.cost),
        fewest=tables.min_units,
        most=tables.max_units,
        fewest_open=0,
        most_open=tables.max_facilities,
        fewest_total=math.ceil(tables.load.sum() * (1 - MARGIN) / most_in_a_unit),
        most_total=int(tables.max_units.sum()),
        since=0.0,
        limit=float(most_tardiness),
    )


def children(node: Node, branch: Branch) -> tuple[Node, Node]:
    """Two nodes that between them hold every plan of this one."""
    last, facility = int(branch.last), branch.facility
    match branch.what:
        case "tardiness":
            above = float(np.nextafter(branch.last, np.inf))
            return node._replace(limit=float(branch.last)), node._replace(since=above)
        case "open facilities":
            return node._replace(most_open=last), node._replace(fewest_open=last + 1)
        case "all units":
            return node._replace(most_total=last), node._replace(fewest_total=last + 1)
        case "facility's units":
            most, fewest = node.most.copy(), node.fewest.copy()
            most[facility], fewest[facility] = (
                min(last, most[facility]),
                max(last + 1, fewest[facility]),
            )
            return node._replace(most=most), node._replace(fewest=fewest)
        case "lane":
            elsewhere, there = node.allowed.copy(), node.allowed.copy()
            elsewhere[facility, branch.store] = False
            there[:, branch.store] &= np.arange(len(there)) == facility
            return node._replace(allowed=elsewhere), node._replace(allowed=there)


def propagated(tables: Tables, node: Node) -> Node | None:
    """The same plans, less the lanes and unit counts that none of them has; None if it has none."""
    node = node._replace(
        allowed=node.allowed.copy(), fewest=node.fewest.copy(), most=node.most.copy()
    )
    floor = _propagate(tables, node)
    if not floor <= node.limit:
        return None
    fewest_open = max(node.fewest_open, _sites_needed(tables, node))
    if fewest_open > min(node.most_open, int(np.count_nonzero(node.most))):
        return None
    return node._replace(since=max(node.since, floor), fewest_open=fewest_open)


def _sites_needed(tables: Tables, node: Node) -> int:
    """Those that must open, and as many of the largest others as it takes to hold all the load."""
    room, forced = tables.room[np.arange(len(node.most)), node.most], node.fewest > 0
    short = tables.load.sum() * (1 - MARGIN) - room[forced].sum()
    added = np.sort(room[~forced])[::-1].cumsum()
    return int(forced.sum() + added.searchsorted(short) + (short > 0))


@inner
def find_fixed(allowed: np.ndarray, fixed: np.ndarray) -> None:
    """Set fixed[store] to its facility if it has just one lane, and otherwise to FREE."""
    for store in range(len(fixed)):
        lanes = 0
        for facility in range(len(allowed)):
            if allowed[facility, store]:
                lanes, fixed[store] = lanes + 1, facility
        if lanes != 1:
            fixed[store] = FREE


@brief
def _propagate(tables: Tables, node: Node) -> float:
    """Shrink the node's arrays in place. Returns a floor under its tardiness; infinite if empty."""
    facilities, stores = node.allowed.shape
    fixed, least, held = np.empty(stores, np.int64), np.empty(stores), np.empty(facilities)
    floor, changed = 0.0, True
    while changed:
        find_fixed(node.allowed, fixed)
        held[:], least[:], floor = 0.0, np.inf, 0.0
        for store in range(stores):
            for facility in range(facilities):
                if node.allowed[facility, store]:
                    least[store] = min(least[store], tables.tardiness[facility, store])
            floor += least[store] * (1 - MARGIN)
            if fixed[store] != FREE:
                held[fixed[store]] += tables.load[store]
        if not (floor <= node.limit and _bound_units(tables, node, held)):
            return np.inf
        changed = False
        for facility in range(facilities):
            spare = tables.room[facility, node.most[facility]] - held[facility]
            for store in range(stores):
                too_large = fixed[store] != facility and tables.load[store] > spare
                too_late = tables.tardiness[facility, store] - least[store] > node.limit - floor
                if node.allowed[facility, store] and (too_large or too_late):
                    node.allowed[facility, store], changed = False, True
    return floor


@inner
def _bound_units(tables: Tables, node: Node, held: np.ndarray) -> bool:
    """Give each facility units for the load that it must hold, and keep to the counts.

    False if that cannot be done.
    """
    fewest, most = node.fewest, node.most
    spare, forced, possible, least_total, most_total = 0.0, 0, 0, 0, 0
    for facility in range(len(most)):
        spare += tables.room[facility, most[facility]] * (1 + MARGIN)
    for load in tables.load:
        spare -= load
    for facility in range(len(most)):
        room = tables.room[facility]
        needed = max(held[facility], room[most[facility]] - spare)
        while fewest[facility] <= most[facility] and room[fewest[facility]] < needed:
            fewest[facility] += 1
        if fewest[facility] > most[facility]:
            return False
        forced, possible = forced + (fewest[facility] > 0), possible + (most[facility] > 0)
        least_total, most_total = least_total + fewest[facility], most_total + most[facility]
    if max(forced, node.fewest_open) > min(possible, node.most_open) or max(
        least_total, node.fewest_total
    ) > min(most_total, node.most_total):
        return False
    for facility in range(len(most)):
        most[facility] = min(most[facility], fewest[facility] + node.most_total - least_total)
        if forced == node.most_open and fewest[facility] == 0:
            most[facility] = 0
    return True
