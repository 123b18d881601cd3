"""A network as the arrays that every solver sees."""

from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np

from rlnet.model import costs
from rlnet.network import Network


@dataclass(frozen=True, eq=False)
class Problem:
    """One *demand* for each store and product with returns, in the order of `np.nonzero`.

    With shares Y[demand, facility] and a design n, a plan costs
    `constant + Σ installation[j, n_j] + Σ Y · cost` and is `Σ Y · tardiness` late.
    """

    network: Network
    store: np.ndarray
    product: np.ndarray
    quantity: np.ndarray
    load: np.ndarray
    """The capacity that each demand needs, in units."""
    cost: np.ndarray
    """[demand, facility]; infinite where the flow is barred."""
    tardiness: np.ndarray
    """[demand, facility]; zero where the flow is barred."""
    installation: np.ndarray
    """[facility, units]; infinite outside `min_units` to `max_units`."""
    min_units: np.ndarray
    max_units: np.ndarray
    max_facilities: int
    constant: float

    @classmethod
    def of(cls, network: Network) -> "Problem":
        store, product = np.nonzero(network.returns)
        quantity = network.returns[store, product]
        routes, settings = network.store_routes, network.settings
        repair = network.repair_hours[product]
        cycle = routes.hours[store] + repair[:, None]
        allowed = routes.allowed[store] & np.isfinite(costs.part_supply(network)[1])
        allowed &= cycle <= (settings.max_cycle_hours or np.inf)
        parts, constant = costs.parts_charges(network)
        each = routes.cost[store] + network.facility_values("handling_cost") + parts
        late = np.maximum(cycle - settings.expected_cycle_hours, 0)

        fewest, most = costs.unit_bounds(network)
        counts = np.arange(max(most.max(), 1) + 1)[:, None]
        within = (fewest <= counts) & (counts <= most)
        installation = np.where(within, costs.installation_cost(network, counts), np.inf)
        return cls(
            network=network,
            store=store,
            product=product,
            quantity=quantity,
            load=quantity * repair / network.unit_hours,
            cost=np.where(allowed, quantity[:, None] * each, np.inf),
            tardiness=np.where(allowed, quantity[:, None] * late, 0.0),
            installation=np.ascontiguousarray(installation.T),
            min_units=fewest,
            max_units=most,
            max_facilities=min(settings.max_facilities or len(most), len(most)),
            constant=constant,
        )

    @cached_property
    def units_needed(self) -> int:
        """N."""
        return costs.units_needed(self.load.sum())

    @cached_property
    def most_tardiness(self) -> float:
        """No plan is later than this, so it serves as "no limit"."""
        return float(self.tardiness.max(axis=1).sum())

    def installation_cost(self, units: np.ndarray) -> float:
        return float(self.installation[np.arange(len(units)), units].sum())

    def equals(self, other: "Problem") -> bool:
        """Whether every plan of one is a plan of the other, at the same cost and tardiness."""
        names = (field.name for field in fields(self) if field.name != "network")
        return all(np.array_equal(getattr(self, name), getattr(other, name)) for name in names)
