"""The two charges that a pool of facilities can bear, and how the ascent moves them.

A *levy* on each of its units, or a subsidy if negative, holds their total within its bounds.

A *duty* stands for whole units. Say that the pool's own demands have a load of 4.3. With four units
it must send 0.3 away, and with three at least 0.6: 0.3 for each unit short of five. A relaxation
would rather buy 4.3 units. The duty falls on the own load that stays, and is handed back so that no
real plan pays it.
"""

import numpy as np

from rlnet.solver.kernels.compiling import inner
from rlnet.solver.kernels.rates import Rates
from rlnet.solver.kernels.relaxed import Region

_LEVY = ("levy", "trial_levy", "levy_push")
_DUTY = ("duty", "trial_duty", "duty_push")
POOL = np.dtype(
    [(name, "f8") for name in (*_LEVY, *_DUTY, "charge", "shift", "load", "total", "away")]
)
"""Each charge at its best so far, on trial, and its direction. On trial, a unit bears `charge` and
the own demands' prices move by `shift`. They have a `load`, and the fractional plan sends some of
it `away` and gives the pool a `total` of units."""

DUTY_LEVERAGE = 4.0


@inner
def propose_charges(region: Region, pools: np.ndarray, length: float) -> float:
    """Set the trial charges, a step from the best ones. Returns what they refund in all."""
    whole, refund = pools[0], 0.0
    for index, pool in enumerate(pools):
        levy = pool.levy + length * pool.levy_push
        levy = pool.trial_levy = 0.0 if levy * pool.levy < 0 else levy
        duty = pool.trial_duty = max(pool.duty + length * pool.duty_push, 0.0)
        units, fraction = divmod(pool.load, 1.0)
        pool.charge = levy - fraction * duty + (whole.trial_levy if index else 0.0)
        pool.shift = levy - pool.levy + (whole.shift if index else 0.0)
        pool.shift += (1 - fraction) * (duty - pool.duty)
        bound = region.most_total[index] if levy > 0 else region.fewest_total[index]
        refund += levy * bound + duty * (1 - fraction) * units
    return refund


@inner
def add_up(
    rates: Rates, region: Region, demands: np.ndarray, facilities: np.ndarray, pools: np.ndarray
) -> None:
    """The fractional plan's units are counted as its idle ones plus the whole load."""
    for pool in pools:
        pool.total = pool.away = 0.0
    for facility, mean in enumerate(facilities):
        pools[region.pool[facility]].total += mean.units
    for demand, state in enumerate(demands):
        pools[state.pool].total += rates.load[demand] * (1 - state.served)
        pools[state.pool].away += rates.load[demand] * state.away
    for index in range(1, len(pools)):
        pools[0].total += pools[index].total


@inner
def push_charges(region: Region, pools: np.ndarray) -> float:
    """Find how far the fractional plan breaks what each charge holds. Returns the norm²."""
    norm = 0.0
    for index, pool in enumerate(pools):
        fewest, most, pool.levy_push = region.fewest_total[index], region.most_total[index], 0.0
        if pool.levy > 0 or (pool.levy == 0 and pool.total > most):
            pool.levy_push = pool.total - most
        elif pool.levy < 0 or pool.total < fewest:
            pool.levy_push = pool.total - fewest
        too_much_kept = pool.load % 1 * (np.ceil(pool.load) - pool.total) - pool.away
        matters = too_much_kept > 0 or pool.duty > 0
        pool.duty_push = DUTY_LEVERAGE * too_much_kept if index and matters else 0.0
        norm += pool.levy_push**2 + pool.duty_push * too_much_kept
    return norm
