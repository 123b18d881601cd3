"""The model as a mixed-integer program, and HiGHS to solve it."""

from rlnet.solver.highs.program import Program

__all__ = ["Program"]
