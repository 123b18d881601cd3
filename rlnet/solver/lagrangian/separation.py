"""Finding the rounding cuts that the average solution breaks: relax and cut.

A relaxation can give a few sites that trade load a fraction of a unit between them, and branching
on one only moves that fraction to its neighbour. So a cluster is grown from each open facility,
along the heaviest trades, and the cut that is broken most on the way is priced from then on.
"""

from typing import Any

import numpy as np

from rlnet.solver.assignment.arcs import NONE
from rlnet.solver.certify.rates import Rates
from rlnet.solver.certify.rounding import LARGEST_CLUSTER, rounded_load
from rlnet.solver.compiling import inner, part
from rlnet.solver.lagrangian.side_rows import served_away, violation
from rlnet.solver.lagrangian.state import CUT, Dual
from rlnet.solver.lagrangian.subproblem import Core

MOSTLY_OPEN = 0.3
LEAST_VIOLATION = 0.005
"""In units, over the root of the cluster's size, which favours small clusters."""


@part
def separate(rates: Rates, dual: Dual, core: Core, steps: int) -> None:
    """Drop the cuts that have no multiplier, and add those that the last `steps` steps broke."""
    # A record does not keep its array alive, but an argument is kept until the call returns.
    _separate(rates, dual, core, steps, np.zeros(1, CUT), np.empty(len(dual.facilities)))


@inner
def _separate(
    rates: Rates, dual: Dual, core: Core, steps: int, grown: np.ndarray, ties: np.ndarray
) -> None:
    pace, cuts, cut = dual.pace[0], dual.cuts, grown[0]
    for index in range(pace.cuts - 1, -1, -1):
        if cuts[index].multiplier == 0 and cuts[index].gradient == 0:
            pace.cuts -= 1
            cuts[index] = cuts[pace.cuts]
    for seed, mean in enumerate(dual.facilities):
        if pace.cuts == len(cuts) or mean.open < MOSTLY_OPEN:
            continue
        cut.count, most_broken, joining = 0, LEAST_VIOLATION, seed
        for facility in range(len(ties)):
            ties[facility] = 0.0
        while joining != NONE and cut.count < LARGEST_CLUSTER:
            joining = _join(core, cut, joining, ties)
            _round(rates, core, cut, steps)
            broken = violation(rates, dual, core, cut) / cut.scale / np.sqrt(cut.count)
            if cut.count > 1 and broken > most_broken and _is_new(cut, cuts[: pace.cuts]):
                cuts[pace.cuts], most_broken = cut, broken
        pace.cuts += most_broken > LEAST_VIOLATION


@inner
def _join(core: Core, cut: Any, facility: int, ties: np.ndarray) -> int:
    """Add a facility to a cluster, kept in order. Returns the one that now trades most with it."""
    place, cut.count = cut.count, cut.count + 1
    while place and cut.members[place - 1] > facility:
        cut.members[place], place = cut.members[place - 1], place - 1
    cut.members[place], ties[facility] = facility, -np.inf
    closest, most = NONE, 0.0
    for other in range(len(ties)):
        ties[other] += core.trades[facility, other] + core.trades[other, facility]
        if ties[other] > most:
            closest, most = other, ties[other]
    return closest


@inner
def _round(rates: Rates, core: Core, cut: Any, steps: int) -> None:
    """Work out a cluster's cut, in units of its largest size."""
    cut.own_load = cut.scale = overhead = 0.0
    for facility in cut.members[: cut.count]:
        cut.own_load += core.sites[facility].load
        cut.scale = max(cut.scale, rates.unit_size[facility])
        overhead += rates.overhead[facility]
    cut.fraction = (cut.own_load + overhead) % cut.scale
    cut.needed = rounded_load(cut, cut.own_load + overhead)
    for facility in cut.members[: cut.count]:
        cut.needed -= rounded_load(cut, rates.overhead[facility])
    cut.away = served_away(core, cut) / steps


@inner
def _is_new(cut: Any, cuts: np.ndarray) -> bool:
    for other in cuts:
        same = other.count == cut.count
        for place in range(cut.count if same else 0):
            same = same and other.members[place] == cut.members[place]
        if same:
            return False
    return True
