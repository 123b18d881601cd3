"""A plan played through periods of random arrivals. docs/queues.md says what is assumed."""

import math
from dataclasses import dataclass, field
from numbers import Integral

import numpy as np
import pandas as pd

from rlnet.analysis import words
from rlnet.analysis.queues.turnaround import stated_turnaround
from rlnet.analysis.queues.workshop import Workshop
from rlnet.arguments import checks_kinds
from rlnet.errors import Fault, InputError
from rlnet.limits import Limit
from rlnet.model import Plan

SIMULATED_RETURNS = Limit(
    20_000_000, "simulated returns", "Simulate fewer periods, or plan for a shorter period."
)
SIMULATED_PERIODS = Limit(1_000, "simulated periods", "Simulate fewer.")
USUAL_RETURNS, USUAL_PERIODS = 1_000_000, (4, 50)
"""Unless told how many, a simulation plays periods for about so many returns, within this range."""
KEPT_WAITS = 2_000
"""At each facility, to draw the distribution from."""


@dataclass(frozen=True, eq=False, repr=False)
class Simulation:
    """The service that a plan delivers. A margin is half the width of a 95% confidence interval."""

    plan: Plan
    periods: int
    seed: int
    share_on_time: float
    share_on_time_margin: float
    tardiness: float
    """For one period, as the plan's own is."""
    tardiness_margin: float
    _mean_waits: dict[str, float]
    _kept_waits: dict[str, np.ndarray] = field(repr=False)

    def __repr__(self) -> str:
        return f"<Simulation: {self.share_on_time:.1%} on time, tardiness {self.tardiness:,.0f}>"

    @property
    def stated_share_on_time(self) -> float:
        return float(self.plan.summary["share_on_time"].iloc[0])

    @property
    def summary(self) -> pd.DataFrame:
        """One row: the simulated figures, and then those that the plan states."""
        returns = self.plan.capacity["returns"]
        figures = {
            "share_on_time": self.share_on_time,
            "share_on_time_margin": self.share_on_time_margin,
            "tardiness": self.tardiness,
            "tardiness_margin": self.tardiness_margin,
            "mean_wait_hours": self.facilities["mean_wait_hours"] @ returns / (returns.sum() or 1),
            "stated_share_on_time": self.stated_share_on_time,
            "stated_tardiness": self.plan.tardiness,
            "periods": self.periods,
            "seed": self.seed,
        }
        return pd.DataFrame([figures])

    @property
    def facilities(self) -> pd.DataFrame:
        """A row for each open facility, with the mean wait of its returns."""
        table = self.plan.capacity[["facility", "name", "utilisation"]]
        waits = [self._mean_waits.get(facility, 0.0) for facility in table["facility"]]
        return table.assign(mean_wait_hours=waits)

    @property
    def turnaround(self) -> pd.DataFrame:
        """The share of returns whose turnaround lies in each band, as `stated` and as `simulated`.

        A band includes its `to_hours`. One ends at the promise, and the last has no end.
        """
        flows, bands = self.plan.flows, stated_turnaround(self.plan)
        quantity = flows["quantity"].to_numpy() / (flows["quantity"].sum() or 1)
        spare = bands["to_hours"].to_numpy() - flows["cycle_hours"].to_numpy()[:, None]
        simulated = np.zeros(len(bands))
        for facility, kept in self._kept_waits.items():
            rows = (flows["facility"] == facility).to_numpy()
            simulated += quantity[rows] @ np.searchsorted(kept, spare[rows], "right") / len(kept)
        return bands.assign(simulated=np.diff(simulated, prepend=0))


@checks_kinds
def simulate(plan: Plan, periods: int | None = None, *, seed: int = 0) -> Simulation:
    """Play a plan through random periods, in which returns queue for a bench at their facility.

    Without `periods`, there are 4 to 50: enough for about a million returns. The same seed gives
    the same result. Raises `InputError` if a period has no known length, or a facility no size.
    """
    network, flows = plan.network, plan.flows
    periods = usual_periods(plan) if periods is None else periods
    _check(plan, periods, seed)
    flows["slack"] = network.settings.expected_cycle_hours - flows["cycle_hours"]
    repair_hours = dict(zip(network.product_names, network.repair_hours, strict=True))
    flows["repair_hours"] = flows["product"].map(repair_hours)
    capacity = plan.capacity.set_index("facility")["capacity_hours"]
    places = {facility: place for place, facility in enumerate(network.facilities["id"])}

    totals, mean_waits, kept_waits = np.zeros((3, periods)), {}, {}
    for facility, arriving in flows.groupby("facility"):
        name = str(facility)
        quantity, slack = arriving["quantity"].to_numpy(), arriving["slack"].to_numpy()
        times, kind = np.unique(arriving["repair_hours"], return_inverse=True)
        burst = (network.settings.arrival_variability + 1) / 2
        workshop = Workshop(
            capacity[name], times, np.bincount(kind, quantity), network.period_hours, burst
        )
        # A stream for each site, so that plans that load it alike meet the same luck there.
        random = np.random.default_rng([seed, places[name]])
        stride = math.ceil(quantity.sum() * periods / KEPT_WAITS)
        waited, count, kept = 0.0, 0, []
        for period in range(periods):
            waits = np.sort(workshop.draw_waits(random))
            totals[:, period] += _outcome(waits, quantity / quantity.sum(), slack)
            waited, count = waited + waits.sum(), count + len(waits)
            kept.append(waits[random.integers(stride) :: stride].copy())
        mean_waits[name] = waited / (count or 1)
        sample = np.sort(np.concatenate(kept))
        kept_waits[name] = sample if len(sample) else np.zeros(1)

    returns, on_time, hours_late = totals
    share = float(on_time.sum() / returns.sum()) if returns.any() else 1.0
    return Simulation(
        plan,
        periods,
        seed,
        min(share, 1.0),
        _margin((on_time - share * returns) / (returns.mean() or 1)),
        float(hours_late.mean()),
        _margin(hours_late),
        mean_waits,
        kept_waits,
    )


def usual_periods(plan: Plan, returns: float = USUAL_RETURNS) -> int:
    """The periods that hold about so many returns, and no more than the limit allows."""
    each = max(plan.network.returns.sum(), 1)
    return max(int(min(np.clip(returns / each, *USUAL_PERIODS), SIMULATED_RETURNS.most / each)), 1)


def _check(plan: Plan, periods: int, seed: int) -> None:
    for name, value, least in (("periods", periods, 1), ("seed", seed, 0)):
        if not isinstance(value, Integral) or value < least:
            raise InputError(f"{name} must be a whole number from {least} up, not {value!r}")
    network, capacity = plan.network, plan.capacity
    SIMULATED_PERIODS.check(periods)
    SIMULATED_RETURNS.check(periods * network.returns.sum())
    if len(unsized := capacity["facility"][~np.isfinite(capacity["capacity_hours"])]):
        where = words.some(unsized.map(words.site_names(network)))
        cause = f"queues depend on a site's size, and none is given for {where}"
        raise InputError([Fault(f"{cause}: set unit_capacity_hours", field="unit_capacity_hours")])


def _outcome(waits: np.ndarray, shares: np.ndarray, slack: np.ndarray) -> tuple[float, ...]:
    """The returns, those on time and the hours late, from one facility's sorted waits.

    A return's wait does not depend on its own store or product. So each flow meets every wait in
    proportion to its share, which has the same mean as drawing a flow for each, and less noise.
    """
    on_time = np.searchsorted(waits, slack, "right")
    longer = np.append(np.cumsum(waits[::-1])[::-1], 0)[on_time]
    return len(waits), shares @ on_time, shares @ (longer - slack * (len(waits) - on_time))


def _margin(by_period: np.ndarray) -> float:
    """Student's t interval on the mean of independent periods; NaN for one period."""
    from scipy.special import stdtrit  # slow to load

    count = len(by_period)
    if count < 2:
        return math.nan
    return float(stdtrit(count - 1, 0.975) * by_period.std(ddof=1) / math.sqrt(count))
