"""Tiny random networks, and their true fronts by enumeration and an LP solver."""

from functools import cache
from itertools import count, product

import numpy as np
import pandas as pd
from scipy.optimize import linprog

from rlnet import Network, Settings, generate
from rlnet.model import Problem


def tiny_network(seed, rules=True, stores=5, facilities=3, units=3.4, sizes=False):
    """A few stores and candidates. With `rules`, each planning rule applies at random.

    With `sizes`, so do own sizes, `max_utilisation` and `queue_hours`. There may be no plan at all.
    """
    random = np.random.default_rng(seed)
    drawn = generate(
        stores=stores, facilities=facilities, plants=int(random.integers(3)), products=2, seed=seed
    )
    sites = drawn.sites
    unit = drawn.repair_load / units
    candidate = (sites["kind"] == "facility").to_numpy()
    sites.loc[candidate, "fixed_cost"] = unit * random.uniform(0.5, 3, facilities)
    settings = {
        "unit_capacity_hours": unit,
        "alpha": random.choice([0.5, 0.8, 1.0]),
        "expected_cycle_hours": random.choice([15, 30, 45]),
    }
    if sizes:
        settings |= _draw_sizes(np.random.default_rng([seed, 1]), sites, candidate, drawn, unit)
    if not rules:
        return Network(sites, drawn.products, settings=Settings(**settings))

    for column, values in {
        "min_units": [1, 2],
        "max_units": [0, 2, 3],
        "current_units": [1, 2],
        "opening_cost": [300, 3000],
        "handling_cost": [0.5, 3],
    }.items():
        chosen = candidate & (random.random(len(sites)) < 0.2)
        sites.loc[chosen, column] = random.choice(values, chosen.sum())
    for name, value in {
        "max_facilities": max(facilities - 1, 1),
        "max_cycle_hours": 60,
        "current_units_paid": True,
        "parts_cost": "every_site",
    }.items():
        if random.random() < 0.3:
            settings[name] = value
    changes = [{"allowed": "no"}, {"cost": 0.5}, {"cost": 9.0, "hours": 2.0}]
    pairs = [
        *product(drawn.stores["id"], drawn.facilities["id"]),
        *product(drawn.facilities["id"], drawn.plants["id"]),
    ]
    lanes = [
        {"from": start, "to": end} | changes[random.integers(3)]
        for start, end in pairs
        if random.random() < 0.15
    ]
    return Network(sites, drawn.products, pd.DataFrame(lanes), Settings(**settings))


def _draw_sizes(random, sites, candidate, drawn, unit):
    """Give some candidates a size of their own, and return the settings that withhold capacity."""
    way = np.where(candidate, random.integers(5, size=len(sites)), -1)
    size = unit * random.uniform(0.7, 3, len(sites))
    sites["unit_capacity_hours"] = np.where(way == 0, size, np.nan)
    returns = size * drawn.returns.sum() / drawn.repair_load
    sites["unit_capacity_returns"] = np.where(way == 1, returns, np.nan)
    settings = {"max_utilisation": random.choice([1, 0.9, 0.75])}
    if random.random() < 0.7:
        wait = random.choice([0.5, 4])  # The period is set so that the reserve is about a unit.
        period = wait * unit * random.uniform(0.02, 0.35)
        settings |= {"queue_hours": wait, "period_hours": period}
    return settings


def designs_of(problem):
    """Every design within the rules that has enough units in all."""
    ranges = map(range, problem.min_units, problem.max_units + 1)
    for units in map(np.array, product(*ranges)):
        enough = problem.capacity_of(units).sum() >= problem.load.sum() * (1 - 1e-9)
        if enough and (units > 0).sum() <= problem.max_facilities:
            yield units


def best_flows(problem, units, cost_weight=1.0, tardiness_weight=0.0, limit=np.inf):
    """A design's (cost, tardiness) at the least weighted sum within a limit; None if infeasible."""
    demands, facilities = problem.cost.shape
    fixed = problem.constant + problem.installation_cost(units)
    if demands == 0:
        return fixed, 0.0
    allowed = np.isfinite(problem.cost).ravel()
    cost, tardiness = np.where(allowed, problem.cost.ravel(), 0), problem.tardiness.ravel()
    result = linprog(
        cost_weight * cost + tardiness_weight * tardiness,
        A_ub=np.vstack((np.kron(problem.load, np.eye(facilities)), tardiness)),
        b_ub=np.append(problem.capacity_of(units), min(limit, problem.most_tardiness + 1)),
        A_eq=np.kron(np.eye(demands), np.ones(facilities)),
        b_eq=np.ones(demands),
        bounds=np.column_stack((np.zeros(len(cost)), allowed)),
    )
    return (fixed + cost @ result.x, tardiness @ result.x) if result.success else None


class Enumeration:
    """The true front of a tiny network. It is false where the network has no plan."""

    def __init__(self, network):
        self.problem = problem = Problem.of(network)
        self._designs = []
        for units in designs_of(problem):
            if cheapest := best_flows(problem, units):
                self._designs.append((*cheapest, best_flows(problem, units, 0, 1)[1], units))
        self._designs.sort(key=lambda design: design[0])

    def __bool__(self):
        return bool(self._designs)

    @property
    def least_cost(self):
        return self._designs[0][0]

    @property
    def least_tardiness(self):
        return min(design[2] for design in self._designs)

    def limits(self, count=8):
        """Limits from the least tardiness to beyond that of the cheapest plan."""
        least = self.least_tardiness * (1 + 1e-7)
        return least + np.linspace(0, 1.05, count) ** 2 * max(self._designs[0][1] - least, 1)

    def cost_at(self, limit):
        """The least cost within a tardiness limit; infinite if no plan meets it."""
        best = np.inf
        for cost, tardiness, least_tardiness, units in self._designs:
            if cost >= best:
                break
            if tardiness <= limit:
                best = cost
            elif least_tardiness <= limit * (1 + 1e-9):
                found = best_flows(self.problem, units, limit=max(limit, least_tardiness))
                best = min(best, found[0] if found else np.inf)
        return best


@cache
def enumerated(seed):
    """The first network from this seed on that has a plan, with limits and their true costs.

    From seed 12 on, sites differ in size and keep hours free.
    """
    shape = {"units": 4.4} if seed < 12 else {"units": 3.1, "sizes": True}
    networks = (tiny_network(1000 * seed + n, stores=6, **shape) for n in count())
    network, truth = next((n, truth) for n in networks if (truth := Enumeration(n)))
    limits = truth.limits(12)
    return network, limits, np.array([truth.cost_at(limit) for limit in limits])
