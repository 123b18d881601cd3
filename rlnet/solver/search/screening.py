"""Solving neighbours one end at a time, and only as far as they could add to the front."""

import numpy as np

from rlnet.solver.assignment.arcs import Assignment
from rlnet.solver.assignment.augmenting import SOLVED
from rlnet.solver.assignment.tracing import Trace, trace
from rlnet.solver.assignment.transportation import figures_of, reassign
from rlnet.solver.certify.piecewise import TIE, cost_at, lower_envelope
from rlnet.solver.certify.rates import Rates
from rlnet.solver.compiling import as_int, kernel
from rlnet.solver.frontier.envelope import polyline


@kernel
def improving(
    rates: Rates,
    fastest: Assignment,
    cheapest: Assignment,
    designs: np.ndarray,
    least_costs: np.ndarray,
    front: np.ndarray,
    tolerance: float,
) -> tuple[list[tuple[int, Trace]], np.ndarray, int, int]:
    """Solve `designs` from the two ends of one like them, and add those that undercut the `front`.

    Returns the index and the trace of each, the new front, and the ends and vertices solved.
    """
    finds, ends, traced = [], 0, 0
    for index in range(len(designs)):
        outcome, fast = reassign(rates, fastest, designs[index])
        to_beat = cost_at(front, figures_of(rates, fast)[1] * (1 + TIE)) / (1 + TIE)
        ends += 1
        if outcome != SOLVED or least_costs[index] >= to_beat:
            continue
        outcome, cheap = reassign(rates, cheapest, designs[index])
        ends += 1
        if outcome == SOLVED and figures_of(rates, cheap)[0] < to_beat:
            improves, found = trace(rates, designs[index], fast, cheap, front, tolerance)
            traced += len(found.weights) - 1
            if improves:
                finds.append((index, found))
                front = lower_envelope(front, polyline(found.tardiness, found.cost, as_int(-1)))
    return finds, front, ends, traced
