"""The method `auto` under `single_sourcing`.

First `auto` solves the problem with split flows, whose bound holds here too, and whose plans are
rounded as they come. Then annealing improves the plans, and a tree for whole stores the bound.
"""

from rlnet.solver.methods.auto_single.stages import route, run

__all__ = ["route", "run"]
