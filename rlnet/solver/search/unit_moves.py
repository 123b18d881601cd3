"""The neighbours of a design that move, add or drop one unit among its open facilities."""

from typing import NamedTuple

import numpy as np

from rlnet.model.capacity import ROUNDING
from rlnet.solver.assignment.arcs import NONE, Assignment
from rlnet.solver.assignment.sensitivity import margins_of
from rlnet.solver.certify.rates import Rates, capacity_of


class Outlook(NamedTuple):
    """The change in an assignment's objective, less installation, for each unit move."""

    at_least: np.ndarray
    likely: np.ndarray


class UnitMoves:
    """Every way to take a unit from one open facility, or none, and give it to another, or none."""

    def __init__(self, rates: Rates, units: np.ndarray) -> None:
        self._rates, self._units = rates, units
        donors = np.flatnonzero(units > np.maximum(rates.smallest, 1))
        takers = np.flatnonzero((units > 0) & (units < rates.max_units))
        # NONE indexes the zero that `_padded` appends.
        donor, taker = np.append(donors, NONE)[:, None], np.append(takers, NONE)
        capacity = capacity_of(rates, units)
        self._lost = _padded(capacity - capacity_of(rates, np.maximum(units - 1, 0)))
        self._gained = _padded(capacity_of(rates, units + 1) - capacity)
        spare = capacity.sum() - rates.total_load * (1 - ROUNDING)
        allowed = (donor != taker) & (self._lost[donor] - self._gained[taker] <= spare)
        rows, columns = allowed.nonzero()
        self.donor, self.taker = donor[rows, 0], taker[columns]
        now = rates.installation[np.arange(len(units)), units]
        smaller, larger = np.zeros(len(units) + 1), np.zeros(len(units) + 1)
        smaller[donors] = rates.installation[donors, units[donors] - 1] - now[donors]
        larger[takers] = rates.installation[takers, units[takers] + 1] - now[takers]
        self.installation = smaller[self.donor] + larger[self.taker]

    def outlook(self, assignment: Assignment) -> Outlook:
        choices, margins = margins_of(self._rates, assignment)
        prices = _padded(choices.prices)
        loss, gain = (
            _padded(margins["on_loss"])[self.donor],
            _padded(margins["on_gain"])[self.taker],
        )
        traded = (prices * self._lost)[self.donor] - (prices * self._gained)[self.taker]
        return Outlook(traded + np.maximum(loss, gain), traded + loss + gain)

    def designs(self, chosen: np.ndarray) -> np.ndarray:
        designs = np.tile(_padded(self._units), (len(chosen), 1))
        designs[np.arange(len(chosen)), self.donor[chosen]] -= 1
        designs[np.arange(len(chosen)), self.taker[chosen]] += 1
        return np.ascontiguousarray(designs[:, :-1])


def _padded(values: np.ndarray) -> np.ndarray:
    return np.concatenate((values, np.zeros(1, values.dtype)))
