"""The proof's trees, and which stretch of the front gets work next."""

from dataclasses import dataclass

import numpy as np

from rlnet.solver.auto.goals import Goals
from rlnet.solver.auto.tree import Tree

NEIGHBOURHOOD = 0.008
"""Goals share a tree if their costs are within this share of each other."""
SLICE = 0.1
"""The least effort that a tree gets at a time."""
MOST_BYTES = 400e6
MOST_FAILURES = 3
LARGEST_GAP = 0.2
"""A larger gap is no more urgent than this one."""


@dataclass(eq=False)
class Plot:
    """A stretch of limits with a tree of its own."""

    goals: Goals
    focus: int
    tree: Tree | None = None
    spent: float = 0.0
    busy: bool = True
    failures: int = 0
    """Earlier trees on this stretch that ended without proving it."""

    @property
    def budget(self) -> float:
        return max(SLICE, min(self.spent / 4, 5 * SLICE))


class Forest:
    def __init__(self, gap: float, bytes_a_node: int) -> None:
        self._gap, self._most_nodes = gap, MOST_BYTES / bytes_a_node
        self._plots: list[Plot] = []

    def next_plot(self, goals: Goals, gaps: np.ndarray) -> Plot | None:
        """The plot, old or new, of the goal that best repays work. It is marked busy."""
        self._fell_trees()
        limits, free = goals.limits, gaps > self._gap
        spent, owner = np.zeros(len(limits)), np.full(len(limits), -1)
        for number, plot in enumerate(self._plots):
            first, last = np.searchsorted(
                limits, (plot.goals.limits[0], np.nextafter(plot.goals.limits[-1], np.inf))
            )
            spent[first:last] += plot.spent
            owner[first:last] = number
            if plot.busy or plot.failures > MOST_FAILURES:
                free[first:last] = False
        if not free.any():
            return None
        worth = (np.minimum(gaps, LARGEST_GAP) - self._gap / 2) / (spent + SLICE) ** 0.2
        focus = int(np.where(free, worth, -1).argmax())
        old = self._plots[owner[focus]] if owner[focus] >= 0 else None
        if old and old.tree and old.tree.is_working_on(limits[focus]):
            old.busy = True
            return old
        alike = free & (gaps >= gaps[focus] / 2) & (spent <= spent[focus])
        focus = focus if old else _middle(alike, focus, goals.cost)
        near = abs(goals.cost - goals.cost[focus]) <= NEIGHBOURHOOD * goals.cost[focus]
        (chosen,) = (free & near & ((owner == owner[focus]) | (owner < 0))).nonzero()
        plot = Plot(goals.some(chosen), int(np.searchsorted(chosen, focus)))
        if old and old.tree is not None and limits[focus] in old.goals.limits:
            plot.failures = old.failures + 1
        self._plots.append(plot)
        return plot

    def _fell_trees(self) -> None:
        """Keep memory bounded. What a felled tree proved still stands."""
        resting = [plot for plot in self._plots if plot.tree and not plot.busy]
        if sum(len(plot.tree or ()) for plot in resting) > self._most_nodes:
            max(resting, key=lambda plot: len(plot.tree or ())).tree = None


def _middle(alike: np.ndarray, inside: int, cost: np.ndarray) -> int:
    """The middle, by cost, of the run of true values around an index."""
    breaks = np.flatnonzero(~np.concatenate(([False], alike, [False])))
    after = np.searchsorted(breaks, inside + 1)
    first, last = breaks[after - 1], breaks[after] - 2
    return int(first + abs(cost[first : last + 1] - (cost[first] + cost[last]) / 2).argmin())
