"""Section 5.1: the scatter search itself, as in the paper's Figure 1."""

from collections.abc import Callable, Iterable, Iterator
from itertools import combinations

import numpy as np

from rlnet.model import Problem
from rlnet.solver.options import Options
from rlnet.solver.scatter.combination import combine, scores
from rlnet.solver.scatter.reference_set import Design, ReferenceSet, Solution
from rlnet.solver.scatter.trials import Trials


def search(
    problem: Problem, options: Options, evaluate: Callable[[Design], Solution | None]
) -> None:
    """Hand `evaluate` each improved design. It gives None for one that cannot carry the returns."""
    random = np.random.default_rng(options.seed)
    trials = Trials(problem, random)

    def improved(designs: Iterable[np.ndarray], method: Callable) -> list[Solution]:
        solutions = (evaluate(tuple(method(design).tolist())) for design in designs)
        return [solution for solution in solutions if solution]

    def combined(reference: ReferenceSet) -> Iterator[np.ndarray]:
        for a, b in combinations(np.array(reference.designs), 2):
            score = scores(a, problem.installation_cost(a), b, problem.installation_cost(b))
            yield combine(score, len(a), random.random)

    p1 = [trials.diversify() for _ in range(options.trial_designs)]
    p2 = improved(p1, trials.centralise)
    p3 = improved(p1, trials.spread)
    reference = ReferenceSet((tuple(design.tolist()) for design in p1), p2, p3, options)
    while True:
        new = list(combined(reference))
        if not reference.update(improved(new, trials.centralise) + improved(new, trials.spread)):
            return
