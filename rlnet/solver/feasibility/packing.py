"""Whether whole stores fit the sites together, under `single_sourcing`: a bin-packing problem."""

from collections.abc import Callable, Iterator

import numpy as np

from rlnet.errors import NoPlanError
from rlnet.model import Problem
from rlnet.model.capacity import ROUNDING
from rlnet.solver.highs import Program
from rlnet.solver.highs.process import HighsProcess

SHARE_OF_TIME = 1 / 3
"""HiGHS gets this much of a solve. The method's own search may still find a plan in the rest."""
MOST_LANES = 100_000
NO_PACKING = (
    "With single_sourcing, the stores cannot be packed whole into the sites, though they would "
    "fit if they could be split."
)


def lanes_that_fit(problem: Problem) -> np.ndarray:
    """[store, facility]: the flow is allowed, and the site at its largest holds the whole store."""
    room = problem.capacity_of(problem.max_units)
    return np.isfinite(problem.cost) & (problem.load[:, None] * (1 - ROUNDING) <= room)


def homeless(problem: Problem) -> np.ndarray:
    """[store]: no site can take it whole."""
    return np.asarray(~lanes_that_fit(problem).any(axis=1))


def find_packing(
    problem: Problem,
    design: np.ndarray | None,
    seconds: float,
    should_stop: Callable[[], bool] | None = None,
) -> np.ndarray | None:
    """A facility for each store, within every rule. `design` is that of `check_feasible`.

    Raises `NoPlanError` if HiGHS proves that there is none. None means that it is not known.
    """
    if design is not None:
        for home in _greedy_packings(problem, design):
            if home is not None:
                return home
    fits = lanes_that_fit(problem)
    if fits.sum() > MOST_LANES:
        return None
    with HighsProcess() as process:
        answer = process.solve(
            _program(problem, fits).arrays(),
            {"mip_feasibility_tolerance": ROUNDING},
            seconds * SHARE_OF_TIME,
            should_stop or (lambda: False),
            lambda _: None,
        )
    if answer.ending == "infeasible":
        raise no_packing(problem)
    if answer.values is None:
        return None
    home = np.nonzero(fits)[1][answer.values[: fits.sum()] > 0.5]
    needed = problem.units_for(np.bincount(home, problem.load, len(problem.usable)))
    return home if (needed <= problem.max_units).all() else None


def no_packing(problem: Problem) -> NoPlanError:
    """The error for when it is certain."""
    settings = problem.network.settings
    in_force = {
        "max_units": True,
        "max_facilities": problem.max_facilities < np.count_nonzero(problem.max_units),
        "max_utilisation": settings.max_utilisation < 1,
        "queue_hours": settings.queue_hours,
        "max_cycle_hours": settings.max_cycle_hours,
    }
    rules = " or ".join(rule for rule, applies in in_force.items() if applies)
    return NoPlanError(
        f"No plan can meet the rules.\n{NO_PACKING} Raise {rules}, or turn single_sourcing off."
    )


def _greedy_packings(problem: Problem, design: np.ndarray) -> Iterator[np.ndarray | None]:
    """Stores with the least choice go first, and of those the largest. First each takes the
    cheapest site with room; failing that, the fullest (best fit); failing that, the emptiest."""
    fits = lanes_that_fit(problem) & (design > 0)
    order = np.lexsort((-problem.load, fits.sum(axis=1)))

    def pack(price: Callable[[int, np.ndarray], np.ndarray]) -> np.ndarray | None:
        room, home = problem.capacity_of(design) * (1 + ROUNDING / 2), np.empty_like(order)
        for store in order:
            (sites,) = np.nonzero(fits[store] & (problem.load[store] <= room))
            if not len(sites):
                return None
            home[store] = sites[price(store, room)[sites].argmin()]
            room[home[store]] -= problem.load[store]
        return home

    yield pack(lambda store, _: problem.cost[store])
    yield pack(lambda _, room: room)
    yield pack(lambda _, room: -room)


def _program(problem: Problem, fits: np.ndarray) -> Program:
    """Any solution will do, so there are no costs, and an open site has all the units it may."""
    store, facility = np.nonzero(fits)
    room, program = problem.capacity_of(problem.max_units), Program()
    sites = np.arange(len(room))
    goes = program.add_columns("goes", np.zeros(len(store)), integer=True)
    opens = program.add_columns("open", np.zeros(len(room)), problem.min_units > 0, integer=True)
    program.add_rows("served", len(fits), (store, goes, 1), lower=1, upper=1)
    taken = (facility, goes, problem.load[store] / room[facility])
    program.add_rows("capacity", len(room), taken, (sites, opens, -1 - ROUNDING), upper=0)
    if problem.max_facilities < len(room):
        lanes = np.arange(len(goes))
        link = (lanes, goes, 1), (lanes, opens[facility], -1)
        program.add_rows("only_if_open", len(goes), *link, upper=0)
        program.add_row("max_facilities", opens, 1, upper=problem.max_facilities)
    return program
