"""The books of the branch-and-bound tree: which plans are where, and what is proven of them."""

from dataclasses import dataclass

import numpy as np

from rlnet.solver.certify.claims import Claim, Proof
from rlnet.solver.certify.whole.lines import Multipliers, lagrangian_line
from rlnet.solver.certify.whole.nodes import MARGIN, Branch, Node, children, propagated, root_node
from rlnet.solver.certify.whole.tables import Tables
from rlnet.solver.compiling import brief

Claims = list[Claim]
LARGEST_MULTIPLIER = 1e150
"""Larger ones might overflow, so they prove nothing."""


@dataclass(eq=False)
class Leaf:
    """A node whose plans all have cost + weight · tardiness ≥ intercept. Its ledger changes it."""

    node: Node
    intercept: float = 0.0
    weight: float = 0.0


class Ledger:
    """One tree for the whole front, which is a staircase: a cost is `wanted` up to each limit.

    The invariant: every plan that is cheaper than what is wanted at its tardiness is in a leaf.
    Every method keeps it, whatever its arguments are, since what is wanted can only fall. So at any
    moment no plan within a limit is cheaper than both what is wanted there and every leaf's bound.
    """

    def __init__(self, tables: Tables, most_tardiness: float) -> None:
        self._tables = tables
        self.limits, self.wanted = np.array([most_tardiness]), np.array([np.inf])
        self._proven = np.zeros(1)
        self.root = Leaf(root_node(tables, most_tardiness))
        self._leaves = {self.root}
        self._shrink(self.root)

    def __contains__(self, leaf: Leaf) -> bool:
        return leaf in self._leaves

    def __len__(self) -> int:
        return len(self._leaves)

    def want(self, limits: np.ndarray, costs: np.ndarray, proof: Proof) -> None:
        """Give up on plans that cost this much or more. The last limit stands for no limit."""
        assert (np.diff(limits) > 0).all()
        assert limits[-1] == self.limits[-1]
        before = self.wanted[np.searchsorted(self.limits, limits)]
        self.limits, self.wanted = limits, np.minimum.accumulate(np.minimum(before, costs))
        self._proven = proof.at(limits)

    def claims(self) -> Claims:
        leaves = [(x.node.since, x.node.limit, x.intercept, x.weight) for x in self._leaves]
        least = _least_bounds(np.array(leaves).reshape(-1, 4), self.limits, self._proven)
        bounds = np.minimum.accumulate(np.minimum(least, self.wanted))
        return list(map(Claim, self.limits, bounds))

    def bounds(self, leaf: Leaf) -> tuple[slice, np.ndarray]:
        """The steps of the staircase that a leaf reaches into, and its bound on each."""
        first, last = self.limits.searchsorted((leaf.node.since, leaf.node.limit))
        steps = slice(first, last + 1)
        tardiness = np.minimum(self.limits[steps], leaf.node.limit) * (1 + MARGIN)
        return steps, np.fmax(leaf.intercept - leaf.weight * tardiness, self._proven[steps])

    def narrow(self, leaf: Leaf) -> bool:
        """Drop the steps at either end where the leaf reaches what is wanted. False if all go."""
        steps, bounds = self.bounds(leaf)
        (short,) = (bounds < self.wanted[steps]).nonzero()
        if not len(short):
            self._leaves.discard(leaf)
            return False
        first, last, node = steps.start + short[0], steps.start + short[-1], leaf.node
        since = float(np.nextafter(self.limits[first - 1], np.inf)) if short[0] else node.since
        leaf.node = node._replace(since=since, limit=min(node.limit, float(self.limits[last])))
        return True

    def bound(self, leaf: Leaf, multipliers: Multipliers) -> bool:
        """Give a leaf a Lagrangian line, and drop all that it rules out. True if any plans stay."""
        prices, weight, per_unit = multipliers
        if not abs(prices).sum() + abs(weight) + abs(per_unit) < LARGEST_MULTIPLIER:
            return True
        intercept, of_units, of_lanes = lagrangian_line(self._tables, leaf.node, multipliers)
        leaf.intercept, leaf.weight = intercept, max(weight, 0.0)
        if not self.narrow(leaf):
            return False
        steps, _ = self.bounds(leaf)
        tardiness = np.minimum(self.limits[steps], leaf.node.limit) * (1 + MARGIN)
        short = (self.wanted[steps] + leaf.weight * tardiness).max() * (1 + MARGIN) - intercept
        counts = of_units < short
        fewest, most = counts.argmax(axis=1), counts.shape[1] - 1 - counts[:, ::-1].argmax(axis=1)
        node = leaf.node
        leaf.node = node._replace(
            allowed=of_lanes < short,
            fewest=np.maximum(fewest, node.fewest),
            most=np.minimum(most, node.most),
        )
        return self._shrink(leaf)

    def branch(self, leaf: Leaf, branch: Branch) -> list[Leaf]:
        """Replace a leaf by those of its two parts that hold any plan. They inherit its line."""
        parts = [Leaf(node, leaf.intercept, leaf.weight) for node in children(leaf.node, branch)]
        self._leaves.remove(leaf)
        self._leaves.update(parts)
        return [part for part in parts if self._shrink(part)]

    def _shrink(self, leaf: Leaf) -> bool:
        node = propagated(self._tables, leaf.node)
        if node is None or node.since > node.limit:
            self._leaves.discard(leaf)
            return False
        leaf.node = node
        return True


@brief
def _least_bounds(leaves: np.ndarray, limits: np.ndarray, proven: np.ndarray) -> np.ndarray:
    """[step]: the least of `Ledger.bounds` over all leaves."""
    least = np.empty(len(limits))
    least[:] = np.inf
    for leaf in range(len(leaves)):
        since, limit, intercept, weight = leaves[leaf]
        for step in range(len(limits)):
            if limits[step] >= since:
                line = intercept - weight * min(limits[step], limit) * (1 + MARGIN)
                least[step] = min(least[step], max(line, proven[step]))
            if limits[step] >= limit:
                break
    return least
