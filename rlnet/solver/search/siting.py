"""Pricing sites that are not candidates yet, against one design.

At a weight w and the assignment's capacity prices π, each unit of a demand's load pays

    u_i = min_j (c_ij + w·t_ij + π_j),

so a new site k gains Σ_i load_i · max(u_i − c_ik − w·t_ik − π_k, 0). It may also take the place of
an open site, whose demands then go to k or to their runner-up. This is the fast interchange of
p-median search, with prices for capacity. It screens every site at once, and the few best moves
are then solved as transportation problems.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from rlnet.model import Problem
from rlnet.solver.assignment import transportation
from rlnet.solver.assignment.solver import AssignmentSolver
from rlnet.solver.search.starts import rounded

MOVES_SOLVED = 10
_BARRED = 1e30
_ADDS = -1


@dataclass(frozen=True)
class Prospects:
    """Possible sites, all with the installation costs and sizes of the problem's last facility."""

    cost: np.ndarray
    """[demand, prospect]; infinite where the flow is barred."""
    tardiness: np.ndarray
    rivals: np.ndarray
    """[prospect, prospect]: whether two are too close together for both to be suggested."""


class Opening(NamedTuple):
    """The best design that was found with one more prospect."""

    prospect: int
    closes: int | None
    """The facility whose place it takes."""
    saving: float
    """Against the design before it. If it is positive, the designs that follow keep the site."""


class _State(NamedTuple):
    columns: np.ndarray
    """The open sites: facilities, and after those the prospects."""
    prices: np.ndarray
    units: np.ndarray
    cost: float
    tardiness: float


def best_openings(
    problem: Problem,
    units: np.ndarray,
    weight: float,
    prospects: Prospects,
    worth: Callable[[float, float], float],
) -> Iterator[Opening]:
    """The best prospect to open, then the best on top of that one, and so on.

    `worth` takes a plan's cost and tardiness, and decides among the moves that are solved.
    """
    search = _Search(problem, weight, prospects)
    state = search.solved(np.flatnonzero(units), units[units > 0])
    free = np.ones(prospects.cost.shape[1], dtype=bool)
    while state and free.any():
        tried = [(search.moved(state, *move), *move) for move in search.screen(state, free)]
        solved = [(worth(a.cost, a.tardiness), a, k, closes) for a, k, closes in tried if a]
        if not solved:
            return
        best, after, prospect, closes = max(solved, key=lambda each: each[0])
        saving = best - worth(state.cost, state.tardiness)
        yield Opening(prospect, None if closes == _ADDS else int(state.columns[closes]), saving)
        state = after if saving > 0 else state
        free &= ~prospects.rivals[prospect]


class _Search:
    def __init__(self, problem: Problem, weight: float, prospects: Prospects) -> None:
        self._problem, self._weight, self._prospects = problem, weight, prospects
        self._first = len(problem.min_units)
        """The column of the first prospect."""
        self._offers = self._rates(prospects.cost, prospects.tardiness)

    def _rates(self, cost: np.ndarray, tardiness: np.ndarray) -> np.ndarray:
        return np.minimum((cost + self._weight * tardiness) / self._problem.load[:, None], _BARRED)

    def _with_only(self, columns: np.ndarray) -> Problem:
        problem, prospects = self._problem, self._prospects
        old, new = columns[columns < self._first], columns[columns >= self._first] - self._first
        like = np.minimum(columns, self._first - 1)
        return replace(
            problem,
            cost=np.hstack([problem.cost[:, old], prospects.cost[:, new]]),
            tardiness=np.hstack([problem.tardiness[:, old], prospects.tardiness[:, new]]),
            installation=problem.installation[like],
            usable=problem.usable[like],
            min_units=problem.min_units[like],
            max_units=problem.max_units[like],
        )

    def solved(
        self, columns: np.ndarray, wanted: np.ndarray, prices: np.ndarray | None = None
    ) -> _State | None:
        """With about the `wanted` units at these sites. None if they cannot carry the returns."""
        problem = self._with_only(columns)
        if not np.isfinite(problem.cost).any(axis=1).all():
            return None
        solver = AssignmentSolver(problem)
        units = rounded(solver.rates, wanted.astype(float), np.ones(len(columns), dtype=bool))
        weight = max(self._weight, solver.least_weight)
        if units is None or (found := solver.assign(units, weight, prices)) is None:
            return None
        cost, tardiness = transportation.figures_of(solver.rates, found)
        return _State(columns, transportation.prices_of(found, len(units)), units, cost, tardiness)

    def moved(self, state: _State, prospect: int, closes: int) -> _State | None:
        """Each site is sized for the demands that prefer it at the prices."""
        kept, prices = np.arange(len(state.columns)) != closes, self._full_prices(state)
        price = prices.mean() if closes == _ADDS else prices[closes]
        columns = np.append(state.columns[kept], self._first + prospect)
        prices = np.append(prices[kept], price)
        problem = self._with_only(columns)
        home = (self._rates(problem.cost, problem.tardiness) + prices).argmin(axis=1)
        loads = np.bincount(home, problem.load, len(columns))
        return self.solved(columns, _units_at(problem, loads), prices - prices.min())

    def _full_prices(self, state: _State) -> np.ndarray:
        """The solver's prices only differ between sites. What a unit costs gives their level."""
        like, units = np.minimum(state.columns, self._first - 1), state.units
        can_shrink = units > np.maximum(self._problem.min_units[like], 1)
        if not can_shrink.any():
            return state.prices
        like, units = like[can_shrink], units[can_shrink]
        saved, lost = (
            table[like, units] - table[like, units - 1]
            for table in (self._problem.installation, self._problem.usable)
        )
        level = np.mean(saved / np.maximum(lost, 1e-9) - state.prices[can_shrink])
        return state.prices + max(level, 0)

    def screen(self, state: _State, free: np.ndarray) -> list[tuple[int, int]]:
        """The likeliest moves: each a prospect, and the place in `state` of the site it closes."""
        problem, prices = self._with_only(state.columns), self._full_prices(state)
        load, paid = problem.load, self._rates(problem.cost, problem.tardiness) + prices
        least, second = np.sort(np.pad(paid, ((0, 0), (0, 1)), constant_values=_BARRED))[:, :2].T
        least, second, offers = least[:, None], second[:, None], self._offers + prices.mean()
        at_home = (paid.argmin(axis=1) == np.arange(len(prices))[:, None]) * load
        # A row for each site that may close, and a last one for closing none.
        none = np.zeros((1, offers.shape[1]))
        lost = np.vstack([at_home @ (offers.clip(least, second) - least), none])
        drawn = load @ (offers < least)
        drawn = drawn + np.vstack([at_home @ ((least <= offers) & (offers < second)), none])
        installed = problem.installation[np.arange(len(prices)), state.units]
        refund = np.append(installed - prices * at_home.sum(axis=1), 0)
        most = self._problem.max_units[-1]
        usable, costs = (
            t[-1, : most + 1] for t in (self._problem.usable, self._problem.installation)
        )
        taken = np.minimum(drawn, usable[-1])
        gain = load @ np.maximum(least - offers, 0) * taken / np.maximum(drawn, 1e-12)
        own = np.interp(taken, usable[1:], costs[1:]) - prices.mean() * taken
        value = gain - lost + refund[:, None] - own
        is_new = state.columns >= self._first
        stays = np.append((problem.min_units > 0) | is_new, len(prices) >= problem.max_facilities)
        value[stays], value[:, ~free] = -np.inf, -np.inf
        best = np.argsort(-value, axis=1)[:, :2]  # so that one area cannot fill the list
        moves = [(value[row, k], int(k), row) for row, each in enumerate(best) for k in each]
        likeliest = sorted((move for move in moves if move[0] > -_BARRED / 1e6), reverse=True)
        return [(k, _ADDS if row == len(prices) else row) for _, k, row in likeliest[:MOVES_SOLVED]]


def _units_at(problem: Problem, loads: np.ndarray) -> np.ndarray:
    """The units that each site's load takes, with their fractions."""
    counts = np.arange(problem.usable.shape[1])
    return np.array([np.interp(*each, counts) for each in zip(loads, problem.usable, strict=True)])
