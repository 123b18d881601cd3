"""Pareto local search: every neighbour of a design that could add to the front."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from rlnet.solver.assignment.arcs import Assignment
from rlnet.solver.assignment.curve import Curve
from rlnet.solver.assignment.solver import AssignmentSolver, Ends, curve_through
from rlnet.solver.assignment.tracing import Vertex
from rlnet.solver.assignment.transportation import evaluate_designs, figures_of
from rlnet.solver.certify.piecewise import TIE, cost_within, lower_envelope
from rlnet.solver.frontier.envelope import polyline
from rlnet.solver.search.effort import Effort
from rlnet.solver.search.site_moves import site_moves
from rlnet.solver.search.unit_moves import UnitMoves

NEAR_MISS = 0.01
"""A site move is solved if its guessed cost is within this share of the front."""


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
        seen: Callable[[bytes], bool],
    ) -> None:
        self.assigner, self.effort, self.envelope = assigner, effort, envelope
        self._seen_before = seen
        self.seen: set[bytes] = set()
        self.finds: list[Find] = []
        self.unfinished: list[Find] = []
        """Explored designs that had more neighbours worth trying."""

    def is_new(self, units: np.ndarray) -> bool:
        key = design_key(units)
        return key not in self.seen and not self._seen_before(key)

    def ends_of(self, find: Find) -> Ends | None:
        assigner, units = self.assigner, find.curve.units
        self.effort.spend_on_assignment(units, afresh=True, times=2)
        fastest = assigner.assign(units, assigner.most_weight, find.fastest_prices)
        cheapest = assigner.assign(units, assigner.least_weight, find.cheapest_prices)
        return Ends(fastest, cheapest) if fastest and cheapest else None

    def consider(self, units: np.ndarray, near: Ends | None = None) -> list[Vertex]:
        """Trace a design where it could matter, and keep it if it does. Returns its vertices."""
        self.seen.add(design_key(units))
        self.effort.spend_on_assignment(units, afresh=True, times=2)
        if not (ends := self.assigner.ends(units, near)):
            return []
        improves, vertices = self.assigner.trace(units, ends, self.envelope)
        self.effort.spend_on_assignment(units, afresh=True, times=len(vertices) - 2)
        if improves:
            curve = curve_through(units, vertices)
            self.finds.append(Find(curve, vertices[0].prices, vertices[-1].prices))
            self.envelope = lower_envelope(self.envelope, polyline(curve.tardiness, curve.cost, -1))
        return vertices

    def explore(self, find: Find, weight: float, breadth: int) -> None:
        """Try the `breadth` likeliest unit moves and site moves. `weight` is the front's slope."""
        if not (ends := self.ends_of(find)):
            return
        units = find.curve.units
        designs, least_cost = self._unit_moves(units, ends, breadth)
        self._try(designs, least_cost, ends, afresh=False)
        most_tried = len(designs)
        if assignment := self.assigner.assign(units, weight, find.prices(self.assigner, weight)):
            designs = self._site_moves(units, assignment, breadth)
            self._try(designs, np.zeros(len(designs)), ends, afresh=True)
        if max(most_tried, len(designs)) == breadth:
            self.unfinished.append(find)

    def _unit_moves(
        self, units: np.ndarray, ends: Ends, breadth: int
    ) -> tuple[np.ndarray, np.ndarray]:
        """The moves whose ideal point could be below the front, and the least each could cost."""
        rates, moves = self.assigner.rates, UnitMoves(self.assigner.rates, units)
        self.effort.spend_on_assignment(units, afresh=True, times=2)
        cost = figures_of(rates, ends.cheapest)[0] + moves.installation
        cost = cost + moves.outlook(ends.cheapest)
        tardiness = np.divide(moves.outlook(ends.fastest), self.assigner.most_weight)
        tardiness = np.maximum(tardiness + figures_of(rates, ends.fastest)[1], 0)
        (hopeful,) = self._undercuts(cost[0], tardiness[0]).nonzero()
        miss = self._miss(cost[1, hopeful], tardiness[1, hopeful])
        order = hopeful[miss.argsort()[: 300 + 4 * breadth]]
        designs = moves.designs(order)
        new = self._first_new(designs, breadth)
        return designs[new], cost[0, order[new]]

    def _site_moves(self, units: np.ndarray, assignment: Assignment, breadth: int) -> np.ndarray:
        designs, guesses = site_moves(self.assigner.rates, assignment)
        self.effort.spend_on_site_moves(units)
        # Tardiness that the guess puts past the fastest plan is priced at the front's slope.
        least = self.envelope[0, 0]
        cost = guesses[:, 0] - assignment.weight * np.maximum(least - guesses[:, 1], 0)
        miss = self._miss(cost, np.maximum(guesses[:, 1], least))
        order = miss.argsort()
        designs = designs[order[miss[order] < NEAR_MISS * cost[order]]]
        return designs[self._first_new(designs, breadth)]

    def _first_new(self, designs: np.ndarray, count: int) -> list[int]:
        new: list[int] = []
        for index, key in enumerate(map(bytes, designs.astype(np.int16))):
            if len(new) < count and key not in self.seen and not self._seen_before(key):
                self.seen.add(key)
                new.append(index)
        return new

    def _try(self, designs: np.ndarray, cost: np.ndarray, ends: Ends, afresh: bool) -> None:
        """Find each design's ideal point, one end at a time, and trace those below the front."""
        tardiness = self._weigh(designs, ends.fastest, afresh)[:, 1]
        hopeful = self._undercuts(cost, tardiness)
        designs, tardiness = designs[hopeful], tardiness[hopeful]
        cost = self._weigh(designs, ends.cheapest, afresh)[:, 0]
        (hopeful,) = self._undercuts(cost, tardiness).nonzero()
        for index in hopeful[self._miss(cost[hopeful], tardiness[hopeful]).argsort()]:
            if self._undercuts(cost[index], tardiness[index]) and not self.effort.halted:
                self.consider(designs[index].copy(), ends)

    def _weigh(self, designs: np.ndarray, near: Assignment, afresh: bool) -> np.ndarray:
        if self.effort.halted or not len(designs):
            return np.full((len(designs), 2), np.inf)
        self.effort.spend_on_assignment(designs[0], afresh, times=len(designs))
        return evaluate_designs(self.assigner.rates, near, designs)

    def _miss(self, cost: np.ndarray, tardiness: np.ndarray) -> np.ndarray:
        return cost - cost_within(self.envelope, tardiness * (1 + TIE))

    def _undercuts(self, cost: np.ndarray, tardiness: np.ndarray) -> np.ndarray:
        below = cost * (1 + TIE) < cost_within(self.envelope, tardiness * (1 + TIE))
        return below & (tardiness < np.inf)


def design_key(units: np.ndarray) -> bytes:
    return units.astype(np.int16).tobytes()
