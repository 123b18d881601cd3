"""Section 5.1: the scatter search itself, as in the paper's Figure 1."""

from collections.abc import Callable, Iterable, Iterator
from itertools import combinations

import numpy as np

from rlnet.model import Problem
from rlnet.solver.methods.scatter.combination import combine, scores
from rlnet.solver.methods.scatter.reference_set import Design, ReferenceSet, Solution
from rlnet.solver.methods.scatter.trials import Trials
from rlnet.solver.options import Options


def search(
    problem: Problem, options: Options, evaluate: Callable[[Design], Solution | None]
) -> None:
    """Hand `evaluate` each improved design. It gives None for one that cannot carry the returns."""
    random = np.random.default_rng(options.seed)
    trials = Trials(problem, random)

    def improved(designs: Iterable[np.ndarray]) -> tuple[list[Solution], list[Solution]]:
        """P2 and P3, filled in turn so that a run cut short has designs of both kinds."""
        p2, p3 = [], []
        for design in designs:
            p2.append(evaluate(_frozen(trials.centralise(design))))
            p3.append(evaluate(_frozen(trials.spread(design))))
        return list(filter(None, p2)), list(filter(None, p3))

    def combined(reference: ReferenceSet) -> Iterator[np.ndarray]:
        for a, b in combinations(np.array(reference.designs), 2):
            score = scores(a, problem.installation_cost(a), b, problem.installation_cost(b))
            yield combine(score, len(a), random.random)

    p1 = [trials.diversify() for _ in range(options.trial_designs)]
    p2, p3 = improved(p1)
    reference = ReferenceSet(map(_frozen, p1), p2, p3, options)
    while True:
        p2, p3 = improved(combined(reference))
        if not reference.update(p2 + p3):
            return


def _frozen(design: np.ndarray) -> Design:
    return tuple(design.tolist())
