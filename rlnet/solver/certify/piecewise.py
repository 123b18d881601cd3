"""Falling piecewise-linear functions of tardiness, and the lower envelope of two.

A function is an array with a row for each piece. A piece holds from its START to the next piece's,
and is the line through (TARDINESS, COST) with SLOPE. The last piece is flat, and before the first
the function is infinite. CURVE and VERTEX say where a piece came from.
"""

import numpy as np
from numpy.typing import ArrayLike

from rlnet.solver.compiling import as_int, brief, inner

START, TARDINESS, COST, SLOPE, CURVE, VERTEX = range(6)
FIELDS = 6
NOTHING = np.empty((0, FIELDS))
TIE = 1e-9
"""Figures this close, relatively, differ by rounding alone."""


@inner
def value(pieces: np.ndarray, piece: int, tardiness: float) -> float:
    if piece < 0:
        return np.inf
    if pieces[piece, SLOPE] == 0:
        return pieces[piece, COST]
    return pieces[piece, COST] + pieces[piece, SLOPE] * (tardiness - pieces[piece, TARDINESS])


@inner
def piece_at(pieces: np.ndarray, tardiness: float) -> int:
    low, high = 0, len(pieces)
    while low < high:
        middle = (low + high) // 2
        if pieces[middle, START] <= tardiness:
            low = middle + 1
        else:
            high = middle
    return low - 1


@inner
def next_start(pieces: np.ndarray, piece: int) -> float:
    return pieces[piece + 1, START] if piece + 1 < len(pieces) else np.inf


@inner
def cost_at(pieces: np.ndarray, tardiness: float) -> float:
    return value(pieces, piece_at(pieces, tardiness), tardiness)


@brief
def values_at(pieces: np.ndarray, limits: np.ndarray) -> np.ndarray:
    values = np.empty(len(limits))
    for index, limit in enumerate(limits):
        values[index] = cost_at(pieces, limit)
    return values


@inner
def undercuts(pieces: np.ndarray, t0: float, c0: float, t1: float, c1: float) -> bool:
    """Whether any of the segment from (t0, c0) to (t1, c1) lies clearly below the function."""
    t0, t1 = t0 * (1 + TIE), t1 * (1 + TIE)
    if not t1 > t0:
        return min(c0, c1) * (1 + TIE) < cost_at(pieces, t0)
    slope = (c1 - c0) / (t1 - t0)
    piece, left = piece_at(pieces, t0), t0
    while left <= t1:
        end = next_start(pieces, piece)
        for t in (left, min(end, t1)):
            if (c0 + slope * (t - t0)) * (1 + TIE) < value(pieces, piece, t):
                return True
        piece, left = piece + 1, end
    return False


def lowest(functions: list[np.ndarray]) -> np.ndarray:
    """The lower envelope of many functions. A tie goes to the earlier."""
    if len(functions) < 2:
        return functions[0] if functions else NOTHING
    return lowest_of(np.concatenate(functions), np.cumsum([0, *map(len, functions)]))


def cost_within(pieces: np.ndarray, limits: ArrayLike) -> np.ndarray:
    """The function's value at each limit."""
    limits = np.array(limits, dtype=np.float64)
    return values_at(pieces, limits.ravel()).reshape(limits.shape)


@inner
def _append(merged: np.ndarray, count: int, source: np.ndarray, start: float) -> int:
    """Add a piece, unless it only continues the last one."""
    continues = count > 0
    for field in range(TARDINESS, FIELDS):
        continues = continues and merged[count - 1, field] == source[field]
        merged[count, field] = source[field]
    merged[count, START] = start
    return count if continues else count + 1


@inner
def _copy(merged: np.ndarray, count: int, pieces: np.ndarray) -> int:
    for piece in range(len(pieces)):
        for field in range(FIELDS):
            merged[count + piece, field] = pieces[piece, field]
    return count + len(pieces)


@brief
def lower_envelope(old: np.ndarray, new: np.ndarray) -> np.ndarray:
    """The least of two functions at every tardiness. A tie goes to `old`."""
    merged = np.empty((2 * (len(old) + len(new)) + 1, FIELDS))
    # `old` stands until `new` begins, and again once it is under the last of `new`.
    count = _copy(merged, as_int(0), old[: piece_at(old, next_start(new, as_int(-1))) + 1])
    count = max(count - 1, 0)
    a, b = count - 1, as_int(-1)
    right = min(next_start(old, a), next_start(new, b))
    while right < np.inf:
        left = right
        while next_start(old, a) <= left:
            a += 1
        while next_start(new, b) <= left:
            b += 1
        right = min(next_start(old, a), next_start(new, b))
        if a < 0 or b < 0:
            count = _append(merged, count, old[a] if b < 0 else new[b], left)
            continue
        if b == len(new) - 1 and value(old, a, left) < new[b, COST]:
            return merged[: _copy(merged, _append(merged, count, old[a], left), old[a + 1 :])]
        tie = 0.1 * TIE * abs(value(new, b, left))
        lead_left = value(old, a, left) - value(new, b, left) - tie
        lead_right = value(old, a, right) - value(new, b, right) - tie
        first, second = (new[b], old[a]) if lead_left > 0 else (old[a], new[b])
        count = _append(merged, count, first, left)
        if (lead_left > 0) != (lead_right > 0):
            crossing = left + (right - left) * lead_left / (lead_left - lead_right)
            if crossing < right:
                count = _append(merged, count, second, max(crossing, left))
    return merged[:count]


@brief
def lowest_of(pieces: np.ndarray, firsts: np.ndarray) -> np.ndarray:
    """The lower envelope of the functions pieces[firsts[i] : firsts[i + 1]], merged in pairs."""
    functions = [pieces[firsts[i] : firsts[i + 1]] for i in range(len(firsts) - 1)]
    step = 1
    while step < len(functions):
        for i in range(0, len(functions) - step, 2 * step):
            functions[i] = lower_envelope(functions[i], functions[i + step])
        step *= 2
    return functions[0]
