"""The rules that can stand in the way of a plan, kept apart so that each can be eased."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from rlnet.model import Problem
from rlnet.model.capacity import ROUNDING
from rlnet.model.evaluator import Evaluator
from rlnet.network.columns import SIZE_COLUMNS
from rlnet.network.sizes import Sizes
from rlnet.solver.feasibility.max_flow import Demands
from rlnet.solver.feasibility.site_choice import Undecided, sites_to_open
from rlnet.solver.feasibility.wording import labels_of


@dataclass(frozen=True, eq=False)
class Rules:
    """Settings and columns as the planner gave them; infinite where there is no limit."""

    problem: Problem
    min_units: np.ndarray
    max_units: np.ndarray
    allowed: np.ndarray
    """[store, facility]: the lane is not barred."""
    supplied: np.ndarray
    """[facility]: it needs no parts, or some plant may send them."""
    sizes: Sizes
    max_cycle_hours: float
    max_facilities: int

    @classmethod
    def of(cls, problem: Problem) -> "Rules":
        network = problem.network
        return cls(
            problem,
            min_units=network.facility_values("min_units"),
            max_units=network.facility_values("max_units", np.inf),
            allowed=network.store_routes.allowed,
            supplied=Evaluator(network).supplied,
            sizes=network.sizes,
            max_cycle_hours=network.settings.max_cycle_hours or np.inf,
            max_facilities=problem.max_facilities,
        )

    @cached_property
    def store_labels(self) -> np.ndarray:
        return labels_of(self.problem.network.stores)

    @cached_property
    def facility_labels(self) -> np.ndarray:
        return labels_of(self.problem.network.facilities)

    @cached_property
    def cycle_hours(self) -> np.ndarray:
        """[demand, facility]. A barred lane may have no hours; they count as none."""
        model = Evaluator(self.problem.network)
        hours = np.fmax(model.cycle_hours(*model.every_flow()), model.repair_hours[:, None])
        if self.problem.single_sourcing:  # The product that takes longest decides for its store.
            return np.maximum.reduceat(hours, np.searchsorted(model.store, self.problem.store))
        return hours

    @cached_property
    def repair_hours(self) -> np.ndarray:
        """[demand]: all the work that it brings."""
        problem, network = self.problem, self.problem.network
        if problem.single_sourcing:
            return network.returns[problem.store] @ network.repair_hours
        return problem.quantity * network.repair_hours[problem.product]

    @cached_property
    def whole(self) -> np.ndarray:
        """[facility]: a building, which is one unit of its own size, or closed."""
        sites = self.problem.network.facilities
        return np.asarray(sites[SIZE_COLUMNS].notna().any(axis=1) & (sites["max_units"] <= 1))

    @cached_property
    def of_buildings(self) -> bool:
        """Whether no site is built in units, so that the planner has never heard of them."""
        closed = self.problem.network.facility_values("max_units", np.inf) == 0
        return bool(self.whole.any() and (self.whole | closed).all())

    @property
    def closed_buildings(self) -> np.ndarray:
        return self.whole & (self.max_units == 0)

    @property
    def withholding(self) -> list[str]:
        """The settings that keep some of a site's hours from being used."""
        sizes = self.sizes
        applies = {"max_utilisation": sizes.max_utilisation < 1, "queue_hours": sizes.reserve_hours}
        return [setting for setting in applies if applies[setting]]

    @property
    def usable(self) -> np.ndarray:
        return self.supplied & (self.max_units > 0)

    @property
    def paid(self) -> np.ndarray:
        """The facilities that `current_units_paid` keeps open."""
        network = self.problem.network
        today = network.facility_values("current_units") > 0
        return today & (self.max_units > 0) & network.settings.current_units_paid

    @property
    def kept_open(self) -> np.ndarray:
        return (self.min_units > 0) | self.paid

    @cached_property
    def demands(self) -> Demands:
        return Demands.grouped(self.repair_hours, self.reach)

    @property
    def reach(self) -> np.ndarray:
        """[demand, facility]: whether the flow is allowed."""
        lanes = (self.allowed & self.supplied)[self.problem.store]
        return lanes & (self.cycle_hours <= self.max_cycle_hours)

    @property
    def most_units(self) -> np.ndarray:
        """`max_units`, kept finite."""
        return np.minimum(self.max_units, self.sizes.units_holding(self.demands.load.sum()) + 1)

    def hours_of(self, units: np.ndarray) -> np.ndarray:
        """Usable hours, kept finite."""
        return np.minimum(self.sizes.usable_hours(units), 2 * self.demands.load.sum())

    @property
    def capacity(self) -> np.ndarray:
        """The most hours that each facility can take."""
        return self.hours_of(self.most_units)

    @property
    def too_large(self) -> np.ndarray:
        """[demand]: it may not be split, and no site in its reach can take it whole."""
        room = (self.reach * self.capacity).max(axis=1)
        return (self.repair_hours * (1 - ROUNDING) > room) & self.problem.single_sourcing

    def sizes_with(self, setting: str, value: float) -> Sizes:
        """The sizes, if `unit_capacity_hours`, `max_utilisation` or `queue_hours` were changed."""
        network, sizes = self.problem.network, self.sizes
        if setting == "max_utilisation":
            return replace(sizes, max_utilisation=value)
        if setting == "queue_hours":
            product = network.sizes.reserve_hours * (network.settings.queue_hours or 0)
            return replace(sizes, reserve_hours=product / value)
        own = network.facilities[SIZE_COLUMNS].notna().any(axis=1)
        return replace(sizes, unit_hours=np.where(own, sizes.unit_hours, value))

    def have_plan(self, seconds_left: Callable[[], float]) -> bool:
        """Whether a plan is known to exist; false also when time does not settle it."""
        if (self.min_units > self.max_units).any() or self.too_large.any():
            return False
        try:
            opened = sites_to_open(
                self.demands, self.kept_open, self.capacity, self.max_facilities, seconds_left
            )
        except Undecided:
            return False
        return opened is not None


@dataclass(frozen=True)
class Obstacle:
    """One reason why there is no plan, a change that removes it, and the rules so changed."""

    cause: str
    remedy: str
    eased: Rules
