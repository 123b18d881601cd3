"""Where the annealing starts from, and what it aims at."""

from typing import NamedTuple

import numpy as np

from rlnet.model import Problem
from rlnet.model.flows import Flows
from rlnet.solver.assignment.curve import Curve
from rlnet.solver.certify.whole.tables import Tables
from rlnet.solver.single_sourcing.annealing import Walk, anneal
from rlnet.solver.single_sourcing.staircase import Staircase

LEAST_HEAT, MOST_HEAT = 0.05, 2.0
SWEEPS = 150


class Start(NamedTuple):
    """Homes that may overload their sites, and the place on the front to look for plans at."""

    home: np.ndarray
    opened: np.ndarray
    limit: float
    slope: float


class Search:
    """Runs the annealing. It never changes, so threads share one."""

    def __init__(self, problem: Problem, tables: Tables) -> None:
        self._problem, self._tables = problem, tables

    def improve(
        self, start: Start, front: Staircase, random: np.random.Generator, sweeps: int = SWEEPS
    ) -> list[Curve]:
        """The plans met that would improve the front."""
        opened = start.opened | (self._tables.min_units > 0)
        opened[start.home] = True
        if opened.sum() > self._tables.max_facilities:
            return []
        # Tardiness weighs less than the slope within the limit and more beyond, to stay near it.
        spread = random.uniform(1, 4)
        walk = Walk(
            weight=float(start.slope / spread),
            limit=float(start.limit),
            weight_beyond=float(start.slope * (spread - 1 / spread)),
            heat=LEAST_HEAT * (MOST_HEAT / LEAST_HEAT) ** random.random(),
            sweeps=sweeps,
            seed=int(random.integers(2**62)),
        )
        below, to_beat = front.to_beat
        costs, homes = anneal(
            self._tables, start.home.astype(np.int16), opened, walk, below, to_beat
        )
        cheapest_so_far = costs <= np.minimum.accumulate(costs)
        plans = (
            Curve.whole(self._problem, home) for home in homes[(costs < to_beat) & cheapest_so_far]
        )
        return [plan for plan in plans if np.isfinite(plan.cost[0])]

    def rounded(self, units: np.ndarray, flows: Flows, limit: float, slope: float) -> Start:
        """Each split store goes where most of it went."""
        home, splits = flows.home.copy(), np.sort(flows.splits, order="share")
        home[splits["demand"]] = splits["facility"]  # where a store repeats, the last one wins
        return Start(home, units > 0, limit, slope)

    def within(self, start: Start, opened: np.ndarray) -> Start | None:
        """With other sites open. Stores leave those that close, and try those that open."""
        tables, stores = self._tables, np.arange(len(start.home))
        (sites,) = opened.nonzero()
        values = tables.cost[sites] + start.slope * tables.tardiness[sites]
        if not len(sites) or np.isinf(values.min(axis=0)).any():
            return None
        best = sites[values.argmin(axis=0)]
        barred = np.isinf(tables.cost[start.home, stores])
        moves = ~opened[start.home] | ~start.opened[best] | barred
        return start._replace(home=np.where(moves, best, start.home), opened=opened)

    def shaken(self, start: Start, random: np.random.Generator) -> Start | None:
        """With one site closed, or one opened, or one moved to a site near its stores."""
        tables, opened = self._tables, start.opened.copy()
        may_close = np.flatnonzero(opened & (tables.min_units == 0))
        may_open = np.flatnonzero(~opened & (tables.max_units > 0))
        kind = random.choice(["close", "open", "move", "move"])
        if opened.sum() >= tables.max_facilities and kind == "open":
            kind = "move"
        stores = start.home == start.home[random.integers(len(start.home))]
        if kind != "open" and len(may_close):
            closing = random.choice(may_close)
            opened[closing], stores = False, start.home == closing
        if kind != "close" and len(may_open):
            lanes = np.ix_(may_open, stores)
            values = (tables.cost[lanes] + start.slope * tables.tardiness[lanes]).sum(axis=1)
            opened[may_open[values.argsort()[int(len(values) * random.random() ** 3)]]] = True
        room = tables.room[np.arange(len(opened)), tables.max_units * opened]
        return self.within(start, opened) if room.sum() >= tables.load.sum() else None
