"""One facility's subproblem: the number of units, and the load to serve, that gain the most."""

import numpy as np

from rlnet.solver.assignment.knapsack import partition
from rlnet.solver.certify.rates import units_holding
from rlnet.solver.compiling import as_int, inner

STACK_SHAPE = (64, 8)
BEGIN, END, LOAD_BEFORE, GAIN_BEFORE, LOAD_AFTER, GAIN_AFTER, MOST_RATE, LEAST_RATE = range(8)


@inner
def best_size(
    installation: np.ndarray,
    usable: np.ndarray,
    per_unit: float,
    fewest: int,
    most: int,
    items: np.ndarray,
    stack: np.ndarray,
    cutoff: float,
) -> tuple[float, int]:
    """min_n installation[n] + per_unit · n − gain(usable[n]), if below `cutoff`, and that n.

    gain(c) is the continuous knapsack of the `items` with the capacity c.

    The gain is concave in the load, so within a range of items it lies above the chord and under
    the tangents at both ends. A range is partitioned only while a whole number of units in it could
    be best. Afterwards the items served come first.
    """
    load = gain = top = 0.0
    for item in items:
        load, gain, top = load + item.load, gain + item.load * item.gain, max(top, item.gain)
    best, best_units, for_all = cutoff, 0, max(fewest, units_holding(usable, load))
    # Past the load, units pay only if `per_unit` < 0. Their cost is concave: try both ends.
    for units in (for_all, most):
        if for_all <= units <= most and installation[units] + per_unit * units - gain < best:
            best, best_units = installation[units] + per_unit * units - gain, units
    if fewest <= most and usable[fewest] == 0 and installation[fewest] + per_unit * fewest < best:
        best, best_units = installation[fewest] + per_unit * fewest, fewest
    depth = _put(stack, as_int(0), (0.0, float(len(items)), 0.0, 0.0, load, gain, top, 0.0))
    while depth:
        depth -= 1
        begin, end = stack[depth, BEGIN], stack[depth, END]
        load0, gain0 = stack[depth, LOAD_BEFORE], stack[depth, GAIN_BEFORE]
        load1, gain1 = stack[depth, LOAD_AFTER], stack[depth, GAIN_AFTER]
        steep, gentle = stack[depth, MOST_RATE], stack[depth, LEAST_RATE]
        chord, hope, holds_best = (gain1 - gain0) / (load1 - load0), np.inf, False
        for units in range(max(fewest, units_holding(usable, load0)), most + 1):
            cost, room = installation[units] + per_unit * units, usable[units]
            if room > load1:
                break
            if room == load0:
                continue
            sure = cost - gain0 - chord * (room - load0)
            if sure < best:
                best, best_units = sure, units
            at_most = min(gain0 + steep * (room - load0), gain1 - gentle * (load1 - room))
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
