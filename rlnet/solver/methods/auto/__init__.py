"""The fast method: a local search for the front, and a Lagrangian branch and bound to prove it."""

from rlnet.solver.methods.auto.threads import run

__all__ = ["run"]
