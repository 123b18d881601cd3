"""The size of each facility's units, and how much of it a plan may use."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

ROUNDING = 1e-9
"""The relative slack within which a load fits a capacity."""


@dataclass(frozen=True, eq=False)
class Sizes:
    """The terms of usable(j, n) = max(min(u · n · b_j, n · b_j − R), 0), in hours a period.

    In the methods' arrays, facilities run along the last axis.
    """

    unit_hours: np.ndarray
    """b_j. It is infinite at a site with no size, which has room for everything."""
    max_utilisation: float
    reserve_hours: float
    """R: what every open site keeps free, so that its queue stays short."""

    def capacity_hours(self, units: np.ndarray) -> np.ndarray:
        """n · b_j."""
        return units * np.where(units > 0, self.unit_hours, 0)

    def usable_hours(self, units: np.ndarray) -> np.ndarray:
        capacity = self.capacity_hours(units)
        return np.minimum(self.max_utilisation * capacity, capacity - self.reserve_hours).clip(0)

    def units_holding(self, hours: ArrayLike) -> np.ndarray:
        """The fewest units at each facility that can take so many hours of work."""
        load = np.multiply(hours, 1 - ROUNDING)
        capacity = np.maximum(load / self.max_utilisation, load + self.reserve_hours)
        return np.ceil(capacity / self.unit_hours).clip(1) * (load > 0)


def residual_hours(returns: np.ndarray, repair_hours: np.ndarray) -> float:
    """m = Σ a·t² / (2 Σ a·t): the mean time left of a repair that is found under way.

    By Kingman's heavy-traffic limit, a site with R hours to spare in a period of P makes a return
    wait v · m · P / R hours. So an allowance of w hours takes the reserve R = P · v · m / w.
    """
    work = returns.sum(axis=0) * repair_hours
    return float(work @ repair_hours / (2 * work.sum())) if work.any() else 0.0
