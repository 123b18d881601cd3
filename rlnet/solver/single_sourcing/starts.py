"""Where the annealing sets out from: a split plan, rounded, or a plan of the front."""

import numpy as np

from rlnet.solver.certify.whole.tables import Tables
from rlnet.solver.job import Job
from rlnet.solver.single_sourcing.search import Start, within
from rlnet.solver.single_sourcing.staircase import Staircase

SHARE_ROUNDED, SHARE_SHAKEN = 0.25, 0.4
"""Of the searches near a row, so many start from a split plan, and so many with a site changed."""
END_FACTOR = 1e3
"""At the front's ends the slope is up to this much steeper or gentler than beside them."""


class Starts:
    """Draws starts at random. Use it from the job's own thread."""

    def __init__(self, job: Job, tables: Tables, random: np.random.Generator) -> None:
        self._job, self._tables, self._random = job, tables, random
        self._split: Staircase | None = None

    def along(self, split: Job, count: int) -> list[Start]:
        """Round from this split front from now on. Returns starts evenly spread over its costs."""
        if not split.envelope:
            return []
        self._split = front = Staircase(split)
        rows = np.searchsorted(-front.cost, -np.linspace(front.cost[0], front.cost[-1], count))
        return [self._rounded(front, row) for row in np.unique(rows.clip(max=len(front) - 1))]

    def near(self, front: Staircase) -> Start | None:
        """Most likely at a row with a wide gap or beside a high step. None if no plan is known."""
        random, split = self._random, self._split
        if not len(front):
            return self._rounded(split, int(random.integers(len(split)))) if split else None
        drop = -np.diff(front.cost, append=front.cost[-1]) / (front.cost[0] or 1)
        chances = (front.gaps(self._job) + drop + 1e-6) ** 2
        chances[[0, -1]] += chances.sum() / 50
        row = int(random.choice(len(front), p=chances / chances.sum()))
        reach = int((2 + len(front) / 10) ** random.random())
        limit, slope = self._aim(front, row, reach)

        way = random.random()
        if way < SHARE_ROUNDED and split:
            start = self._rounded(split, self._around(split, split.row_at(limit), 2))
            return start._replace(limit=limit, slope=slope)
        units, flows = front.plan(self._around(front, row, reach))
        start = Start(flows.home, units > 0, limit, slope)
        return (self._shaken(start) or start) if way > 1 - SHARE_SHAKEN else start

    def _aim(self, front: Staircase, row: int, reach: int) -> tuple[float, float]:
        """A limit, at the row or just short of the next, and the slope there."""
        random, slope = self._random, self._slope(front, row, reach)
        if row == 0 and random.random() < 0.5:
            return 0.0, slope * END_FACTOR ** random.random()
        if row == len(front) - 1:
            return front.tardiness[row], slope / END_FACTOR ** random.random()
        return random.choice([front.tardiness[row], front.tardiness[row + 1] * (1 - 1e-6)]), slope

    def _around(self, front: Staircase, row: int, reach: int) -> int:
        return min(max(row + round(self._random.normal(0, reach)), 0), len(front) - 1)

    def _slope(self, front: Staircase, row: int, reach: int) -> float:
        """For a front of one plan, the weight at which its cost and any tardiness count alike."""
        even = (front.cost[0] or 1) / (self._job.problem.most_tardiness or 1)
        return front.slope(row, reach) or float(even)

    def _rounded(self, split: Staircase, row: int) -> Start:
        """Each split store goes where most of it went."""
        units, flows = split.plan(row)
        home, splits = flows.home.copy(), np.sort(flows.splits, order="share")
        home[splits["demand"]] = splits["facility"]  # where a store repeats, the last one wins
        slope = self._slope(split, row, 1 + len(split) // 50)
        slope *= END_FACTOR if row == 0 else 1 / END_FACTOR if row == len(split) - 1 else 1
        return Start(home, units > 0, split.tardiness[row], slope)

    def _shaken(self, start: Start) -> Start | None:
        """With one site closed, or one opened, or one moved to a site near its stores."""
        tables, random, opened = self._tables, self._random, start.opened.copy()
        may_close = np.flatnonzero(opened & (tables.min_units == 0))
        may_open = np.flatnonzero(~opened & (tables.max_units > 0))
        kind = random.choice(["close", "move", "move", "open"])
        if kind == "open" and opened.sum() >= tables.max_facilities:
            kind = "move"
        stores = start.home == random.choice(start.home)
        if kind != "open" and len(may_close):
            closing = random.choice(may_close)
            opened[closing], stores = False, start.home == closing
        if kind != "close" and len(may_open):
            lanes = np.ix_(may_open, stores)
            values = (tables.cost[lanes] + start.slope * tables.tardiness[lanes]).sum(axis=1)
            opened[may_open[values.argsort()[int(len(values) * random.random() ** 3)]]] = True
        room = tables.room[np.arange(len(opened)), tables.max_units * opened]
        return within(tables, start, opened) if room.sum() >= tables.load.sum() else None
