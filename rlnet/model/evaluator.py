"""What one return costs on a flow, how late it is, and whether the flow is allowed.

This is the only statement of those terms. The solvers' arrays (`Problem`), a plan's tables (`Plan`)
and the rows of a front all come from it, so a new term of the model is one change here.
"""

import numpy as np

from rlnet.model import costs
from rlnet.network import Network

LEAST_CHANCE = 1e-12
"""A smaller chance of being late counts as none, or plans would be told apart by 1e-100 hours."""


class Evaluator:
    """A network's demands, and the terms of the model for any of its flows.

    A *demand* is the returns of one product at one store, if there are any. Demands run store by
    store, then product by product. A *flow* sends a demand to a facility. Each method takes arrays
    of their indexes, which broadcast together, and gives the figure for one return.
    """

    def __init__(self, network: Network) -> None:
        self.store, self.product = np.nonzero(network.returns)
        self.quantity = network.returns[self.store, self.product]
        self.repair_hours = network.repair_hours[self.product]
        self.handling = network.facility_values("handling_cost")
        self.parts, self.constant = costs.parts_charges(network)
        self.supplied = np.isfinite(costs.part_supply(network)[1])
        self._routes, self._settings = network.store_routes, network.settings

    def every_flow(self) -> tuple[np.ndarray, np.ndarray]:
        """The indexes for which a method gives a whole [demand, facility] table."""
        return np.arange(len(self.store))[:, None], np.arange(len(self.handling))

    def tables(self) -> tuple[np.ndarray, np.ndarray]:
        """[demand, facility]: a whole demand's cost and tardiness; infinite and 0 where barred."""
        flows, quantity = self.every_flow(), self.quantity[:, None]
        allowed = self.allowed(*flows)
        return (
            np.where(allowed, quantity * self.cost(*flows), np.inf),
            np.where(allowed, quantity * self.tardiness(*flows), 0.0),
        )

    def flow_cost(self, demand: np.ndarray, facility: np.ndarray) -> np.ndarray:
        """c_ij + handling_j: all but parts. Results report its sum as `transport_cost`."""
        return self._routes.cost[self.store[demand], facility] + self.handling[facility]

    def cost(self, demand: np.ndarray, facility: np.ndarray) -> np.ndarray:
        """The flow's cost + ρ · min_h c_jh."""
        return self.flow_cost(demand, facility) + self.parts[facility]

    def cycle_hours(self, demand: np.ndarray, facility: np.ndarray) -> np.ndarray:
        """t_k + t_ij: repair and the round trip, without any wait."""
        return self._routes.hours[self.store[demand], facility] + self.repair_hours[demand]

    def tardiness(self, demand: np.ndarray, facility: np.ndarray) -> np.ndarray:
        """The hours late, on average. With the slack s = t_e − t_k − t_ij that is max(−s, 0).

        A wait that is exponential with the mean w = `queue_hours` adds w · `chance_late`.
        """
        late = np.maximum(self._overrun(demand, facility), 0)
        wait = self._settings.queue_hours
        return late + wait * self.chance_late(demand, facility) if wait else late

    def chance_late(self, demand: np.ndarray, facility: np.ndarray) -> np.ndarray:
        """e^(−max(s, 0) / w), the chance that the wait uses up the slack; with no wait, [s < 0]."""
        overrun, wait = self._overrun(demand, facility), self._settings.queue_hours
        if not wait:
            return (overrun > 0) * 1.0
        chance = np.exp(np.minimum(overrun, 0) / wait)
        return np.where(chance < LEAST_CHANCE, 0.0, chance)

    def allowed(self, demand: np.ndarray, facility: np.ndarray) -> np.ndarray:
        """Whether the lane is open, the facility can get parts, and `max_cycle_hours` is kept."""
        in_time = self.cycle_hours(demand, facility) <= (self._settings.max_cycle_hours or np.inf)
        return (
            self._routes.allowed[self.store[demand], facility] & self.supplied[facility] & in_time
        )

    def share_on_time(self, demand: np.ndarray, facility: np.ndarray, returns: np.ndarray) -> float:
        """Of all the `returns` on some flows."""
        return float(
            1 - (returns * self.chance_late(demand, facility)).sum() / (returns.sum() or 1)
        )

    def _overrun(self, demand: np.ndarray, facility: np.ndarray) -> np.ndarray:
        return self.cycle_hours(demand, facility) - self._settings.expected_cycle_hours
