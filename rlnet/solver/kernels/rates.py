"""A problem in the form that kernels read."""

from typing import NamedTuple

import numpy as np

from rlnet.model import Problem
from rlnet.solver.kernels.compiling import inner


class Rates(NamedTuple):
    """Figures for each unit of load, laid out [facility, demand].

    One more demand comes last: the *idle* capacity, free everywhere. Its load is N − A/b, the least
    that any design leaves idle.
    """

    cost: np.ndarray
    tardiness: np.ndarray
    load: np.ndarray
    installation: np.ndarray
    min_units: np.ndarray
    max_units: np.ndarray
    max_facilities: int
    units_needed: int
    constant: float


def rates_of(problem: Problem) -> Rates:
    needed, total = problem.units_needed, problem.load.sum()
    load = problem.load * min(1, needed / total) if total else problem.load

    def per_load(figures: np.ndarray) -> np.ndarray:
        return np.ascontiguousarray(np.pad(figures / load[:, None], ((0, 1), (0, 0))).T)

    return Rates(
        cost=per_load(problem.cost),
        tardiness=per_load(problem.tardiness),
        load=np.append(load, max(needed - load.sum(), 0)),
        installation=np.array(problem.installation, dtype=np.float64, order="C"),
        min_units=np.array(problem.min_units, dtype=np.int64),
        max_units=np.array(problem.max_units, dtype=np.int64),
        max_facilities=int(problem.max_facilities),
        units_needed=needed,
        constant=float(problem.constant),
    )


def sampled(rates: Rates, stride: int) -> Rates:
    """Every so many demands, grown to the load of all: a small problem with similar prices."""
    kept = np.append(np.arange(0, len(rates.load) - 1, stride), -1)
    load = rates.load[kept]
    load[:-1] *= rates.load[:-1].sum() / load[:-1].sum()
    cost, tardiness = (np.ascontiguousarray(r[:, kept]) for r in (rates.cost, rates.tardiness))
    return rates._replace(cost=cost, tardiness=tardiness, load=load)


@inner
def rate(rates: Rates, weight: float, facility: int, demand: int) -> float:
    """Cost plus `weight` times tardiness: the objective of every single solve."""
    return rates.cost[facility, demand] + weight * rates.tardiness[facility, demand]
