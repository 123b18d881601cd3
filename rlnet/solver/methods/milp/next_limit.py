"""Where the front is least known, and so which limit to solve next."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rlnet.model.plan import proven_gap
from rlnet.solver.certify import piecewise
from rlnet.solver.frontier.rows import SHORT_OF_JUMP
from rlnet.solver.job import Job

WIDE_OPEN = 0.02
"""A stretch is halved while its gap is above this, and it is either long or this steep."""
LONG = 0.1
"""Of the front's whole width."""


class Question(NamedTuple):
    """Is there a design within `limit` that costs less than `below`?"""

    limit: float
    below: float


def next_question(job: Job, asked: Sequence[float]) -> Question | None:
    """About the unproven stretch with the most gap times width; None if all is proven."""
    rows = job.points().tardiness
    limits = _probes(job, rows, asked)
    cost = job.envelope.at(limits)
    gap = proven_gap(cost, np.maximum(job.proof.at(limits), 0))
    unproven = np.flatnonzero(gap > job.gap_wanted)
    if not len(unproven):
        return None
    parted = (np.diff(unproven) > 1) | np.isin(limits[unproven[:-1]], asked)
    stretches = np.split(unproven, np.flatnonzero(parted) + 1)
    # A front is steepest at its least tardy end, so widths are measured in square roots.
    place = np.sqrt(np.minimum(limits, rows[-1]) - rows[0])
    stretch = max(stretches, key=lambda s: gap[s].max() * (np.ptp(place[s]) + piecewise.TIE))
    first, last = stretch[0], stretch[-1]

    wide_open = max(WIDE_OPEN, 2 * job.gap_wanted)
    long, steep = (
        np.ptp(place[stretch]) > LONG * place[-1],
        cost[last] < cost[first] * (1 - wide_open),
    )
    middle = rows[0] + place[[first, last]].mean() ** 2
    if gap[stretch].max() > wide_open and (long or steep) and _apart(limits[first], middle):
        return Question(middle, cost[first])
    # A solve at the stretch's loose end speaks for all of it. That end is somewhere before the next
    # probe, unless the next probe is only across a jump.
    beyond = limits[min(last + 1, len(limits) - 1)]
    return Question(beyond if _apart(limits[last], beyond) else limits[last], cost[first])


def _probes(job: Job, rows: np.ndarray, asked: Sequence[float]) -> np.ndarray:
    """The limits at which the gap can peak: beside each break in the front or in its bound."""
    most = job.problem.most_tardiness
    before_jumps = job.envelope.pieces[:, piecewise.START] * (1 - SHORT_OF_JUMP)
    breaks = np.append(job.proof.breaks(), asked)
    past_breaks = np.maximum(breaks * (1 + 2 * SHORT_OF_JUMP), most * piecewise.TIE)
    limits = np.concatenate((rows, before_jumps, past_breaks, asked, [most]))
    return np.unique(np.clip(limits, rows[0], max(most, rows[-1])))


def _apart(tighter: float, looser: float) -> bool:
    return looser > tighter * (1 + 1.5 * SHORT_OF_JUMP)
