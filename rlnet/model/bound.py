"""The proven least cost at every tardiness limit."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike


@dataclass(frozen=True, eq=False)
class Bound:
    """A falling, piecewise-linear function below the cost of every plan within a limit.

    Piece i reaches from `until[i - 1]`, exclusive, to `until[i]`, where it is worth `cost[i]`.
    """

    until: np.ndarray
    cost: np.ndarray
    slope: np.ndarray

    def at(self, limits: ArrayLike) -> np.ndarray:
        """The bound at each limit; NaN where nothing is proven."""
        limits = np.asarray(limits, dtype=float)
        if not len(self.until):
            return np.full(limits.shape, np.nan)
        piece = np.searchsorted(self.until, limits)
        known = np.minimum(piece, len(self.until) - 1)
        sloping = self.slope[known] != 0
        before_end = np.subtract(self.until[known], limits, np.zeros(limits.shape), where=sloping)
        return np.where(piece == known, self.cost[known] - self.slope[known] * before_end, np.nan)
