"""The assignment solver: the flows and the curve of any design of one problem."""

from typing import NamedTuple

import numpy as np

from rlnet.model import Problem
from rlnet.solver.assignment import tracing, transportation
from rlnet.solver.assignment.arcs import Assignment
from rlnet.solver.assignment.augmenting import INFEASIBLE, SOLVED
from rlnet.solver.assignment.curve import Curve, TracedFlows
from rlnet.solver.assignment.tracing import Trace
from rlnet.solver.assignment.weights import scale_of
from rlnet.solver.certify.piecewise import NOTHING
from rlnet.solver.certify.rates import Rates, rates_of

SAMPLE_STRIDES = (247, 61, 17, 4)
"""Without prices to start from, ever larger samples of the demands find some."""


class Ends(NamedTuple):
    """A design's flows of least tardiness, and of least cost."""

    fastest: Assignment
    cheapest: Assignment


class AssignmentSolver:
    """Solves the transportation problems of designs. It never changes, so threads share one."""

    def __init__(self, problem: Problem, gap: float = 1.0) -> None:
        in_order = rates_of(problem)
        # A site's demands are then close in memory, which matters on large networks.
        self._order = in_order.cost[:, :-1].argmin(axis=0).argsort(kind="stable")
        self.rates = rates = _with_only(in_order, self._order)
        self.load = problem.load
        """In the problem's order of demands, as flows are. `rates` has its own."""
        self._samples = [
            _sampled(rates, stride) for stride in SAMPLE_STRIDES if len(rates.load) > 100 * stride
        ]
        self.facilities, self.most_tardiness = len(rates.cost), problem.most_tardiness
        self.least_weight, self.even_weight, self.most_weight = scale_of(problem, in_order)
        # Small curves are traced exactly. Large ones have far more vertices than anyone can see.
        self.tolerance = max(min(gap / 20, 1e-9 * problem.cost.size, 2.5e-4), 1e-9)

    def assign(
        self, units: np.ndarray, weight: float, prices: np.ndarray | None = None
    ) -> Assignment | None:
        """The best flows at a weight; None if the design cannot carry the returns."""
        if prices is None or (self._samples and np.isnan(prices).all()):
            prices = np.full(self.facilities, np.nan)
            for sample in self._samples:
                _, rough = transportation.assign(sample, units, float(weight), prices)
                prices = transportation.prices_of(rough, self.facilities)
        outcome, found = transportation.assign(self.rates, units, float(weight), prices)
        return found if outcome == SOLVED else None

    def reassign(self, near: Assignment, units: np.ndarray) -> Assignment | None:
        outcome, found = transportation.reassign(self.rates, near, units)
        return found if outcome == SOLVED else None

    def overloaded_sites(self, units: np.ndarray) -> np.ndarray | None:
        """If the design cannot carry the returns, a mask of sites too small for their stores."""
        prices = np.full(self.facilities, np.nan)
        outcome, found = transportation.assign(self.rates, units, self.least_weight, prices)
        full = found.sites["facility"][found.sites["settled"] > 0]
        return np.isin(np.arange(self.facilities), full) if outcome == INFEASIBLE else None

    def ends(self, units: np.ndarray, near: Ends | None = None) -> Ends | None:
        """None if the design cannot carry the returns."""
        if near is None:
            fastest = self.assign(units, self.most_weight)
            cheapest = fastest and self.assign(units, self.least_weight)
        else:
            fastest = self.reassign(near.fastest, units)
            cheapest = fastest and self.reassign(near.cheapest, units)
        return Ends(fastest, cheapest) if fastest and cheapest else None

    def trace(self, units: np.ndarray, ends: Ends, envelope: np.ndarray) -> tuple[bool, Trace]:
        return tracing.trace(self.rates, units, *ends, envelope, self.tolerance)

    def curve(self, units: np.ndarray, envelope: np.ndarray = NOTHING) -> Curve | None:
        """A design's curve, or None if it is infeasible or nowhere below `envelope`."""
        units = np.array(units, dtype=np.int64)
        if ends := self.ends(units):
            improves, trace = self.trace(units, ends, envelope)
            return self.curve_of(units, trace) if improves else None
        return None

    def curve_of(self, units: np.ndarray, trace: Trace) -> Curve:
        return Curve(units.copy(), trace.tardiness, trace.cost, TracedFlows(trace, self._order))


def _with_only(rates: Rates, demands: np.ndarray) -> Rates:
    """These demands in this order, and the idle one."""
    kept = np.append(demands, -1)
    cost, tardiness = (table.take(kept, axis=1) for table in (rates.cost, rates.tardiness))
    return rates._replace(cost=cost, tardiness=tardiness, load=rates.load[kept])


def _sampled(rates: Rates, stride: int) -> Rates:
    """Every so many demands, grown to the load of all: a small problem with similar prices."""
    sample = _with_only(rates, np.arange(0, len(rates.load) - 1, stride))
    sample.load[:-1] *= rates.load[:-1].sum() / sample.load[:-1].sum()
    return sample
