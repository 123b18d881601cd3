"""Searching for the least change to a setting that helps."""

from bisect import bisect_left
from collections.abc import Callable

import numpy as np

from rlnet.solver.feasibility.wording import rounded_up

VALUES_TRIED = 2**21
LARGEST = {"max_utilisation": 1.0, "queue_hours": 1e4, "unit_capacity_hours": 1e15}
"""Beyond these, a value is no advice."""


def larger_values(setting: str, now: float) -> np.ndarray:
    return np.geomspace(now, max(LARGEST[setting], now), VALUES_TRIED)


def least_that_helps(values: np.ndarray, helps: Callable[[float], bool]) -> float | None:
    """The first of some rising values that helps, rounded up as it will be shown."""

    def helps_as_shown(value: float) -> bool:
        return helps(rounded_up(value))

    if not len(values) or not helps_as_shown(values[-1]):
        return None
    return rounded_up(values[bisect_left(values, True, hi=len(values) - 1, key=helps_as_shown)])
