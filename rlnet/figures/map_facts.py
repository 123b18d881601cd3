"""What a map needs of a network and of a plan, as arrays: a click has no time for tables."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Self

import numpy as np

from rlnet.analysis.words import site_names
from rlnet.figures import formats, style
from rlnet.figures.ground import Ground
from rlnet.model import Plan, costs
from rlnet.model.evaluator import Evaluator
from rlnet.network import Network

NEIGHBOURS = len(style.PALETTE) - 1
"""A facility's colour differs from those of this many near ones."""


class NetworkFacts:
    """What every map of one network shares. Texts for hover labels are escaped already."""

    def __init__(self, network: Network) -> None:
        self.sites, facilities = network.sites, network.facilities
        self.model, self.ground = Evaluator(network), Ground.of(self.sites)
        self.kinds = self.sites["kind"].to_numpy(dtype=str)
        headings = formats.site_headings(self.sites)
        self.store_headings, self.headings, self.plant_headings = self.by_kind(headings)
        self.destinations = [
            formats.hover_lines(text, 36) for text in formats.site_labels(facilities)
        ]
        self.ids = facilities["id"].to_numpy(dtype=object)
        self.names = facilities["id"].map(site_names(network)).to_numpy(dtype=object)
        self.in_use = network.facility_values("current_units") > 0
        self.ruled_out = network.facility_values("max_units", np.inf) == 0
        self.supplier = costs.part_supply(network)[0]

    def by_kind(self, values: np.ndarray) -> tuple[np.ndarray, ...]:
        """Something of every site, as that of the stores, the facilities and the plants."""
        return tuple(values[self.kinds == kind] for kind in ("collection", "facility", "plant"))

    def ground_for(self, lanes: "Lanes") -> Ground:
        """A diagram gathers stores round their main facility, so it changes with the plan."""
        if self.ground.kind != "diagram":
            return self.ground
        return Ground.of(self.sites, lanes.homes(len(self.store_headings)).clip(0))


@lru_cache(maxsize=8)
def facts_of(network: Network) -> NetworkFacts:
    return NetworkFacts(network)


@dataclass(frozen=True)
class Lanes:
    """Flows summed over products, the largest first. `store` and `hub` are indexes."""

    store: np.ndarray
    hub: np.ndarray
    returns: np.ndarray
    late: np.ndarray
    """The returns that are late even without a wait. With queues, any return may be late."""
    hours: np.ndarray
    """Of repair."""

    @classmethod
    def of(
        cls, plan: Plan, product: str | None = None, facility: str | None = None, late: bool = False
    ) -> Self:
        """Of all flows, or only those of one product, of one facility, or that are late."""
        network, facts = plan.network, facts_of(plan.network)
        model, (demand, hub) = facts.model, np.nonzero(plan.shares)
        is_late = model.cycle_hours(demand, hub) > network.settings.expected_cycle_hours
        wanted = is_late | (not late)
        if product is not None:
            wanted &= model.product[demand] == network.product_names.index(product)
        if facility is not None:
            wanted &= facts.ids[hub] == facility
        demand, hub, is_late = demand[wanted], hub[wanted], is_late[wanted]
        returns = model.quantity[demand] * plan.shares[demand, hub]
        ends, lane = np.unique(model.store[demand] * len(facts.ids) + hub, return_inverse=True)
        figures = (returns, returns * is_late, returns * model.repair_hours[demand])
        sums = [np.bincount(lane, each, len(ends)) for each in figures]
        order = np.argsort(-sums[0], kind="stable")
        return cls(*(each[order] for each in (*np.divmod(ends, len(facts.ids)), *sums)))

    def homes(self, stores: int) -> np.ndarray:
        """Each store's main facility; −1 if it has no flow here."""
        homes = np.full(stores, -1)
        store, first = np.unique(self.store, return_index=True)
        homes[store] = self.hub[first]
        return homes


def hub_colours(plan: Plan) -> np.ndarray:
    """Each facility keeps its own colour from plan to plan, unless a larger neighbour has it."""
    facts = facts_of(plan.network)
    hubs = facts.by_kind(facts.ground.places)[1]
    colours = np.arange(len(hubs)) % len(style.PALETTE)
    opened = np.argsort(-plan.units, kind="stable")[: np.count_nonzero(plan.units)]
    for rank, hub in enumerate(opened):
        earlier = opened[:rank]
        nearest = np.argsort(np.hypot(*(hubs[earlier] - hubs[hub]).T))[:NEIGHBOURS]
        while colours[hub] in colours[earlier[nearest]]:
            colours[hub] = (colours[hub] + 1) % len(style.PALETTE)
    return np.array(style.PALETTE, dtype=object)[colours]


def facility_colours(plan: Plan) -> dict[str, str]:
    """The colour that the map gives each open facility, by id."""
    opened = plan.units > 0
    return dict(zip(facts_of(plan.network).ids[opened], hub_colours(plan)[opened], strict=True))
