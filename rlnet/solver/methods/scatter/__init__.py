"""The paper's own method, section 5: scatter search, dual simplex and the constraint method.

It is a baseline, so it has no local search and borrows no designs from an earlier run.
"""

from rlnet.solver.methods.scatter.method import check, run

__all__ = ["check", "run"]
