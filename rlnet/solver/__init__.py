"""Finding a front and proving it. Importing this package loads neither numba nor HiGHS.

From the bottom up: `certify` (all that a proof rests on), `assignment` (the flows of one design),
`frontier` (the best plans so far), `search` (better designs), `lagrangian` (good multipliers),
`branch_bound` (the trees) and `methods`, which put them together. docs/solver.md is the guide.
"""

from rlnet.solver.options import Options
from rlnet.solver.solving import route_design, solve, warm_up

__all__ = ["Options", "route_design", "solve", "warm_up"]
