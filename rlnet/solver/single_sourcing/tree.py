"""Best-first branch and bound over the whole front: the leaf with the widest gap comes next."""

import heapq
from itertools import count
from typing import NamedTuple

import numpy as np

from rlnet.solver.certify.whole.ledger import Leaf, Ledger
from rlnet.solver.certify.whole.lines import Multipliers
from rlnet.solver.certify.whole.nodes import Branch, Node
from rlnet.solver.certify.whole.tables import Tables
from rlnet.solver.frontier.rows import SHORT_OF_JUMP
from rlnet.solver.job import Job
from rlnet.solver.single_sourcing import branching
from rlnet.solver.single_sourcing.ascent import Aim, Fractional
from rlnet.solver.single_sourcing.staircase import Staircase

SHARE_OF_GAP = 0.1
"""Leaves are kept until they are this much closer than the gap wanted, for the plans in them."""
BETWEEN_ROWS = 0.4
"""A gap just short of a row counts for this much of one at a row."""
FASTER_COSTS = 1.05
"""A plan faster than all known is sought as eagerly as if the front went on at this cost."""
STEPS, FIRST_STEPS = 60, 400
ELSEWHERE = 0.6
"""A leaf is cut by tardiness once the gap that it worked on is below this share of its widest."""
FAR = 0.05
"""Multipliers are no guide to limits at which their line differs by this share of the cost."""
MOST_BYTES = 300e6
"""With so much in leaves, the search goes depth first, which adds no more."""


class Visit(NamedTuple):
    """A leaf that is out of the queue while its multipliers are improved."""

    leaf: Leaf
    node: Node
    start: Multipliers
    aim: Aim


class Tree:
    """The queue of a ledger's leaves, each with the multipliers to start its ascent from."""

    def __init__(self, job: Job, tables: Tables, front: Staircase) -> None:
        self._job, self._tables = job, tables
        self._ledger = Ledger(tables, job.problem.most_tardiness)
        lanes = np.where(np.isinf(tables.cost), 0, tables.cost).max(axis=0).sum()
        dearest = lanes + tables.constant + job.problem.installation_cost(tables.max_units)
        self._ceiling = 2 * dearest + 1
        self._queue: list[tuple[float, int, Leaf, Multipliers | None]] = []
        self._order = count()
        self._most_leaves = MOST_BYTES / (1_500 + tables.cost.size + 8 * len(tables.load))
        self.follow(front)
        if self._ledger.root in self._ledger:
            self._push(self._ledger.root, None)

    def __len__(self) -> int:
        """The leaves that may still hold a better plan."""
        return len(self._ledger)

    def follow(self, front: Staircase) -> None:
        """Aim at a front's rows, and just short of each, where the plan before is dearest."""
        most = self._job.problem.most_tardiness
        limits = np.concatenate((front.tardiness, front.tardiness * (1 - SHORT_OF_JUMP), [most]))
        limits = np.unique(limits.clip(max=most))
        step = np.searchsorted(front.tardiness.clip(max=most), limits, side="right")
        cost = np.append(self._ceiling, front.cost)[step]
        wanted = cost * (1 - SHARE_OF_GAP * self._job.gap_wanted)
        self._ledger.want(limits, wanted, self._job.proof)
        self._front = front
        self._cost = cost.clip(max=FASTER_COSTS * front.cost[0] if len(front) else np.inf) + 1e-300
        self._importance = np.where(np.diff(step, prepend=0) > 0, 1.0, BETWEEN_ROWS)

    def review(self, front: Staircase) -> None:
        """Hand the job what is proven, and put the queue in order again."""
        self._job.prove(self._ledger.claims())
        self.follow(front)
        waiting, self._queue = self._queue, []
        for *_, leaf, multipliers in sorted(waiting, reverse=True):
            if self._ledger.narrow(leaf):
                self._push(leaf, multipliers)

    def next_visit(self) -> Visit | None:
        """None if no leaf is waiting."""
        ledger = self._ledger
        while self._queue:
            *_, leaf, multipliers = heapq.heappop(self._queue)
            if ledger.narrow(leaf):
                first, gaps, bounds = self._gaps(leaf)
                step, bound = first + gaps.argmax(), bounds[gaps.argmax()]
                limit, enough = min(ledger.limits[step], leaf.node.limit), ledger.wanted[step]
                cost = min(max(self._cost[step], FASTER_COSTS * bound), enough * 1.001)
                steps = STEPS if multipliers else FIRST_STEPS
                aim = Aim(float(limit), float(cost), float(enough), steps)
                return Visit(leaf, leaf.node, multipliers or self._first_multipliers(aim), aim)
        return None

    def finish(self, visit: Visit, multipliers: Multipliers, plan: Fractional) -> np.ndarray | None:
        """Bound a leaf, and split what is left. Returns its homes if it is down to one plan."""
        ledger, leaf, limit = self._ledger, visit.leaf, visit.aim.limit
        if not ledger.bound(leaf, multipliers):
            return None
        if not leaf.node.since <= limit <= leaf.node.limit:
            self._push(leaf, multipliers)
        elif branch := self._cut(leaf, limit) or branching.choose(self._tables, leaf.node, plan):
            for part in ledger.branch(leaf, branch):
                away = max(part.node.since - limit, limit - part.node.limit) * multipliers.weight
                self._push(part, multipliers if away < FAR * visit.aim.cost else None)
        else:
            ledger.bound(leaf, Multipliers(np.zeros_like(multipliers.prices), 0.0, 0.0))
            return np.asarray(leaf.node.allowed.argmax(axis=0))
        return None

    def _cut(self, leaf: Leaf, limit: float) -> Branch | None:
        """A cut between a limit that the leaf's line suits, and one that needs another line."""
        first, gaps, _ = self._gaps(leaf)
        suited, widest = self._ledger.limits.searchsorted(limit) - first, gaps.argmax()
        if suited == widest or gaps[suited] > ELSEWHERE * gaps[widest]:
            return None
        return Branch("tardiness", self._ledger.limits[first + (suited + widest) // 2])

    def _gaps(self, leaf: Leaf) -> tuple[int, np.ndarray, np.ndarray]:
        """A leaf's first step, how much its gap matters on each, and its bounds."""
        steps, bounds = self._ledger.bounds(leaf)
        gaps = self._importance[steps] * (1 - bounds / self._cost[steps])
        if (row := steps.stop) < len(self._cost):  # Its last bound holds back the next row's too.
            gaps[-1] = max(gaps[-1], self._importance[row] * (1 - bounds[-1] / self._cost[row]))
        gaps[bounds >= self._ledger.wanted[steps]] = -np.inf
        return steps.start, gaps, bounds

    def _push(self, leaf: Leaf, multipliers: Multipliers | None) -> None:
        crowded = len(self._queue) > self._most_leaves
        rank = -np.inf if crowded else -self._gaps(leaf)[1].max()
        heapq.heappush(self._queue, (rank, -next(self._order), leaf, multipliers))

    def _first_multipliers(self, aim: Aim) -> Multipliers:
        """Each store pays for its best lane, and for most of its share of a plan's other costs."""
        tables, front = self._tables, self._front
        weight = front.slope(front.row_at(aim.limit), 1 + len(front) // 20) or 0.0
        values = (tables.cost + weight * tables.tardiness)[tables.max_units > 0].min(axis=0)
        rest = max(aim.cost + weight * aim.limit - tables.constant - values.sum(), 0)
        return Multipliers(values + 0.9 * rest * tables.load / tables.load.sum(), weight, 0.0)
