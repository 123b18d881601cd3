"""Whether a design keeps the planning rules, and rounding fractional units to one that does."""

import numpy as np

from rlnet.model.capacity import ROUNDING
from rlnet.solver.certify.rates import Rates, capacity_of


def rounded(rates: Rates, wanted: np.ndarray, opened: np.ndarray) -> np.ndarray | None:
    """The design nearest to `wanted` units at the `opened` facilities; None if it breaks a rule."""
    wanted = np.where(opened, wanted.clip(rates.smallest, rates.max_units), 0)
    units = (wanted + 1e-6).astype(np.int64)
    total = max(rates.units_needed, round(wanted.sum()))
    while len(roomy := (opened & (units < rates.max_units)).nonzero()[0]):
        if (short := max(total - units.sum(), not has_capacity(rates, units))) <= 0:
            break
        units[roomy[(units - wanted)[roomy].argsort()[: int(short)]]] += 1
    return units if within_rules(rates, units) else None


def within_rules(rates: Rates, units: np.ndarray) -> bool:
    return bool(
        ((rates.min_units <= units) & (units <= rates.max_units)).all()
        and np.count_nonzero(units) <= rates.max_facilities
        and has_capacity(rates, units)
    )


def has_capacity(rates: Rates, units: np.ndarray) -> bool:
    return bool(capacity_of(rates, units).sum() >= rates.total_load * (1 - ROUNDING))
