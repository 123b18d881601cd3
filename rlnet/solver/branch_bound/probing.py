"""Probing: finding the units that a facility needs for a tight limit, by trying fewer."""

import numpy as np

from rlnet.solver.assignment.arcs import NONE, Assignment
from rlnet.solver.assignment.augmenting import SOLVED
from rlnet.solver.assignment.solver import AssignmentSolver
from rlnet.solver.assignment.transportation import figures_of, prices_of, reassign
from rlnet.solver.certify.ledger import Leaf, Ledger
from rlnet.solver.certify.lines import LIMIT_MARGIN, CapacityPrices
from rlnet.solver.certify.rates import Rates
from rlnet.solver.compiling import inner, kernel
from rlnet.solver.search.effort import Effort


def probe(ledger: Ledger, leaf: Leaf, assigner: AssignmentSolver, effort: Effort) -> None:
    """Give every facility its most units, then one at a time fewer, and see if the limit holds.

    The ledger gets the prices of each design that is too slow, and checks them.
    """
    rates, weight, node = assigner.rates, assigner.most_weight, leaf.node
    segments, open_segments = ledger.segments, leaf.open
    effort.spend_on_assignment(node.most, afresh=True)
    if not (roomy := assigner.assign(node.most, weight, np.zeros(len(node.most)))):
        return
    if figures_of(rates, roomy)[1] > segments.limits[open_segments[0]]:
        ledger.drop_too_slow(leaf, CapacityPrices(weight, prices_of(roomy, len(node.most))))
    if not leaf.is_open:
        return
    # Cost still has a little weight, so a plan could be this much less tardy than the one found.
    doubt = (segments.cost + segments.rise)[open_segments[0]] / weight
    limit = segments.limits[open_segments[-1]] * (1 + LIMIT_MARGIN) + doubt
    too_few, prices, trials = _too_few_units(rates, roomy, node.fewest, node.most, limit)
    effort.spend_on_assignment(node.most, afresh=False, times=trials)
    for facility in (raised := (too_few != NONE).nonzero()[0].tolist()):
        ledger.probe(leaf, facility, too_few[facility], CapacityPrices(weight, prices[facility]))
    if raised:
        ledger.propagate(leaf)


@kernel
def _too_few_units(
    rates: Rates, roomy: Assignment, fewest: np.ndarray, most: np.ndarray, limit: float
) -> tuple[np.ndarray, np.ndarray, int]:
    """For each facility, the most units that miss the limit, or NONE, and that design's prices."""
    too_few, prices = np.full(len(most), NONE), np.full((len(most), len(most)), 0.0)
    design, trials = most.copy(), 0
    for site in roomy.sites:
        facility, load = site.facility, _load_at(rates, roomy, site.first) - 1e-7
        for units in range(fewest[facility], most[facility]):
            if rates.usable[facility, units] >= load:
                break
            design[facility], trials = units, trials + 1
            outcome, flows = reassign(rates, roomy, design)
            if outcome != SOLVED or figures_of(rates, flows)[1] <= limit:
                break
            too_few[facility] = units
            for other, price in enumerate(prices_of(flows, len(most))):
                prices[facility, other] = price
        design[facility] = most[facility]
    return too_few, prices, trials


@inner
def _load_at(rates: Rates, assignment: Assignment, arc: int) -> float:
    """Of a site's list of arcs, without the idle demand."""
    load = 0.0
    while arc != NONE:
        record = assignment.arcs[arc]
        load += record.amount * (record.demand < len(rates.load) - 1)
        arc = record.next
    return load
