"""Proven lower bounds, and the best of them at every tardiness limit."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from rlnet.model.bound import Bound
from rlnet.solver.certify import piecewise
from rlnet.solver.certify.piecewise import NOTHING, cost_within, lower_envelope, lowest


class Claim(NamedTuple):
    """No plan within a limit T, from `since` to `limit`, costs less than a falling line.

    The line is `cost + weight · (limit − T)`. A tighter limit than `since` can only cost more.
    """

    limit: float
    cost: float
    weight: float = 0.0
    since: float = 0.0


class Proof:
    """The upper envelope of all claims. Turned about the origin, it is a lower envelope."""

    def __init__(self, most_tardiness: float) -> None:
        self._most_tardiness = most_tardiness
        self._pieces = NOTHING

    def add(self, claims: Iterable[Claim]) -> None:
        functions = [self._turned(claim) for claim in claims if np.isfinite(claim.cost)]
        self._pieces = lower_envelope(self._pieces, lowest(functions))

    def _turned(self, claim: Claim) -> np.ndarray:
        limit, cost, weight, since = claim
        if limit > self._most_tardiness:
            cost += weight * (limit - max(self._most_tardiness, since)) if weight else 0
            limit = self._most_tardiness
        if weight == 0 or since >= limit:
            return np.array([[-limit, -limit, -cost, 0, 0, 0]], dtype=np.float64)
        highest = cost + weight * (limit - since)
        sloping, level = [-limit, -limit, -cost, -weight, 0, 0], [-since, -since, -highest, 0, 0, 0]
        return np.array([sloping, level], dtype=np.float64)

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
