"""The constraint method over the whole MIP, in HiGHS: an exact peer for the fast solver.

It shares the tracing of a design's curve with that solver, and none of its search or its bounds.
"""

from typing import TYPE_CHECKING

from rlnet.limits import Limit
from rlnet.model import Problem
from rlnet.model.front import Reason
from rlnet.solver.highs.formulation import column_count

if TYPE_CHECKING:
    from rlnet.solver.job import Job

MODEL_SIZE = Limit(
    100_000, "variables for the method milp", "Use the method auto, which also proves its plans."
)


def check(problem: Problem) -> None:
    MODEL_SIZE.check(column_count(problem))


def run(job: "Job") -> Reason:
    # Imported here so that a refusal does not wait for the kernels to load.
    from rlnet.solver.highs.process import HighsProcess
    from rlnet.solver.methods.milp.sequence import Sequence

    with HighsProcess() as process:
        return Sequence(job, process).run()
