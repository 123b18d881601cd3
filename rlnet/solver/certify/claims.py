"""Proven lower bounds, and the best of them at every tardiness limit."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from rlnet.model.bound import Bound
from rlnet.solver.certify import piecewise
from rlnet.solver.certify.piecewise import NOTHING, cost_within, lower_envelope, lowest_of


class Claim(NamedTuple):
    """No plan within a limit T, from `since` to `limit`, costs less than a falling line.

    The line is `cost + weight · (limit − T)`. A tighter limit than `since` can only cost more.
    """

    limit: float
    cost: float
    weight: float = 0.0
    since: float = 0.0


class Proof:
    """The upper envelope of all claims. It is kept with both axes negated, as a lower envelope."""

    def __init__(self, most_tardiness: float) -> None:
        self._most_tardiness = most_tardiness
        self._pieces = NOTHING

    def add(self, claims: Iterable[Claim]) -> None:
        table = np.array(list(claims), dtype=np.float64).reshape(-1, 4)
        if len(table := table[np.isfinite(table[:, 1])]):
            firsts = np.arange(0, 2 * len(table) + 1, 2)
            claimed = lowest_of(self._turned(*table.T), firsts)
            self._pieces = lower_envelope(self._pieces, claimed)

    def _turned(
        self, limit: np.ndarray, cost: np.ndarray, weight: np.ndarray, since: np.ndarray
    ) -> np.ndarray:
        """Two pieces for each claim: its line, and the level that follows from its highest end."""
        most, sloping = self._most_tardiness, weight > 0
        cost = cost + weight * np.where(sloping, limit - np.maximum(most, since), 0).clip(0)
        limit = np.minimum(limit, most)
        since = np.where(sloping, np.minimum(since, limit), limit)
        pieces = np.zeros((len(limit), 2, piecewise.FIELDS))
        pieces[:, 0, :4] = -np.column_stack((limit, limit, cost, weight))
        pieces[:, 1, :3] = -np.column_stack((since, since, cost + weight * (limit - since)))
        is_level = since == limit
        pieces[is_level, 0] = pieces[is_level, 1]
        return pieces.reshape(-1, piecewise.FIELDS)

    def at(self, limits: ArrayLike) -> np.ndarray:
        """The bound at each limit; minus infinity where nothing is proven."""
        return -cost_within(self._pieces, -np.minimum(limits, self._most_tardiness))

    def breaks(self) -> np.ndarray:
        """The limits at which the bound bends or drops."""
        return -self._pieces[::-1, piecewise.START]

    def bound(self) -> Bound:
        until, slope = self.breaks(), self._pieces[::-1, piecewise.SLOPE]
        cost = self.at(until)
        if len(until) and until[-1] >= self._most_tardiness:
            return Bound(np.append(until, np.inf), np.append(cost, cost[-1]), np.append(slope, 0))
        return Bound(until, cost, slope.copy())

    def adopt(self, bound: Bound) -> None:
        """Take over an earlier proof for the same problem."""
        since = np.append(0, bound.until[:-1])
        self.add(map(Claim, bound.until, bound.cost, -bound.slope, since))
