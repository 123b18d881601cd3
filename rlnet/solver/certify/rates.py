"""A problem in the form that kernels read: figures for each unit of load."""

from typing import NamedTuple

import numpy as np

from rlnet.model import Problem
from rlnet.solver.compiling import inner, unsigned


class Rates(NamedTuple):
    """A `Problem` whose flows are priced by load. Its other fields keep their meaning.

    One demand is added last: the *idle* capacity, which is free and on time everywhere. Its load
    is the least that any design leaves idle, so every plan can serve it too. Where capacity comes
    in whole standard units that is N − Σ load, which builds the row Σ n ≥ N into each relaxation.
    """

    cost: np.ndarray
    """[facility, demand]; infinite where the flow is barred."""
    tardiness: np.ndarray
    """[facility, demand]."""
    load: np.ndarray
    """[demand]."""
    installation: np.ndarray
    usable: np.ndarray
    min_units: np.ndarray
    max_units: np.ndarray
    smallest: np.ndarray
    """[facility]: the fewest units that give it any capacity, within its bounds."""
    free_from: np.ndarray
    """[facility]: from this many units on, more cost nothing, and open no further facility."""
    unit_size: np.ndarray
    overhead: np.ndarray
    """[facility]: the last straight piece of `usable` is units · `unit_size` − `overhead`. So the
    overhead is normally the reserve for queues. Only cuts use them."""
    max_facilities: int
    units_needed: int
    total_load: float
    """With the idle demand: the least capacity that a design can have."""
    constant: float


def rates_of(problem: Problem) -> Rates:
    needed, total, usable = problem.units_needed, float(problem.load.sum()), problem.usable
    _check_assumptions(problem)
    unit_size = usable[:, -1] - usable[:, -2]
    total_load = float(needed) if (usable % 1 == 0).all() else total
    # The load may be above N units by the rounding that N forgives.
    load = problem.load * min(1, total_load / total) if total else problem.load

    def per_load(figures: np.ndarray) -> np.ndarray:
        return np.ascontiguousarray(np.pad(figures / load[:, None], ((0, 1), (0, 0))).T)

    return Rates(
        cost=per_load(problem.cost),
        tardiness=per_load(problem.tardiness),
        load=np.append(load, max(total_load - load.sum(), 0)),
        installation=np.array(problem.installation, dtype=np.float64, order="C"),
        usable=np.array(usable, dtype=np.float64, order="C"),
        min_units=np.array(problem.min_units, dtype=np.int64),
        max_units=np.array(problem.max_units, dtype=np.int64),
        smallest=(usable == 0).sum(axis=1).clip(problem.min_units, problem.max_units),
        free_from=_free_from(problem),
        unit_size=unit_size,
        overhead=(unit_size * (usable.shape[1] - 1) - usable[:, -1]).clip(0),
        max_facilities=int(problem.max_facilities),
        units_needed=needed,
        total_load=total_load,
        constant=float(problem.constant),
    )


def _check_assumptions(problem: Problem) -> None:
    """What docs/bound.md takes for granted, so that a new term of the model cannot break it."""
    usable, costs = problem.usable, problem.installation
    assert (usable <= np.arange(usable.shape[1])).all(), "a unit holds at most a standard unit"
    assert (usable[:, 1:] >= usable[:, :-1]).all(), "usable hours never fall with more units"
    assert not (np.isfinite(costs[:, :-1]) & (costs[:, 1:] < costs[:, :-1])).any(), "nor do costs"
    assert min(costs.min(), problem.cost.min(initial=0), problem.tardiness.min(initial=0)) >= 0


def _free_from(problem: Problem) -> np.ndarray:
    costs, most = problem.installation, problem.max_units
    first = (costs == costs[np.arange(len(most)), most][:, None]).argmax(axis=1)
    opening_matters = problem.max_facilities < np.count_nonzero(most)
    return np.maximum(first, np.minimum(most, opening_matters))


def capacity_of(rates: Rates, units: np.ndarray) -> np.ndarray:
    """[facility]: the load that a design can take."""
    return rates.usable[np.arange(len(units)), units]


@inner
def rate(rates: Rates, weight: float, facility: int, demand: int) -> float:
    """cost + weight · tardiness, for one unit of load on a flow."""
    flow = unsigned(facility), unsigned(demand)
    return rates.cost[flow] + weight * rates.tardiness[flow]


@inner
def fewest_if_open(rates: Rates, facility: int) -> int:
    """With fewer units a site holds only its reserve. Closing it loses no plan, if the rules allow.

    So the proof passes over the designs with such an *empty* site.
    """
    return rates.min_units[facility] or max(rates.smallest[facility], 1)


@inner
def units_holding(usable: np.ndarray, load: float) -> int:
    """The fewest units n with usable[n] ≥ load, for one facility; len(usable) if there are none."""
    low, high = int(np.ceil(min(max(load, 0.0), len(usable)))), len(usable)
    middle = low  # No unit holds more than 1, and most hold just that.
    while low < high:
        low, high = (middle + 1, high) if usable[middle] < load else (low, middle)
        middle = (low + high) // 2
    return low
