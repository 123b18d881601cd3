"""The 0-1 knapsack, by depth-first search under Dantzig's bound (Horowitz and Sahni, 1974)."""

import numpy as np

from rlnet.solver.compiling import inner

ITEM = np.dtype(
    [
        ("rate", "f8"),
        ("gain", "f8"),
        ("load", "f8"),
        ("store", "i4"),
        ("tried", "i2"),
        ("taken", "i2"),
    ]
)
"""`rate` is gain / load. `taken` marks the best choice, and `tried` the one being looked at."""
MOST_BACKTRACKS = 400


@inner
def insert(items: np.ndarray, count: int, gain: float, load: float, store: int) -> None:
    """Add to the first `count` items, which stay in falling order of rate."""
    rate, place = gain / load, count
    while place and items[place - 1].rate < rate:
        items[place] = items[place - 1]
        place -= 1
    item = items[place]
    item.rate, item.gain, item.load, item.store = rate, gain, load, store


@inner
def most_gain(items: np.ndarray, room: float) -> float:
    """No choice of items within `room` gains more than this. Marks the best found as `taken`.

    It is exact unless the search is cut short, and then it is the continuous knapsack's gain.
    """
    for item in items:
        item.tried = item.taken = 0
    best = gain = load = 0.0
    first = 0
    for _ in range(MOST_BACKTRACKS):
        while gain + continuous_gain(items[first:], room - load) > best:
            while first < len(items) and load + items[first].load <= room:
                gain, load = gain + items[first].gain, load + items[first].load
                items[first].tried, first = 1, first + 1
            if gain > best:
                best = gain
                for item in items:
                    item.taken = item.tried
            while first < len(items) and load + items[first].load > room:
                first += 1
        # Take out the last item that went in, and go on without it.
        while first and not items[first - 1].tried:
            first -= 1
        if not first:
            return best
        item = items[first - 1]
        item.tried, gain, load = 0, gain - item.gain, load - item.load
    return continuous_gain(items, room)


@inner
def continuous_gain(items: np.ndarray, room: float) -> float:
    """Dantzig's bound: the best items whole, and a part of the next."""
    gain = 0.0
    for item in items:
        if item.load > room:
            return gain + room * item.rate
        gain, room = gain + item.gain, room - item.load
    return gain
