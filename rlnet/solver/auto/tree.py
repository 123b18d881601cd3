"""Branch and bound for a few neighbouring tardiness limits at once.

A line found for one limit holds at them all. So the limits share one tree, and a region is left
once every limit in it has reached its goal.
"""

import heapq
from dataclasses import dataclass
from itertools import count

import numpy as np

from rlnet.solver.auto import branching
from rlnet.solver.auto.descent import within_rules
from rlnet.solver.auto.exploration import Explorer
from rlnet.solver.auto.relaxation import LIMIT_MARGIN, Line, certify, climb, design_line
from rlnet.solver.envelope import cost_within
from rlnet.solver.kernels.ascent import Dual, Region
from rlnet.solver.kernels.moves import rounded
from rlnet.solver.proof import Claim
from rlnet.solver.router import Ends

ROUNDS_AT_A_NODE = 3


@dataclass(frozen=True)
class Goals:
    """Limits to prove. Each stands for all limits from `since` up to it."""

    limits: np.ndarray
    since: np.ndarray
    cost: np.ndarray
    """Of the best plan known within each limit."""
    gap: float


@dataclass
class Node:
    """A region, and for each limit still open in it the best bound so far and that line's slope."""

    region: Region
    dual: Dual
    open: np.ndarray
    bound: np.ndarray
    weight: np.ndarray

    def raise_to(self, bound: np.ndarray, weight: float) -> None:
        self.weight = np.where(bound > self.bound, weight, self.weight)
        self.bound = np.maximum(bound, self.bound)

    def keep(self, kept: np.ndarray) -> None:
        self.open, self.bound, self.weight = self.open[kept], self.bound[kept], self.weight[kept]


class Tree:
    """Every design is always in an open node or accounted for in `_at_limit` and `_at_since`."""

    def __init__(self, explorer: Explorer, goals: Goals, near: Ends | None) -> None:
        self._explorer, self._goals, self._near = explorer, goals, near
        self._rates, self._effort = explorer.router.rates, explorer.effort
        self._cost = goals.cost.copy()
        self._at_limit = np.full(len(goals.limits), np.inf)
        self._at_since = np.full(len(goals.limits), np.inf)
        self._nodes: list[tuple[float, int, Node]] = []
        self._order = count()

    def prove(self, region: Region, dual: Dual, line: Line, budget: float) -> list[Claim]:
        """Search from a root whose line is known, until done or the effort reaches `budget`."""
        limits = self._goals.limits
        weight = np.full(len(limits), line.weight)
        self._push(Node(region, dual, np.arange(len(limits)), line.at(limits), weight))
        while self._nodes and self._effort.spent < budget and not self._effort.halted:
            self._visit(heapq.heappop(self._nodes)[-1])
        for *_, node in self._nodes:
            self._account(node, np.ones(len(node.open), dtype=bool))
        return self._claims()

    def _claims(self) -> list[Claim]:
        limits, since = self._goals.limits, self._goals.since
        # Where no design meets a limit the bound is infinite, and any figure will do.
        at_limit = np.minimum(self._at_limit, 2 * self._goals.cost)
        at_since = np.clip(self._at_since, at_limit, 2 * self._goals.cost)
        weight = np.divide(
            at_since - at_limit, limits - since, out=np.zeros(len(limits)), where=limits > since
        )
        return list(map(Claim, limits, at_limit, weight, since))

    def _shortfall(self, node: Node) -> np.ndarray:
        return self._cost[node.open] * (1 - self._goals.gap) - node.bound

    def _account(self, node: Node, which: np.ndarray, penalty: float = 0.0) -> None:
        done, bound = node.open[which], node.bound[which] + penalty
        at_since = bound + node.weight[which] * (self._goals.limits[done] - self._goals.since[done])
        self._at_limit[done] = np.minimum(self._at_limit[done], bound)
        self._at_since[done] = np.minimum(self._at_since[done], at_since)

    def _settle(self, node: Node) -> bool:
        """Close the limits that have reached their goal. Returns whether any is left."""
        reached = self._shortfall(node) <= 0
        if reached.any():
            self._account(node, reached)
            node.keep(~reached)
        return len(node.open) > 0

    def _push(self, node: Node) -> None:
        if self._settle(node):
            worst = (self._shortfall(node) / self._cost[node.open]).max()
            heapq.heappush(self._nodes, (-worst, -next(self._order), node))

    def _visit(self, node: Node) -> None:
        self._effort.spent += 4e-4
        region = branching.tightened(self._rates, node.region)
        if region is None:
            return
        node.region = region
        node.keep(
            self._goals.limits[node.open] * (1 + LIMIT_MARGIN)
            >= self._explorer.router.least_tardiness(region.most > 0)
        )
        if not self._settle(node):
            return
        if (region.fewest == region.most).all():
            self._solve_design(node)
            return
        focus = node.open[self._shortfall(node).argmax()]
        limit, cost = self._goals.limits[focus], self._cost[focus]
        goal = cost * (1 - self._goals.gap)
        node.dual = climb(
            self._rates,
            region,
            node.dual,
            limit,
            cost * 1.001,
            (goal + cost) / 2,
            ROUNDS_AT_A_NODE,
            self._effort,
        )
        prices, weight = node.dual.demands["price"].copy(), node.dual.pace["weight"][0]
        line, penalties = certify(self._rates, region, prices, weight)
        node.raise_to(line.at(self._goals.limits[node.open]), line.weight)
        if focus in node.open[self._shortfall(node) > 0]:
            self._try_rounding(node)
        if not self._settle(node):
            return
        self._trim(node, line, penalties)
        if focus not in node.open or (node.region.fewest == node.region.most).all():
            self._push(node)
            return
        for part in branching.split(self._rates, node.region, node.dual.facilities):
            self._push(Node(part, node.dual, node.open, node.bound, node.weight))

    def _trim(self, node: Node, line: Line, penalties: np.ndarray) -> None:
        """Leave out the unit counts that would lift the line to every open goal."""
        bound = line.at(self._goals.limits[node.open])
        cut_off = Node(node.region, node.dual, node.open, bound, np.full(len(bound), line.weight))
        node.region, penalty = branching.trimmed(
            node.region, penalties, self._shortfall(cut_off).max()
        )
        self._account(cut_off, np.ones(len(bound), dtype=bool), penalty)

    def _try_rounding(self, node: Node) -> None:
        units = rounded_design(self._explorer, node.dual)
        if units is not None and self._explorer.is_new(units):
            self._explorer.consider(units, self._near)
            self._lower_goals()

    def _solve_design(self, node: Node) -> None:
        """Bound a single design by the tangents of its own curve."""
        units, limits = node.region.most.copy(), self._goals.limits[node.open]
        vertices = self._explorer.consider(units, self._near)
        if not vertices and self._explorer.router.is_infeasible(units):
            return
        self._lower_goals()
        for _, _, weight, prices, *_ in vertices:
            line = design_line(self._rates, units, weight, prices)
            node.raise_to(line.at(limits), line.weight)
        self._account(node, np.ones(len(node.open), dtype=bool))

    def _lower_goals(self) -> None:
        self._cost = np.minimum(
            self._cost, cost_within(self._explorer.envelope, self._goals.limits)
        )


def rounded_design(explorer: Explorer, dual: Dual) -> np.ndarray | None:
    """The design nearest to the ascent's fractional plan, if it keeps the rules."""
    rates, means = explorer.router.rates, dual.facilities
    count = min(max(round(means["open"].sum()), 1), rates.max_facilities)
    opened = np.argsort(-means["open"])[:count]
    loads = np.full(len(means), -1.0)
    loads[opened] = means["units"][opened] / np.maximum(means["open"][opened], 1e-9)
    loads[opened] *= max(means["units"].sum(), rates.units_needed) / max(loads[opened].sum(), 1e-9)
    units = rounded(rates, loads)
    return units if within_rules(rates, units) else None
