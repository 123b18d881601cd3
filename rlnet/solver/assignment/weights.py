"""The range of weights λ on tardiness that a problem's front spans. They only guide the solver."""

from typing import NamedTuple

import numpy as np

from rlnet.model import Problem
from rlnet.solver.certify.rates import Rates

TIE_BREAK = 1e-9
"""The weight of the second objective at each end of a curve, against the first."""
FLOOR_WORTH = 1e6
"""The heaviest weight makes the least possible tardiness worth so many times the cost of flows."""
MOST_RAISE = 1e6
"""For that it is raised by at most this factor, since a tiny floor would drown cost in rounding."""


class Weights(NamedTuple):
    """For the cheapest plans, for cost and tardiness to count about alike, and for the fastest."""

    least: float
    even: float
    most: float


def scale_of(problem: Problem, rates: Rates) -> Weights:
    """With queues, the tardiness of flows spans twelve powers of ten, and so can the front's."""
    an_hour_late = problem.quantity.sum() / (problem.load.sum() or 1)
    slight = 1e-3 * min(rates.tardiness.max(), an_hour_late)
    cost, usual = _typical(rates.cost, 0), _typical(rates.tardiness, slight)
    tardiness = np.where(np.isinf(rates.cost), usual, rates.tardiness)
    shares = rates.load / (rates.total_load or 1)
    # A generous promise can leave even one central site hardly late, and so the whole front.
    central, floor = (tardiness @ shares).min(), tardiness.min(axis=0) @ shares
    even = cost / (central if 0 < central < usual / 30 else usual)
    most = even / TIE_BREAK
    if floor:
        most = np.clip(FLOOR_WORTH * cost / floor, most, MOST_RAISE * most)
    return Weights(even * TIE_BREAK, float(even), float(most))


def _typical(rates: np.ndarray, above: float) -> float:
    """The median, since planners bar a lane by giving it a huge figure."""
    sample = rates.ravel()[:: 1 + rates.size // 50_000]
    for candidates in (sample, rates):
        if (positive := candidates[(candidates > above) & np.isfinite(candidates)]).size:
            return float(np.median(positive))
    return 1.0
