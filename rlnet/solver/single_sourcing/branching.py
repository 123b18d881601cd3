"""Where to split a node: at the coarsest choice that its fractional plan leaves open."""

import numpy as np

from rlnet.solver.certify.whole.nodes import Branch, Node
from rlnet.solver.certify.whole.tables import Tables
from rlnet.solver.single_sourcing.ascent import Fractional

UNDECIDED_COUNT = 0.2
UNDECIDED_SIZE = 0.1
"""A choice is open if the fractional plan has this share on its lesser side."""
ALIKE = 1.2


def choose(tables: Tables, node: Node, plan: Fractional) -> Branch | None:
    """None if every store has just one lane left."""
    free = node.allowed.sum(axis=0) > 1
    if not free.any():
        return None
    above = 1 - plan.sizes.cumsum(axis=1)
    opened, units = above[:, 0].sum(), above.sum()
    if _undecided(opened, node.fewest_open, node.most_open):
        return Branch("open facilities", int(opened))
    if _undecided(units, node.fewest_total, node.most_total) and _alike(tables, above[:, 0]):
        return Branch("all units", int(units))

    counts = np.arange(above.shape[1])
    within = (node.fewest[:, None] <= counts) & (counts < node.most[:, None])
    doubt = np.minimum(above, 1 - above) * within
    if doubt.max() > UNDECIDED_SIZE:
        next_unit = np.diff(np.nan_to_num(tables.installation, posinf=0), append=0)
        at_stake = np.where(doubt > UNDECIDED_SIZE, doubt * next_unit + 1e-300, 0)
        facility = int(at_stake.sum(axis=1).argmax())
        mean = above[facility].sum()
        last = 0 if doubt[facility, 0] > UNDECIDED_SIZE else int(mean)
        last = min(max(last, node.fewest[facility]), node.most[facility] - 1)
        return Branch("facility's units", last, facility)

    shares = plan.shares / np.maximum(plan.shares.sum(axis=0), 1e-9)
    doubt = (np.minimum(shares, 1 - shares) + 1e-3 * shares + 1e-9) * tables.load
    facility, store = divmod(int((doubt * (node.allowed & free)).argmax()), len(free))
    return Branch("lane", 0, facility, store)


def _alike(tables: Tables, opened: np.ndarray) -> bool:
    """Whether the sites in use have units of about one size, so that their count means much."""
    sizes = np.diff(tables.room[opened > UNDECIDED_SIZE]).max(axis=1)
    return bool(sizes.max(initial=0) <= ALIKE * sizes.min(initial=np.inf))


def _undecided(count: float, fewest: int, most: int) -> bool:
    return fewest < count < most and UNDECIDED_COUNT < count % 1 < 1 - UNDECIDED_COUNT
