"""The neighbours of a design that move, add or drop one unit among its open facilities."""

import numpy as np

from rlnet.model.capacity import ROUNDING
from rlnet.solver.assignment.arcs import NONE, Assignment
from rlnet.solver.assignment.sensitivity import margins_of
from rlnet.solver.assignment.transportation import figures_of
from rlnet.solver.certify.piecewise import TIE, cost_at
from rlnet.solver.certify.rates import Rates
from rlnet.solver.compiling import inner, kernel, part

MOVE = np.dtype(
    [("donor", "i8"), ("taker", "i8"), ("installation", "f8"), ("at_least", "f8"), ("likely", "f8")]
)
"""A unit goes from a `donor` to a `taker`, either of which may be NONE. That changes the cost of
`installation`, and the rest of an assignment's objective by `at_least` and `likely` so much."""
HALF = np.dtype(
    [("facility", "i8")]
    + [(name, "f8") for name in ("capacity", "installation", "at_price", "beyond_price")]
)
"""One side of a move: the changes at a facility that loses or gains a unit."""


@part
def unit_moves(rates: Rates, assignment: Assignment) -> np.ndarray:
    """Every MOVE that keeps the rules, in an order that depends on the design alone."""
    (choices, margins), sites = margins_of(rates, assignment), assignment.sites
    spare = -rates.total_load * (1 - ROUNDING)
    for site in sites:
        spare += site.capacity
    giving, taking = np.zeros(len(sites) + 1, HALF), np.zeros(len(sites) + 1, HALF)
    giving[0].facility = taking[0].facility = NONE
    donors = takers = 1
    for site in sites:
        facility, units = site.facility, site.units
        costs, price = rates.installation[facility], choices.prices[facility]
        margin = margins[facility]
        if units > max(rates.smallest[facility], 1):
            half, donors = giving[donors], donors + 1
            half.facility, half.installation = facility, costs[units - 1] - costs[units]
            half.capacity, half.at_price = -margin.lost, price * margin.lost
            half.beyond_price = margin.on_loss
        if units < rates.max_units[facility]:
            half, takers = taking[takers], takers + 1
            half.facility, half.installation = facility, costs[units + 1] - costs[units]
            half.capacity, half.at_price = margin.gained, -price * margin.gained
            half.beyond_price = margin.on_gain
    moves, count = np.empty(donors * takers, MOVE), 0
    for give in giving[:donors]:
        for take in taking[:takers]:
            move, at_prices = moves[count], give.at_price + take.at_price
            move.donor, move.taker = give.facility, take.facility
            move.installation = give.installation + take.installation
            move.at_least = at_prices + max(give.beyond_price, take.beyond_price)
            move.likely = at_prices + give.beyond_price + take.beyond_price
            count += move.donor != move.taker and spare + give.capacity + take.capacity >= 0
    return moves[:count]


@inner
def make_move(units: np.ndarray, donor: int, taker: int, count: int) -> None:
    if donor != NONE:
        units[donor] -= count
    if taker != NONE:
        units[taker] += count


@kernel
def hopeful_unit_moves(
    rates: Rates, units: np.ndarray, fastest: Assignment, cheapest: Assignment, front: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The designs whose ideal point could be below the `front`.

    For each comes the least that it could cost, and its likely cost less the front's.
    """
    cost, tardiness = figures_of(rates, cheapest)[0], figures_of(rates, fastest)[1]
    for_cost, for_time = unit_moves(rates, cheapest), unit_moves(rates, fastest)
    designs, guesses = np.empty((len(for_cost), len(units)), np.int64), np.empty((len(for_cost), 2))
    count = 0
    for index, move in enumerate(for_cost):
        soonest = max(tardiness + for_time[index].at_least / fastest.weight, 0.0)
        likely = max(tardiness + for_time[index].likely / fastest.weight, 0.0)
        least = cost + move.installation + move.at_least
        if soonest < np.inf and least * (1 + TIE) < cost_at(front, soonest * (1 + TIE)):
            for facility in range(len(units)):
                designs[count, facility] = units[facility]
            make_move(designs[count], move.donor, move.taker, 1)
            guesses[count, 0] = least
            guesses[count, 1] = least + move.likely - move.at_least - cost_at(front, likely)
            count += 1
    return designs[:count], guesses[:count]
