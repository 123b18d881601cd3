"""One run of the annealing, from a start to the plans that it finds."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from rlnet.model import Problem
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
        home, (below, to_beat) = start.home.astype(np.int16), front.to_beat
        costs, homes = anneal(self._tables, home, opened, walk, below, to_beat)
        return self.plans(homes[(costs < to_beat) & (costs <= np.minimum.accumulate(costs))])

    def plans(self, homes: Iterable[np.ndarray]) -> list[Curve]:
        """Worked out afresh from the model, less any that break a rule."""
        plans = (Curve.whole(self._problem, home) for home in homes)
        most_open = self._problem.max_facilities
        return [p for p in plans if p.cost[0] < np.inf and np.count_nonzero(p.units) <= most_open]


def within(tables: Tables, start: Start, opened: np.ndarray) -> Start | None:
    """A start with other sites open. Stores leave those that close, and try those that open."""
    (sites,) = opened.nonzero()
    values = tables.cost[sites] + start.slope * tables.tardiness[sites]
    if not len(sites) or np.isinf(values.min(axis=0)).any():
        return None
    best = sites[values.argmin(axis=0)]
    barred = np.isinf(tables.cost[start.home, np.arange(len(best))])
    moves = ~opened[start.home] | ~start.opened[best] | barred
    return start._replace(home=np.where(moves, best, start.home), opened=opened)
