"""The model as arrays, and its results: plans and the front. Nothing here needs a solver."""

from rlnet.model.front import Front, Status
from rlnet.model.plan import Plan
from rlnet.model.problem import Problem

__all__ = ["Front", "Plan", "Problem", "Status"]
