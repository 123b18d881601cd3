"""Tiny networks under single_sourcing, and all their plans by enumeration."""

from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np
import pandas as pd

from rlnet import Network, Settings
from rlnet.model import Problem
from tests.support.tiny import tiny_network


class AllPlans(NamedTuple):
    """Every assignment that keeps the rules, with the fewest units that hold it."""

    network: Network
    homes: np.ndarray
    units: np.ndarray
    cost: np.ndarray
    tardiness: np.ndarray

    def cost_at(self, limits):
        within = self.tardiness <= np.asarray(limits)[..., None] * (1 + 1e-9)
        return np.where(within, self.cost, np.inf).min(axis=-1, initial=np.inf)

    def efficient(self):
        """The tardiness of each plan on the true front."""
        order = np.lexsort((self.cost, self.tardiness))
        best_before = np.append(np.inf, np.minimum.accumulate(self.cost[order]))[:-1]
        return self.tardiness[order][self.cost[order] < best_before * (1 - 1e-9)]


def all_plans(network):
    """From the problem for each product, so that the merging of a store's products is checked."""
    problem = Problem.of(network.with_settings(single_sourcing=False))
    demands, facilities = problem.cost.shape
    homes = np.array(list(product(range(facilities), repeat=len(network.stores))))
    of_demand = homes[:, problem.store]
    loads = np.stack([(of_demand == j) @ problem.load for j in range(facilities)], axis=1)
    units = (problem.usable < loads[:, :, None] * (1 - 1e-9)).sum(axis=2)
    units = np.maximum(units, problem.min_units)
    kept = (units <= problem.max_units).all(axis=1)
    kept &= np.count_nonzero(units, axis=1) <= problem.max_facilities
    kept &= np.isfinite(problem.cost[np.arange(demands), of_demand]).all(axis=1)
    lanes, units = (np.arange(demands), of_demand[kept]), units[kept]
    installation = problem.installation[np.arange(facilities), units].sum(axis=1)
    cost = problem.constant + installation + problem.cost[lanes].sum(axis=1)
    return AllPlans(network, homes[kept], units, cost, problem.tardiness[lanes].sum(axis=1))


@cache
def whole_network(seed):
    """Seven stores and four candidates, with rules at random. Every third is packed tight."""
    network = tiny_network(seed, stores=7, facilities=4, units=3.7 + seed % 4, sizes=seed % 2)
    if seed % 3 == 0:
        most = 1 + (seed % 4 + 2) // 3
        closed = network.facility_values("max_units", most) == 0
        ids = network.facilities["id"][~closed]
        network = network.with_sites({id: {"max_units": most, "min_units": 0} for id in ids})
    return all_plans(network.with_settings(single_sourcing=True))


def bins(loads, sizes, **settings):
    """Stores with these hours of work, and whole buildings of these sizes."""
    stores = [{"id": f"C{i + 1}", "kind": "collection", "returns": q} for i, q in enumerate(loads)]
    sites = [
        {"id": f"F{j + 1}", "kind": "facility", "unit_capacity_hours": size}
        | {"max_units": 1, "fixed_cost": 100}
        for j, size in enumerate(sizes)
    ]
    table = pd.DataFrame(stores + sites)
    table["x"], table["y"] = np.arange(len(table)), 0
    chosen = Settings(single_sourcing=True, default_repair_hours=1, **settings)
    return Network(table, settings=chosen)
