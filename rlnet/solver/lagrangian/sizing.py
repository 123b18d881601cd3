"""One facility's subproblem: the number of units, and the load to serve, that gain the most."""

from typing import Any

import numpy as np

from rlnet.solver.certify.rates import units_holding
from rlnet.solver.compiling import inner, summing

RANGE = np.dtype([(name, "f8") for name in ("steep", "load0", "gain0", "gentle", "load1", "gain1")])
"""The lanes whose gain is above `gentle` and at most `steep`. Those above `steep` bring `load0` and
`gain0` in all, and with these lanes that makes `load1` and `gain1`."""
MOST_RANGES = 64


@summing
def _above(gains: np.ndarray, loads: np.ndarray, threshold: float) -> tuple[float, float]:
    """The load, and the gain in all, of the lanes that gain more than a threshold."""
    load = gain = 0.0
    for lane in range(len(gains)):
        whole, rate = loads[lane], gains[lane]
        taken = whole if rate > threshold else 0.0
        load, gain = load + taken, gain + taken * rate
    return load, gain


@inner
def choose_size(
    choice: Any,
    installation: np.ndarray,
    usable: np.ndarray,
    fewest: int,
    most: int,
    gains: np.ndarray,
    loads: np.ndarray,
    ranges: np.ndarray,
    tolerance: float,
) -> None:
    """Lower `choice.value` to min_n installation[n] + per_unit · n − gain(usable[n]), if it can.

    gain(c) is the continuous knapsack of the lanes with the capacity c. The `choice` gets that n,
    and the lanes to serve: all above its `steep`, and its `share` of those above its `gentle`.

    The gain is concave in the load, so within a range it lies above the chord and under the
    tangents at both ends. A range is split at its mean gain, while a whole number of units in it
    could be better by `tolerance`. Nothing is sorted or moved, which is slower than summing again.
    """
    load, gain = _above(gains, loads, 0.0)
    for_all, per_unit = max(fewest, units_holding(usable, load)), choice.per_unit
    # Past the load, units pay only if `per_unit` < 0. Their cost is concave: try both ends.
    for units in (for_all, most):
        if for_all <= units <= most:
            _offer(choice, units, installation[units] + per_unit * units - gain, 0.0, 0.0, 0.0)
    if fewest <= most and usable[fewest] == 0:
        _offer(choice, fewest, installation[fewest] + per_unit * fewest, np.inf, np.inf, 0.0)
    _put(ranges[0], choice.top_gain, 0.0, 0.0, 0.0, load, gain)
    depth = 1
    while depth:
        depth -= 1
        each = ranges[depth]
        steep, load0, gain0 = each.steep, each.load0, each.gain0
        gentle, load1, gain1 = each.gentle, each.load1, each.gain1
        width, hope = load1 - load0, np.inf
        chord = (gain1 - gain0) / width
        for units in range(max(fewest, units_holding(usable, load0)), most + 1):
            cost, room = installation[units] + per_unit * units, usable[units] - load0
            if room > width:
                break
            if room > 0:
                _offer(choice, units, cost - gain0 - chord * room, steep, gentle, room / width)
                hope = min(hope, cost - min(gain0 + steep * room, gain1 - gentle * (width - room)))
        if hope < choice.value - tolerance and depth + 2 <= len(ranges):
            load, gain = _above(gains, loads, chord)
            if load0 < load < load1:
                _put(ranges[depth], chord, load, gain, gentle, load1, gain1)
                _put(ranges[depth + 1], steep, load0, gain0, chord, load, gain)
                depth += 2


@inner
def _offer(
    choice: Any, units: int, value: float, steep: float, gentle: float, share: float
) -> None:
    if value < choice.value:
        choice.units, choice.value = units, value
        choice.steep, choice.gentle, choice.share = steep, gentle, share


@inner
def _put(
    each: Any, steep: float, load0: float, gain0: float, gentle: float, load1: float, gain1: float
) -> None:
    each.steep, each.load0, each.gain0 = steep, load0, gain0
    each.gentle, each.load1, each.gain1 = gentle, load1, gain1
