"""From a front to a decision: choosing, today's network, what-ifs, comparison and sensitivity.

The names in `__all__` are public. The others here serve rlnet's own layers, and may change.
"""

from rlnet.analysis.baseline import Today, has_today, today
from rlnet.analysis.changes import compare, site_changes, store_moves
from rlnet.analysis.choosing import at_price, balanced, distinct_designs, next_step, on_time
from rlnet.analysis.commitment import safe_sites
from rlnet.analysis.growth import headroom
from rlnet.analysis.holding import Held, hold, nearly_full
from rlnet.analysis.inputs import input_differences
from rlnet.analysis.parameters import PARAMETERS, vary
from rlnet.analysis.routing import route
from rlnet.analysis.rules import Rule, active_rules, bound_units, broken_rules, without_rule
from rlnet.analysis.sweeping import Sweep, sweep

__all__ = [
    "at_price",
    "balanced",
    "broken_rules",
    "compare",
    "distinct_designs",
    "headroom",
    "hold",
    "input_differences",
    "nearly_full",
    "next_step",
    "on_time",
    "route",
    "safe_sites",
    "site_changes",
    "store_moves",
    "sweep",
    "today",
    "vary",
]
