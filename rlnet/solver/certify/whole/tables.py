"""A problem under `single_sourcing`, in the form that kernels read."""

from typing import NamedTuple

import numpy as np

from rlnet.model import Problem
from rlnet.model.capacity import ROUNDING


class Tables(NamedTuple):
    """Figures for whole stores. A *lane* is a pair of facility and store."""

    cost: np.ndarray
    """[facility, store]; infinite where the lane is barred."""
    tardiness: np.ndarray
    """[facility, store]."""
    load: np.ndarray
    """[store]."""
    installation: np.ndarray
    """[facility, units]."""
    room: np.ndarray
    """[facility, units]: the most load that counts as fitting, rounding included."""
    min_units: np.ndarray
    max_units: np.ndarray
    max_facilities: int
    constant: float


def tables_of(problem: Problem) -> Tables:
    def floats(figures: np.ndarray) -> np.ndarray:
        return np.array(figures, dtype=np.float64, order="C")

    return Tables(
        cost=floats(problem.cost.T),
        tardiness=floats(problem.tardiness.T),
        load=floats(problem.load),
        installation=floats(problem.installation),
        room=floats(problem.usable * (1 + 1.01 * ROUNDING)),
        min_units=np.array(problem.min_units, dtype=np.int64),
        max_units=np.array(problem.max_units, dtype=np.int64),
        max_facilities=int(problem.max_facilities),
        constant=float(problem.constant),
    )
