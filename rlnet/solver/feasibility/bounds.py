"""Rules on units and open sites that contradict each other."""

from dataclasses import replace

import numpy as np

from rlnet.phrases import listing
from rlnet.solver.feasibility.rules import Obstacle, Rules
from rlnet.solver.feasibility.wording import changes


def crossed_bounds(rules: Rules) -> Obstacle | None:
    crossed = np.flatnonzero(rules.min_units > rules.max_units)
    if not len(crossed):
        return None
    labels, fewest, most = rules.facility_labels, rules.min_units, rules.max_units
    if rules.of_buildings and fewest.max() == 1:
        sites = listing(labels[crossed])
        cause = f"{sites} must stay open, but {'is' if len(crossed) == 1 else 'are'} closed"
        return Obstacle(
            cause,
            f"Reopen {changes(labels[crossed])}",
            replace(rules, max_units=np.maximum(fewest, most)),
        )
    return Obstacle(
        "min_units is above max_units at "
        + listing(f"{labels[j]} ({fewest[j]:.0f} against {most[j]:.0f})" for j in crossed),
        "Raise max_units " + changes(f"at {labels[j]} to {fewest[j]:.0f}" for j in crossed),
        replace(rules, max_units=np.maximum(fewest, most)),
    )


def too_many_kept_open(rules: Rules) -> Obstacle | None:
    count = int(rules.kept_open.sum())
    if count <= rules.max_facilities:
        return None
    own_rule = "a rule" if rules.of_buildings else "min_units"
    keepers = {own_rule: rules.min_units > 0, "current_units_paid": rules.paid}
    reasons = " and ".join(
        f"{rule} keeps {listing(rules.facility_labels[sites])}"
        for rule, sites in keepers.items()
        if sites.any()
    )
    return Obstacle(
        f"max_facilities is {rules.max_facilities}, but {count} sites must stay open: {reasons}",
        f"Raise max_facilities to {count}",
        replace(rules, max_facilities=count),
    )
