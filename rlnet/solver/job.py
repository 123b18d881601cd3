"""What every method works with: the problem, the clock, and a place for plans and proofs."""

import time
from collections.abc import Callable, Iterable

import numpy as np

from rlnet.model import Front, Problem, Status
from rlnet.model.front import Reason
from rlnet.model.plan import proven_gap
from rlnet.solver.assignment.curve import Curve
from rlnet.solver.certify.claims import Claim, Proof
from rlnet.solver.frontier.envelope import Envelope
from rlnet.solver.frontier.rows import FrontWriter, Points, curves_of, points_of, resolution_of
from rlnet.solver.options import Options
from rlnet.solver.platforms import usable_cores

SECONDS_BETWEEN_REPORTS = 0.25
SHARE_OF_TIME_REPORTING = 0.1
SECONDS_BETWEEN_STOP_CHECKS = 0.02
SMALLEST_GAP = 1e-6
"""Bounds give up a little to rounding, so a gap of 0 is read as this."""


class Job:
    """One solve. A method offers curves and claims, and asks often whether it is `over`.

    Use it from the thread that made it.
    """

    def __init__(
        self,
        problem: Problem,
        options: Options,
        start: Front | None = None,
        on_progress: Callable[[Front], None] | None = None,
        should_stop: Callable[[], bool] | None = None,
        feasible_design: np.ndarray | None = None,
        seconds_spent: float = 0.0,
        threads: int | None = None,
    ) -> None:
        self._began = time.monotonic() - seconds_spent
        self.problem, self.options, self.start = problem, options, start
        self.threads = threads or usable_cores()
        self.gap_wanted = max(options.gap, SMALLEST_GAP)
        self.envelope, self.proof = Envelope(), Proof(problem.most_tardiness)
        self.proofs = 0
        """How often `proof` has been added to."""
        self.designs_tried = 0
        """Methods count here every design that they route."""
        self.feasible_design = feasible_design
        self._on_progress, self._should_stop = on_progress, should_stop
        self._writer = FrontWriter(problem)
        self._stopped = self._unreported = False
        self._next_report = self._next_stop_check = self._seconds_to_write = 0.0
        self.continues = start is not None and problem.equals(Problem.of(start.network))
        if start is not None and self.continues:
            self.envelope.add(curves_of(start))
            self.proof.adopt(start.bound)
            self._unreported = True

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._began

    @property
    def seconds_left(self) -> float:
        """Less the time that writing the front will take."""
        return max(self.options.time_limit - self.seconds - self._seconds_to_write, 0)

    @property
    def over(self) -> bool:
        """Whether time is up or Stop was asked. Asking also reports progress when that is due."""
        self._report_if_due()
        if self._should_stop and not self._stopped and self.seconds >= self._next_stop_check:
            self._stopped = self._should_stop()
            self._next_stop_check = self.seconds + SECONDS_BETWEEN_STOP_CHECKS
        return self._stopped or self.seconds_left == 0

    @property
    def interruption(self) -> Reason:
        """The reason to give once the job is `over`."""
        return "stopped" if self._stopped else "time_limit"

    def offer(self, curves: Iterable[Curve]) -> list[Curve]:
        """Add plans to the front. Returns the curves that improved it."""
        added = self.envelope.add(curves)
        self._unreported |= bool(added)
        return added

    def prove(self, claims: Iterable[Claim]) -> None:
        """Add lower bounds: `Claim(limit, cost)` says no plan within `limit` is below `cost`."""
        self.proof.add(claims)
        self.proofs += 1
        self._unreported = True

    def points(self) -> Points:
        """The front's rows as it stands."""
        return points_of(self.envelope.pieces, resolution_of(self.problem))

    @property
    def proven(self) -> bool:
        """Whether every row of the front is within the gap wanted."""
        tardiness, cost, _ = self.points()
        return bool(self.envelope) and bool(
            (proven_gap(cost, self.proof.at(tardiness)) <= self.gap_wanted).all()
        )

    def front(self, reason: Reason) -> Front:
        status = Status(self.options.method, reason, self.seconds, self.designs_tried)
        return self._writer.front(self.envelope, self.proof.bound(), status)

    def _report_if_due(self) -> None:
        began = self.seconds
        if self._on_progress and self._unreported and self.envelope and began >= self._next_report:
            self._unreported = False
            front = self.front("running")
            self._seconds_to_write = self.seconds - began
            self._on_progress(front)
            # A young solve improves fast, so it never waits longer than it has run.
            pause = min((self.seconds - began) / SHARE_OF_TIME_REPORTING, began)
            self._next_report = self.seconds + max(pause, SECONDS_BETWEEN_REPORTS)
