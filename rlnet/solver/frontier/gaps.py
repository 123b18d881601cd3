"""The gap between the front and its bound, and the front cut into segments to be proven."""

import numpy as np

from rlnet.model import Problem
from rlnet.model.plan import proven_gap
from rlnet.solver.certify.ledger import Proof, Segments
from rlnet.solver.certify.piecewise import cost_within
from rlnet.solver.frontier.rows import SHORT_OF_JUMP, Points

STEEPEST_RISE = 0.002
"""One line must prove a whole segment, so stretches that rise by more than this share are cut."""


def segments_of(problem: Problem, pieces: np.ndarray, points: Points) -> Segments:
    """Segments that end at each row, and just short of each, where the plan before is dearest."""
    tardiness, cost, _ = points
    short = np.append(tardiness[1:] * (1 - SHORT_OF_JUMP), problem.most_tardiness)
    drop = cost - cost_within(pieces, short)
    cuts = [
        np.linspace(tardiness[row], short[row], 2 + int(drop[row] / cost[row] / STEEPEST_RISE))[
            1:-1
        ]
        for row in np.flatnonzero(drop > STEEPEST_RISE * cost)
    ]
    limits = np.unique(np.concatenate((tardiness, short[(drop <= 0) & (short > tardiness)], *cuts)))
    since = np.append(limits[0], limits[:-1])
    at_limit = cost_within(pieces, limits)
    sliver = since >= limits * (1 - 2 * SHORT_OF_JUMP)
    segments = Segments(
        limits,
        since,
        at_limit,
        np.where(sliver, 0, cost_within(pieces, since) - at_limit).clip(min=0),
    )
    if problem.max_facilities < np.count_nonzero(problem.max_units) and limits[0] > 0:
        # Only here can a faster plan exist. None does if it would have to cost more than any plan.
        dearest = np.where(np.isinf(problem.cost), 0, problem.cost).max(axis=1).sum()
        dearest += problem.constant + problem.installation_cost(problem.max_units)
        faster = (limits[0] * (1 - SHORT_OF_JUMP), 0.0, 2 * dearest, 0.0)
        return Segments(*map(np.append, faster, segments))
    return segments


def gaps_at(proof: Proof, limits: np.ndarray, cost: np.ndarray) -> np.ndarray:
    return proven_gap(cost, np.maximum(proof.at(limits), 0))


def gaps_along(proof: Proof, segments: Segments) -> np.ndarray:
    """The worst gap anywhere on each segment. It lies at an end, or where the bound breaks."""
    gaps = gaps_at(proof, segments.limits, segments.cost)
    breaks = np.concatenate((segments.limits, proof.breaks()))
    probes = np.nextafter(
        breaks[(segments.limits[0] <= breaks) & (breaks < segments.limits[-1])], np.inf
    )
    segment = np.searchsorted(segments.limits, probes)
    cost = segments.cost[segment] + segments.slopes()[segment] * (segments.limits[segment] - probes)
    np.maximum.at(gaps, segment, gaps_at(proof, probes, cost))
    return gaps
