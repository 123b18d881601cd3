"""Sensitivity analysis: what an assignment's prices say about a change of one unit, unsolved."""

from typing import NamedTuple

import numpy as np

from rlnet.solver.assignment.arcs import NONE, Assignment
from rlnet.solver.assignment.knapsack import ITEM, fill
from rlnet.solver.assignment.transportation import prices_of
from rlnet.solver.certify.rates import Rates, rate
from rlnet.solver.compiling import inner, kernel, part

MARGIN = np.dtype(
    [(name, "f8") for name in ("load", "lost", "gained", "on_loss", "on_gain", "stiffness")]
)
"""A facility's load; the capacity `lost` with one unit fewer and `gained` with one more; at least
how much more than its price the first costs, and how much less the second saves; and the second
derivative of the cost of turning load away."""


class Choices(NamedTuple):
    """Each demand's facility and runner-up, and its rate plus the price at each."""

    prices: np.ndarray
    home: np.ndarray
    least: np.ndarray
    runner_up: np.ndarray
    second: np.ndarray


@part
def _choices_of(rates: Rates, assignment: Assignment) -> Choices:
    demands, prices = len(rates.load) - 1, prices_of(assignment, len(rates.cost))
    home, least = np.full(demands, NONE), np.full(demands, 0.0)
    runner_up, second = np.full(demands, NONE), np.full(demands, np.inf)
    for demand in range(demands):
        arc, most = assignment.first_arc[demand], -1.0
        while arc != NONE:
            record = assignment.arcs[arc]
            if record.amount > most:
                most, facility = record.amount, assignment.sites[record.site].facility
                home[demand] = facility
                least[demand] = rate(rates, assignment.weight, facility, demand) + prices[facility]
            arc = record.sibling
    for site in assignment.sites:
        facility = site.facility
        for demand in range(demands):
            offer = rate(rates, assignment.weight, facility, demand) + prices[facility]
            if offer < second[demand] and home[demand] != facility:
                runner_up[demand], second[demand] = facility, offer
    return Choices(prices, home, least, runner_up, second)


@inner
def attracted(
    rates: Rates, weight: float, choices: Choices, facility: int, items: np.ndarray
) -> int:
    """List the demands elsewhere that would gain by moving to a facility, if it were free."""
    count = 0
    for demand in range(len(choices.home)):
        gain = choices.least[demand] - rate(rates, weight, facility, demand)
        items[count].gain, items[count].load = gain, rates.load[demand]
        shared = choices.second[demand] <= choices.least[demand] * (1 + 1e-12)
        count += (gain > 0) & (shared | (choices.home[demand] != facility))
    return count


@kernel
def margins_of(rates: Rates, assignment: Assignment) -> tuple[Choices, np.ndarray]:
    """Each demand's choices, and a MARGIN for each facility, with the others' prices held still."""
    idle, choices = len(rates.load) - 1, _choices_of(rates, assignment)
    margins, items = np.zeros(len(rates.cost), MARGIN), np.empty(idle + 2, ITEM)
    for site in assignment.sites:
        margin, count, movable, arc = margins[site.facility], 0, 0.0, site.first
        while arc != NONE:
            demand, amount = assignment.arcs[arc].demand, assignment.arcs[arc].amount
            margin.load += amount if demand < idle else 0.0
            if demand < idle and choices.second[demand] < np.inf:
                items[count].gain = choices.least[demand] - choices.second[demand]
                items[count].load = amount
                count, movable = count + 1, movable + amount
            arc = assignment.arcs[arc].next
        margin.lost = site.capacity - rates.usable[site.facility, site.units - 1]
        margin.gained = rates.usable[site.facility, site.units + 1] - site.capacity
        displaced = max(margin.load + margin.lost - site.capacity, 0.0)
        margin.on_loss = -fill(items, count, displaced)[0] if movable > displaced - 1e-6 else np.inf
        room = min(movable, margin.lost)
        margin.stiffness = -fill(items, count, room)[0] / room**2 if count else np.inf
        count = attracted(rates, assignment.weight, choices, site.facility, items)
        margin.on_gain = choices.prices[site.facility] * margin.gained
        margin.on_gain -= fill(items, count, margin.gained)[0]
    return choices, margins
