"""A few sites that between them reach every demand."""

import numpy as np

from rlnet.model import Problem


def few_sites(problem: Problem, reaches: np.ndarray) -> np.ndarray:
    """Which facilities to open, so that each demand has one that `reaches[demand, facility]`.

    Those that are some demand's only choice come first. Then the one that reaches most of the load
    that is left, until none is. Last, any that the later ones made needless are closed again.
    """
    opened = (problem.min_units > 0) | reaches[reaches.sum(axis=1) == 1].any(axis=0)
    left = ~reaches[:, opened].any(axis=1)
    within_reach = problem.load[left] @ reaches[left]
    chosen = []
    while (useful := reaches[left].any(axis=0)).any():
        chosen.append(facility := np.where(useful, within_reach, -np.inf).argmax())
        reached = left & reaches[:, facility]
        within_reach -= problem.load[reached] @ reaches[reached]
        opened[facility], left = True, left & ~reached
    choices = reaches[:, opened].sum(axis=1)
    for facility in reversed(chosen):
        if (choices[reaches[:, facility]] > 1).all():
            opened[facility] = False
            choices -= reaches[:, facility]
    return opened
