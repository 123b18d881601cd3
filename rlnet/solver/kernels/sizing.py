"""The best size for one facility that is paid for what it serves."""

import numpy as np

from rlnet.solver.kernels.compiling import as_int, inner
from rlnet.solver.kernels.selection import partition

STACK_SHAPE = (64, 8)
BEGIN, END, LOAD_BEFORE, GAIN_BEFORE, LOAD_AFTER, GAIN_AFTER, MOST_RATE, LEAST_RATE = range(8)


@inner
def best_size(
    installation: np.ndarray,
    levy: float,
    fewest: int,
    most: int,
    items: np.ndarray,
    stack: np.ndarray,
    cutoff: float,
) -> tuple[float, int]:
    """The least cost less gain, if below `cutoff`, and the units that give it.

    The gain is concave in the load, so within a range of items it lies above the chord and under
    the tangents at both ends. A range is partitioned only while a whole number of units in it could
    be best. Afterwards the items served come first.
    """
    load = gain = top = 0.0
    for item in items:
        load, gain, top = load + item.load, gain + item.load * item.gain, max(top, item.gain)
    best, best_units, for_all = cutoff, 0, max(fewest, int(np.ceil(load)))
    # Past the load, units pay only under a negative levy. Their cost is concave: try both ends.
    for units in (for_all, most):
        if for_all <= units <= most and installation[units] + levy * units - gain < best:
            best, best_units = installation[units] + levy * units - gain, units
    depth = _put(stack, as_int(0), (0.0, float(len(items)), 0.0, 0.0, load, gain, top, 0.0))
    while depth:
        depth -= 1
        begin, end = stack[depth, BEGIN], stack[depth, END]
        load0, gain0 = stack[depth, LOAD_BEFORE], stack[depth, GAIN_BEFORE]
        load1, gain1 = stack[depth, LOAD_AFTER], stack[depth, GAIN_AFTER]
        steep, gentle = stack[depth, MOST_RATE], stack[depth, LEAST_RATE]
        chord, hope, holds_best = (gain1 - gain0) / (load1 - load0), np.inf, False
        for units in range(max(fewest, int(load0) + 1), min(most, int(load1)) + 1):
            cost = installation[units] + levy * units
            sure = cost - gain0 - chord * (units - load0)
            if sure < best:
                best, best_units = sure, units
            at_most = min(gain0 + steep * (units - load0), gain1 - gentle * (load1 - units))
            hope = min(hope, cost - at_most)
            holds_best = holds_best or units == best_units
        if end - begin > 1 and (hope < best or holds_best) and depth + 2 <= len(stack):
            split, pivot, load, gain = partition(items, int(begin), int(end))
            middle, load, gain = float(split), load0 + load, gain0 + gain
            if middle < end:
                depth = _put(stack, depth, (middle, end, load, gain, load1, gain1, pivot, gentle))
                depth = _put(stack, depth, (begin, middle, load0, gain0, load, gain, steep, pivot))
    return best, best_units


@inner
def _put(stack: np.ndarray, depth: int, entry: tuple[float, ...]) -> int:
    for field in range(len(entry)):
        stack[depth, field] = entry[field]
    return depth + 1
