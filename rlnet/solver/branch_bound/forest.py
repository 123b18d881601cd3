"""The proof's trees, and which stretch of the front gets work next."""

from dataclasses import dataclass

import numpy as np

from rlnet.solver.branch_bound.tree import Tree
from rlnet.solver.certify.ledger import Segments

NEIGHBOURHOOD = 0.008
"""Segments share a tree if their costs are within this share of each other."""
SLICE = 0.04
"""The least effort that a tree gets at a time."""
MOST_BYTES = 400e6
MOST_FAILURES = 3
LARGEST_GAP = 0.2
"""A larger gap is no more urgent than this one."""


@dataclass(eq=False)
class Band:
    """Neighbouring segments of the front that share a tree. Its root aims at the one in `focus`."""

    segments: Segments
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
    """All the bands. Work goes where the gap is widest, and less to a band that has had much."""

    def __init__(self, gap: float, bytes_a_node: int) -> None:
        self._gap, self._most_nodes = gap, MOST_BYTES / bytes_a_node
        self._bands: list[Band] = []

    def next_band(self, front: np.ndarray, segments: Segments, gaps: np.ndarray) -> Band | None:
        """The band, old or new, of the segment that best repays work. It is marked busy."""
        self._drop_largest_tree()
        limits, free = segments.limits, gaps > self._gap
        spent, owner = np.zeros(len(limits)), np.full(len(limits), -1)
        firsts = limits.searchsorted([band.segments.limits[0] for band in self._bands])
        lasts = limits.searchsorted([band.segments.limits[-1] for band in self._bands], "right")
        for number, (first, last) in enumerate(zip(firsts.tolist(), lasts.tolist(), strict=True)):
            band = self._bands[number]
            spent[first:last] += band.spent
            owner[first:last] = number
            if band.busy or band.failures > MOST_FAILURES:
                free[first:last] = False
        if not free.any():
            return None
        worth = (np.minimum(gaps, LARGEST_GAP) - self._gap / 2) / (spent + 0.1) ** 0.2
        focus = int(np.where(free, worth, -1).argmax())
        old = self._bands[owner[focus]] if owner[focus] >= 0 else None
        if old and old.tree and old.tree.is_overtaken(front):
            old.tree = None  # It would pass over the new rows, and they would need a tree as large.
        if old and old.tree and old.tree.is_working_on(limits[focus]):
            old.busy = True
            return old
        alike = free & (gaps >= gaps[focus] / 2) & (spent <= spent[focus])
        focus = focus if old else _middle(alike, focus, segments.cost)
        near = abs(segments.cost - segments.cost[focus]) <= NEIGHBOURHOOD * segments.cost[focus]
        (chosen,) = (free & near & ((owner == owner[focus]) | (owner < 0))).nonzero()
        band = Band(segments.some(chosen), int(np.searchsorted(chosen, focus)))
        if old and old.tree is not None and limits[focus] in old.segments.limits:
            band.failures = old.failures + 1
        self._bands.append(band)
        return band

    def _drop_largest_tree(self) -> None:
        """Keep memory bounded. What a dropped tree proved still stands."""
        resting = [band for band in self._bands if band.tree and not band.busy]
        if sum(len(band.tree or ()) for band in resting) > self._most_nodes:
            max(resting, key=lambda band: len(band.tree or ())).tree = None


def _middle(alike: np.ndarray, inside: int, cost: np.ndarray) -> int:
    """The middle, by cost, of the run of true values around an index."""
    breaks = np.flatnonzero(~np.concatenate(([False], alike, [False])))
    after = np.searchsorted(breaks, inside + 1)
    first, last = breaks[after - 1], breaks[after] - 2
    return int(first + abs(cost[first : last + 1] - (cost[first] + cost[last]) / 2).argmin())
