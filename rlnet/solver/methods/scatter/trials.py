"""Section 5.1, steps (1) and (2): random designs, and two ways to bring them to exactly N units.

A design is the vector of n at each location j, which stands for the binary variables X_jn.
"""

from dataclasses import dataclass

import numpy as np

from rlnet.model import Problem


@dataclass(frozen=True)
class Trials:
    """Draws as the paper does, but only from the locations that the planning rules leave it."""

    problem: Problem
    random: np.random.Generator

    def diversify(self) -> np.ndarray:
        """A member of P1: r1 ~ DU(0, 1) opens a location, and r2 ~ DU(0, N) gives its units."""
        fewest, most = self.problem.min_units, self.problem.max_units
        r1 = self.random.integers(0, 1, len(most), endpoint=True)
        r2 = self.random.integers(0, most, endpoint=True)
        return np.maximum(r1 * r2, fewest)

    def centralise(self, design: np.ndarray) -> np.ndarray:
        """A member of P2: a random location takes all that is lacking, or gives up all it can."""
        return self._improve(design, step=self.problem.units_needed)

    def spread(self, design: np.ndarray) -> np.ndarray:
        """A member of P3: random locations gain or lose one unit at a time."""
        return self._improve(design, step=1)

    def _improve(self, design: np.ndarray, step: int) -> np.ndarray:
        """It ends with N units, unless `max_facilities` sites are full with fewer."""
        problem, design = self.problem, self._within_rules(design)
        while lacking := problem.units_needed - design.sum():
            if lacking < 0:
                room = design - problem.min_units
            else:
                may_open = np.count_nonzero(design) < problem.max_facilities
                room = (problem.max_units - design) * (may_open | (design > 0))
            locations = np.flatnonzero(room)
            if not len(locations):
                break
            j = locations[self.random.integers(len(locations))]
            design[j] += np.sign(lacking) * min(abs(lacking), room[j], step)
        return design

    def _within_rules(self, design: np.ndarray) -> np.ndarray:
        design = np.maximum(design, self.problem.min_units)
        if (surplus := np.count_nonzero(design) - self.problem.max_facilities) > 0:
            closable = np.flatnonzero((design > 0) & (self.problem.min_units == 0))
            design[self.random.choice(closable, surplus, replace=False)] = 0
        return design
