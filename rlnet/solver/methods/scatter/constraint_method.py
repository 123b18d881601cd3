"""Section 5.2: each design's payoff table, the screening, and the constraint method."""

from collections.abc import Callable

import numpy as np

from rlnet.model import Problem
from rlnet.solver.methods.scatter.reference_set import NOISE, Design, Solution
from rlnet.solver.methods.scatter.simplex import FlowProgram, Routing


class ConstraintMethod:
    """Evaluates designs. `keep` gets the γ plans, cheapest first, of each that passes screening."""

    def __init__(
        self,
        problem: Problem,
        gamma: int,
        keep: Callable[[np.ndarray, list[Routing]], None],
        should_stop: Callable[[], bool],
    ) -> None:
        self._problem, self._gamma, self._keep = problem, gamma, keep
        self._by_cost = FlowProgram(problem, "cost", should_stop)
        self._by_tardiness = FlowProgram(problem, "tardiness", should_stop)
        self._points = np.empty((0, 2))
        """(Z1, Z2) of every plan kept so far."""
        self.evaluated: dict[Design, Solution | None] = {}

    def evaluate(self, design: Design) -> Solution | None:
        if design not in self.evaluated:
            self.evaluated[design] = self._evaluate(design)
        return self.evaluated[design]

    def _evaluate(self, design: Design) -> Solution | None:
        units = np.array(design)
        if units.sum() < self._problem.units_needed or not (ends := self._payoff_table(units)):
            return None
        x1, x2 = ends
        fixed = self._problem.constant + self._problem.installation_cost(units)
        if not all(self._is_dominated(fixed + end.cost, end.tardiness) for end in ends):
            plans = self._between(x1, x2)
            points = [(fixed + plan.cost, plan.tardiness) for plan in plans]
            self._points = np.vstack((self._points, points))
            self._keep(units, plans)
        return Solution(design, z1=fixed + x1.cost, z2=x2.tardiness)

    def _payoff_table(self, units: np.ndarray) -> tuple[Routing, Routing] | None:
        """Step 1: X¹, the cheapest flows, and X², the least tardy, with ties broken."""
        self._by_cost.fix(units)
        self._by_tardiness.fix(units)
        if not (cheapest := self._by_cost.solve()):
            return None
        x1 = self._by_tardiness.solve(limit=cheapest.cost) or cheapest
        fastest = self._by_tardiness.solve() or x1
        x2 = self._by_cost.solve(limit=fastest.tardiness) or fastest
        return x1, x2

    def _between(self, x1: Routing, x2: Routing) -> list[Routing]:
        """Steps 2 to 4: the cheapest flows within each L_h. X¹ and X² are the outermost two."""
        if x2.tardiness >= x1.tardiness * (1 - NOISE):
            return [x1]
        limits = np.linspace(x1.tardiness, x2.tardiness, self._gamma)[1:-1]
        return [x1, *filter(None, map(self._by_cost.solve, limits)), x2]

    def _is_dominated(self, z1: float, z2: float) -> bool:
        return bool((self._points <= (z1, z2)).all(axis=1).any())
