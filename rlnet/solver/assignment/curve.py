"""The plans of one design."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from rlnet.model import Problem
from rlnet.model.flows import Flows
from rlnet.solver.assignment.tracing import Trace
from rlnet.solver.certify.piecewise import TIE


class TracedFlows(Sequence[Flows]):
    """The flows of a trace's plans. Most are never asked for, so each is unpacked on first use."""

    def __init__(self, trace: Trace, demands: np.ndarray) -> None:
        self._trace, self._demands = trace, demands
        """The problem's index of each of the trace's demands."""
        self._unpacked: dict[int, Flows] = {}

    def __len__(self) -> int:
        return len(self._trace.cost)

    def __getitem__(self, plan: Any) -> Any:
        plan = range(len(self))[plan]
        if plan not in self._unpacked:
            trace, home = self._trace, np.empty(len(self._demands), np.int16)
            home[self._demands] = trace.home[plan]
            splits = trace.splits[trace.first_split[plan] : trace.first_split[plan + 1]].copy()
            splits["demand"] = self._demands[splits["demand"]]
            self._unpacked[plan] = Flows(home, splits)
        return self._unpacked[plan]


@dataclass(frozen=True, eq=False)
class Curve:
    """Plans of one design, with tardiness rising and cost falling. Any mix of two is a plan too."""

    units: np.ndarray
    tardiness: np.ndarray
    cost: np.ndarray
    flows: Sequence[Flows]

    @classmethod
    def through(cls, units: np.ndarray, plans: Iterable[tuple[float, float, Flows]]) -> "Curve":
        """From plans as (tardiness, cost, flows), in any order. Dominated ones are dropped."""
        kept: list[tuple[float, float, Flows]] = []
        for plan in sorted(plans, key=lambda plan: plan[:2]):
            if kept and plan[1] >= kept[-1][1] * (1 - TIE):
                continue
            if kept and plan[0] <= kept[-1][0] * (1 + TIE):
                kept.pop()
            kept.append(plan)
        tardiness, cost, flows = zip(*kept, strict=True)
        return cls(np.array(units, dtype=np.int64), np.array(tardiness), np.array(cost), flows)

    @classmethod
    def whole(cls, problem: Problem, home: np.ndarray) -> "Curve":
        """The one plan that sends each demand whole to its `home`, with the units that it needs."""
        loads = np.bincount(home, problem.load, len(problem.usable))
        units, flows = np.maximum(problem.units_for(loads), problem.min_units), Flows.whole(home)
        lanes = np.arange(len(home)), home
        cost = problem.constant + problem.installation_cost(units) + problem.cost[lanes].sum()
        return cls.through(units, [(problem.tardiness[lanes].sum(), cost, flows)])

    @classmethod
    def of(cls, problem: Problem, units: np.ndarray, shares: Iterable[np.ndarray]) -> "Curve":
        """From each plan's Y[demand, facility], as an LP solver gives it."""
        fixed = problem.constant + problem.installation_cost(units)
        usable = np.isfinite(problem.cost) & (units > 0)
        plans = []
        for flows in (Flows.of(dense * usable) for dense in shares):
            demand, facility, share = flows.listed()
            tardiness = float(share @ problem.tardiness[demand, facility])
            plans.append((tardiness, fixed + float(share @ problem.cost[demand, facility]), flows))
        return cls.through(units, plans)
