"""The books of one branch-and-bound tree: which designs are where, and what is proven of them."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rlnet.solver.certify import lines, propagation
from rlnet.solver.certify.claims import Claim
from rlnet.solver.certify.claims import Proof as Proof
from rlnet.solver.certify.lines import LIMIT_MARGIN, CapacityPrices, Line, Multipliers
from rlnet.solver.certify.nodes import (
    Branch,
    Node,
    children,
    is_one_design,
    root_node,
)
from rlnet.solver.certify.rates import Rates
from rlnet.solver.compiling import brief

Claims = list[Claim]


class Segments(NamedTuple):
    """Straight stretches of the front to be proven, in rising order of tardiness.

    Each costs `cost` at its limit, and `rise` more just past the tighter limit `since`. A *bound*
    of a segment is the cost at its limit of a parallel stretch that no plan lies under.
    """

    limits: np.ndarray
    since: np.ndarray
    cost: np.ndarray
    rise: np.ndarray

    def some(self, chosen: np.ndarray) -> "Segments":
        return Segments(*(column[chosen] for column in self))

    def bounds_from(self, line: Line) -> np.ndarray:
        """Both are straight, so it is enough that the stretch is under the line at both ends."""
        return np.minimum(line.at(self.limits), line.at(self.since) - self.rise)

    def slopes(self) -> np.ndarray:
        return self.rise / np.where(self.rise > 0, self.limits - self.since, 1)


@dataclass(eq=False)
class Leaf:
    """A node, and its bound for each segment: infinite once the segment is no longer open in it.

    Only its ledger changes it.
    """

    node: Node
    bound: np.ndarray
    open: np.ndarray
    """The indexes of the segments that are open."""

    @property
    def is_open(self) -> bool:
        return len(self.open) > 0


class Ledger:
    """Bounds for some segments, from a tree that they share, since a line holds at every limit.

    The invariant: for each segment, every design is in a leaf where that segment is open, or is
    counted in `_closed`, or has no plan under the segment at all. Every method keeps it, whatever
    its arguments are. So at any moment the least of those bounds is a bound for all designs.
    """

    def __init__(self, rates: Rates, segments: Segments) -> None:
        self._rates, self.segments = rates, segments
        count, self._loosened = len(segments.limits), segments.limits * (1 + LIMIT_MARGIN)
        assert (np.diff(segments.limits) >= 0).all()
        assert (segments.rise >= 0).all()
        self._closed, self._dearest = np.full(count, np.inf), segments.cost + segments.rise
        self.root = Leaf(root_node(rates), np.full(count, -np.inf), np.arange(count))
        self._leaves = {self.root}
        self.propagate(self.root)
        self._all_that_matter = self.root.node

    def claims(self, at_most: np.ndarray) -> Claims:
        """What is proven so far, capped by the segments' costs and by `at_most`."""
        segments = self.segments
        bounds = np.minimum(self._closed, np.minimum(segments.cost, at_most))
        for leaf in self._leaves:
            np.minimum(bounds, leaf.bound, out=bounds)
        return list(map(Claim, segments.limits, bounds, segments.slopes(), segments.since))

    def propagate(self, leaf: Leaf) -> float:
        """Drop the designs and segments that the limits rule out. Returns a floor on tardiness."""
        found = propagation.propagated(self._rates, leaf.node, self._loosest(leaf))
        leaf.node, floor = found or (leaf.node, np.inf)
        self._drop_below(leaf, floor)
        return floor

    def drop_too_slow(self, leaf: Leaf, dual: CapacityPrices) -> None:
        """Drop the segments that the prices put out of reach of the leaf's largest design."""
        self._drop_below(leaf, self._tardiness_floor(leaf, leaf.node.most, dual))

    def probe(self, leaf: Leaf, facility: int, units: int, dual: CapacityPrices) -> None:
        """Require more than `units` at a facility, if the prices prove that so few are too slow."""
        design, fewest = leaf.node.most.copy(), leaf.node.fewest.copy()
        design[facility], fewest[facility] = units, max(fewest[facility], units + 1)
        if self._tardiness_floor(leaf, design, dual) > self._loosest(leaf):
            leaf.node = leaf.node._replace(fewest=fewest)

    def bound(self, leaf: Leaf, multipliers: Multipliers, wanted: np.ndarray) -> None:
        """Raise a leaf's bounds by a Lagrangian line, and close what reaches `wanted[segment]`.

        That includes the unit counts whose reduced cost lifts the line to all that is still wanted.
        """
        line, reduced_costs = lines.lagrangian_line(self._rates, leaf.node, multipliers)
        bound = self.segments.bounds_from(line)
        leaf.bound = np.fmax(leaf.bound, bound)
        if self.close_reached(leaf, wanted) and math.isfinite(line.intercept):
            bound = bound[segments := leaf.open]
            threshold = (wanted[segments] - bound).max()
            fewest, most, least = propagation.fix_by_reduced_cost(reduced_costs, threshold)
            leaf.node = Node(fewest, most, *leaf.node[2:])
            self._closed[segments] = np.minimum(self._closed[segments], bound + least)

    def bound_root(self, multipliers: Multipliers, most_tardiness: float) -> Claims:
        """Bound the root as it first stood. Its line is a claim for the limits around too."""
        rates, node = self._rates, self._all_that_matter
        line, _ = lines.lagrangian_line(rates, node, multipliers)
        self.root.bound = np.fmax(self.root.bound, self.segments.bounds_from(line))
        lost_designs = (node.fewest != rates.min_units) | (node.most != rates.max_units)
        return [_claim(line, self.segments.limits[-1] if lost_designs.any() else most_tardiness)]

    def close_design(
        self, leaf: Leaf, duals: list[CapacityPrices], full: np.ndarray | None
    ) -> None:
        """Close a leaf of one design, by its tangents, or by `full` sites that it overloads."""
        rates, units, segments = self._rates, leaf.node.most, self.segments
        assert is_one_design(leaf.node)
        if full is not None and propagation.is_overloaded(rates, units, full):
            leaf.bound = np.full(len(leaf.bound), np.inf)
        base_cost = rates.constant + rates.installation[np.arange(len(units)), units].sum()
        tangents = [lines.design_line(rates, units, dual, base_cost) for dual in duals]
        if tangents:
            slopes, each = segments.slopes(), np.array(tangents)
            by_tangents = segments.bounds_from(Line(each[:, :1], each[:, 1:])).max(axis=0)
            by_blend = segments.bounds_from(Line(lines.blended(tangents, slopes), slopes))
            leaf.bound = np.fmax(leaf.bound, np.fmax(by_tangents, by_blend))
        self.close_reached(leaf, np.full(len(self._closed), -np.inf))

    def close_reached(self, leaf: Leaf, wanted: np.ndarray) -> bool:
        """Close the segments whose bound has reached `wanted[segment]`. True if any stays open."""
        return self._keep(leaf, *_without_reached(leaf.bound, wanted, self._closed))

    def branch(self, leaf: Leaf, branch: Branch) -> list[Leaf]:
        """Replace a leaf by two that inherit its bounds."""
        leaves = [Leaf(node, leaf.bound, leaf.open) for node in children(leaf.node, branch)]
        self._leaves.remove(leaf)
        self._leaves.update(leaves)
        return leaves

    def _drop_below(self, leaf: Leaf, floor: float) -> None:
        if floor > self._loosened[0]:
            bound = np.where(self._loosened < floor, np.inf, leaf.bound)
            self._keep(leaf, bound, (bound < np.inf).nonzero()[0])

    def _tardiness_floor(self, leaf: Leaf, units: np.ndarray, dual: CapacityPrices) -> float:
        """Within these units, a plan less tardy than this costs more than every open segment."""
        line = lines.design_line(self._rates, units, dual, base_cost=0.0)
        ceiling = self._dearest[leaf.open].max()
        return (line.intercept - ceiling) / line.weight if line.weight else 0.0

    def _loosest(self, leaf: Leaf) -> float:
        return float(self._loosened[leaf.open[-1]])

    def _keep(self, leaf: Leaf, bound: np.ndarray, still_open: np.ndarray) -> bool:
        leaf.bound, leaf.open = bound, still_open
        if not (is_open := len(still_open) > 0):
            self._leaves.discard(leaf)
        return is_open


@brief
def _without_reached(
    bound: np.ndarray, wanted: np.ndarray, closed: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Count in `closed` each bound as high as wanted. Returns the rest, and their indexes."""
    rest, still_open, count = np.full(len(bound), np.inf), np.full(len(bound), 0), 0
    for segment, reached in enumerate(bound):
        if reached >= wanted[segment]:
            closed[segment] = min(closed[segment], reached)
        elif reached != np.inf:
            rest[segment], still_open[count], count = reached, segment, count + 1
    return rest, still_open[:count]


def bound_all(rates: Rates, multipliers: Multipliers, most_tardiness: float) -> Claims:
    """The Lagrangian line of all designs, at every limit."""
    return [_claim(lines.lagrangian_line(rates, root_node(rates), multipliers)[0], most_tardiness)]


def bound_trivially(rates: Rates) -> Claims:
    """No plan costs less than the units that the rules demand, plus each demand's cheapest flow."""
    installation = rates.installation[np.arange(len(rates.cost)), rates.min_units].sum()
    least = rates.constant + installation + rates.cost.min(axis=0) @ rates.load
    return [Claim(np.inf, least * (1 - lines.RELATIVE_ERROR))]


def _claim(line: Line, limit: float) -> Claim:
    return Claim(limit, float(line.at(np.array(limit))), line.weight)
