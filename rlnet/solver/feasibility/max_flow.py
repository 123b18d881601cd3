"""Whether given capacities can carry the returns, whatever it costs: a maximum flow."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from rlnet.model.capacity import ROUNDING

DUST = 1e-14
"""Of the whole load: what rounding leaves behind when load is moved."""


@dataclass(frozen=True, eq=False)
class Demands:
    """Demands in groups that reach the same facilities, those with the least choice first."""

    load: np.ndarray
    """[group], in the same unit as the capacities that it is held against."""
    reach: np.ndarray
    """[group, facility]."""
    group: np.ndarray
    """The group of each of the problem's demands."""

    @classmethod
    def grouped(cls, load: np.ndarray, reach: np.ndarray) -> "Demands":
        packed = np.ascontiguousarray(np.packbits(reach, axis=1))
        patterns = packed.view(f"S{packed.shape[1]}").ravel()
        _, first, group = np.unique(patterns, return_index=True, return_inverse=True)
        order = np.argsort(np.count_nonzero(reach[first], axis=1), kind="stable")
        group = np.argsort(order)[group]
        return cls(np.bincount(group, load, len(order)), reach[first[order]], group)

    def fit(self, capacity: np.ndarray) -> bool:
        return not self.stranded(capacity).any() and not self.overflow(capacity)[0]

    def stranded(self, capacity: np.ndarray) -> np.ndarray:
        """The groups that reach no capacity at all."""
        return ~self._reaching(capacity > 0)

    def overflow(self, capacity: np.ndarray) -> tuple[float, np.ndarray]:
        """The load that finds no room, and the groups that compete for it.

        Those groups reach only full facilities, and overfill them by just that load.
        """
        total = self.load.sum()
        confined = np.zeros(len(self.load), dtype=bool)
        limited = ~self._reaching(capacity >= total * (1 - ROUNDING))
        if limited.any():
            placing = _Placing(self.load[limited], self.reach[limited], capacity, DUST * total)
            while placing.advance():
                pass
            if (waiting := placing.held[placing.WAITING].sum()) > ROUNDING * total:
                confined[limited] = placing.competing()
                return float(waiting), confined
        return 0.0, confined

    def regions(self, groups: np.ndarray) -> Iterator[np.ndarray]:
        """Split some groups into parts that share no facility."""
        left = groups.copy()
        while left.any():
            region = np.arange(len(left)) == left.argmax()
            while (
                joining := self._reaching(self.reach[region].max(axis=0)) & left & ~region
            ).any():
                region |= joining
            left &= ~region
            yield region

    def _reaching(self, facilities: np.ndarray) -> np.ndarray:
        return np.asarray(self.reach[:, facilities].any(axis=1))


class _Placing:
    """Load on its way from a waiting room to the facilities, along shortest augmenting paths.

    Paths run between facilities only: a step moves any groups that the next facility can take.
    """

    WAITING = -1

    def __init__(
        self, load: np.ndarray, reach: np.ndarray, capacity: np.ndarray, dust: float
    ) -> None:
        self.reach, self.dust = reach, dust
        self.room = capacity.astype(float)
        self.held = np.zeros((len(capacity) + 1, len(load)))
        self.held[self.WAITING] = load
        self.paths: dict[int, list[int]] = {}

    def advance(self) -> bool:
        """Move waiting load to the nearest facilities with room. False if none can be reached."""
        self.paths = {self.WAITING: [self.WAITING]}
        unseen, level = np.ones(len(self.room), dtype=bool), [self.WAITING]
        while level:
            before = unseen.copy()
            for place in level:
                onward = self.reach[self.held[place] > self.dust].any(axis=0) & unseen
                unseen &= ~onward
                self.paths |= {j: [*self.paths[place], j] for j in np.flatnonzero(onward).tolist()}
            level = np.flatnonzero(before & ~unseen).tolist()
            if with_room := [j for j in level if self.room[j] > self.dust]:
                for facility in with_room:
                    self._push(self.paths[facility])
                return True
        return False

    def competing(self) -> np.ndarray:
        """The groups that wait, or that sit where a waiting one could."""
        return self.held[list(self.paths)].max(axis=0) > self.dust

    def _push(self, path: list[int]) -> None:
        steps = []
        for start, end in pairwise(path):
            groups = np.flatnonzero(self.held[start] > self.dust)
            groups = groups[self.reach[groups, end]]
            steps.append((start, end, groups, self.held[start, groups]))
        amount = min(self.room[path[-1]], *(movable.sum() for *_, movable in steps))
        self.room[path[-1]] -= amount
        for start, end, groups, movable in steps:
            moved = np.clip(amount - (np.cumsum(movable) - movable), 0, movable)
            self.held[start, groups] -= moved
            self.held[end, groups] += moved
