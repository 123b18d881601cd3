"""What a facility's units and parts cost, under the planning rules."""

import numpy as np

from rlnet.network import Network


def paid_units(network: Network) -> np.ndarray:
    """e_j: the units that stay and cost nothing."""
    today = network.facility_values("current_units") * network.settings.current_units_paid
    return np.minimum(today, network.facility_values("max_units", np.inf))


def installation_cost(network: Network, units: np.ndarray) -> np.ndarray:
    """The cost of so many units at each facility: f_j · (n^α − e_j^α), plus the opening cost.

    Facilities run along the last axis.
    """
    settings, paid = network.settings, paid_units(network)
    one_unit = network.facility_values("fixed_cost", settings.default_fixed_cost or 0)
    added = np.maximum(units**settings.alpha - paid**settings.alpha, 0)
    opening = network.facility_values("opening_cost") * ((units > 0) & (paid == 0))
    return settings.fixed_cost_factor * one_unit * added + opening


def part_supply(network: Network) -> tuple[np.ndarray, np.ndarray]:
    """Each facility's cheapest plant, and one part's cost from it: infinite if all are barred."""
    routes = network.plant_routes
    if routes.cost.size == 0 or network.settings.parts_per_return == 0:
        return np.full(len(routes.cost), -1), np.zeros(len(routes.cost))
    cost = np.where(routes.allowed, routes.cost, np.inf)
    return cost.argmin(axis=1), cost.min(axis=1)


def parts_charges(network: Network) -> tuple[np.ndarray, float]:
    """The parts cost of one return at each facility, and the part that no plan changes."""
    _, one_part = part_supply(network)
    per_return = network.settings.parts_per_return * np.where(np.isinf(one_part), 0, one_part)
    if network.settings.parts_cost == "by_flow":
        return per_return, 0.0
    return np.zeros_like(per_return), float(network.returns.sum() * per_return.sum())
