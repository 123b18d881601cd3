"""The order of the solves: both ends of the front, and then wherever it is least known."""

import math

from rlnet.model.front import Reason
from rlnet.solver.feasibility.packing import no_packing
from rlnet.solver.highs.exact import ExactSolver, Outcome
from rlnet.solver.highs.process import HighsProcess
from rlnet.solver.job import Job
from rlnet.solver.methods.milp.known_designs import KnownDesigns
from rlnet.solver.methods.milp.known_plans import KnownPlans
from rlnet.solver.methods.milp.next_limit import Question, next_question

SHARE_OF_GAP = 0.25
"""Each solve is this much closer than the gap wanted, so that it proves a stretch, not a point."""
SHARE_OF_TIME = 1 / 12
FEWEST_SECONDS = 1.0
PATIENCE_GROWTH = 1.2
"""No solve may take the time of all the rest, but each that runs out earns the next some more."""
PATIENCE_GROWTH_WITHOUT_A_PLAN = 2.0


class Sequence:
    def __init__(self, job: Job, process: HighsProcess) -> None:
        self._job = job
        self._known = KnownPlans(job) if job.problem.single_sourcing else KnownDesigns(job)
        self._solver = ExactSolver(
            job.problem, process, job.options.seed, lambda: job.over, self._known.add
        )
        self._patience = max(job.options.time_limit * SHARE_OF_TIME, FEWEST_SECONDS)
        self._asked: list[float] = []

    def run(self) -> Reason:
        job = self._job
        if job.feasible_design is not None:
            self._known.add_trimmed(job.feasible_design)
        ends = [self._least_cost, self._least_tardiness, self._tie_at_least_cost]
        while True:
            ends = [settle for settle in ends if job.over or not settle()]
            question = None
            while not job.over and job.envelope and (question := next_question(job, self._asked)):
                self._ask(question)
            if job.over:
                return job.interruption
            if not ends and not question:
                return "proven"

    def _least_cost(self) -> bool:
        problem = self._job.problem
        outcome = self._ask(Question(problem.most_tardiness, math.inf))
        if problem.single_sourcing and outcome.bound == math.inf and not self._job.envelope:
            raise no_packing(problem)
        return outcome.finished

    def _least_tardiness(self) -> bool:
        """And then the least cost at that tardiness."""
        settled = self._timed(self._solver.fastest(math.inf, self._seconds)).finished
        if self._job.envelope and not self._job.over:
            tardiness, cost, _ = self._job.points()
            self._ask(Question(tardiness[0], cost[0]))
        return settled

    def _tie_at_least_cost(self) -> bool:
        """Another design may be as cheap as the cheapest, and less tardy."""
        if not self._job.envelope:
            return False
        cost = self._job.points().cost[-1]
        if self._job.proof.at(math.inf) < cost * (1 - self._job.gap_wanted):
            return False  # the least cost is not known yet
        others = self._known.within(math.inf, cost)
        return self._timed(self._solver.fastest(cost, self._seconds, others)).finished

    def _ask(self, question: Question) -> Outcome:
        gap = self._job.gap_wanted * SHARE_OF_GAP
        limit, below = question.limit, question.below * (1 - gap)
        others = self._known.within(limit, below)
        outcome = self._solver.cheapest(limit, gap, self._seconds, below, others)
        self._job.prove(self._known.claims(limit, outcome.bound))
        self._asked.append(limit)
        return self._timed(outcome)

    def _timed(self, outcome: Outcome) -> Outcome:
        if not outcome.finished:
            found = outcome.design is not None
            self._patience *= PATIENCE_GROWTH if found else PATIENCE_GROWTH_WITHOUT_A_PLAN
        return outcome

    @property
    def _seconds(self) -> float:
        return min(self._patience, self._job.seconds_left)
