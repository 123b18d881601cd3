"""The multipliers of the bound on all units and of the rounding cuts: their steps and gradients.

Prices shift with these multipliers, so that a step falls on idle capacity alone, and leaves the
usual flows as attractive as before. So load that is unserved counts in the gradients as capacity.
"""

from typing import Any

from rlnet.solver.certify.nodes import Node
from rlnet.solver.certify.rates import Rates
from rlnet.solver.certify.rounding import rounded_load
from rlnet.solver.compiling import inner
from rlnet.solver.lagrangian.state import Dual
from rlnet.solver.lagrangian.subproblem import Core

CUT_STRIDE = 4.0
"""How much faster than a price a cut's multiplier moves."""


@inner
def step_multipliers(rates: Rates, node: Node, dual: Dual, core: Core, length: float) -> float:
    """Set the trial multipliers, a step from the best. Returns their constant term."""
    pace, cuts = dual.pace[0], dual.cuts[: dual.pace[0].cuts]
    pace.trial = pace.per_unit + length * pace.gradient
    pace.trial = 0.0 if pace.trial * pace.per_unit < 0 else pace.trial
    constant = -pace.trial * (node.most_total if pace.trial > 0 else node.fewest_total)
    for site in core.sites:
        site.per_unit, site.if_open, site.shift = pace.trial, 0.0, pace.trial - pace.per_unit
    for cut in cuts:
        trial = max(cut.multiplier + length * cut.gradient, 0.0)
        constant += trial * (cut.needed - cut.own_load)
        for place in range(cut.count if trial or cut.trial or cut.multiplier else 0):
            facility = cut.members[place]
            site = core.sites[facility]
            site.per_unit -= trial * cut.fraction
            site.if_open += trial * _if_closed(rates, cut, facility)
            site.shift += (1 - cut.fraction / cut.scale) * (trial - cut.multiplier)
            for other in range(cut.count):
                core.surcharges[facility, cut.members[other]] += trial - cut.trial
        cut.trial = trial
    return constant


@inner
def _if_closed(rates: Rates, cut: Any, facility: int) -> float:
    return rounded_load(cut, rates.overhead[facility]) if rates.overhead[facility] else 0.0


@inner
def violation(rates: Rates, dual: Dual, core: Core, cut: Any) -> float:
    """How far the average solution breaks a cut."""
    short = cut.needed - cut.away
    for place in range(cut.count):
        facility = cut.members[place]
        mean = dual.facilities[facility]
        short -= cut.fraction * (mean.units + core.sites[facility].unserved / cut.scale)
        short += mean.open * _if_closed(rates, cut, facility)
    return short


@inner
def served_away(core: Core, cut: Any) -> float:
    """Of a cluster's own load, summed over this round's steps."""
    away = 0.0
    for place in range(cut.count):
        home = cut.members[place]
        away += core.sites[home].lost
        for other in range(cut.count):
            away -= core.trades[cut.members[other], home]
    return away


@inner
def find_gradients(rates: Rates, node: Node, dual: Dual, core: Core, blend: float) -> float:
    """Set each row's subgradient: how far the average solution breaks it. Returns their norm²."""
    pace = dual.pace[0]
    pace.units = pace.gradient = 0.0
    for mean in dual.facilities:
        pace.units += mean.units
    for site in core.sites:
        pace.units += site.unserved
    if pace.per_unit > 0 or (pace.per_unit == 0 and pace.units > node.most_total):
        pace.gradient = pace.units - node.most_total
    elif pace.per_unit < 0 or pace.units < node.fewest_total:
        pace.gradient = pace.units - node.fewest_total
    norm = pace.gradient**2
    for cut in dual.cuts[: pace.cuts]:
        before, cut.away_so_far = cut.away_so_far, served_away(core, cut)
        cut.away += blend * (cut.away_so_far - before - cut.away)
        short = violation(rates, dual, core, cut)
        cut.gradient = CUT_STRIDE * short / cut.scale if short > 0 or cut.multiplier > 0 else 0.0
        norm += cut.gradient * short
    return norm
