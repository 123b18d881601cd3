"""The tardiness limits at which fronts are compared."""

import numpy as np

from rlnet import Front

COUNT = 24


def limits_along(front: Front) -> np.ndarray:
    """From end to end, and closer together at the fast end, where cost changes most."""
    slowest, fastest = front.rows["tardiness"][[0, -1]]
    return fastest * (1 + 1e-7) + (slowest - fastest) * np.linspace(0, 1, COUNT) ** 3
