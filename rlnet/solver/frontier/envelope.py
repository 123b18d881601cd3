"""The lower envelope of every curve offered so far."""

from collections.abc import Iterable
from itertools import count

import numpy as np
from numpy.typing import ArrayLike

from rlnet.solver.assignment.curve import Curve
from rlnet.solver.certify.piecewise import (
    COST,
    CURVE,
    FIELDS,
    NOTHING,
    SLOPE,
    START,
    TARDINESS,
    VERTEX,
    cost_within,
    lower_envelope,
    lowest,
)
from rlnet.solver.compiling import brief


@brief
def polyline(tardiness: np.ndarray, cost: np.ndarray, number: int) -> np.ndarray:
    """The pieces that join falling points and go on level from the last."""
    pieces = np.full((len(cost), FIELDS), 0.0)
    for vertex in range(len(cost)):
        piece, after = pieces[vertex], vertex + 1
        piece[START] = piece[TARDINESS] = tardiness[vertex]
        piece[COST], piece[CURVE], piece[VERTEX] = cost[vertex], number, vertex
        if after < len(cost):
            piece[SLOPE] = (cost[after] - cost[vertex]) / (tardiness[after] - tardiness[vertex])
    return pieces


class Envelope:
    """`pieces` is replaced and never changed, so another thread can go on reading an old one."""

    def __init__(self) -> None:
        self.pieces = NOTHING
        self.curves: dict[int, Curve] = {}
        """The curves that show in `pieces`, by their number there."""
        self._numbers = count()

    def __bool__(self) -> bool:
        return bool(self.curves)

    def at(self, limits: ArrayLike) -> np.ndarray:
        """The least cost within each tardiness limit; infinite where no plan is known."""
        return cost_within(self.pieces, limits)

    def add(self, curves: Iterable[Curve]) -> list[Curve]:
        """Merge curves in, and return those that show."""
        offered = {next(self._numbers): curve for curve in curves}
        if not offered:
            return []
        lines = [polyline(c.tardiness, c.cost, number) for number, c in offered.items()]
        merged = lower_envelope(self.pieces, lowest(lines))
        numbers = merged[:, CURVE].astype(int)
        showing = set(numbers[np.append(True, numbers[1:] != numbers[:-1])].tolist())
        added = {number: curve for number, curve in offered.items() if number in showing}
        if added:
            self.pieces = merged
            for hidden in self.curves.keys() - showing:
                del self.curves[hidden]
            self.curves |= added
        return list(added.values())
