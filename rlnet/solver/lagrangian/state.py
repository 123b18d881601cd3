"""What an ascent remembers: its best multipliers, and the averages of its solutions."""

from typing import NamedTuple

import numpy as np

from rlnet.solver.certify import rounding


def _floats(*names: str) -> list[tuple[str, str]]:
    return [(name, "f8") for name in names]


DEMAND = np.dtype([*_floats("price", "served", "tardiness", "stride"), ("home", "i8")])
"""A demand's best price so far; the averages of its share served and of its tardiness rate; how
much faster its price moves; and the facility that usually serves it, if cuts are to count it."""
FACILITY = np.dtype(_floats("open", "units", "square", "installation"))
"""Averages of whether a facility is open, of its units, their square, and their cost."""
CUT = np.dtype(
    rounding.CUT.descr + _floats("trial", "gradient", "own_load", "needed", "away", "away_so_far")
)
"""A cut's multiplier on trial, and its subgradient. `needed` is what is short with all its sites
closed. On average `away` of its `own_load` is served elsewhere; in this round, `away_so_far`."""
PACE = np.dtype(
    [
        *_floats("weight", "step", "spread", "steps", "per_unit", "trial", "gradient", "units"),
        ("cuts", "i8"),
    ]
)
"""The best λ so far, the step factor, the average spread of tardiness, and the steps taken. Then
the best μ, μ on trial, its subgradient, and the average of all units. Last, the number of cuts."""


class Dual(NamedTuple):
    """Records of DEMAND, FACILITY and CUT, and one of PACE."""

    demands: np.ndarray
    facilities: np.ndarray
    cuts: np.ndarray
    pace: np.ndarray

    @property
    def weight(self) -> float:
        return float(self.pace["weight"][0])
