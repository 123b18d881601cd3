"""A design's curve of cost against tardiness."""

from typing import NamedTuple

import numpy as np

from rlnet.model.flows import SPLIT, SPLIT_FIELDS
from rlnet.solver.assignment.arcs import NONE, Assignment
from rlnet.solver.assignment.augmenting import SOLVED
from rlnet.solver.assignment.transportation import assign, figures_of, prices_of
from rlnet.solver.certify.piecewise import TIE, undercuts
from rlnet.solver.certify.rates import Rates
from rlnet.solver.compiling import brief, kernel

MOST_VERTICES = 2_000


class Vertex(NamedTuple):
    """An efficient plan of a design, with a weight and prices[facility] that make it optimal."""

    tardiness: float
    cost: float
    weight: float
    prices: np.ndarray
    home: np.ndarray
    splits: np.ndarray
    """With `home`, the plan's `Flows`."""


@brief
def vertex_of(rates: Rates, assignment: Assignment) -> Vertex:
    demands = len(rates.load) - 1
    home = np.full(demands, SPLIT, np.int16)
    splits, count = np.empty(len(assignment.arcs), SPLIT_FIELDS), 0
    for site in assignment.sites:
        arc = site.first
        while arc != NONE:
            demand, amount = assignment.arcs[arc].demand, assignment.arcs[arc].amount
            if demand < demands and amount > rates.load[demand] * (1 - 1e-13):
                home[demand] = site.facility
            elif demand < demands:
                split, count = splits[count], count + 1
                split.demand, split.facility = demand, site.facility
                split.share = amount / rates.load[demand]
            arc = assignment.arcs[arc].next
    cost, tardiness = figures_of(rates, assignment)
    prices = prices_of(assignment, len(rates.cost))
    return Vertex(tardiness, cost, assignment.weight, prices, home, splits[:count].copy())


@kernel
def trace(
    rates: Rates,
    units: np.ndarray,
    fastest: Assignment,
    cheapest: Assignment,
    envelope: np.ndarray,
    tolerance: float,
) -> tuple[bool, list[Vertex]]:
    """Whether the curve undercuts `envelope`, and its vertices from fastest to cheapest.

    Between two known vertices the curve is convex, so it lies in the triangle under their chord and
    above their tangents. The chord's slope is the weight that finds the next vertex. A triangle is
    left alone once it is thinner than `tolerance`, or cannot undercut the envelope. This is Aneja
    and Nair's method for the bicriteria transportation problem (1979).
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
                outcome, assignment = assign(rates, units, weight, prices)
                if outcome == SOLVED:
                    ahead.append(vertex_of(rates, assignment))
                    continue
        improves = improves or undercuts(envelope, t0, c0, t1, c1)
        done.append(ahead.pop())
    return improves, done
