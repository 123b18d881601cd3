"""A network as the arrays that every solver sees."""

from dataclasses import dataclass, fields, replace
from functools import cached_property

import numpy as np

from rlnet.model import capacity, costs
from rlnet.model.evaluator import Evaluator
from rlnet.network import Network

EVERY_PRODUCT = -1


@dataclass(frozen=True, eq=False)
class Problem:
    """The model in tables. Demands are those of the `Evaluator`.

    With shares Y[demand, facility] and a design n, a plan costs
    `constant + Σ installation[j, n_j] + Σ Y · cost` and is `Σ Y · tardiness` late. Each demand's
    shares add up to 1, and at each facility `Σ Y · load ≤ usable[j, n_j]`.

    Under `single_sourcing` a demand is all the products of one store, and each share is 0 or 1.
    """

    network: Network
    store: np.ndarray
    product: np.ndarray
    """[demand]; EVERY_PRODUCT under `single_sourcing`."""
    quantity: np.ndarray
    load: np.ndarray
    """[demand]: its repair hours, in multiples of `capacity.standard_unit`."""
    cost: np.ndarray
    """[demand, facility]; infinite where the flow is barred."""
    tardiness: np.ndarray
    """[demand, facility]; zero where the flow is barred."""
    installation: np.ndarray
    """[facility, units]; infinite outside `min_units` to `max_units`."""
    usable: np.ndarray
    """[facility, units]: usable hours, in the same multiples, and so never above the units."""
    min_units: np.ndarray
    max_units: np.ndarray
    max_facilities: int
    constant: float
    single_sourcing: bool = False

    @classmethod
    def of(cls, network: Network, design: np.ndarray | None = None) -> "Problem":
        """A `design` takes the place of the network's own bounds on units and open sites."""
        model = Evaluator(network)
        cost, tardiness = model.tables()
        fewest, most = capacity.unit_bounds(network) if design is None else (design, design)
        # The tables go one unit further, for the search to ask what another would be worth.
        counts = np.arange(max(most.max(), 1) + 2)[:, None]
        within = (fewest <= counts) & (counts <= most)
        installation = np.where(within, costs.installation_cost(network, counts), np.inf)
        most_open = network.settings.max_facilities if design is None else None
        problem = cls(
            network=network,
            store=model.store,
            product=model.product,
            quantity=model.quantity,
            load=model.quantity * model.repair_hours / capacity.standard_unit(network),
            cost=cost,
            tardiness=tardiness,
            installation=np.ascontiguousarray(installation.T),
            usable=np.ascontiguousarray(capacity.usable(network, counts).T),
            min_units=fewest,
            max_units=most,
            max_facilities=min(most_open or len(most), len(most)),
            constant=model.constant,
        )
        return problem._by_store() if network.settings.single_sourcing else problem

    def _by_store(self) -> "Problem":
        """A flow that is barred for one product is barred for the whole store."""
        store, first = np.unique(self.store, return_index=True)
        quantity, load, cost, tardiness = (
            np.add.reduceat(figures, first)
            for figures in (self.quantity, self.load, self.cost, self.tardiness)
        )
        return replace(
            self,
            store=store,
            product=np.full(len(store), EVERY_PRODUCT),
            quantity=quantity,
            load=load,
            cost=cost,
            tardiness=np.where(np.isfinite(cost), tardiness, 0.0),
            single_sourcing=True,
        )

    @cached_property
    def units_needed(self) -> int:
        """N: no plan has fewer units."""
        return capacity.units_needed(self.load.sum())

    @cached_property
    def most_tardiness(self) -> float:
        """No plan is later than this, so it serves as "no limit"."""
        return float(self.tardiness.max(axis=1).sum())

    def installation_cost(self, units: np.ndarray) -> float:
        return float(self.installation[np.arange(len(units)), units].sum())

    def capacity_of(self, units: np.ndarray) -> np.ndarray:
        """[facility]: the load that a design can take."""
        return self.usable[np.arange(len(units)), units]

    def units_for(self, loads: np.ndarray) -> np.ndarray:
        """[facility]: the fewest units that hold a load."""
        return (self.usable < loads[:, None] * (1 - capacity.ROUNDING)).sum(axis=1)

    def equals(self, other: "Problem") -> bool:
        """Whether every plan of one is a plan of the other, at the same cost and tardiness."""
        names = (field.name for field in fields(self) if field.name != "network")
        return all(np.array_equal(getattr(self, name), getattr(other, name)) for name in names)
