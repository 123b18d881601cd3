"""A solve's fronts over time, and the tardiness limits at which fronts are compared."""

import numpy as np

from rlnet import Front, Network, solve

COUNT = 24


def history(network: Network, **options: object) -> list[Front]:
    fronts: list[Front] = []
    last = solve(network, on_progress=fronts.append, **options)
    return [*fronts, last]


def limits_along(front: Front) -> np.ndarray:
    """From end to end, and closer together at the fast end, where cost changes most."""
    slowest, fastest = front.rows["tardiness"][[0, -1]]
    return fastest * (1 + 1e-7) + (slowest - fastest) * np.linspace(0, 1, COUNT) ** 3
