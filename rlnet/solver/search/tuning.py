"""First-improvement local search over the units of a design, with its open facilities kept."""

import numpy as np

from rlnet.solver.assignment.arcs import NONE, Assignment
from rlnet.solver.assignment.augmenting import SOLVED
from rlnet.solver.assignment.transportation import figures_of, reassign
from rlnet.solver.certify.rates import Rates
from rlnet.solver.compiling import as_int, inner, kernel
from rlnet.solver.search.designs import within_rules
from rlnet.solver.search.unit_moves import make_move, unit_moves

FAILURES_ALLOWED = 12
ADDITIONS_TRIED = 3
"""Where a unit is badly needed, taking it from any other site looks better than adding it. So once
those moves have failed, a few additions are tried alone."""


@inner
def _likeliest(
    moves: np.ndarray, changed: np.ndarray, least_gain: float, may_add: bool, may_take_away: bool
) -> int:
    """Of the moves that could gain, and touch no changed facility. NONE indexes a spare False."""
    best, change = NONE, np.inf
    for index, move in enumerate(moves):
        could_gain = move.at_least + move.installation < -least_gain
        fresh = not (changed[move.donor] or changed[move.taker])
        allowed = may_add if move.donor == NONE else may_take_away
        if could_gain and fresh and allowed and move.likely + move.installation < change:
            best, change = index, move.likely + move.installation
    return best


@kernel
def tune_units(
    rates: Rates,
    units: np.ndarray,
    assignment: Assignment,
    most_trials: int,
    tight: bool,
    may_add: bool,
) -> tuple[np.ndarray, Assignment, int, bool]:
    """Lower cost + weight · tardiness, with moves tried in the order of their likely gain.

    Returns the design, its flows, the number of trials, and whether no move tried is better.
    """
    cost, tardiness = figures_of(rates, assignment)
    trials, improved = 0, True
    while improved and trials < most_trials:
        moves, changed = unit_moves(rates, assignment), np.zeros(len(units) + 1, np.bool_)
        trials, failures, improved = trials + 4, 0, False
        while failures < FAILURES_ALLOWED + ADDITIONS_TRIED and trials < most_trials:
            index = _likeliest(moves, changed, 1e-9 * cost, may_add, failures < FAILURES_ALLOWED)
            if index == NONE:
                break
            move, step = moves[index], as_int(1)
            move.at_least = np.inf
            # A move that pays is repeated in ever longer steps, for facilities of many units.
            while step == 1 or 4 * step <= _fewest_at_ends(units, move.donor, move.taker):
                trial, trials = units.copy(), trials + 1
                make_move(trial, move.donor, move.taker, step)
                if not within_rules(rates, trial):
                    break
                outcome, flows = reassign(rates, assignment, trial)
                new_cost, new_tardiness = figures_of(rates, flows)
                gain = cost - new_cost + flows.weight * (tardiness - new_tardiness)
                if outcome != SOLVED or gain <= 1e-9 * cost + 1e-14 * flows.weight * tardiness:
                    break
                units, assignment, cost, tardiness = trial, flows, new_cost, new_tardiness
                changed[move.donor] = changed[move.taker] = improved = True
                changed[NONE], step = False, 2 * step
            # Near the fastest plan, ties make the drops of a unit look alike. `tight` tries all.
            near_fastest = tight and assignment.weight * tardiness > cost
            failures += step == 1 and not (near_fastest and move.taker == NONE)
    return units, assignment, trials, not improved and trials < most_trials


@inner
def _fewest_at_ends(units: np.ndarray, donor: int, taker: int) -> int:
    return min(units[donor if donor != NONE else taker], units[taker if taker != NONE else donor])
