"""Solving neighbours one end at a time, and only as far as they could add to the front."""

import numpy as np

from rlnet.solver.assignment.arcs import Assignment
from rlnet.solver.assignment.augmenting import SOLVED
from rlnet.solver.assignment.tracing import Vertex, trace
from rlnet.solver.assignment.transportation import figures_of, reassign
from rlnet.solver.certify.piecewise import TIE, cost_at
from rlnet.solver.certify.rates import Rates
from rlnet.solver.compiling import kernel


@kernel
def first_improving(
    rates: Rates,
    fastest: Assignment,
    cheapest: Assignment,
    designs: np.ndarray,
    least_costs: np.ndarray,
    front: np.ndarray,
    tolerance: float,
) -> tuple[int, list[Vertex] | None, int, int]:
    """Go through `designs`, from the two ends of one like them, until one undercuts the `front`.

    Returns how many it went through, that one's vertices, and the ends and vertices solved.
    """
    ends = traced = 0
    for index in range(len(designs)):
        outcome, fast = reassign(rates, fastest, designs[index])
        to_beat = cost_at(front, figures_of(rates, fast)[1] * (1 + TIE)) / (1 + TIE)
        ends += 1
        if outcome != SOLVED or least_costs[index] >= to_beat:
            continue
        outcome, cheap = reassign(rates, cheapest, designs[index])
        ends += 1
        if outcome == SOLVED and figures_of(rates, cheap)[0] < to_beat:
            improves, vertices = trace(rates, designs[index], fast, cheap, front, tolerance)
            traced += len(vertices) - 1
            if improves:
                return index + 1, vertices, ends, traced
    return len(designs), None, ends, traced
