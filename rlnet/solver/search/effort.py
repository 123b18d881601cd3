"""Work, counted and never timed, so that a seed repeats a run however busy the machine is."""

import math
from threading import Event

import numpy as np

LANES_BETWEEN_HALT_CHECKS = 500_000


class Effort:
    """What one task has spent, in rough seconds of one core, and whether it must halt."""

    def __init__(self, demands: int, halt: Event) -> None:
        self._demands, self._halt = demands, halt
        self.spent, self.allowed = 0.0, math.inf

    @property
    def halted(self) -> bool:
        return self.spent >= self.allowed or self._halt.is_set()

    def spend_on_assignment(self, units: np.ndarray, afresh: bool, times: int = 1) -> None:
        opened = int(np.count_nonzero(units))
        each = 6e-9 * self._demands * (opened + 8) + 1e-7 * opened**2
        self.spent += 3e-5 + times * (each if afresh else each / 4)

    def spend_on_site_moves(self, units: np.ndarray) -> None:
        self.spent += 2e-4 + 1.5e-8 * self._demands * len(units)

    def spend_on_ascent(self, lanes_read: int) -> None:
        self.spent += 5e-5 + 5e-9 * lanes_read

    def spend_on_node(self) -> None:
        self.spent += 2.5e-4 + 1e-7 * self._demands
