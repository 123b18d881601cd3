"""Sorting inside kernels. numba's own takes seconds to compile, again for each caller."""

import numpy as np

from rlnet.solver.compiling import part


@part
def rising_order(keys: np.ndarray) -> np.ndarray:
    """The indexes that sort `keys`, by a stable bottom-up merge sort."""
    count = len(keys)
    order, merged = np.full(count, 0), np.full(count, 0)
    for index in range(count):
        order[index] = index
    width = 1
    while width < count:
        for begin in range(0, count, 2 * width):
            middle, end = min(begin + width, count), min(begin + 2 * width, count)
            left, right, place = begin, middle, begin
            while left < middle and right < end:
                from_right = keys[order[right]] < keys[order[left]]
                merged[place] = order[right if from_right else left]
                left, right, place = left + 1 - from_right, right + from_right, place + 1
            rest = left if left < middle else right
            for offset in range(end - place):
                merged[place + offset] = order[rest + offset]
        order, merged, width = merged, order, 2 * width
    return order
