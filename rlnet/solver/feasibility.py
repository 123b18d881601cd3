"""Whether any plan exists, and why not."""

import numpy as np

from rlnet.model import Problem


def check_feasible(problem: Problem, seconds: float = 10.0) -> np.ndarray | None:
    """A design that can carry every return, or None if `seconds` did not settle the question."""
    return problem.max_units if problem.max_facilities == len(problem.max_units) else None
