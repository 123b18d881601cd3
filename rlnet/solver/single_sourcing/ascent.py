"""Good multipliers for a node, by the volume algorithm (Barahona and Anbil, 2000).

Each step solves the relaxation, folds its solution into running averages, and moves from the best
multipliers so far towards what the averages leave unmet. The averages tend to a fractional plan,
which says where to branch and where to start a search.
"""

from typing import NamedTuple

import numpy as np

from rlnet.solver.certify.whole.lines import Multipliers, Subproblem, relax, subproblem_of
from rlnet.solver.certify.whole.nodes import FREE, MARGIN, Node
from rlnet.solver.certify.whole.tables import Tables
from rlnet.solver.compiling import as_int, inner, kernel

BLEND = 0.08
FIRST_STEP, STEP_GROWTH, STEP_DECAY, FAILURES_BEFORE_DECAY = 0.3, 1.15, 0.66, 5
LEAST_NORM = 1e-5
LEAST_REACH = 0.002
"""A step aims at least this share of the cost above the best bound."""


STORE = np.dtype([(name, "f8") for name in ("served", "late", "usual", "now", "now_late")])
"""Averages of the share served and of its tardiness; the tardiness when served; and the first two
in the latest solution."""


class Aim(NamedTuple):
    """Raise the bound at `limit` towards `cost`, and stop at `enough` or after so many `steps`."""

    limit: float
    cost: float
    enough: float
    steps: int


class Fractional(NamedTuple):
    """A weighted average of the relaxation's solutions."""

    shares: np.ndarray
    """[facility, store]."""
    sizes: np.ndarray
    """[facility, units]."""


@kernel
def ascend(
    tables: Tables, node: Node, start: Multipliers, aim: Aim
) -> tuple[Multipliers, Fractional, int]:
    """The best multipliers found, the fractional plan, and the steps taken."""
    work, limit = subproblem_of(tables, node), aim.limit * (1 + MARGIN)
    stores = np.zeros(len(tables.load), STORE)
    mean = Fractional(np.zeros(tables.cost.shape), np.zeros(tables.room.shape))
    best = Multipliers(start.prices.copy(), start.weight, start.per_unit)
    trial = Multipliers(start.prices.copy(), start.weight, start.per_unit)
    bound, factor, failures, spread, units, mass, steps = -np.inf, FIRST_STEP, 0, 0.0, 0.0, 0.0, 0
    while steps < aim.steps:
        steps += 1
        value = relax(tables, node, trial, work) - trial.weight * limit
        failures = 0 if value > bound else failures + 1
        if not failures:
            for store, price in enumerate(trial.prices):
                best.prices[store] = price
            best, bound = Multipliers(best.prices, trial.weight, trial.per_unit), value
        if bound >= aim.enough:
            break

        # Later solutions get more mass, so that earlier ones need not be scaled down.
        blend = max(BLEND, 1 / steps)
        added = mass * blend / (1 - blend) if mass else 1.0
        mass += added
        units += blend * (_note_solution(tables, work, stores, mean, added) - units)
        agreement, scatter = _average(tables, stores, blend)
        spread += blend * (scatter - spread)
        if not failures and agreement >= 0:
            factor = min(factor * STEP_GROWTH, 2.0)
        elif failures and failures % FAILURES_BEFORE_DECAY == 0:
            factor *= STEP_DECAY
        rise = factor * max(aim.cost - bound, LEAST_REACH * aim.cost)
        weight, per_unit = _step(
            tables, node, best, trial.prices, stores, limit, spread, units, rise
        )
        trial = Multipliers(trial.prices, weight, per_unit)
    for table in mean:
        for row in table:
            for place in range(len(row)):
                row[place] /= max(mass, 1.0)
    return best, mean, steps


@inner
def _average(tables: Tables, stores: np.ndarray, blend: float) -> tuple[float, float]:
    """Returns how far the latest solution agrees with the averages, and its tardiness's scatter."""
    agreement = scatter = 0.0
    for store, state in enumerate(stores):
        agreement += tables.load[store] * (1 - state.served) * (1 - state.now)
        state.served += blend * (state.now - state.served)
        state.late += blend * (state.now_late - state.late)
        state.usual = state.late / state.served if state.served else state.usual
        scatter += (state.now_late - state.now * state.usual) ** 2 / tables.load[store]
    return agreement, scatter


@inner
def _step(
    tables: Tables,
    node: Node,
    best: Multipliers,
    prices: np.ndarray,
    stores: np.ndarray,
    limit: float,
    spread: float,
    units: float,
    rise: float,
) -> tuple[float, float]:
    """Polyak's step from the best multipliers: as long as would lift a linear bound by `rise`.

    It sets `prices`, and returns λ and μ. Prices follow those two, so that a store's usual choice
    stays as attractive as it was. That keeps the ascent well conditioned.
    """
    norm, excess = 0.0, -limit
    for store, state in enumerate(stores):
        norm += tables.load[store] * ((1 - state.served) ** 2 + LEAST_NORM)
        excess, units = excess + state.usual, units + tables.load[store] * (1 - state.served)
    pull = excess / (spread + excess**2 + 1e-300) if best.weight > 0 or excess > 0 else 0.0
    push = _count_gradient(node, best.per_unit, units)
    length = rise / (norm + pull * excess + push**2)
    weight, per_unit = max(best.weight + length * pull, 0.0), best.per_unit + length * push
    per_unit = 0.0 if per_unit * best.per_unit < 0 else per_unit
    for store, state in enumerate(stores):
        by_load = length * (1 - state.served) + per_unit - best.per_unit
        follow = (weight - best.weight) * state.usual
        prices[store] = best.prices[store] + follow + tables.load[store] * by_load
    return weight, per_unit


@inner
def _count_gradient(node: Node, per_unit: float, units: float) -> float:
    """How far the fractional plan's units are beyond the bound that μ stands for."""
    if per_unit > 0 or (per_unit == 0 and units > node.most_total):
        return units - node.most_total
    if per_unit < 0 or units < node.fewest_total:
        return units - node.fewest_total
    return 0.0


@inner
def _note_solution(
    tables: Tables, work: Subproblem, stores: np.ndarray, mean: Fractional, mass: float
) -> int:
    """Add the relaxation's solution to the fractional plan. Returns its units."""
    units = 0
    for store, state in enumerate(stores):
        state.now = state.now_late = 0.0
        if work.fixed[store] != FREE:
            _serve(tables, work.fixed[store], store, stores, mean, mass)
    for facility, choice in enumerate(work.choices):
        units += choice.units * choice.open
        mean.sizes[facility, choice.units * choice.open] += mass
        for item in work.items[facility, : choice.items * choice.open]:
            if item.taken:
                _serve(tables, facility, as_int(item.store), stores, mean, mass)
    return units


@inner
def _serve(
    tables: Tables, facility: int, store: int, stores: np.ndarray, mean: Fractional, mass: float
) -> None:
    stores[store].now += 1
    stores[store].now_late += tables.tardiness[facility, store]
    mean.shares[facility, store] += mass
