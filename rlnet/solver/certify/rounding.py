"""The mixed-integer rounding cut of a cluster of facilities. docs/bound.md proves it.

A cluster whose own demands have a load of 4.3 units must send 0.3 of it away for each unit that it
has short of five, where the plain relaxation would buy 4.3 units. With F = `rounded_load`, the own
load D, and the overheads o_j, every plan has

    Σ_j F(usable[j, n_j] + o_j) + own load served elsewhere  ≥  F(D + Σ_j o_j)
"""

from typing import Any

import numpy as np

from rlnet.solver.compiling import inner

LARGEST_CLUSTER = 12
CUT = np.dtype(
    [(name, "f8") for name in ("multiplier", "scale", "fraction")]
    + [("count", "i8"), ("members", "i2", LARGEST_CLUSTER)]
)
"""A cut's multiplier π, the δ and f of its F, and its cluster: the first `count` of `members`."""


@inner
def rounded_load(cut: Any, load: float) -> float:
    """F(x) = f · ⌊x/δ⌋ + min(x mod δ, f). For 0 ≤ f ≤ δ it is rising, subadditive and ≤ x."""
    whole = np.floor(load / cut.scale)
    return cut.fraction * whole + min(load - whole * cut.scale, cut.fraction)


@inner
def is_sound(cut: Any) -> bool:
    return cut.multiplier > 0 and 0 < cut.fraction <= cut.scale
