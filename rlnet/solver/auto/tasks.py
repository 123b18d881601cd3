"""The pieces of work that run on the solver's threads. Each reads a snapshot and shares nothing."""

from dataclasses import dataclass, field

import numpy as np

from rlnet.solver.auto.descent import Descent
from rlnet.solver.auto.exploration import Explorer, Find
from rlnet.solver.auto.neighbours import site_moves
from rlnet.solver.auto.relaxation import certify, climb, dual_near, whole_region
from rlnet.solver.auto.tree import Goals, Tree, rounded_design
from rlnet.solver.kernels.ascent import Dual
from rlnet.solver.kernels.routing import prices_of
from rlnet.solver.proof import Claim

ROUNDS_AT_THE_ROOT = 12


@dataclass
class Proved:
    claims: list[Claim] = field(default_factory=list)
    root: Dual | None = None


def consider(explorer: Explorer, designs: list[np.ndarray]) -> None:
    """Trace some given designs."""
    near = None
    for units in designs:
        if not explorer.effort.halted:
            explorer.consider(units, near)
            near = explorer.ends_of(explorer.finds[-1]) if explorer.finds else None


def descend(explorer: Explorer, find: Find, weight: float, kicks: list[float]) -> None:
    """Descend from a design, after a site move for each of `kicks`: 0 is the best, 1 the worst."""
    descent, router = Descent(explorer.router, explorer.effort), explorer.router
    position = descent.start(find.curve.units, weight, find.prices(router, weight))
    for kick in kicks:
        if position is None:
            return
        designs, guesses = site_moves(router.rates, position.units, position.routing)
        explorer.effort.spend_on_site_moves(position.units)
        if len(designs):
            units = designs[(guesses @ (1, weight)).argsort()[int(kick * len(designs))]].copy()
            prices = prices_of(position.routing, router.facilities)
            position = descent.start(units, weight, prices) or position
    if position is None:
        return
    near = explorer.ends_of(find)
    if kicks:
        position = descent.tune(position)
        if explorer.is_new(position.units):
            explorer.consider(position.units, near)
    position = descent.descend(position)
    if explorer.is_new(position.units):
        explorer.consider(position.units, near)


def explore(explorer: Explorer, finds: list[tuple[Find, float]], breadth: int) -> None:
    for find, weight in finds:
        if not explorer.effort.halted:
            explorer.explore(find, weight, breadth)


def prove(
    explorer: Explorer,
    goals: Goals,
    focus: int,
    find: Find,
    weight: float,
    dual: Dual | None,
    budget: float,
) -> Proved:
    """Bound all designs at one limit; then branch, for it and its neighbours, within a budget."""
    router, rates, effort = explorer.router, explorer.router.rates, explorer.effort
    descent, region = Descent(router, effort), whole_region(rates)
    position = descent.start(find.curve.units, weight, find.prices(router, weight))
    if position is None:
        return Proved()
    dual = dual or dual_near(rates, position.units, position.routing)
    limit, cost = goals.limits[focus], goals.cost[focus]
    enough = cost * (1 - goals.gap / 10)
    dual = climb(rates, region, dual, limit, cost * 1.001, enough, ROUNDS_AT_THE_ROOT, effort)
    line, _ = certify(rates, region, dual.demands["price"].copy(), dual.pace["weight"][0])
    far = explorer.router.most_tardiness
    claims = [Claim(far, float(line.at(np.array(far))), line.weight)]

    near, units = explorer.ends_of(find), rounded_design(explorer, dual)
    if units is not None and explorer.is_new(units) and not effort.halted:
        weight = max(line.weight, router.least_weight)
        if suggested := descent.start(units, weight, find.prices(router, weight)):
            for found in (units, descent.descend(suggested).units):
                if explorer.is_new(found):
                    explorer.consider(found, near)
    if budget:
        claims += Tree(explorer, goals, near).prove(region, dual, line, effort.spent + budget)
    return Proved(claims, dual)
