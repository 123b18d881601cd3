"""The Lagrangian line of a node, and the lanes and unit counts that it rules out.

Relaxing "each store has one facility" (u), the tardiness limit (λ) and the bounds on all units (μ)
leaves a 0-1 knapsack for each facility and size:

    v[j, n] = installation[j, n] + μ · n − max { Σ_i g_ij · x_i : Σ_i load_i · x_i ≤ room[j, n] }

with the gain g_ij = u_i − cost_ij − λ · tardiness_ij. Every plan of the node then has

    cost + λ · tardiness  ≥  constant + Σ_i u_i − μ · bound on all units + min Σ_j v[j, n_j]

where the minimum keeps the bounds on the count of open facilities.
"""

from typing import NamedTuple

import numpy as np

from rlnet.solver.certify.whole.knapsack import ITEM, insert, most_gain
from rlnet.solver.certify.whole.nodes import FREE, Node, find_fixed
from rlnet.solver.certify.whole.tables import Tables
from rlnet.solver.compiling import brief, inner, part

RELATIVE_ERROR = 1e-10
"""A line is lowered by this share of its terms' sizes, for rounding."""
CHOICE = np.dtype(
    [(name, "f8") for name in ("value", "held", "earned")]
    + [(name, "i8") for name in ("units", "items", "packed", "open")]
)
"""A facility's least `value` if it opens, and its `units` then. Its fixed stores bring the load
`held` and the gain `earned`. `packed` says that its `items` were chosen by the 0-1 knapsack."""


class Multipliers(NamedTuple):
    """Any values give a true bound."""

    prices: np.ndarray
    """u[store]."""
    weight: float
    """λ. A negative one is read as 0."""
    per_unit: float
    """μ, of the upper bound on all units if positive, and of the lower if negative."""


class Subproblem(NamedTuple):
    """Room to solve a node's relaxation in, which then holds its solution."""

    fixed: np.ndarray
    """[store]: its facility, if it has only one, or FREE."""
    items: np.ndarray
    """[facility, place]: the stores that would gain by going there."""
    values: np.ndarray
    """[facility, units]: v, or less than v. Only the node's own counts from 1 up are filled in."""
    choices: np.ndarray
    """[facility]."""


@part
def subproblem_of(tables: Tables, node: Node) -> Subproblem:
    fixed = np.empty(len(tables.load), np.int64)
    find_fixed(node.allowed, fixed)
    items, choices = np.empty(tables.cost.shape, ITEM), np.empty(len(node.most), CHOICE)
    return Subproblem(fixed, items, np.empty(tables.room.shape), choices)


@inner
def relax(tables: Tables, node: Node, multipliers: Multipliers, work: Subproblem) -> float:
    """The right-hand side above, before any allowance for rounding."""
    mu = multipliers.per_unit
    total = tables.constant - mu * (node.most_total if mu > 0 else node.fewest_total)
    for price in multipliers.prices:
        total += price
    for facility in range(len(node.most)):
        _size_facility(tables, node, multipliers, work, facility)
    return total + _choose_open(tables, node, mu, work)


@inner
def _size_facility(
    tables: Tables, node: Node, multipliers: Multipliers, work: Subproblem, facility: int
) -> None:
    """Value each size by the continuous knapsack, which is quick, and gains no less."""
    items, values, choice = work.items[facility], work.values[facility], work.choices[facility]
    choice.value, choice.units, choice.items, choice.packed = np.inf, 0, 0, False
    if not node.most[facility]:
        return
    count, held, earned = 0, 0.0, 0.0
    for store in range(len(tables.load)):
        gain = _gain(tables, multipliers, facility, store)
        if work.fixed[store] == facility:
            held, earned = held + tables.load[store], earned + gain
        elif gain > 0 and node.allowed[facility, store]:
            insert(items, count, gain, tables.load[store], store)
            count += 1
    choice.items, choice.held, choice.earned = count, held, earned

    whole, load, gain = 0, held, earned
    for units in range(max(node.fewest[facility], 1), node.most[facility] + 1):
        room = tables.room[facility, units]
        while whole < count and load + items[whole].load <= room:
            load, gain, whole = load + items[whole].load, gain + items[whole].gain, whole + 1
        part_of_next = (room - load) * items[whole].rate if whole < count else 0.0
        paid = tables.installation[facility, units] + multipliers.per_unit * units
        empty = room == 0 and tables.min_units[facility] == 0  # No plan pays for a reserve alone.
        values[units] = paid - gain - part_of_next if held <= room and not empty else np.inf
        if values[units] < choice.value:
            choice.value, choice.units = values[units], units


@inner
def _pack(tables: Tables, node: Node, per_unit: float, work: Subproblem, facility: int) -> None:
    """Value a facility's best size by the 0-1 knapsack instead, until such a size stays best."""
    values, choice, packed = work.values[facility], work.choices[facility], 0
    items, choice.packed = work.items[facility, : choice.items], True
    while choice.units != packed:
        packed = choice.units
        gain = choice.earned + most_gain(items, tables.room[facility, packed] - choice.held)
        values[packed] = tables.installation[facility, packed] + per_unit * packed - gain
        choice.value = values[packed]
        for units in range(max(node.fewest[facility], 1), node.most[facility] + 1):
            if values[units] < choice.value:
                choice.value, choice.units = values[units], units


@inner
def _gain(tables: Tables, multipliers: Multipliers, facility: int, store: int) -> float:
    late = max(multipliers.weight, 0.0) * tables.tardiness[facility, store]
    return multipliers.prices[store] - tables.cost[facility, store] - late


@inner
def _choose_open(tables: Tables, node: Node, per_unit: float, work: Subproblem) -> float:
    """Open the facilities that must or that pay, then mend their count at least cost."""
    choices, total, count = work.choices, 0.0, 0
    for facility, choice in enumerate(choices):
        if node.fewest[facility] > 0 or choice.value < 0:
            _pack(tables, node, per_unit, work, facility)
        choice.open = node.fewest[facility] > 0 or choice.value < 0
        count += choice.open
    while not node.fewest_open <= count <= node.most_open:
        opening = count < node.fewest_open
        chosen, _ = _cheapest_change(node, choices, opening)
        if chosen < 0:
            return np.inf
        if choices[chosen].packed:
            choices[chosen].open = opening
            count += 1 if opening else -1
        else:
            _pack(tables, node, per_unit, work, chosen)
    for choice in choices:
        total += choice.value if choice.open else 0.0
    return total


@inner
def _cheapest_change(node: Node, choices: np.ndarray, opening: bool) -> tuple[int, float]:
    """The facility that is cheapest to open, or to close, and what that adds."""
    chosen, least = -1, np.inf
    for facility, choice in enumerate(choices):
        change = choice.value if opening else -choice.value
        if choice.open != opening and node.fewest[facility] == 0 and change < least:
            chosen, least = facility, change
    return chosen, least


@brief
def lagrangian_line(
    tables: Tables, node: Node, multipliers: Multipliers
) -> tuple[float, np.ndarray, np.ndarray]:
    """The line's intercept, and its reduced costs [facility, units] and [facility, store].

    The line stays true for the plans that have such a count or lane, when raised by that much.
    """
    work = subproblem_of(tables, node)
    intercept = relax(tables, node, multipliers, work)
    of_units, of_lanes = np.empty(tables.room.shape), np.empty(tables.cost.shape)
    of_units[:], of_lanes[:] = np.inf, np.inf
    size, count = tables.constant + abs(multipliers.per_unit) * node.most_total, 0
    for price in multipliers.prices:
        size += abs(price)
    for choice in work.choices:
        size, count = size + (abs(choice.value) if choice.open else 0.0), count + choice.open
    # When one facility opens or closes, another may do the opposite. At a bound it must.
    _, then_open = _cheapest_change(node, work.choices, True)
    _, then_close = _cheapest_change(node, work.choices, False)
    then_open = then_open if count == node.fewest_open else min(then_open, 0.0)
    then_close = then_close if count == node.most_open else min(then_close, 0.0)

    for facility, choice in enumerate(work.choices):
        if node.fewest[facility] == 0:
            of_units[facility, 0] = then_open - choice.value if choice.open else 0.0
        opening = 0.0 if choice.open else choice.value + then_close
        for units in range(max(node.fewest[facility], 1), node.most[facility] + 1):
            if work.values[facility, units] < np.inf:
                of_units[facility, units] = opening + work.values[facility, units] - choice.value
        for store in range(len(tables.load)):
            if node.allowed[facility, store]:
                loss = max(-_gain(tables, multipliers, facility, store), 0.0)
                of_lanes[facility, store] = opening + (loss if work.fixed[store] == FREE else 0.0)
    return (
        intercept - RELATIVE_ERROR * size if intercept < np.inf else intercept,
        of_units,
        of_lanes,
    )
