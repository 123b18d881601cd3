"""One plan: a design with its flows, and every figure that follows from them."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from rlnet.model import costs
from rlnet.model.evaluator import Evaluator
from rlnet.network import Network


def proven_gap(cost: np.ndarray | float, bound: np.ndarray | float) -> np.ndarray:
    """1 − bound / cost; NaN where nothing is proven. A plan that costs nothing has no gap."""
    return np.maximum((cost - bound) / np.where(cost > 0, cost, 1), 0)


def arrangement(facility_ids: np.ndarray, units: np.ndarray) -> str:
    """A design as the paper writes it: "(F1,4)(F4,23)"."""
    opened = np.flatnonzero(units)
    return "".join(f"({j},{n})" for j, n in zip(facility_ids[opened], units[opened], strict=True))


@dataclass(frozen=True, eq=False, repr=False)
class Plan:
    """Units at each facility, and the share of each demand that each facility repairs.

    Demands are the network's non-zero returns, store by store and then product by product.
    Each table is handed out as a copy, so a caller who changes one does not change the plan.
    """

    network: Network
    units: np.ndarray
    shares: np.ndarray
    lower_bound: float = math.nan
    """No plan within the tardiness limit that chose this one costs less. NaN if not proven."""
    solution: int | None = None
    """The plan's row in its front, unless it lies between two."""

    def __repr__(self) -> str:
        return f"<Plan: cost {self.total_cost:,.0f}, tardiness {self.tardiness:,.0f}>"

    @property
    def total_cost(self) -> float:
        return float(self._summary["total_cost"].iloc[0])

    @property
    def tardiness(self) -> float:
        return float(self._summary["tardiness"].iloc[0])

    @property
    def summary(self) -> pd.DataFrame:
        """One row. `handling_cost` is the part of `transport_cost` that is handling."""
        return self._summary.copy()

    @property
    def capacity(self) -> pd.DataFrame:
        """A row for each open facility. `cost` is its installation cost.

        A site with no size has NaN for its capacity, utilisation and usable hours.
        """
        return self._capacity.copy()

    @property
    def flows(self) -> pd.DataFrame:
        """A row for each store, product and facility. `cost` is transport and handling.

        `distance` is one way, and NaN where it is not known. `co2_kg` needs `co2_per_distance`.
        """
        return self._flows.copy()

    @property
    def parts(self) -> pd.DataFrame:
        """A row for each facility and product, with the plant that supplies its parts.

        Under `parts_cost = "every_site"` the cost is a constant that belongs to no flow.
        """
        return self._parts.copy()

    @cached_property
    def _model(self) -> Evaluator:
        return Evaluator(self.network)

    @cached_property
    def _flows(self) -> pd.DataFrame:
        network, model = self.network, self._model
        demand, facility = np.nonzero(self.shares)
        quantity = model.quantity[demand] * self.shares[demand, facility]
        flows = pd.DataFrame(
            {
                "site": network.stores["id"].to_numpy()[model.store[demand]],
                "facility": network.facilities["id"].to_numpy()[facility],
                "product": np.array(network.product_names)[model.product[demand]],
                "quantity": quantity,
                "cost": quantity * model.flow_cost(demand, facility),
                "cycle_hours": model.cycle_hours(demand, facility),
                "tardiness": quantity * model.tardiness(demand, facility),
                "distance": network.store_routes.distance[model.store[demand], facility],
            }
        )
        if (rate := network.settings.co2_per_distance) is not None:
            flows["co2_kg"] = quantity * flows["distance"] * rate
        return flows

    @cached_property
    def _repaired(self) -> np.ndarray:
        """Returns at each facility (a row) of each product (a column)."""
        model = self._model
        of_product = model.product[:, None] == np.arange(len(self.network.product_names))
        return self.shares.T @ (of_product * model.quantity[:, None])

    @cached_property
    def _capacity(self) -> pd.DataFrame:
        network = self.network
        table = pd.DataFrame(
            {
                "facility": network.facilities["id"],
                "name": network.facilities["name"],
                "units": self.units,
                "capacity_hours": network.sizes.capacity_hours(self.units),
                "load_hours": self._repaired @ network.repair_hours,
                "returns": self._repaired.sum(axis=1),
                "cost": costs.installation_cost(network, self.units),
                "usable_hours": network.sizes.usable_hours(self.units),
            }
        )
        table = table[self.units > 0].reset_index(drop=True)
        hours = ["capacity_hours", "usable_hours"]
        table[hours] = table[hours].replace(np.inf, np.nan)
        table.insert(5, "utilisation", table["load_hours"] / table["capacity_hours"])
        return table

    @cached_property
    def _parts(self) -> pd.DataFrame:
        network = self.network
        plant, _ = costs.part_supply(network)
        facility, product = np.nonzero(self._repaired * (plant >= 0)[:, None])
        repaired = self._repaired[facility, product]
        return pd.DataFrame(
            {
                "facility": network.facilities["id"].to_numpy()[facility],
                "plant": network.plants["id"].to_numpy()[plant[facility]],
                "product": np.array(network.product_names)[product],
                "quantity": repaired * network.settings.parts_per_return,
                "cost": repaired * self._model.parts[facility],
            }
        )

    @cached_property
    def _summary(self) -> pd.DataFrame:
        network, model, flows = self.network, self._model, self._flows
        fixed, transport = self._capacity["cost"].sum(), flows["cost"].sum()
        parts = self._parts["cost"].sum() + model.constant
        total, returns = fixed + transport + parts, flows["quantity"].sum()
        demand, facility = np.nonzero(self.shares)
        figures = {
            "solution": pd.array([self.solution], dtype="Int64"),
            "total_cost": total,
            "tardiness": flows["tardiness"].sum(),
            "lower_bound": self.lower_bound,
            "gap": proven_gap(total, self.lower_bound),
            "fixed_cost": fixed,
            "transport_cost": transport,
            "parts_cost": parts,
            "handling_cost": self._repaired.sum(axis=1) @ model.handling,
            "share_on_time": model.share_on_time(demand, facility, flows["quantity"].to_numpy()),
            "mean_cycle_hours": flows["quantity"] @ flows["cycle_hours"] / (returns or 1),
            "worst_cycle_hours": flows["cycle_hours"].to_numpy().max(initial=0),
            "facilities": np.count_nonzero(self.units),
            "units": self.units.sum(),
            "arrangement": arrangement(network.facilities["id"].to_numpy(), self.units),
            "mean_distance": flows["quantity"] @ flows["distance"] / (returns or 1),
        }
        if "co2_kg" in flows:
            figures["co2_kg"] = flows["co2_kg"].sum(skipna=False)
        return pd.DataFrame(figures)
