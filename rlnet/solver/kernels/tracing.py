"""A design's curve of cost against tardiness."""

import numpy as np

from rlnet.model.flows import SPLIT, SPLIT_FIELDS
from rlnet.solver.kernels.balancing import ROUTED
from rlnet.solver.kernels.compiling import brief, kernel
from rlnet.solver.kernels.parcels import NONE, Routing
from rlnet.solver.kernels.pieces import TIE, undercuts
from rlnet.solver.kernels.rates import Rates
from rlnet.solver.kernels.routing import figures_of, prices_of, route

Vertex = tuple[float, float, float, np.ndarray, np.ndarray, np.ndarray]
"""Tardiness, cost, the weight and prices that prove the plan efficient, and its home and splits."""

MOST_VERTICES = 2_000


@brief
def vertex_of(rates: Rates, routing: Routing) -> Vertex:
    demands = len(rates.load) - 1
    home = np.full(demands, SPLIT, np.int16)
    splits, count = np.empty(len(routing.parcels), SPLIT_FIELDS), 0
    for site in routing.sites:
        parcel = site.first
        while parcel != NONE:
            demand, amount = routing.parcels[parcel].demand, routing.parcels[parcel].amount
            if demand < demands and amount > rates.load[demand] * (1 - 1e-13):
                home[demand] = site.facility
            elif demand < demands:
                split, count = splits[count], count + 1
                split.demand, split.facility = demand, site.facility
                split.share = amount / rates.load[demand]
            parcel = routing.parcels[parcel].next
    cost, tardiness = figures_of(rates, routing)
    prices = prices_of(routing, len(rates.cost))
    return tardiness, cost, routing.weight, prices, home, splits[:count].copy()


@kernel
def trace(
    rates: Rates,
    units: np.ndarray,
    fastest: Routing,
    cheapest: Routing,
    envelope: np.ndarray,
    tolerance: float,
) -> tuple[bool, list[Vertex]]:
    """Whether the curve undercuts `envelope`, and its vertices from fastest to cheapest.

    Between two known vertices the curve is convex, so it lies in the triangle under their chord and
    above their tangents. The chord's slope is the weight that finds the next vertex. A triangle is
    left alone once it is thinner than `tolerance`, or cannot undercut the envelope.
    """
    done, ahead = [vertex_of(rates, fastest)], [vertex_of(rates, cheapest)]
    improves = False
    while ahead:
        t0, c0, steep, steep_prices = done[-1][:4]
        t1, c1, gentle, gentle_prices = ahead[-1][:4]
        weight = (c0 - c1) / (t1 - t0)
        if t1 > t0 * (1 + TIE) and gentle < weight < steep and len(done) < MOST_VERTICES:
            blend = (weight - gentle) / (steep - gentle)
            corner_t = t0 + blend * (t1 - t0)
            corner_c = c1 + gentle * (t1 - corner_t)
            if c0 - weight * (corner_t - t0) - corner_c > tolerance * c1 and (
                undercuts(envelope, t0, c0, corner_t, corner_c)
                or undercuts(envelope, corner_t, corner_c, t1, c1)
            ):
                prices = gentle_prices.copy()
                for facility in range(len(prices)):
                    prices[facility] += blend * (steep_prices[facility] - prices[facility])
                outcome, routing = route(rates, units, weight, prices)
                if outcome == ROUTED:
                    ahead.append(vertex_of(rates, routing))
                    continue
        improves = improves or undercuts(envelope, t0, c0, t1, c1)
        done.append(ahead.pop())
    return improves, done
