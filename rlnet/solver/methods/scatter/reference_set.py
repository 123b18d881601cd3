"""Section 5.1, steps (3) and (5): the reference set, and its update."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from rlnet.solver.options import Options

Design = tuple[int, ...]
NOISE = 1e-9
"""An objective that is lower by only this share is no better."""


@dataclass(frozen=True)
class Solution:
    """An improved design, with the best that its flows can do for each objective."""

    design: Design
    z1: float
    z2: float


class ReferenceSet:
    """R1 solutions of low cost, R2 of low tardiness, and R3 designs that are unlike those."""

    def __init__(
        self, p1: Iterable[Design], p2: Sequence[Solution], p3: Sequence[Solution], sizes: Options
    ) -> None:
        self._sizes = sizes
        self._trials = dict.fromkeys([*p1, *(solution.design for solution in [*p2, *p3])])
        self.r1 = _best(p2, _z1, sizes.cheapest_kept)
        self.r2 = _best(p3, _z2, sizes.fastest_kept)
        self.r3 = self._diverse()

    @property
    def designs(self) -> list[Design]:
        return list(dict.fromkeys([*self._quality(), *self.r3]))

    def update(self, new: Sequence[Solution]) -> bool:
        """Take in each solution that beats the best of R1 or R2. False if there is none."""
        self._trials |= dict.fromkeys(solution.design for solution in new)
        cheaper, faster = _better(new, self.r1, _z1), _better(new, self.r2, _z2)
        if not cheaper and not faster:
            return False
        self.r1 = _best([*cheaper, *self.r1], _z1, self._sizes.cheapest_kept)
        self.r2 = _best([*faster, *self.r2], _z2, self._sizes.fastest_kept)
        self.r3 = self._diverse()
        return True

    def _quality(self) -> list[Design]:
        return [solution.design for solution in [*self.r1, *self.r2]]

    def _diverse(self) -> list[Design]:
        """The max-min rule: next comes the trial design farthest from its nearest member."""
        trials = np.array(list(self._trials))
        nearest = np.full(len(trials), np.inf)
        for member in self._quality():
            nearest = np.minimum(nearest, distance(trials, np.array(member)))
        chosen: list[Design] = []
        while len(chosen) < self._sizes.diverse_kept and nearest.any():
            farthest = trials[nearest.argmax()]
            chosen.append(tuple(farthest.tolist()))
            nearest = np.minimum(nearest, distance(trials, farthest))
        return chosen


def distance(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    """Σ |X_jn^A − X_jn^B|: 2 for each location of another size, 1 for each open in one only."""
    return ((a != b) * (np.sign(a) + np.sign(b))).sum(axis=-1)


Objective = Callable[[Solution], float]


def _z1(solution: Solution) -> float:
    return solution.z1


def _z2(solution: Solution) -> float:
    return solution.z2


def _best(solutions: Iterable[Solution], objective: Objective, count: int) -> list[Solution]:
    return sorted(dict.fromkeys(solutions), key=objective)[:count]


def _better(
    new: Iterable[Solution], subset: list[Solution], objective: Objective
) -> list[Solution]:
    best = objective(subset[0]) if subset else np.inf
    return [solution for solution in new if objective(solution) < best * (1 - NOISE)]
