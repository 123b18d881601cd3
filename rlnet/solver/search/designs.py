"""Whether a design keeps the planning rules, and rounding fractional units to one that does."""

from functools import cache

import numpy as np

from rlnet.model.capacity import ROUNDING
from rlnet.solver.certify.rates import Rates
from rlnet.solver.compiling import brief


@brief
def within_rules(rates: Rates, units: np.ndarray) -> bool:
    capacity, opened = 0.0, 0
    for facility, count in enumerate(units):
        if not rates.min_units[facility] <= count <= rates.max_units[facility]:
            return False
        capacity, opened = capacity + rates.usable[facility, count], opened + (count > 0)
    return opened <= rates.max_facilities and capacity >= rates.total_load * (1 - ROUNDING)


@brief
def rounded(rates: Rates, wanted: np.ndarray, opened: np.ndarray) -> np.ndarray | None:
    """The design nearest to `wanted` units at the `opened` facilities; None if it breaks a rule."""
    units, left_over = np.full(len(wanted), 0), np.full(len(wanted), 0.0)
    units_short, load_short = 0.0, rates.total_load * (1 - ROUNDING)
    for facility in range(len(units)):
        if opened[facility]:
            amount = min(max(wanted[facility], rates.smallest[facility]), rates.max_units[facility])
            units[facility] = int(amount + 1e-6)
            left_over[facility] = amount - units[facility]
            units_short += left_over[facility]
            load_short -= rates.usable[facility, units[facility]]
    while units_short > 0.5 or load_short > 0:
        best, most = -1, -np.inf
        for facility, count in enumerate(units):
            if 0 < count < rates.max_units[facility] and left_over[facility] > most:
                best, most = facility, left_over[facility]
        if best < 0:
            break
        load_short -= rates.usable[best, units[best] + 1] - rates.usable[best, units[best]]
        units[best], left_over[best], units_short = units[best] + 1, most - 1, units_short - 1
    return units if within_rules(rates, units) else None


def keys_of(designs: np.ndarray) -> list[int]:
    """A 64-bit hash of each design. A collision could cost the search a design, but no proof."""
    return (designs @ _hash_weights(designs.shape[1])).tolist()


@cache
def _hash_weights(facilities: int) -> np.ndarray:
    return np.random.default_rng(0).integers(2**63, size=facilities)
