"""Mixed-integer programs, and HiGHS to solve them."""

from rlnet.solver.mip.program import Program

__all__ = ["Program"]
