"""A design's neighbours: one unit moved, added or dropped; a site opened, closed or swapped."""

from typing import NamedTuple

import numpy as np

from rlnet.solver.kernels.margins import margins_of
from rlnet.solver.kernels.parcels import NONE, Routing
from rlnet.solver.kernels.rates import Rates
from rlnet.solver.kernels.resiting import resitings


class Outlook(NamedTuple):
    """The change in a routing's objective, less installation, for each unit move."""

    at_least: np.ndarray
    likely: np.ndarray


class UnitMoves:
    """Every way to take a unit from one open facility, or none, and give it to another, or none."""

    def __init__(self, rates: Rates, units: np.ndarray) -> None:
        self._rates, self._units = rates, units
        donors = np.flatnonzero(units > np.maximum(rates.min_units, 1))
        takers = np.flatnonzero((units > 0) & (units < rates.max_units))
        # NONE indexes the zero that `_padded` appends.
        donor, taker = np.append(donors, NONE)[:, None], np.append(takers, NONE)
        allowed = (donor != taker) & ((taker != NONE) | (units.sum() > rates.units_needed))
        rows, columns = allowed.nonzero()
        self.donor, self.taker = donor[rows, 0], taker[columns]
        now = rates.installation[np.arange(len(units)), units]
        smaller, larger = np.zeros(len(units) + 1), np.zeros(len(units) + 1)
        smaller[donors] = rates.installation[donors, units[donors] - 1] - now[donors]
        larger[takers] = rates.installation[takers, units[takers] + 1] - now[takers]
        self.installation = smaller[self.donor] + larger[self.taker]

    def outlook(self, routing: Routing) -> Outlook:
        choices, margins = margins_of(self._rates, routing)
        prices = _padded(choices.prices)
        loss, gain = (
            _padded(margins["on_loss"])[self.donor],
            _padded(margins["on_gain"])[self.taker],
        )
        traded = prices[self.donor] - prices[self.taker]
        return Outlook(traded + np.maximum(loss, gain), traded + loss + gain)

    def designs(self, chosen: np.ndarray) -> np.ndarray:
        designs = np.tile(_padded(self._units), (len(chosen), 1))
        designs[np.arange(len(chosen)), self.donor[chosen]] -= 1
        designs[np.arange(len(chosen)), self.taker[chosen]] += 1
        return np.ascontiguousarray(designs[:, :-1])


def _padded(values: np.ndarray) -> np.ndarray:
    return np.concatenate((values, np.zeros(1, values.dtype)))


def site_moves(rates: Rates, routing: Routing) -> tuple[np.ndarray, np.ndarray]:
    """Designs with one site opened, closed or swapped, and a guess at (cost, tardiness) of each."""
    designs, guesses = resitings(rates, routing)
    possible = np.isfinite(guesses[:, 0])
    return designs[possible], guesses[possible]


def rounded(rates: Rates, loads: np.ndarray, opened: np.ndarray) -> np.ndarray | None:
    """The design nearest to loads at the `opened` facilities; None if it breaks a rule."""
    loads = np.where(opened, loads.clip(np.maximum(rates.min_units, 1), rates.max_units), 0)
    units = (loads + 1e-6).astype(np.int64)
    wanted = max(rates.units_needed, round(loads.sum()))
    while units.sum() < wanted and len(roomy := (opened & (units < rates.max_units)).nonzero()[0]):
        units[roomy[(units - loads)[roomy].argsort()[: wanted - units.sum()]]] += 1
    return units if within_rules(rates, units) else None


def within_rules(rates: Rates, units: np.ndarray) -> bool:
    return bool(
        ((rates.min_units <= units) & (units <= rates.max_units)).all()
        and np.count_nonzero(units) <= rates.max_facilities
        and units.sum() >= rates.units_needed
    )
