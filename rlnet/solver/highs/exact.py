"""One step of the constraint method: the best plan within a limit, by HiGHS, with its bound."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from rlnet.limits import SOLVE_SECONDS
from rlnet.model import Problem
from rlnet.solver.highs.formulation import LARGEST_COEFFICIENT, Formulation
from rlnet.solver.highs.process import Answer, HighsProcess
from rlnet.solver.highs.program import Program

BOUND_MARGIN = 2e-8
"""A dual bound is lowered by this share, for HiGHS's rounding."""

# On this model plain branching beats HiGHS's sub-MIPs, restarts and strong branching: at the size
# of the paper's first example these options make a solve about three times faster.
TUNING = {
    "mip_allow_cut_separation_at_nodes": False,
    "mip_allow_restart": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_pscost_minreliable": 0,
}
# Packing needs HiGHS's heuristics, and an overload that its usual tolerance forgives is no plan.
WHOLE_STORES = {"mip_feasibility_tolerance": 1e-9}


@dataclass(frozen=True)
class Outcome:
    """The best plan that one solve found, if any, and what it proved."""

    finished: bool
    """False after a time-out or a stop, which say nothing about whether a plan exists."""
    bound: float
    """On the objective that was minimised. Infinite if it is certain that there is no plan."""
    design: np.ndarray | None = None
    total_cost: float = math.inf
    tardiness: float = math.inf


def solve_limit(
    problem: Problem,
    max_tardiness: float = math.inf,
    gap: float = 0.005,
    seconds: float = SOLVE_SECONDS,
) -> Outcome:
    """The cheapest plan within one tardiness limit, proven to `gap` if `seconds` allow."""
    with HighsProcess() as process:
        return ExactSolver(problem, process).cheapest(max_tardiness, gap, seconds)


class ExactSolver:
    """Answers questions about one problem. `on_found` gets each design that HiGHS comes upon.

    Under `single_sourcing` a design has no curve, so it gets each store's facility instead.
    """

    def __init__(
        self,
        problem: Problem,
        process: HighsProcess,
        seed: int = 0,
        should_stop: Callable[[], bool] = lambda: False,
        on_found: Callable[[np.ndarray], None] = lambda _: None,
    ) -> None:
        self._problem, self._model, self._process = problem, Formulation(problem), process
        tuning = WHOLE_STORES if problem.single_sourcing else TUNING
        self._options = tuning | {"random_seed": seed % 2**31, "mip_abs_gap": 0.0}
        self._should_stop, self._on_found = should_stop, on_found

    def cheapest(
        self,
        max_tardiness: float,
        gap: float,
        seconds: float,
        below: float = math.inf,
        other_than: Iterable[np.ndarray] = (),
    ) -> Outcome:
        """The cheapest plan within the limit, of those that cost less than `below`."""
        model, program = self._model, self._model.program.copy()
        if max_tardiness < self._problem.most_tardiness:
            model.add_limit(program, model.tardiness, max_tardiness)
        for design in other_than:
            model.exclude(program, design)
        return self._minimise(program, model.cost, self._problem.constant, gap, seconds, below)

    def fastest(
        self, max_cost: float, seconds: float, other_than: Iterable[np.ndarray] = ()
    ) -> Outcome:
        """The least tardy plan within the budget."""
        model, program = self._model, self._model.program.copy()
        if max_cost < math.inf:
            model.add_limit(program, model.cost, max_cost - self._problem.constant)
        for design in other_than:
            model.exclude(program, design)
        return self._minimise(program, model.tardiness, 0.0, 0.0, seconds, math.inf)

    def _minimise(
        self,
        program: Program,
        objective: np.ndarray,
        constant: float,
        gap: float,
        seconds: float,
        below: float,
    ) -> Outcome:
        model, scale = self._model, self._model.scale(objective)
        arrays = program.arrays() | {"cost": np.minimum(objective / scale, LARGEST_COEFFICIENT)}
        options = {"mip_rel_gap": gap, "objective_bound": (below - constant) / scale}
        answer = self._process.solve(
            arrays, self._options | options, seconds, self._should_stop, self._offer
        )
        proven = math.inf if answer.ending == "infeasible" else answer.bound * scale
        bound = min(max(proven, model.floor(objective)) + constant, below) * (1 - BOUND_MARGIN)
        return self._outcome(answer, float(bound))

    def _outcome(self, answer: Answer, bound: float) -> Outcome:
        finished, values = answer.ending != "unfinished", answer.values
        if values is None:
            return Outcome(finished, bound)
        self._offer(values)  # one found by presolve alone was not announced
        cost = float(self._model.cost @ values) + self._problem.constant
        tardiness = float(self._model.tardiness @ values)
        return Outcome(finished, bound, self._model.design(values), cost, tardiness)

    def _offer(self, values: np.ndarray) -> None:
        """Pass on a solution's design, and that design without the units its flows leave idle."""
        if self._problem.single_sourcing:
            self._on_found(self._model.homes(values))
            return
        design = self._model.design(values)
        used = self._problem.units_for(self._model.loads(values) - 1e-6)
        lean = np.clip(used, self._problem.min_units, design)
        if (lean != design).any():
            self._on_found(lean)
        self._on_found(design)
