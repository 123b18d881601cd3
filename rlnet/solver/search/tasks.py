"""The search's pieces of work. Each runs on a thread of its own, on a snapshot of the front."""

import math

import numpy as np

from rlnet.solver.assignment.transportation import prices_of
from rlnet.solver.search.descent import Descent, Position
from rlnet.solver.search.exploration import Explorer, Find
from rlnet.solver.search.site_moves import site_moves


def consider(explorer: Explorer, designs: list[np.ndarray]) -> None:
    """Trace some given designs."""
    near = None
    for units in designs:
        if not explorer.effort.halted:
            explorer.consider(units, near)
            near = explorer.ends_of(explorer.finds[-1]) if explorer.finds else None


def explore(explorer: Explorer, finds: list[tuple[Find, float, int, float]]) -> None:
    """Try the neighbours of some designs, each with the arguments of `Explorer.explore`."""
    for arguments in finds:
        if not explorer.effort.halted:
            explorer.explore(*arguments)


def descend(explorer: Explorer, find: Find, weight: float, allowed: float = math.inf) -> None:
    """Move sites and units for the least of cost + weight · tardiness, within an effort."""
    explorer.effort.allowed = allowed
    if position := start_near(explorer, find, find.curve.units, weight):
        offer(explorer, find, Descent(explorer).descend(position).units)


def descend_to_fastest(explorer: Explorer, find: Find, weight: float, allowed: float) -> None:
    """Approach the fastest end from a cheaper design, opening only the sites that it needs."""
    units = find.curve.units
    for heavier, share in ((100 * weight, 1), (explorer.assigner.most_weight, 1.5)):
        explorer.effort.allowed = share * allowed
        if position := Descent(explorer).start(units, heavier):
            units = Descent(explorer).descend(position).units
            offer(explorer, find, units)


def perturb(
    explorer: Explorer, find: Find, weight: float, ranks: list[float], thorough: bool = False
) -> None:
    """Leave a local optimum by a site move for each of `ranks`, from 0 (the best) to 1.

    Then tune the units, and if `thorough`, move sites again too.
    """
    descent, assigner = Descent(explorer), explorer.assigner
    if not (position := start_near(explorer, find, find.curve.units, weight)):
        return
    for rank in ranks:
        designs, guesses = site_moves(assigner.rates, position.assignment)
        explorer.effort.spend_on_site_moves(position.units)
        if len(designs):
            units = designs[(guesses @ (1, weight)).argsort()[int(rank * len(designs))]].copy()
            prices = prices_of(position.assignment, assigner.facilities)
            position = descent.start(units, weight, prices) or position
    position = descent.squeeze(descent.tune(position))
    offer(explorer, find, position.units)
    if thorough:
        offer(explorer, find, descent.descend(position).units)


def start_near(explorer: Explorer, near: Find, units: np.ndarray, weight: float) -> Position | None:
    """A design's flows at a weight, from the prices of a find if that is alike."""
    prices = near.prices(explorer.assigner, weight) if _alike(units, near) else None
    return Descent(explorer).start(units, weight, prices)


def _alike(units: np.ndarray, near: Find) -> bool:
    """Whether so few sites differ that the other design's prices are a good start."""
    differing = np.count_nonzero((units > 0) != (near.curve.units > 0))
    return bool(differing <= np.count_nonzero(units) / 4)


def offer(explorer: Explorer, near: Find, units: np.ndarray) -> None:
    """Trace a design unless it has been seen."""
    if explorer.is_new(units):
        explorer.try_design(units, explorer.ends_of(near) if _alike(units, near) else None)
