"""Best-first branch and bound for a few neighbouring segments of the front at once."""

import heapq
from itertools import count

import numpy as np

from rlnet.solver.assignment.solver import Ends
from rlnet.solver.branch_bound import branching, probing
from rlnet.solver.certify.ledger import Claims, Leaf, Ledger
from rlnet.solver.certify.lines import CapacityPrices
from rlnet.solver.certify.nodes import is_one_design
from rlnet.solver.certify.piecewise import cost_within
from rlnet.solver.lagrangian.dual import climb, multipliers_of, rounded_design
from rlnet.solver.lagrangian.state import Dual
from rlnet.solver.lagrangian.volume import Aim
from rlnet.solver.search.exploration import Explorer

ROUNDS_AT_A_NODE = 4
TIGHT_LIMIT = 0.03
"""Probing pays where the slack in a limit is worth less than this share of the cost."""
CLEARLY_BETTER = 0.05
"""A tree heeds a plan that is cheaper than its segment by this share of the gap wanted."""


class Tree:
    """The queue of a ledger's leaves, each with the multipliers to start its ascent from."""

    def __init__(self, ledger: Ledger, gap: float, dual: Dual) -> None:
        self._ledger, self._segments, self._gap = ledger, ledger.segments, gap
        self._cost = ledger.segments.cost
        """The best plan known at each segment's limit. It falls as the tree finds better ones."""
        self._wanted = self._cost * (1 - gap)
        self._queue: list[tuple[float, int, Leaf, Dual, bool]] = []
        self._order = count()
        self._push(ledger.root, dual, shrunk=True)

    def __len__(self) -> int:
        return len(self._queue)

    def is_working_on(self, limit: float) -> bool:
        """Whether a segment that holds this limit is open. A row found since may lie within it."""
        limits, since, *_ = self._segments
        (holding,) = np.nonzero((limits == limit) | ((since < limit) & (limit < limits)))
        return len(holding) > 0 and any(q[2].bound[holding[0]] < np.inf for q in self._queue)

    def is_overtaken(self, front: np.ndarray) -> bool:
        """Whether a front lies clearly below some segment, so that it has other rows by now."""
        return bool((self._heeding(front) < self._segments.cost).any())

    def grow(self, explorer: Explorer, near: Ends | None, budget: float) -> Claims:
        """Visit the weakest leaves until none is left or `budget` is spent. Returns what holds."""
        effort = explorer.effort
        until = effort.spent + budget
        self._take_better_plans(explorer)
        while self._queue and effort.spent < until and not effort.halted:
            *_, leaf, dual, shrunk = heapq.heappop(self._queue)
            self._shrink(leaf, dual, explorer, shrunk)
            self._visit(leaf, dual, explorer, near)
        return self._ledger.claims(self._cost)

    def _visit(self, leaf: Leaf, dual: Dual, explorer: Explorer, near: Ends | None) -> None:
        ledger, rates = self._ledger, explorer.assigner.rates
        explorer.effort.spend_on_node()
        if not ledger.close_reached(leaf, self._wanted):
            return
        if is_one_design(leaf.node):
            self._close_design(leaf, explorer, near)
            return

        focus = int((self._wanted - leaf.bound).argmax())
        aim = self._aim(focus, leaf.bound[focus], dual)
        dual = climb(explorer.assigner, leaf.node, dual, aim, ROUNDS_AT_A_NODE, explorer.effort)
        ledger.bound(leaf, multipliers_of(dual), self._wanted)
        if leaf.bound[focus] == np.inf or is_one_design(leaf.node):
            self._push(leaf, dual, shrunk=False)
            return
        if (units := rounded_design(rates, dual.facilities)) is not None:
            finds = len(explorer.finds)
            explorer.try_design(units, near)
            if len(explorer.finds) > finds:
                self._take_better_plans(explorer)
        at_most, at_least = ledger.branch(leaf, branching.choose(rates, leaf.node, dual))
        self._push(at_most, dual, shrunk=True)
        self._push(at_least, dual, shrunk=False)

    def _shrink(self, leaf: Leaf, dual: Dual, explorer: Explorer, shrunk: bool) -> None:
        """Drop the designs and the segments that tardiness alone rules out.

        Probing starts from the leaf's largest design, so it finds little unless that has `shrunk`.
        """
        assigner, loosest = explorer.assigner, leaf.open[-1]
        floor = self._ledger.propagate(leaf)
        if not (shrunk and leaf.is_open and assigner.most_tardiness):
            return
        slack = (self._segments.limits[loosest] - floor) * max(dual.weight, assigner.even_weight)
        if slack < TIGHT_LIMIT * self._cost[loosest]:
            probing.probe(self._ledger, leaf, assigner, explorer.effort)

    def _aim(self, focus: int, bound: float, dual: Dual) -> Aim:
        """The end of a segment that a line at the present weight would leave short."""
        limit, since, _, rise = (float(column[focus]) for column in self._segments)
        cost = self._cost[focus]
        if dual.weight * (limit - since) < rise:
            limit, cost, bound = since, cost + rise, bound + rise
        return Aim(limit, cost, cost * (1 - 0.8 * self._gap), known=max(bound, 0.0))

    def _close_design(self, leaf: Leaf, explorer: Explorer, near: Ends | None) -> None:
        """Bound a single design by the tangents of its own curve."""
        units = leaf.node.most.copy()
        trace = explorer.consider(units, near)
        tangents = list(map(CapacityPrices, trace.weights.tolist(), trace.prices)) if trace else []
        full = None if trace else explorer.assigner.overloaded_sites(units)
        self._take_better_plans(explorer)
        self._ledger.close_design(leaf, tangents, full)

    def _push(self, leaf: Leaf, dual: Dual, shrunk: bool) -> None:
        if self._ledger.close_reached(leaf, self._wanted):
            shortfall = (self._wanted - leaf.bound).max()
            heapq.heappush(self._queue, (-shortfall, -next(self._order), leaf, dual, shrunk))

    def _take_better_plans(self, explorer: Explorer) -> None:
        self._cost = self._heeding(explorer.envelope)
        self._wanted = self._cost * (1 - self._gap)

    def _heeding(self, front: np.ndarray) -> np.ndarray:
        """To lower a segment for a slight gain at its limit would leave the rest of it unproven."""
        cost = cost_within(front, self._segments.limits)
        return np.where(cost < self._cost * (1 - CLEARLY_BETTER * self._gap), cost, self._cost)
