"""Where to split a node: at the coarsest choice that its fractional plan leaves open."""

import numpy as np

from rlnet.solver.certify.whole.nodes import Branch, Node
from rlnet.solver.certify.whole.tables import Tables
from rlnet.solver.single_sourcing.ascent import Fractional

UNDECIDED_COUNT = 0.2
UNDECIDED_SIZE = 0.1
"""A choice is open if the fractional plan has this share on its lesser side."""


def choose(tables: Tables, node: Node, plan: Fractional) -> Branch | None:
    """None if every store has just one lane left."""
    free = node.allowed.sum(axis=0) > 1
    if not free.any():
        return None
    above = 1 - plan.sizes.cumsum(axis=1)
    opened, units = above[:, 0].sum(), above.sum()
    if _undecided(opened, node.fewest_open, node.most_open):
        return Branch("open facilities", int(opened))
    if _undecided(units, node.fewest_total, node.most_total):
        return Branch("all units", int(units))

    counts = np.arange(above.shape[1])
    within = (node.fewest[:, None] <= counts) & (counts < node.most[:, None])
    doubt = np.minimum(above, 1 - above) * within
    if doubt.max() > UNDECIDED_SIZE:
        facility = int(doubt.sum(axis=1).argmax())
        mean = above[facility].sum()
        last = 0 if doubt[facility, 0] > UNDECIDED_SIZE else int(mean)
        last = min(max(last, node.fewest[facility]), node.most[facility] - 1)
        return Branch("facility's units", last, facility)

    shares = plan.shares / np.maximum(plan.shares.sum(axis=0), 1e-9)
    doubt = (np.minimum(shares, 1 - shares) + 1e-3 * shares + 1e-9) * tables.load
    facility, store = divmod(int((doubt * (node.allowed & free)).argmax()), len(free))
    return Branch("lane", 0, facility, store)


def _undecided(count: float, fewest: int, most: int) -> bool:
    return fewest < count < most and UNDECIDED_COUNT < count % 1 < 1 - UNDECIDED_COUNT
