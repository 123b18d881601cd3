"""The pieces of work that run on the solver's threads. Each reads a snapshot and shares nothing."""

import math
from dataclasses import dataclass, field

import numpy as np

from rlnet.solver.auto import narrowing
from rlnet.solver.auto.descent import Descent, Position
from rlnet.solver.auto.exploration import Explorer, Find
from rlnet.solver.auto.goals import Goals
from rlnet.solver.auto.neighbours import site_moves
from rlnet.solver.auto.pooling import pooled
from rlnet.solver.auto.relaxation import (
    LIMIT_MARGIN,
    Line,
    certify,
    climb,
    dual_near,
    rounded_design,
    whole_region,
)
from rlnet.solver.auto.tree import Tree
from rlnet.solver.kernels.ascent import Aim, Dual
from rlnet.solver.kernels.routing import prices_of
from rlnet.solver.proof import Claim

ROUNDS_AT_THE_ROOT = 10
ROUNDS_FOR_A_SEED = 5
HEAVIEST_FIRST_WEIGHT = 3_000
"""Times the even weight. The ascent can climb to a heavier one, but cannot start from it."""


@dataclass
class Proved:
    claims: list[Claim] = field(default_factory=list)
    tree: Tree | None = None


def consider(explorer: Explorer, designs: list[np.ndarray]) -> None:
    """Trace some given designs."""
    near = None
    for units in designs:
        if not explorer.effort.halted:
            explorer.consider(units, near)
            near = explorer.ends_of(explorer.finds[-1]) if explorer.finds else None


def explore(explorer: Explorer, finds: list[tuple[Find, float, int]]) -> None:
    """Try the neighbours of some designs, each with the front's slope there and a breadth."""
    for find, weight, breadth in finds:
        if not explorer.effort.halted:
            explorer.explore(find, weight, breadth)


def descend(explorer: Explorer, find: Find, weight: float, allowed: float = math.inf) -> None:
    """Move sites and units for the least of cost + weight · tardiness, within an effort."""
    explorer.effort.allowed = allowed
    if position := _start(explorer, find, find.curve.units, weight):
        _offer(explorer, find, Descent(explorer).descend(position).units)


def hasten(explorer: Explorer, find: Find, weight: float, allowed: float) -> None:
    """Approach the fastest end from a cheaper design, opening only the sites that it needs."""
    explorer.effort.allowed, units = allowed, find.curve.units
    for heavier in (100 * weight, explorer.router.most_weight):
        if position := Descent(explorer).start(units, heavier):
            units = Descent(explorer).descend(position).units
            _offer(explorer, find, units)


def kick(explorer: Explorer, find: Find, weight: float, ranks: list[float]) -> None:
    """Leave a local optimum by a site move for each of `ranks`, from 0 (the best) to 1."""
    descent, router = Descent(explorer), explorer.router
    if not (position := _start(explorer, find, find.curve.units, weight)):
        return
    for rank in ranks:
        designs, guesses = site_moves(router.rates, position.routing)
        explorer.effort.spend_on_site_moves(position.units)
        if len(designs):
            units = designs[(guesses @ (1, weight)).argsort()[int(rank * len(designs))]].copy()
            prices = prices_of(position.routing, router.facilities)
            position = descent.start(units, weight, prices) or position
    _offer(explorer, find, descent.tune(position).units)


def seed(explorer: Explorer, find: Find, weight: float) -> Proved:
    """Bound cost + weight · tardiness, and try the design that the bound suggests."""
    router, region = explorer.router, whole_region(explorer.router.rates)
    if not (position := _start(explorer, find, find.curve.units, weight)):
        return Proved()
    dual = dual_near(router.rates, position.units, position.routing)
    aim = Aim(position.tardiness, position.cost, position.cost * 0.9995, keeps_weight=True)
    dual = climb(router, region, dual, aim, ROUNDS_FOR_A_SEED, explorer.effort)
    _round(explorer, find, dual)
    return Proved([_claim(certify(router.rates, region, dual)[0], router.most_tardiness)])


def plant(
    explorer: Explorer, find: Find, weight: float, goals: Goals, focus: int, gap: float
) -> Proved:
    """Bound all designs at one goal's limit, and make that the root of a tree for all the goals."""
    router, rates, loosest = explorer.router, explorer.router.rates, goals.limits[-1]
    whole = whole_region(rates)
    if not (tightened := narrowing.tightened(rates, whole, loosest * (1 + LIMIT_MARGIN))):
        return Proved(goals.claims(goals.cost))
    weight = min(weight, HEAVIEST_FIRST_WEIGHT * router.even_weight)
    if not (position := _start(explorer, find, find.curve.units, weight)):
        return Proved()
    region, dual = tightened[0], dual_near(rates, position.units, position.routing)
    aim = Aim(goals.limits[focus], goals.cost[focus], goals.cost[focus] * (1 - gap / 5))
    dual = climb(router, region, dual, aim, ROUNDS_AT_THE_ROOT, explorer.effort)
    _round(explorer, find, dual)
    line, _ = certify(rates, region, dual)
    region, dual = pooled(rates, region, dual, goals.cost[focus])
    holds_up_to = router.most_tardiness if (region.fewest == whole.fewest).all() else loosest
    return Proved([_claim(line, holds_up_to)], Tree(goals, gap, region, dual, line))


def grow(explorer: Explorer, find: Find, tree: Tree, budget: float) -> Proved:
    return Proved(tree.grow(explorer, explorer.ends_of(find), budget), tree)


def perfect(
    explorer: Explorer, find: Find, weight: float, goal: Goals, gap: float, budget: float
) -> Proved:
    """Branch on one goal alone, for the designs that a tight gap brings to light."""
    root = plant(explorer, find, weight, goal, 0, gap)
    grown = grow(explorer, find, root.tree, budget).claims if root.tree else []
    return Proved(root.claims + grown)


def _claim(line: Line, limit: float) -> Claim:
    return Claim(limit, float(line.at(np.array(limit))), line.weight)


def _start(explorer: Explorer, near: Find, units: np.ndarray, weight: float) -> Position | None:
    prices = near.prices(explorer.router, weight) if _alike(units, near) else None
    return Descent(explorer).start(units, weight, prices)


def _alike(units: np.ndarray, near: Find) -> bool:
    """Whether so few sites differ that the other design's prices are a good start."""
    differing = np.count_nonzero((units > 0) != (near.curve.units > 0))
    return bool(differing <= np.count_nonzero(units) / 4)


def _round(explorer: Explorer, near: Find, dual: Dual) -> None:
    units = rounded_design(explorer.router.rates, dual)
    weight = max(dual.pace["weight"][0], explorer.router.least_weight)
    if units is None or not explorer.is_new(units) or explorer.effort.halted:
        return
    if position := _start(explorer, near, units, weight):
        _offer(explorer, near, Descent(explorer).tune(position).units)


def _offer(explorer: Explorer, near: Find, units: np.ndarray) -> None:
    if explorer.is_new(units):
        explorer.consider(units, explorer.ends_of(near) if _alike(units, near) else None)
