"""Branch and bound for a few neighbouring goals at once.

A line found for one tardiness limit holds at them all. So the goals share one tree, and a region is
left once it has reached every one.
"""

import heapq
from dataclasses import dataclass
from itertools import count, pairwise

import numpy as np

from rlnet.solver.auto import branching, narrowing
from rlnet.solver.auto.exploration import Explorer
from rlnet.solver.auto.goals import Goals
from rlnet.solver.auto.relaxation import (
    LIMIT_MARGIN,
    Line,
    certify,
    climb,
    design_line,
    rounded_design,
)
from rlnet.solver.envelope import cost_within
from rlnet.solver.kernels.ascent import Aim, Dual
from rlnet.solver.kernels.relaxed import Region
from rlnet.solver.proof import Claim
from rlnet.solver.router import Ends

ROUNDS_AT_A_NODE = 2
TIGHT_LIMIT = 0.03
"""Probing pays where the slack in a limit is worth less than this share of the cost."""


@dataclass
class Node:
    """A region, the goals still open in it, and its bound at each."""

    region: Region
    dual: Dual
    open: np.ndarray
    bound: np.ndarray

    def keep(self, kept: np.ndarray) -> None:
        self.open, self.bound = self.open[kept], self.bound[kept]


class Tree:
    """For each goal, every design is in a node where it is open, or counted in `_settled`."""

    def __init__(self, goals: Goals, gap: float, region: Region, dual: Dual, line: Line) -> None:
        self.goals, self._gap = goals, gap
        self._cost = goals.cost
        self._settled = np.full(len(goals.limits), np.inf)
        self._nodes: list[tuple[float, int, Node]] = []
        self._order = count()
        self._push(Node(region, dual, np.arange(len(goals.limits)), goals.under(line)))

    def __len__(self) -> int:
        return len(self._nodes)

    def is_working_on(self, limit: float) -> bool:
        (goal,) = np.nonzero(self.goals.limits == limit)
        return len(goal) > 0 and any(goal[0] in node.open for *_, node in self._nodes)

    def grow(self, explorer: Explorer, near: Ends | None, budget: float) -> list[Claim]:
        """Visit the weakest nodes until none is left or `budget` is spent. Returns what holds."""
        effort = explorer.effort
        until = effort.spent + budget
        self._lower_goals(explorer)
        while self._nodes and effort.spent < until and not effort.halted:
            self._visit(heapq.heappop(self._nodes)[-1], explorer, near)
        bounds = self._settled.copy()
        for *_, node in self._nodes:
            bounds[node.open] = np.minimum(bounds[node.open], node.bound)
        # Where no design meets a limit the bound is infinite, and any figure will do.
        return self.goals.claims(np.minimum(bounds, self._cost))

    def _visit(self, node: Node, explorer: Explorer, near: Ends | None) -> None:
        router = explorer.router
        explorer.effort.spend_on_node()
        if not (self._narrow(node, explorer) and self._settle(node)):
            return
        if _is_one_design(node.region):
            self._solve_design(node, explorer, near)
            return

        focus = node.open[self._shortfall(node.open, node.bound).argmax()]
        aim = self._aim(focus, node.dual)
        node.dual = climb(router, node.region, node.dual, aim, ROUNDS_AT_A_NODE, explorer.effort)
        line, penalties = certify(router.rates, node.region, node.dual)
        bound = self.goals.some(node.open).under(line)
        node.bound = np.maximum(node.bound, bound)
        still_open = self._shortfall(node.open, node.bound) > 0
        if not self._settle(node):
            return
        self._trim(node, bound[still_open], penalties)
        if focus not in node.open or _is_one_design(node.region):
            self._push(node)
            return
        units = rounded_design(router.rates, node.dual)
        if units is not None and explorer.is_new(units):
            explorer.consider(units, near)
            self._lower_goals(explorer)
        for part in branching.split(router.rates, node.region, node.dual):
            self._push(Node(part, node.dual, node.open, node.bound))

    def _narrow(self, node: Node, explorer: Explorer) -> bool:
        """Drop the designs and the goals that tardiness alone rules out. False if all are."""
        router, limits = explorer.router, self.goals.limits[node.open] * (1 + LIMIT_MARGIN)
        limit, ceiling = limits[-1], (self.goals.cost + self.goals.rise)[node.open].max()
        if not (narrowed := narrowing.tightened(router.rates, node.region, limit)):
            return False
        region, least = narrowed
        slack = (limit - least) * max(node.dual.pace["weight"][0], router.even_weight)
        if router.most_tardiness and slack < TIGHT_LIMIT * ceiling:
            region, least = narrowing.probed(router, region, limit, ceiling, explorer.effort)
            if not (narrowed := narrowing.tightened(router.rates, region, limit)):
                return False
        node.region = narrowed[0]
        node.keep(limits >= max(least, narrowed[1]))
        return True

    def _aim(self, focus: int, dual: Dual) -> Aim:
        """The end of a goal's segment that a line at the present weight would leave short."""
        limit, since, _, rise = (float(column[focus]) for column in self.goals)
        cost = self._cost[focus]
        if dual.pace["weight"][0] * (limit - since) < rise:
            limit, cost = since, cost + rise
        return Aim(limit, cost, cost * (1 - self._gap / 2))

    def _trim(self, node: Node, bound: np.ndarray, penalties: np.ndarray) -> None:
        """Leave out the unit counts whose penalty would lift `bound` to every open goal."""
        enough = self._shortfall(node.open, bound).max()
        node.region, penalty = narrowing.trimmed(node.region, penalties, enough)
        self._count(node.open, bound + penalty)

    def _solve_design(self, node: Node, explorer: Explorer, near: Ends | None) -> None:
        """Bound a single design by the tangents of its own curve."""
        router, units, goals = explorer.router, node.region.most.copy(), self.goals.some(node.open)
        vertices = explorer.consider(units, near)
        if not vertices and router.is_infeasible(units):
            return
        self._lower_goals(explorer)
        lines = [design_line(router.rates, units, vertex[2], vertex[3]) for vertex in vertices]
        for line in lines + _blends(lines, goals.slopes()):
            node.bound = np.maximum(node.bound, goals.under(line))
        self._count(node.open, node.bound)

    def _shortfall(self, goals: np.ndarray, bound: np.ndarray) -> np.ndarray:
        return self._cost[goals] * (1 - self._gap) - bound

    def _count(self, goals: np.ndarray, bound: np.ndarray) -> None:
        self._settled[goals] = np.minimum(self._settled[goals], bound)

    def _settle(self, node: Node) -> bool:
        """Close the goals that the node has reached. Returns whether any is left."""
        reached = self._shortfall(node.open, node.bound) <= 0
        if reached.any():
            self._count(node.open[reached], node.bound[reached])
            node.keep(~reached)
        return len(node.open) > 0

    def _push(self, node: Node) -> None:
        if self._settle(node):
            worst = self._shortfall(node.open, node.bound).max()
            heapq.heappush(self._nodes, (-worst, -next(self._order), node))

    def _lower_goals(self, explorer: Explorer) -> None:
        self._cost = np.minimum(self._cost, cost_within(explorer.envelope, self.goals.limits))


def _is_one_design(region: Region) -> bool:
    return bool((region.fewest == region.most).all())


def _blends(lines: list[Line], slopes: np.ndarray) -> list[Line]:
    """Any mix of two valid lines is valid. These have the very slopes of the goals."""
    return [
        Line(gentle.intercept + share * (steep.intercept - gentle.intercept), slope)
        for steep, gentle in pairwise(lines)
        for slope in slopes[(gentle.weight < slopes) & (slopes < steep.weight)]
        for share in [(slope - gentle.weight) / (steep.weight - gentle.weight)]
    ]
