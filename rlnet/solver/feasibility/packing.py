"""Whether whole stores fit the sites together, under `single_sourcing`: a bin-packing problem."""

from collections.abc import Callable

import numpy as np

from rlnet.errors import NoPlanError
from rlnet.model import Problem
from rlnet.model.capacity import ROUNDING
from rlnet.phrases import listing
from rlnet.solver.feasibility.rules import Rules
from rlnet.solver.feasibility.wording import labels_of
from rlnet.solver.highs import Program
from rlnet.solver.highs.process import HighsProcess

MOST_LANES = 100_000
UNDECIDED = (
    "no way was found to pack whole stores into the sites, and it is not known whether one exists"
)


def lanes_that_fit(problem: Problem) -> np.ndarray:
    """[store, facility]: the flow is allowed, and the site at its largest holds the whole store."""
    room = problem.capacity_of(problem.max_units)
    return np.isfinite(problem.cost) & (problem.load[:, None] * (1 - ROUNDING) <= room)


def homeless(problem: Problem) -> np.ndarray:
    """[store]: no site can take it whole."""
    return np.asarray(~lanes_that_fit(problem).any(axis=1))


def pack_greedily(problem: Problem, design: np.ndarray) -> np.ndarray | None:
    """A site of the design for each store, or None if no simple rule finds them all room.

    Stores with the least choice go first, and of those the largest. Each takes the cheapest site
    with room; failing that, each takes the fullest; failing that, the emptiest.
    """
    fits = lanes_that_fit(problem) & (design > 0)
    order = np.lexsort((-problem.load, fits.sum(axis=1)))
    for fullness in (0, 1, -1):
        room, home = problem.capacity_of(design) * (1 + ROUNDING / 2), np.empty_like(order)
        for store in order:
            (sites,) = np.nonzero(fits[store] & (problem.load[store] <= room))
            if not len(sites):
                break
            price = fullness * room if fullness else problem.cost[store]
            home[store] = sites[price[sites].argmin()]
            room[home[store]] -= problem.load[store]
        else:
            return home
    return None


def pack_exactly(
    problem: Problem, seconds: float, should_stop: Callable[[], bool]
) -> np.ndarray | None:
    """A facility for each store, within every rule, by HiGHS. None means that it is not known.

    Raises `NoPlanError` if HiGHS proves that there is none.
    """
    fits = lanes_that_fit(problem)
    if fits.sum() > MOST_LANES:
        return None
    arrays, options = _program(problem, fits).arrays(), {"mip_feasibility_tolerance": ROUNDING}
    with HighsProcess() as process:
        answer = process.solve(arrays, options, seconds, should_stop, lambda _: None)
    if answer.ending == "infeasible":
        raise no_packing(problem)
    if answer.values is None:
        return None
    home = np.nonzero(fits)[1][answer.values[: fits.sum()] > 0.5]
    needed = problem.units_for(np.bincount(home, problem.load, len(problem.usable)))
    return home if (needed <= problem.max_units).all() else None


def check_each_store_fits(problem: Problem) -> None:
    """Raise `NoPlanError`, with their names, if a given design has no site for some stores."""
    if (stores := problem.store[homeless(problem)]).size:
        names = listing(labels_of(problem.network.stores)[stores])
        raise NoPlanError(f"no site of this design can take all the returns of {names}")


def no_packing(problem: Problem) -> NoPlanError:
    """The error for when it is certain."""
    settings = problem.network.settings
    in_force = {
        "the buildings' capacity" if Rules.of(problem).of_buildings else "max_units": True,
        "max_facilities": problem.max_facilities < np.count_nonzero(problem.max_units),
        "max_utilisation": settings.max_utilisation < 1,
        "queue_hours": settings.queue_hours,
        "max_cycle_hours": settings.max_cycle_hours,
    }
    rules = " or ".join(rule for rule, applies in in_force.items() if applies)
    return NoPlanError(
        "No plan can meet the rules.\nWith single_sourcing, the stores cannot be packed whole into "
        f"the sites. Raise {rules}, or turn single_sourcing off."
    )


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
