"""Section 5.1, step (4): a new design from two of the reference set."""

from collections.abc import Callable

import numpy as np

Scores = dict[tuple[int, int], float]
"""Score(X_jn) by (j, n), for the variables whose score is not zero."""


def scores(a: np.ndarray, fixed_cost_a: float, b: np.ndarray, fixed_cost_b: float) -> Scores:
    """(BinaObjVal(A)·X_jn^A + BinaObjVal(B)·X_jn^B) / (BinaObjVal(A) + BinaObjVal(B))."""
    total = fixed_cost_a + fixed_cost_b
    found: Scores = {}
    for design, fixed_cost in ((a, fixed_cost_a), (b, fixed_cost_b)):
        for j in np.flatnonzero(design):
            variable = int(j), int(design[j])
            found[variable] = found.get(variable, 0) + (fixed_cost / total if total else 0.5)
    return dict(sorted(found.items()))


def combine(score: Scores, locations: int, draw: Callable[[], float]) -> np.ndarray:
    """X_jn is 1 where a draw r ~ U(0, 1) is at most its score.

    That can set two levels at one location, against constraint (2). The higher score then stays,
    and of two equal scores the lower draw, which is either with the same chance.
    """
    design = np.zeros(locations, dtype=np.int64)
    drawn = [(value, -draw(), variable) for variable, value in score.items()]
    for value, minus_r, (j, n) in sorted(drawn):
        if -minus_r <= value:
            design[j] = n
    return design
