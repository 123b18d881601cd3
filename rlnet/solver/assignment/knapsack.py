"""Continuous knapsacks by partial selection: the best items come first, and nothing is sorted."""

import numpy as np

from rlnet.solver.compiling import as_int, inner, unsigned

ITEM = np.dtype([("gain", "f8"), ("load", "f8")])
"""`gain` is for each unit of load."""


@inner
def partition(items: np.ndarray, begin: int, end: int) -> tuple[int, float, float, float]:
    """Bring the better items to the front; return where they end, the pivot, their load and gain.

    The front is the whole range only if all its gains are equal.
    """
    a, b, c = items[begin].gain, items[(begin + end) // 2].gain, items[end - 1].gain
    pivot = max(min(a, b), min(max(a, b), c))
    split = _bring_forward(items, begin, end, pivot)
    if split == begin:
        split = _bring_forward(items, begin, end, np.nextafter(pivot, -np.inf))
    load = gain = 0.0
    for item in items[begin:split]:
        load += item.load
        gain += item.load * item.gain
    return split, pivot, load, gain


@inner
def _bring_forward(items: np.ndarray, begin: int, end: int, above: float) -> int:
    """Lomuto's partition, with no branch to mispredict."""
    split = begin
    for here in items[begin:end]:
        there = items[unsigned(split)]
        gain, load = here.gain, here.load
        here.gain, here.load = there.gain, there.load
        there.gain, there.load = gain, load
        split += gain > above
    return split


@inner
def fill(items: np.ndarray, count: int, room: float) -> tuple[float, float]:
    """The most gain from `room` load of the first `count` items, and the last item's rate."""
    begin, end, total, last = as_int(0), count, 0.0, 0.0
    while begin < end:
        split, last, load, gain = partition(items, begin, end)
        if load < room:
            begin, room, total = split, room - load, total + gain
        elif split < end:
            end = split
        else:
            return total + room * last, last
    return total, last
