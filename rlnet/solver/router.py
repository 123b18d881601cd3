"""Routing and tracing designs, for the methods to build on."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from rlnet.model import Problem
from rlnet.model.flows import Flows
from rlnet.solver.curve import Curve
from rlnet.solver.envelope import NOTHING
from rlnet.solver.kernels import routing, tracing
from rlnet.solver.kernels.balancing import INFEASIBLE, ROUTED
from rlnet.solver.kernels.parcels import Routing
from rlnet.solver.kernels.rates import rates_of, sampled
from rlnet.solver.kernels.tracing import Vertex

TIE_BREAK = 1e-9
"""The weight of the second objective at each end of a curve, against the first."""
SAMPLE_STRIDES = (247, 61, 17, 4)
"""Without prices to start from, ever larger samples of the demands find some."""


@dataclass(frozen=True)
class Ends:
    """A design routed for the least tardiness and for the least cost."""

    fastest: Routing
    cheapest: Routing


class Router:
    """Holds nothing that changes, so threads can share one."""

    def __init__(self, problem: Problem, gap: float = 1.0) -> None:
        self.rates = rates = rates_of(problem)
        self._samples = [
            sampled(rates, stride) for stride in SAMPLE_STRIDES if len(rates.load) > 100 * stride
        ]
        self.facilities, self.most_tardiness = len(rates.cost), problem.most_tardiness
        cost, tardiness = _typical(rates.cost), _typical(rates.tardiness)
        self.even_weight = cost / tardiness
        """The weight at which cost and tardiness count about alike."""
        self.least_weight = self.even_weight * TIE_BREAK
        self.most_weight = self.even_weight / TIE_BREAK
        # Small curves are traced exactly. Large ones have far more vertices than anyone can see.
        self.tolerance = max(min(gap / 20, 1e-9 * problem.cost.size, 2.5e-4), 1e-9)

    def route(
        self, units: np.ndarray, weight: float, prices: np.ndarray | None = None
    ) -> Routing | None:
        """The best flows at a weight; None if the design cannot carry the returns."""
        if prices is None or np.isnan(prices).all():
            prices = np.full(self.facilities, np.nan)
            for sample in self._samples:
                _, rough = routing.route(sample, units, float(weight), prices)
                prices = routing.prices_of(rough, self.facilities)
        outcome, found = routing.route(self.rates, units, float(weight), prices)
        return found if outcome == ROUTED else None

    def reroute(self, near: Routing, units: np.ndarray) -> Routing | None:
        outcome, found = routing.reroute(self.rates, near, units)
        return found if outcome == ROUTED else None

    def is_infeasible(self, units: np.ndarray) -> bool:
        """Whether it is certain that the design cannot carry the returns."""
        prices = np.full(self.facilities, np.nan)
        return routing.route(self.rates, units, self.least_weight, prices)[0] == INFEASIBLE

    def ends(self, units: np.ndarray, near: Ends | None = None) -> Ends | None:
        """None if the design cannot carry the returns."""
        if near is None:
            fastest = self.route(units, self.most_weight)
            cheapest = fastest and self.route(units, self.least_weight)
        else:
            fastest = self.reroute(near.fastest, units)
            cheapest = fastest and self.reroute(near.cheapest, units)
        return Ends(fastest, cheapest) if fastest and cheapest else None

    def trace(
        self, units: np.ndarray, ends: Ends, envelope: np.ndarray
    ) -> tuple[bool, list[Vertex]]:
        return tracing.trace(
            self.rates, units, ends.fastest, ends.cheapest, envelope, self.tolerance
        )

    def curve(self, units: np.ndarray, envelope: np.ndarray = NOTHING) -> Curve | None:
        """A design's curve, or None if it is infeasible or nowhere below `envelope`."""
        units = np.array(units, dtype=np.int64)
        if ends := self.ends(units):
            improves, vertices = self.trace(units, ends, envelope)
            return curve_through(units, vertices) if improves else None
        return None


def curve_through(units: np.ndarray, vertices: Iterable[Vertex]) -> Curve:
    return Curve.through(units, [(v[0], v[1], Flows(v[4], v[5])) for v in vertices])


def _typical(rates: np.ndarray) -> float:
    """The median, since planners bar a lane by giving it a huge figure."""
    sample = rates.ravel()[:: 1 + rates.size // 50_000]
    for candidates in (sample, rates):
        if (positive := candidates[(candidates > 0) & np.isfinite(candidates)]).size:
            return float(np.median(positive))
    return 1.0
