"""What takes the place of `KnownDesigns` under `single_sourcing`, where a design has no curve.

Each solution is one plan. No design is ever known in full, so none is excluded from a later solve,
and HiGHS's bound is the claim as it stands.
"""

import numpy as np

from rlnet.solver.assignment.curve import Curve
from rlnet.solver.certify.claims import Claim
from rlnet.solver.feasibility.packing import pack_greedily
from rlnet.solver.job import Job


class KnownPlans:
    def __init__(self, job: Job) -> None:
        self._job = job
        self._designs: set[bytes] = set()

    def add(self, home: np.ndarray) -> None:
        """Offer a plan to the front, unless only HiGHS's tolerance let it fit."""
        plan = Curve.whole(self._job.problem, home)
        self._designs.add(plan.units.tobytes())
        self._job.designs_tried = len(self._designs)
        if np.isfinite(plan.cost).all():
            self._job.offer([plan])

    def add_trimmed(self, design: np.ndarray) -> None:
        """Add a first plan within a design, if one is easily found."""
        if (home := pack_greedily(self._job.problem, design)) is not None:
            self.add(home)

    def within(self, max_tardiness: float, max_cost: float) -> list[np.ndarray]:
        return []

    def claims(self, limit: float, least_cost: float) -> list[Claim]:
        return [Claim(limit, least_cost)]
