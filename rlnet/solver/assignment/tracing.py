"""A design's curve of cost against tardiness."""

from typing import NamedTuple

import numpy as np

from rlnet.model.flows import SPLIT, SPLIT_FIELDS
from rlnet.solver.assignment.arcs import NONE, Assignment
from rlnet.solver.assignment.augmenting import SOLVED
from rlnet.solver.assignment.transportation import assign, figures_of, prices_of
from rlnet.solver.certify.piecewise import TIE, undercuts
from rlnet.solver.certify.rates import Rates
from rlnet.solver.compiling import inner, kernel, part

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


class Trace(NamedTuple):
    """A design's vertices from fastest to cheapest, in a few arrays, which Python takes quickly."""

    weights: np.ndarray
    prices: np.ndarray
    """[vertex, facility]. These two include the vertices that only tie with another."""
    tardiness: np.ndarray
    cost: np.ndarray
    """[plan]: strictly rising, and strictly falling."""
    home: np.ndarray
    """[plan, demand]."""
    splits: np.ndarray
    first_split: np.ndarray
    """[plan], and one more for the end."""


@part
def _vertex_of(rates: Rates, assignment: Assignment) -> Vertex:
    home = np.full(len(rates.load) - 1, SPLIT, np.int16)
    splits, count = np.empty(len(assignment.arcs), SPLIT_FIELDS), 0
    for demand in range(len(home)):
        arc = assignment.first_arc[demand]
        while arc != NONE:
            record = assignment.arcs[arc]
            facility, arc = assignment.sites[record.site].facility, record.sibling
            if record.amount > rates.load[demand] * (1 - 1e-13):
                home[demand] = facility
            else:
                split, count = splits[count], count + 1
                split.demand, split.facility = demand, facility
                split.share = record.amount / rates.load[demand]
    cost, tardiness = figures_of(rates, assignment)
    prices = prices_of(assignment, len(rates.cost))
    return Vertex(tardiness, cost, assignment.weight, prices, home, splits[:count].copy())


@part
def _packed(vertices: list[Vertex]) -> Trace:
    weights, prices = np.empty(len(vertices)), np.empty((len(vertices), len(vertices[0].prices)))
    plans, all_splits = vertices[:0], 0
    for index, vertex in enumerate(vertices):
        weights[index], all_splits = vertex.weight, all_splits + len(vertex.splits)
        _fill(prices[index], vertex.prices)
        if not plans or vertex.cost < plans[-1].cost * (1 - TIE):
            while plans and vertex.tardiness <= plans[-1].tardiness * (1 + TIE):
                plans.pop()
            plans.append(vertex)
    tardiness, cost = np.empty(len(plans)), np.empty(len(plans))
    home = np.empty((len(plans), len(plans[0].home)), np.int16)
    splits, first_split = np.empty(all_splits, SPLIT_FIELDS), np.full(len(plans) + 1, 0)
    for index, plan in enumerate(plans):
        tardiness[index], cost[index] = plan.tardiness, plan.cost
        first_split[index + 1] = first_split[index] + len(plan.splits)
        _fill(home[index], plan.home)
        _fill(splits[first_split[index] :], plan.splits)
    return Trace(weights, prices, tardiness, cost, home, splits, first_split)


@inner
def _fill(target: np.ndarray, source: np.ndarray) -> None:
    """numba takes seconds to compile an assignment to a slice."""
    for index in range(len(source)):
        target[index] = source[index]


@kernel
def trace(
    rates: Rates,
    units: np.ndarray,
    fastest: Assignment,
    cheapest: Assignment,
    envelope: np.ndarray,
    tolerance: float,
) -> tuple[bool, Trace]:
    """Whether the curve undercuts `envelope`, and its vertices.

    Between two known vertices the curve is convex, so it lies in the triangle under their chord and
    above their tangents. The chord's slope is the weight that finds the next vertex. A triangle is
    left alone once it is thinner than `tolerance`, or cannot undercut the envelope. This is Aneja
    and Nair's method for the bicriteria transportation problem (1979).
    """
    done, ahead = [_vertex_of(rates, fastest)], [_vertex_of(rates, cheapest)]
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
                    ahead.append(_vertex_of(rates, assignment))
                    continue
        improves = improves or undercuts(envelope, t0, c0, t1, c1)
        done.append(ahead.pop())
    return improves, _packed(done)
