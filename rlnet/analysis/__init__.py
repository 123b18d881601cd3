"""From a front to a decision: choosing, today's network, what-ifs, comparison and sensitivity.

The names in `__all__` are public. The others here serve rlnet's own layers, and may change.
"""

from rlnet.analysis.comparison import compare, site_changes, store_moves
from rlnet.analysis.designs.frozen import Held, hold, nearly_full
from rlnet.analysis.designs.headroom import headroom
from rlnet.analysis.designs.routing import route
from rlnet.analysis.designs.today import Today, has_today, today
from rlnet.analysis.inputs import input_differences
from rlnet.analysis.new_sites.candidate import add_candidate
from rlnet.analysis.new_sites.suggesting import suggest_sites
from rlnet.analysis.queues.allowance import Allowance, suggest_queue_hours
from rlnet.analysis.queues.simulation import Simulation, simulate
from rlnet.analysis.rules import Rule, active_rules, bound_units, broken_rules, without_rule
from rlnet.analysis.same_service import LikeForLike, like_for_like
from rlnet.analysis.selection import at_price, balanced, distinct_designs, next_step, on_time
from rlnet.analysis.sensitivity.parameters import PARAMETERS, vary
from rlnet.analysis.sensitivity.safe_sites import safe_sites
from rlnet.analysis.sensitivity.sweeps import Sweep, sweep
from rlnet.model.assignment import assignment

__all__ = [
    "add_candidate",
    "assignment",
    "at_price",
    "balanced",
    "broken_rules",
    "compare",
    "distinct_designs",
    "headroom",
    "hold",
    "input_differences",
    "like_for_like",
    "nearly_full",
    "next_step",
    "on_time",
    "route",
    "safe_sites",
    "simulate",
    "site_changes",
    "store_moves",
    "suggest_queue_hours",
    "suggest_sites",
    "sweep",
    "today",
    "vary",
]
