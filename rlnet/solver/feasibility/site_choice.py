"""Which sites to open, within `max_facilities`, so that every return is carried."""

from collections.abc import Callable, Iterator

import numpy as np

from rlnet.model.capacity import ROUNDING
from rlnet.solver.feasibility.max_flow import Demands

MOST_STRANDED_ROWS = 200
"""Of the groups that a choice of sites strands, so many become rows in one round."""


class Undecided(Exception):
    """Time ran out with neither a choice of sites nor a proof that there is none."""


def sites_to_open(
    demands: Demands,
    kept: np.ndarray,
    most: np.ndarray,
    max_facilities: int,
    seconds_left: Callable[[], float],
) -> np.ndarray | None:
    """Sites that carry everything, or None if it is certain that none do.

    They include those `kept` open. `most` is the load that each can take at its largest.
    """
    if kept.sum() > max_facilities or not demands.fit(most):
        return None
    if (useful := kept | (most > 0)).sum() <= max_facilities:
        return useful
    largest = np.sort(most[~kept])[::-1][: max_facilities - kept.sum()]
    if most[kept].sum() + largest.sum() < demands.load.sum() * (1 - ROUNDING):
        return None
    opened = open_greedily(demands, kept, most)
    if opened.sum() <= max_facilities:
        return opened
    return _open_by_cuts(demands, kept, most, max_facilities, seconds_left)


def open_greedily(demands: Demands, opened: np.ndarray, most: np.ndarray) -> np.ndarray:
    """Add the most useful site until all is carried, which all sites together must be able to."""
    opened = opened.copy()
    while True:
        capacity = most * opened
        wanting = demands.stranded(capacity)
        if not wanting.any():
            wanting = demands.overflow(capacity)[1]
        if not wanting.any():
            return opened
        opened[np.argmax(_offer(demands, wanting, most) * ~opened)] = True


def _offer(demands: Demands, groups: np.ndarray, most: np.ndarray) -> np.ndarray:
    """The most load that each site could take from some groups."""
    return np.minimum(np.einsum("g,gj->j", demands.load[groups], demands.reach[groups]), most)


def _open_by_cuts(
    demands: Demands,
    kept: np.ndarray,
    most: np.ndarray,
    max_facilities: int,
    seconds_left: Callable[[], float],
) -> np.ndarray | None:
    """Let HiGHS choose sites, and tell it what each choice fails to carry, until one works.

    Its program has a column for each site and none for flows, so it stays small on any network.
    """
    from rlnet.solver.highs import Program, backend

    offer = _offer(demands, np.ones(len(demands.load), dtype=bool), most)
    program = Program()
    sites = program.add_columns("open", -offer / offer.max(), kept, kept | (most > 0), integer=True)
    program.add_row("max_facilities", sites, 1.0, upper=max_facilities)
    program.add_row("all_returns", sites, offer / demands.load.sum(), lower=1 - ROUNDING)
    while (seconds := seconds_left()) > 0:
        # Any choice within the rows will do; the objective only steers towards large sites.
        options = {"time_limit": seconds, "mip_max_improving_sols": 1}
        ending, values, _ = backend.solve(program.arrays(), options, lambda: seconds_left() <= 0)
        if ending == "infeasible":
            return None
        if values is None:
            break
        opened = values > 0.5
        if not (rows := list(_unmet_needs(demands, opened, most))):
            return opened
        for row in rows:
            program.add_row("need", sites, row, lower=1 - ROUNDING)
    raise Undecided


def _unmet_needs(demands: Demands, opened: np.ndarray, most: np.ndarray) -> Iterator[np.ndarray]:
    """Rows with `row @ open >= 1` for every choice that works, but not for this one."""
    stranded = demands.stranded(most * opened)
    if stranded.any():
        yield from demands.reach[stranded][:MOST_STRANDED_ROWS] * 1.0
        return
    for region in demands.regions(demands.overflow(most * opened)[1]):
        offer = _offer(demands, region, most)
        yield offer / demands.load[region].sum()
        # The row above can be missed by less than HiGHS's tolerance; this one cannot.
        yield ((offer > 0) & ~opened) * 1.0
