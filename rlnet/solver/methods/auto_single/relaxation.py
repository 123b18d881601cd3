"""The solve with split flows that comes first."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from rlnet.solver.assignment.curve import Curve
from rlnet.solver.job import Job

SHARE_OF_GAP, FINEST_GAP = 0.6, 0.003
"""The rest of the gap is left for what whole stores cost. That makes a finer proof pointless."""
PAUSE_GROWTH = 1.6


class Relaxation(Job):
    """A job whose claims also go to that for whole stores, since every whole plan is a split one.

    It calls `on_plans` as its front improves, ever more seldom.
    """

    def __init__(self, whole: Job, seconds: float, on_plans: Callable[[Job], None]) -> None:
        gap = max(whole.options.gap * SHARE_OF_GAP, FINEST_GAP)
        super().__init__(
            replace(whole.problem, single_sourcing=False),
            whole.options.changed(time_limit=max(seconds, 1e-3), gap=gap),
            start=whole.start,
            should_stop=lambda: whole.over,
            feasible_design=whole.feasible_design,
            threads=whole.threads,
        )
        self._whole, self._on_plans = whole, on_plans
        self._improvements, self._next_call = 0, 1.0

    def offer(self, curves: Iterable[Curve]) -> list[Curve]:
        added = super().offer(curves)
        self._improvements += bool(added)
        if self._improvements >= self._next_call:
            self._next_call = self._improvements * PAUSE_GROWTH
            self._on_plans(self)
        return added

    def prove(self, claims: Iterable[Any]) -> None:
        claims = list(claims)
        super().prove(claims)
        self._whole.prove(claims)
