"""Pareto local search: every neighbour of a design that could add to the front."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from rlnet.model.capacity import ROUNDING
from rlnet.solver.assignment.arcs import Assignment
from rlnet.solver.assignment.curve import Curve
from rlnet.solver.assignment.solver import AssignmentSolver, Ends
from rlnet.solver.assignment.tracing import Trace
from rlnet.solver.certify.piecewise import TIE, lower_envelope, values_at
from rlnet.solver.frontier.envelope import polyline
from rlnet.solver.search.designs import keys_of
from rlnet.solver.search.effort import LANES_BETWEEN_HALT_CHECKS, Effort
from rlnet.solver.search.screening import improving
from rlnet.solver.search.site_moves import site_moves
from rlnet.solver.search.unit_moves import hopeful_unit_moves

WIDEST_MISS = 0.01
"""A site move that is guessed to cost this share more than the front is never solved."""


@dataclass(frozen=True, eq=False)
class Find:
    """A curve that improved the front, with the prices that solve it again quickly."""

    curve: Curve
    fastest_prices: np.ndarray
    cheapest_prices: np.ndarray

    def prices(self, assigner: AssignmentSolver, weight: float) -> np.ndarray:
        return self.cheapest_prices + self.fastest_prices * (weight / assigner.most_weight)


class Explorer:
    """One task's view of the front. It gathers finds, and the designs that need no second look."""

    def __init__(
        self,
        assigner: AssignmentSolver,
        effort: Effort,
        envelope: np.ndarray,
        seen: Callable[[int], bool],
    ) -> None:
        self.assigner, self.effort, self.envelope = assigner, effort, envelope
        self._seen_before = seen
        self.seen: set[int] = set()
        self.finds: list[Find] = []
        self.unfinished: list[Find] = []
        """Explored designs that had more neighbours worth trying."""

    def is_new(self, units: np.ndarray) -> bool:
        (key,) = keys_of(units[None])
        return key not in self.seen and not self._seen_before(key)

    def ends_of(self, find: Find) -> Ends | None:
        assigner, units = self.assigner, find.curve.units
        self.effort.spend_on_assignment(units, afresh=True, times=2)
        fastest = assigner.assign(units, assigner.most_weight, find.fastest_prices)
        cheapest = assigner.assign(units, assigner.least_weight, find.cheapest_prices)
        return Ends(fastest, cheapest) if fastest and cheapest else None

    def consider(self, units: np.ndarray, near: Ends | None = None) -> Trace | None:
        """Trace a design where it could matter, and keep it if it does. None if it has no plan."""
        self.seen.update(keys_of(units[None]))
        self.effort.spend_on_assignment(units, afresh=True, times=2)
        if not (ends := self.assigner.ends(units, near)):
            return None
        improves, trace = self.assigner.trace(units, ends, self.envelope)
        self.effort.spend_on_assignment(units, afresh=True, times=len(trace.weights) - 2)
        if improves:
            self._keep(units, trace)
            self.envelope = lower_envelope(self.envelope, polyline(trace.tardiness, trace.cost, -1))
        return trace

    def try_design(self, units: np.ndarray, near: Ends | None) -> None:
        """`consider` a design unless it has been seen; quicker, since no trace is returned."""
        if near is None and self.is_new(units):
            self.consider(units)
        elif near and self._first_new(units[None], 1):
            self._try(units[None], np.zeros(1), near, afresh=True)

    def explore(self, find: Find, weight: float, breadth: int, near_miss: float) -> None:
        """Try the `breadth` likeliest unit moves and site moves. `weight` is the front's slope.

        A site move is solved if its guessed cost is within the share `near_miss` of the front.
        """
        if not (ends := self.ends_of(find)):
            return
        assigner, units = self.assigner, find.curve.units
        designs, least_costs = self._unit_moves(units, ends, breadth)
        self._try(designs, least_costs, ends, afresh=False)
        most_tried = len(designs)
        prices = find.prices(assigner, weight)
        if near_miss > -np.inf and (assignment := assigner.assign(units, weight, prices)):
            designs = self._site_moves(units, assignment, breadth, near_miss)
            self._try(designs, np.zeros(len(designs)), ends, afresh=True)
        if max(most_tried, len(designs)) == breadth or near_miss < WIDEST_MISS:
            self.unfinished.append(find)

    def _unit_moves(
        self, units: np.ndarray, ends: Ends, breadth: int
    ) -> tuple[np.ndarray, np.ndarray]:
        """The moves whose ideal point could be below the front, and the least each could cost."""
        self.effort.spend_on_assignment(units, afresh=True, times=2)
        designs, guesses = hopeful_unit_moves(self.assigner.rates, units, *ends, self.envelope)
        order = guesses[:, 1].argsort()[: 300 + 4 * breadth]
        new = order[self._first_new(designs[order], breadth)]
        return designs[new], guesses[new, 0]

    def _site_moves(
        self, units: np.ndarray, assignment: Assignment, breadth: int, near_miss: float
    ) -> np.ndarray:
        designs, guesses = site_moves(self.assigner.rates, assignment)
        self.effort.spend_on_site_moves(units)
        # Tardiness that the guess puts past the fastest plan is priced at the front's slope.
        tardiness = np.maximum(guesses[:, 1], self.envelope[0, 0])
        cost = guesses[:, 0] - assignment.weight * (tardiness - guesses[:, 1])
        miss = cost - values_at(self.envelope, tardiness * (1 + TIE))
        order = miss.argsort()
        designs = designs[order[(miss < near_miss * cost)[order]]]
        return designs[self._first_new(designs, breadth)]

    def _first_new(self, designs: np.ndarray, count: int) -> list[int]:
        new: list[int] = []
        for index, key in enumerate(keys_of(designs)):
            if key not in self.seen and not self._seen_before(key):
                self.seen.add(key)
                new.append(index)
                if len(new) == count:
                    break
        return new

    def _try(self, designs: np.ndarray, least_costs: np.ndarray, ends: Ends, afresh: bool) -> None:
        """Keep each of some designs that undercuts the front."""
        assigner, effort = self.assigner, self.effort
        at_once = 1 + LANES_BETWEEN_HALT_CHECKS // assigner.rates.cost.size
        for first in range(0, len(designs), at_once):
            some = slice(first, first + at_once)
            finds, self.envelope, ends_solved, traced = improving(
                assigner.rates, *ends, designs[some], least_costs[some], self.envelope,
                assigner.tolerance,
            )  # fmt: skip
            effort.spend_on_assignment(designs[first], afresh, times=ends_solved)
            effort.spend_on_assignment(designs[first], afresh=True, times=traced)
            for index, trace in finds:
                self._keep(designs[first + index], trace)
            # Not before the first: they may be what a descent has spent all its effort on.
            if effort.halted:
                break

    def _keep(self, units: np.ndarray, trace: Trace) -> None:
        curve = self._without_idle_units(self.assigner.curve_of(units, trace))
        self.finds.append(Find(curve, trace.prices[0], trace.prices[-1]))

    def _without_idle_units(self, curve: Curve) -> Curve:
        """Units that cost nothing are kept only as far as some plan of the design uses them."""
        rates, load, units = self.assigner.rates, self.assigner.load, curve.units
        if not np.count_nonzero(units > rates.free_from):
            return curve
        flows = (each.listed() for each in curve.flows)
        loads = [np.bincount(j, load[d] * share, len(units)) for d, j, share in flows]
        used = (rates.usable < np.max(loads, axis=0)[:, None] * (1 - ROUNDING)).sum(axis=1)
        return replace(curve, units=np.minimum(units, np.maximum(used, rates.free_from)))
