"""The three methods that find a front. Importing this package loads none of them."""

from rlnet.solver.options import Options
from rlnet.solver.solving import route_design, solve, warm_up

__all__ = ["Options", "route_design", "solve", "warm_up"]
