"""Local search for the least of cost + weight · tardiness."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from rlnet.solver.assignment.arcs import Assignment
from rlnet.solver.assignment.transportation import figures_of
from rlnet.solver.search.designs import within_rules
from rlnet.solver.search.exploration import Explorer
from rlnet.solver.search.site_moves import site_moves
from rlnet.solver.search.unit_moves import UnitMoves

FAILURES_ALLOWED = 12
SITE_MOVES_TUNED = 3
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
        """Move sites and units until no move tried is better."""
        position = self.tune(position)
        while not self._effort.halted:
            designs, guesses = site_moves(self._rates, position.assignment)
            self._effort.spend_on_site_moves(position.units)
            loss = guesses @ (1, position.assignment.weight) - position.objective
            order = loss.argsort()
            designs = designs[order[loss[order] < WORTH_TUNING * position.cost]]
            better = self._take_improving(position, designs, self._tuned_if_near())
            if better is position:
                break
            position = self.tune(better)
        return position

    def tune(self, position: Position) -> Position:
        """Move units between the open facilities until no move tried is better."""
        while not self._effort.halted:
            moves = UnitMoves(self._rates, position.units)
            at_least, likely = moves.outlook(position.assignment)
            self._effort.spend_on_assignment(position.units, afresh=True)
            (hopeful,) = (at_least + moves.installation < -1e-9 * position.cost).nonzero()
            order = hopeful[(likely + moves.installation)[hopeful].argsort()]
            better = self._take_improving(position, moves.designs(order[:300]))
            if better is position:
                break
            position = better
        return position

    def _take_improving(
        self,
        origin: Position,
        designs: np.ndarray,
        polish: Callable[[Position, Position], Position] | None = None,
    ) -> Position:
        """Try each design's change in turn. One that touches a changed facility is out of date."""
        position, failures = origin, 0
        changes = designs - origin.units
        fresh = np.ones(len(designs), dtype=bool)
        for index, change in enumerate(changes):
            if failures == FAILURES_ALLOWED or self._effort.halted:
                break
            if not fresh[index] or not within_rules(self._rates, units := position.units + change):
                continue
            self._effort.spend_on_assignment(units, afresh=polish is not None)
            trial = self._position(units, self._assigner.reassign(position.assignment, units))
            if trial and polish:
                trial = polish(trial, position)
            if trial and trial.beats(position):
                position = trial if polish else self._repeat(trial, change)
                fresh = ~changes[:, position.units != origin.units].any(axis=1)
            else:
                failures += 1
        return position

    def _repeat(self, position: Position, change: np.ndarray) -> Position:
        """Repeat a unit move that paid, in ever longer steps, for facilities of many units."""
        while not self._effort.halted:
            change = 2 * change
            units = position.units + change
            if (4 * abs(change) > position.units).any() or not within_rules(self._rates, units):
                break
            self._effort.spend_on_assignment(units, afresh=False)
            trial = self._position(units, self._assigner.reassign(position.assignment, units))
            if not (trial and trial.beats(position)):
                break
            position = trial
        return position

    def _tuned_if_near(self) -> Callable[[Position, Position], Position]:
        tunings = iter(range(SITE_MOVES_TUNED))

        def polish(trial: Position, rival: Position) -> Position:
            return (
                self.tune(trial)
                if not trial.beats(rival) and next(tunings, None) is not None
                else trial
            )

        return polish

    def _position(self, units: np.ndarray, assignment: Assignment | None) -> Position | None:
        return assignment and Position(units, assignment, *figures_of(self._rates, assignment))
