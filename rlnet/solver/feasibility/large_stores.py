"""Stores that are too large for any one site, under `single_sourcing`."""

from dataclasses import replace

import numpy as np

from rlnet.phrases import listing
from rlnet.solver.feasibility import buildings
from rlnet.solver.feasibility.rules import Obstacle, Rules
from rlnet.solver.feasibility.wording import changes


def too_large(rules: Rules) -> Obstacle | None:
    """Each is held against the largest site in its reach, and the remedy enlarges that one."""
    hours = rules.repair_hours
    large = np.flatnonzero(rules.too_large)
    if not len(large):
        return None
    large = large[np.argsort(-hours[large], kind="stable")]
    site = np.where(rules.reach[large] & rules.usable, rules.capacity, -1).argmax(axis=1)
    stores, labels = rules.store_labels[rules.problem.store[large]], rules.facility_labels
    if rules.of_buildings:
        return _for_buildings(rules, stores, hours[large], site)
    cause = (
        f"single_sourcing is on, but {stores[0]} is too large for any site: it brings "
        f"{hours[large[0]]:,.10g} repair hours, and the largest site in its reach, "
        f"{labels[site[0]]}, can take {rules.capacity[site[0]]:,.10g}"
    )
    if len(large) > 1:
        others = zip(stores[1:], hours[large[1:]], strict=True)
        cause += ". Also too large: " + listing(f"{name} ({h:,.10g} hours)" for name, h in others)
    wanted = np.bincount(site, hours[large], len(labels))
    units = np.where(wanted > 0, rules.sizes.units_holding(wanted), rules.max_units)
    raised = changes(f"at {labels[j]} to {units[j]:.0f}" for j in np.flatnonzero(wanted))
    return Obstacle(
        cause,
        f"Raise max_units {raised}, or turn single_sourcing off",
        replace(rules, max_units=units),
    )


def _for_buildings(
    rules: Rules, stores: np.ndarray, hours: np.ndarray, site: np.ndarray
) -> Obstacle:
    cause = (
        f"single_sourcing is on, but {stores[0]} is too large for any building: it needs room for "
        f"{buildings.amount(rules, hours[0])}, and the largest in its reach, "
        f"{rules.facility_labels[site[0]]}, can take "
        f"{buildings.amount(rules, rules.capacity[site[0]])}"
    )
    if len(stores) > 1:
        cause += f". Also too large: {listing(stores[1:])}"
    eased = buildings.enlarged(rules, np.bincount(site, hours, len(rules.max_units)))
    raised = buildings.enlargements(rules, eased)
    return Obstacle(cause, f"Raise the capacity {raised}, or turn single_sourcing off", eased)
