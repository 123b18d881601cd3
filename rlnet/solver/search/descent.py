"""Local search for the least of cost + weight · tardiness."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from rlnet.solver.assignment.arcs import Assignment
from rlnet.solver.assignment.sensitivity import margins_of
from rlnet.solver.assignment.transportation import figures_of
from rlnet.solver.search.designs import within_rules
from rlnet.solver.search.effort import LANES_BETWEEN_HALT_CHECKS
from rlnet.solver.search.exploration import Explorer
from rlnet.solver.search.site_moves import site_moves
from rlnet.solver.search.tuning import FAILURES_ALLOWED, tune_units

SITE_MOVES_TUNED = SQUEEZES_TRIED = 3
HEAVY = 30
"""Times the even weight."""
WORTH_TUNING = 0.003
"""A site move guessed to lose less than this share of the cost may still win once it is tuned."""


class Position(NamedTuple):
    """A design with its best flows at one weight."""

    units: np.ndarray
    assignment: Assignment
    cost: float
    tardiness: float

    @property
    def objective(self) -> float:
        return self.cost + self.assignment.weight * self.tardiness

    def beats(self, other: "Position") -> bool:
        return self.objective < other.objective - 1e-9 * other.cost - 1e-14 * other.objective


class Descent:
    """First-improvement local search, with moves tried in the order of their estimated gain."""

    def __init__(self, explorer: Explorer) -> None:
        self._assigner, self._rates = explorer.assigner, explorer.assigner.rates
        self._effort = explorer.effort

    def start(
        self, units: np.ndarray, weight: float, prices: np.ndarray | None = None
    ) -> Position | None:
        self._effort.spend_on_assignment(units, afresh=True)
        return self._position(units, self._assigner.assign(units, weight, prices))

    def descend(self, position: Position) -> Position:
        """Move sites and units until no move tried is better.

        Spare units give the site moves room, so the last of them are dropped only at the end.
        """
        position = self.tune(position, tight=False)
        while not self._effort.halted:
            designs, guesses = site_moves(self._rates, position.assignment)
            self._effort.spend_on_site_moves(position.units)
            loss = guesses @ (1, position.assignment.weight) - position.objective
            order = loss.argsort()
            designs = designs[order[loss[order] < WORTH_TUNING * position.cost]]
            better = self._take_improving(position, designs)
            if better is position:
                break
            position = self.tune(better, tight=False)
        return self.squeeze(self.tune(position))

    def squeeze(self, position: Position) -> Position:
        """Drop a unit even though that is worse, and move the others until it is better.

        Under a heavy weight, idle capacity is trapped at many sites, a fraction of a unit at each.
        No single move frees it. Holding the total down makes the tardiness lead the way there.
        """
        if position.assignment.weight < HEAVY * self._assigner.even_weight:
            return position
        while better := next(filter(None, self._squeezed(position)), None):
            position = better
        return position

    def _squeezed(self, position: Position) -> Iterator[Position | None]:
        choices, margins = margins_of(self._rates, position.assignment)
        (donors,) = (position.units > np.maximum(self._rates.smallest, 1)).nonzero()
        loss = (margins["on_loss"] + choices.prices * margins["lost"])[donors]
        for donor in donors[loss.argsort()[:SQUEEZES_TRIED]]:
            units = position.units - (np.arange(len(position.units)) == donor)
            if self._effort.halted or not within_rules(self._rates, units):
                return
            self._effort.spend_on_assignment(units, afresh=True, times=2)
            trial = self._position(units, self._assigner.reassign(position.assignment, units))
            trial = trial and self.tune(trial, tight=False, may_add=False)
            yield trial if trial and trial.beats(position) else None

    def tune(self, position: Position, tight: bool = True, may_add: bool = True) -> Position:
        """Move units between the open facilities until no move tried is better."""
        units, assignment, settled = position.units, position.assignment, False
        # More than the failures of one round, or a call could never tell that it has settled.
        at_once = 20 + len(units) + 10 * LANES_BETWEEN_HALT_CHECKS // self._rates.cost.size
        while not settled and not self._effort.halted:
            units, assignment, trials, settled = tune_units(
                self._rates, units, assignment, at_once, tight, may_add
            )
            self._effort.spend_on_assignment(units, afresh=False, times=trials)
        return Position(units, assignment, *figures_of(self._rates, assignment))

    def _take_improving(self, origin: Position, designs: np.ndarray) -> Position:
        """Try each design's change in turn. One that touches a changed facility is out of date."""
        position, failures, tunings = origin, 0, 0
        changes = designs - origin.units
        fresh = np.ones(len(designs), dtype=bool)
        for index, change in enumerate(changes):
            if failures == FAILURES_ALLOWED or self._effort.halted:
                break
            if not fresh[index] or not within_rules(self._rates, units := position.units + change):
                continue
            self._effort.spend_on_assignment(units, afresh=True)
            trial = self._position(units, self._assigner.reassign(position.assignment, units))
            if trial and not trial.beats(position) and tunings < SITE_MOVES_TUNED:
                trial, tunings = self.tune(trial, tight=False), tunings + 1
            if trial and trial.beats(position):
                position = trial
                fresh = ~changes[:, position.units != origin.units].any(axis=1)
            else:
                failures += 1
        return position

    def _position(self, units: np.ndarray, assignment: Assignment | None) -> Position | None:
        return assignment and Position(units, assignment, *figures_of(self._rates, assignment))
