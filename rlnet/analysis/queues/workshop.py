"""One facility as a queue: identical benches that serve returns in order of arrival."""

from dataclasses import dataclass
from heapq import heapreplace

import numpy as np


@dataclass(frozen=True)
class Workshop:
    """A facility's capacity, and what a plan sends to it in a period."""

    capacity_hours: float
    repair_hours: np.ndarray
    """The distinct repair times."""
    returns: np.ndarray
    """How many returns take each of them."""
    period_hours: float
    mean_burst: float
    """The mean number of returns that arrive together."""

    def draw_waits(self, random: np.random.Generator) -> np.ndarray:
        """The wait of each return in one random period, which starts empty."""
        arrivals = self._draw_arrivals(random)
        pace = self.capacity_hours / self.period_hours
        benches = max(1, round(pace))
        bench_hours = self.repair_hours * benches / pace  # together they give the capacity
        edges = np.cumsum(self.returns)[:-1] / self.returns.sum()
        work = bench_hours[np.searchsorted(edges, random.random(len(arrivals)))]
        return waits(arrivals, work, benches)

    def _draw_arrivals(self, random: np.random.Generator) -> np.ndarray:
        """A Poisson process of bursts, each of geometric size."""
        bursts = random.poisson(self.returns.sum() / self.mean_burst)
        times = np.sort(random.random(bursts)) * self.period_hours
        if self.mean_burst == 1:
            return times
        return np.repeat(times, random.geometric(1 / self.mean_burst, bursts))


def waits(arrivals: np.ndarray, work: np.ndarray, benches: int) -> np.ndarray:
    """How long each job waits for the first free bench. `arrivals` are in rising order."""
    if benches >= len(arrivals):
        return np.zeros(len(arrivals))
    if benches == 1 or not np.ptp(work):
        return _waits_in_turn(arrivals, work, benches)
    free_at = [0.0] * benches  # a heap
    # `heapreplace` returns what it takes out: the time at which this job's bench came free.
    freed = (
        heapreplace(free_at, (arrival if arrival > free_at[0] else free_at[0]) + hours)
        for arrival, hours in zip(arrivals.data, work.data, strict=True)
    )
    return np.maximum(np.fromiter(freed, float, len(arrivals)) - arrivals, 0)


def _waits_in_turn(arrivals: np.ndarray, work: np.ndarray, benches: int) -> np.ndarray:
    """The same without a loop, where the benches take jobs in turn, as they do with equal jobs.

    Each bench is then a queue of its own, and Lindley's recursion has the closed form
    W_n = X_n − min(X_0, …, X_n), where X_n is the work before job n less its time of arrival.
    """
    spare = -len(arrivals) % benches
    times, hours = (np.pad(each, (0, spare)).reshape(-1, benches) for each in (arrivals, work))
    backlog = np.cumsum(hours, axis=0) - hours - times
    return (backlog - np.minimum.accumulate(backlog, axis=0)).ravel()[: len(arrivals)]
