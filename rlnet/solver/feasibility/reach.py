"""Stores that can reach no facility."""

from dataclasses import replace

import numpy as np

from rlnet.phrases import counted, listing
from rlnet.solver.feasibility.rules import Obstacle, Rules
from rlnet.solver.feasibility.wording import changes, rounded_up, typed


def barred_everywhere(rules: Rules) -> Obstacle | None:
    stores = np.unique(rules.problem.store)
    stores = stores[~rules.allowed[stores].any(axis=1)]
    if not len(stores):
        return None
    hours = rules.problem.network.store_routes.hours[stores]
    unusable = np.broadcast_to(~rules.usable, hours.shape)
    nearest = np.lexsort((hours, unusable))[:, 0]
    hardest_first = np.argsort(-hours[np.arange(len(stores)), nearest], kind="stable")
    stores, nearest = stores[hardest_first], nearest[hardest_first]
    allowed = rules.allowed.copy()
    allowed[stores, nearest] = True
    lanes = zip(rules.store_labels[stores], rules.facility_labels[nearest], strict=True)
    return Obstacle(
        f"Every lane from {listing(rules.store_labels[stores])} is barred (allowed is no)",
        "Allow " + changes(f"the lane from {store} to {facility}" for store, facility in lanes),
        replace(rules, allowed=allowed),
    )


def only_unusable_sites(rules: Rules) -> Obstacle | None:
    """Stores whose lanes all end at sites that are closed, or that can get no parts."""
    stores = np.unique(rules.problem.store)
    stores = stores[~rules.allowed[np.ix_(stores, rules.usable)].any(axis=1)]
    if not len(stores):
        return None
    lanes, labels = rules.allowed[stores], rules.facility_labels
    closed, unsupplied = rules.max_units == 0, ~rules.supplied
    reached = lanes.any(axis=0)
    restored = _few_that_cover(lanes, effort=1 + (closed & unsupplied))

    reasons, remedies = [], []
    if (closed & reached).any():
        rule = "a rule closes" if rules.of_buildings else "max_units is 0 at"
        reasons.append(f"{rule} {listing(labels[closed & reached])}")
    if (unsupplied & reached).any():
        sites = listing(labels[unsupplied & reached])
        reasons.append(f"every lane to a plant is barred (allowed is no) at {sites}")
    if not lanes.all():
        reasons.append("the lanes to all other facilities are barred")

    network = rules.problem.network
    load, home = network.returns[stores] @ network.repair_hours, (lanes & restored).argmax(axis=1)
    needed = rules.sizes.units_holding(np.bincount(home, load, len(labels))).clip(1)
    reopened = restored & closed
    if reopened.any() and rules.of_buildings:
        needed = np.ones_like(needed)
        remedies.append(f"reopen {changes(labels[reopened])}")
    elif reopened.any():
        raised = (f"at {labels[j]} to {needed[j]:.0f}" for j in np.flatnonzero(reopened))
        remedies.append(f"raise max_units {changes(raised)}")
    if (resupplied := restored & unsupplied).any():
        remedies.append(
            f"allow {changes(_plant_lane(rules, j) for j in np.flatnonzero(resupplied).tolist())}"
        )
    remedy = ", and ".join(remedies)
    return Obstacle(
        f"No facility can serve {listing(rules.store_labels[stores])}: {'; '.join(reasons)}",
        remedy[0].upper() + remedy[1:],
        replace(
            rules,
            max_units=np.where(reopened, needed, rules.max_units),
            supplied=rules.supplied | resupplied,
        ),
    )


def too_far(rules: Rules) -> Obstacle | None:
    """Stores whose quickest turnaround is above `max_cycle_hours`."""
    store = rules.problem.store
    hours = np.where((rules.allowed & rules.usable)[store], rules.cycle_hours, np.inf)
    quickest = hours.min(axis=1)
    late = np.flatnonzero(quickest > rules.max_cycle_hours)
    if not len(late):
        return None
    late = late[np.argsort(-quickest[late], kind="stable")]
    hardest, *others = late[np.sort(np.unique(store[late], return_index=True)[1])]
    needed = rounded_up(quickest[hardest])
    cause = (
        f"max_cycle_hours is {typed(rules.max_cycle_hours)}, which leaves "
        f"{counted(len(others) + 1, 'store')} with no facility in reach. "
        + ("The hardest to reach, " if others else "That store, ")
        + f"{rules.store_labels[store[hardest]]}, needs {typed(needed)} hours "
        f"(to {rules.facility_labels[hours[hardest].argmin()]}){_nearer_but_barred(rules, hardest)}"
    )
    if others:
        cause += ". Then come " + listing(
            f"{rules.store_labels[store[d]]} ({typed(rounded_up(quickest[d]))})" for d in others
        )
    return Obstacle(
        cause, f"Raise max_cycle_hours to {typed(needed)}", replace(rules, max_cycle_hours=needed)
    )


def _nearer_but_barred(rules: Rules, demand: int) -> str:
    """The rule that keeps a demand from a facility that would be near enough, if there is one."""
    store = rules.problem.store[demand]
    known = ~np.isnan(rules.problem.network.store_routes.hours[store])
    hours = np.where(known, rules.cycle_hours[demand], np.inf)
    facility = hours.argmin()
    if hours[facility] > rules.max_cycle_hours:
        return ""
    if rules.max_units[facility] == 0:
        why = "it is closed" if rules.of_buildings else "its max_units is 0"
    elif rules.supplied[facility]:
        why = "the lane to it is barred"
    else:
        why = "its lanes to the plants are barred"
    return f"; {rules.facility_labels[facility]} is near enough, but {why}"


def _few_that_cover(lanes: np.ndarray, effort: np.ndarray) -> np.ndarray:
    """A few facilities such that every store (a row) has a lane to one of them."""
    chosen = np.zeros(lanes.shape[1], dtype=bool)
    while len(lanes):
        best = np.argmax(lanes.sum(axis=0) / effort)
        chosen[best] = True
        lanes = lanes[~lanes[:, best]]
    return chosen


def _plant_lane(rules: Rules, facility: int) -> str:
    network = rules.problem.network
    plant = np.argsort(network.plant_routes.cost[facility])[0]
    return f"the lane from {rules.facility_labels[facility]} to {network.plants['id'][plant]}"
