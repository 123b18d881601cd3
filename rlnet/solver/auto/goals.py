"""The front cut into short segments, each a goal for the proof."""

from typing import NamedTuple

import numpy as np

from rlnet.model.plan import proven_gap
from rlnet.solver.auto.relaxation import Line
from rlnet.solver.job import Job
from rlnet.solver.proof import Claim
from rlnet.solver.rows import SHORT_OF_JUMP, Points

STEEPEST_RISE = 0.002
"""One line must prove a whole segment, so stretches that rise by more than this share are cut."""


class Goals(NamedTuple):
    """The front costs `cost` at each limit, and `rise` more just past `since`."""

    limits: np.ndarray
    since: np.ndarray
    cost: np.ndarray
    rise: np.ndarray

    def some(self, chosen: np.ndarray) -> "Goals":
        return Goals(*(column[chosen] for column in self))

    def under(self, line: Line) -> np.ndarray:
        """The most that each segment could cost at its limit, and still lie wholly under a line."""
        return np.minimum(line.at(self.limits), line.at(self.since) - self.rise)

    def slopes(self) -> np.ndarray:
        return self.rise / np.where(self.rise > 0, self.limits - self.since, 1)

    def claims(self, bounds: np.ndarray) -> list[Claim]:
        return list(map(Claim, self.limits, bounds, self.slopes(), self.since))


def goals_of(job: Job, points: Points) -> Goals:
    """Segments that end at each row, and just short of each, where the plan before is dearest."""
    problem, (tardiness, cost, _) = job.problem, points
    short = np.append(tardiness[1:] * (1 - SHORT_OF_JUMP), problem.most_tardiness)
    drop = cost - job.envelope.at(short)
    cuts = [
        np.linspace(tardiness[row], short[row], 2 + int(drop[row] / cost[row] / STEEPEST_RISE))[
            1:-1
        ]
        for row in np.flatnonzero(drop > STEEPEST_RISE * cost)
    ]
    limits = np.unique(np.concatenate((tardiness, short[(drop <= 0) & (short > tardiness)], *cuts)))
    since = np.append(limits[0], limits[:-1])
    at_limit = job.envelope.at(limits)
    sliver = since >= limits * (1 - 2 * SHORT_OF_JUMP)
    goals = Goals(
        limits, since, at_limit, np.where(sliver, 0, job.envelope.at(since) - at_limit).clip(min=0)
    )
    if problem.max_facilities < np.count_nonzero(problem.max_units) and limits[0] > 0:
        # Only here can a faster plan exist. None does if it would have to cost more than any plan.
        dearest = np.where(np.isinf(problem.cost), 0, problem.cost).max(axis=1).sum()
        dearest += problem.constant + problem.installation_cost(problem.max_units)
        faster = (limits[0] * (1 - SHORT_OF_JUMP), 0.0, 2 * dearest, 0.0)
        return Goals(*map(np.append, faster, goals))
    return goals


def gaps_at(job: Job, limits: np.ndarray, cost: np.ndarray) -> np.ndarray:
    return proven_gap(cost, np.maximum(job.proof.at(limits), 0))


def gaps_along(job: Job, goals: Goals) -> np.ndarray:
    """The worst gap anywhere on each segment. It lies at an end, or where the bound breaks."""
    gaps = gaps_at(job, goals.limits, goals.cost)
    breaks = np.concatenate((goals.limits, job.proof.breaks()))
    probes = np.nextafter(breaks[(goals.limits[0] <= breaks) & (breaks < goals.limits[-1])], np.inf)
    goal = np.searchsorted(goals.limits, probes)
    cost = goals.cost[goal] + goals.slopes()[goal] * (goals.limits[goal] - probes)
    np.maximum.at(gaps, goal, gaps_at(job, probes, cost))
    return gaps
