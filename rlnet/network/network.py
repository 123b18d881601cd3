"""A repair network: what the planner brings."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from rlnet import limits
from rlnet.errors import Fault, InputError, Note
from rlnet.network import asking, checks, columns
from rlnet.network.routes import Routes, routes, uncovered
from rlnet.network.settings import PERIOD_HOURS, Settings
from rlnet.network.sizes import Sizes, residual_hours
from rlnet.phrases import counted, suggest


class Network:
    """Sites, products, lanes and settings, valid once built and never changed.

    The tables have the columns of `sites.csv`, `products.csv` and `lanes.csv`. Arrays follow the
    order of `stores`, `facilities`, `plants` and `products`. Raises `InputError` with every fault.
    """

    def __init__(
        self,
        sites: pd.DataFrame,
        products: pd.DataFrame | None = None,
        lanes: pd.DataFrame | None = None,
        settings: Settings | Mapping[str, Any] | None = None,
        *,
        notes: Iterable[str] = (),
    ) -> None:
        products = pd.DataFrame() if products is None else products
        lanes = pd.DataFrame() if lanes is None else lanes
        if faults := [
            *checks.unreadable(sites, "sites", ["id", "kind"]),
            *checks.unreadable(products, "products", ["product", "repair_hours"]),
            *checks.unreadable(lanes, "lanes", ["from", "to"]),
        ]:
            raise InputError(faults)
        self._products = columns.shape_products(products)
        self._sites = columns.shape_sites(sites, self._products)
        self._lanes = columns.shape_lanes(lanes)
        settings = settings if isinstance(settings, Settings) else Settings(**settings or {})
        self._projected = settings.projected
        self._settings = settings.with_rates(self.on_roads)
        self._kinds = {kind: self._sites[self._sites["kind"] == kind] for kind in columns.KINDS}
        notes = [notes] if isinstance(notes, str) else notes
        self._notes = _still_true(notes, self._settings, self._kinds["facility"])
        self._check()

    def _check(self) -> None:
        if faults := checks.table_faults(self._sites, self._products, self._lanes):
            raise InputError(faults)
        limits.FACILITIES.check(len(self.facilities))
        trips = max(len(self.stores) * len(self.product_names), len(self.plants))
        limits.PROBLEM_SIZE.check(trips * len(self.facilities))
        stores, facilities, plants = self._kinds.values()
        trip, supply = self.store_routes, self.plant_routes
        unknown = np.isnan(trip.cost + trip.hours) & trip.allowed
        if faults := [
            *uncovered(stores, facilities, unknown, "cost and hours"),
            *uncovered(facilities, plants, np.isnan(supply.cost) & supply.allowed, "cost"),
            *asking.missing_values(self._sites, self.repair_hours, self.settings),
        ]:
            raise InputError(faults)
        self._check_unit_counts()
        limits.UNITS.check(facilities[["min_units", "current_units"]].fillna(0).to_numpy().max())

    def _check_unit_counts(self) -> None:
        sizes, load = self.sizes, self.repair_load
        allowed = self.facility_values("max_units", np.inf)
        unreserved = replace(sizes, reserve_hours=0).units_holding(load)
        limits.UNITS.check(max(unreserved.min(), np.minimum(unreserved, allowed).max()))
        too_many = np.minimum(sizes.units_holding(load), allowed) > limits.UNITS.most
        if too_many.any():
            unit = sizes.unit_hours[too_many].min()
            raise InputError([asking.reserve_too_large(sizes, self.settings, unit, load)])

    def __repr__(self) -> str:
        counts = {
            "store": len(self.stores),
            "candidate": len(self.facilities),
            "plant": len(self.plants),
            "product": len(self.product_names),
        }
        return f"<Network: {', '.join(counted(n, noun) for noun, n in counts.items())}>"

    def replace(self, **parts: Any) -> "Network":
        """A copy with other `sites`, `products`, `lanes`, `settings` or `notes`."""
        names = ("sites", "products", "lanes", "settings", "notes")
        return Network(**{name: getattr(self, name) for name in names} | parts)

    def with_settings(self, /, **values: Any) -> "Network":
        """A copy with some settings changed: `network.with_settings(alpha=0.7)`."""
        return self.replace(settings=self.settings.changed(**values))

    def with_sites(self, changes: Mapping[str, Mapping[str, Any]]) -> "Network":
        """A copy with some cells changed: `network.with_sites({"F3": {"max_units": 0}})`."""
        sites = self.sites
        for site, cells in changes.items():
            chosen = sites["id"] == str(site)
            if not chosen.any():
                hint = suggest(str(site), sites["id"])
                raise InputError(f"there is no site {site!r}{hint}")
            for name, value in cells.items():
                column = self._column(name)
                kind = sites["kind"][chosen].iloc[0]
                if column in columns.FACILITY_COLUMNS and kind != "facility":
                    raise InputError(f"{site} is not a facility, so it has no {column}")
                if column.startswith(columns.RETURNS_PREFIX) and kind != "collection":
                    raise InputError(f"{site} is not a store, so it has no {name}")
                sites[column] = sites[column].astype(object).mask(chosen, value)
        return self.replace(sites=sites)

    def _column(self, name: str) -> str:
        if name == "returns" and len(self.product_names) == 1:
            return columns.RETURNS_PREFIX + self.product_names[0]
        if name not in self._sites:
            hint = suggest(name, self._sites.columns)
            raise InputError(f"sites have no column {name!r}{hint}")
        return name

    @property
    def settings(self) -> Settings:
        return self._settings

    @property
    def notes(self) -> tuple[Note, ...]:
        """What the reader assumed about the files."""
        return self._notes

    @property
    def sites(self) -> pd.DataFrame:
        """All sites as given: an empty cell stays empty, whatever default stands in for it."""
        return self._sites.reset_index(drop=True)

    @property
    def stores(self) -> pd.DataFrame:
        return self._kinds["collection"].reset_index(drop=True)

    @property
    def facilities(self) -> pd.DataFrame:
        return self._kinds["facility"].reset_index(drop=True)

    @property
    def plants(self) -> pd.DataFrame:
        return self._kinds["plant"].reset_index(drop=True)

    @property
    def products(self) -> pd.DataFrame:
        """The product list as given. `product_names` and `repair_hours` hold those in use."""
        return self._products.reset_index(drop=True)

    @property
    def lanes(self) -> pd.DataFrame:
        return self._lanes.reset_index(drop=True)

    @cached_property
    def on_globe(self) -> bool:
        """Whether positions are latitude and longitude."""
        return bool(self._sites["lat"].notna().any())

    @cached_property
    def on_roads(self) -> bool:
        """Whether distances are in `distance_unit`: on a real map, or from lanes alone."""
        by_lanes = self._lanes["distance"].notna().any() and self._sites["x"].isna().all()
        return self.on_globe or bool(by_lanes) or self._projected

    @cached_property
    def product_names(self) -> tuple[str, ...]:
        volumes = columns.returns_columns(self._sites)
        return tuple(column.removeprefix(columns.RETURNS_PREFIX) for column in volumes)

    @cached_property
    def repair_hours(self) -> np.ndarray:
        """t_k."""
        return self._listed_hours().fillna(self.settings.default_repair_hours).to_numpy()

    def _listed_hours(self) -> pd.Series:
        return self._products.set_index("product")["repair_hours"].reindex(self.product_names)

    @cached_property
    def returns(self) -> np.ndarray:
        """a_ik. A store with no volume at all shares `default_returns` between the products."""
        given = self.stores[columns.returns_columns(self._sites)].to_numpy()
        each = (self.settings.default_returns or 0) / given.shape[1]
        return np.where(np.isnan(given).all(axis=1, keepdims=True), each, np.nan_to_num(given))

    @property
    def repair_load(self) -> float:
        """A: the repair hours that all returns need."""
        return float(self.returns.sum(axis=0) @ self.repair_hours)

    @property
    def unit_hours(self) -> float:
        """b. Raises `InputError` if it is not set; `sizes` has every facility's own."""
        if self.settings.unit_capacity_hours is None:
            cause = "this needs one size for all units: set unit_capacity_hours"
            raise InputError([Fault(cause, field="unit_capacity_hours")])
        return self.settings.unit_capacity_hours

    @cached_property
    def sizes(self) -> Sizes:
        """b_j, u and R, which give each facility's usable hours."""
        settings, facilities, count = self.settings, self._kinds["facility"], self.returns.sum()
        mean_repair = self.repair_load / count if count else self.repair_hours.mean()
        by_returns = facilities["unit_capacity_returns"] * mean_repair
        own = facilities["unit_capacity_hours"].fillna(by_returns)
        reserve = 0.0
        if settings.queue_hours:
            residual = residual_hours(self.returns, self.repair_hours)
            reserve = self.period_hours * settings.arrival_variability * residual
            reserve /= settings.queue_hours
        unit_hours = own.fillna(settings.unit_capacity_hours or np.inf).to_numpy()
        return Sizes(unit_hours, settings.max_utilisation, reserve)

    @property
    def period_hours(self) -> float:
        """P. Raises `InputError` if it is not set and the period has no known length."""
        period, year = self.settings.period, PERIOD_HOURS["year"]
        if hours := self.settings.period_hours or PERIOD_HOURS.get(period.strip().lower()):
            return hours
        cause = (
            f"queues depend on how long a period is, and {period!r} has no known length: "
            f"set period_hours, such as {year:.0f} for a year"
        )
        raise InputError([Fault(cause, field="period_hours", suggestion=year)])

    def facility_values(self, column: str, empty: float = 0.0) -> np.ndarray:
        return self._kinds["facility"][column].fillna(empty).to_numpy()

    @cached_property
    def store_routes(self) -> Routes:
        """c_ij and t_ij."""
        rate = self.settings.cost_per_distance
        return routes(self.stores, self.facilities, self._lanes, self.settings, rate)

    @cached_property
    def plant_routes(self) -> Routes:
        """c_jh."""
        rate = self.settings.parts_cost_per_distance
        return routes(self.facilities, self.plants, self._lanes, self.settings, rate)

    @property
    def invented(self) -> dict[str, str]:
        """For each default that stands in for the planner's data, a sentence that says so."""
        settings, found = self.settings, {}
        if count := self.stores[columns.returns_columns(self._sites)].isna().all(axis=1).sum():
            found["default_returns"] = (
                f"Assumed {settings.default_returns:,g} returns at each store without a volume "
                f"({count:,} of {len(self.stores):,})."
            )
        count = self.facilities["fixed_cost"].isna().sum()
        if count and settings.default_fixed_cost is not None:
            found["default_fixed_cost"] = (
                f"Assumed {settings.default_fixed_cost:,.10g} for a unit at each candidate without "
                f"a cost ({count:,} of {len(self.facilities):,})."
            )
        if unlisted := list(self._listed_hours().loc[lambda hours: hours.isna()].index):
            which = "a return" if unlisted == [columns.SOLE_PRODUCT] else ", ".join(unlisted)
            found["default_repair_hours"] = (
                f"Assumed {settings.default_repair_hours:g} hours to repair {which}."
            )
        return found


def _still_true(notes: Iterable[str], settings: Settings, sites: pd.DataFrame) -> tuple[Note, ...]:
    """The notes, less those on an assumed value that the planner has since replaced."""
    coded = [note if isinstance(note, Note) else Note(note) for note in notes]
    assumed = [note for note in coded if note.code == "assumed"]
    stale = [n for n in assumed if getattr(settings, n.data["setting"]) != n.data["value"]]
    stale += [note for note in coded if note.code == "assumed_site" and _is_repriced(note, sites)]
    return tuple(note for note in coded if note not in stale)


def _is_repriced(note: Note, sites: pd.DataFrame) -> bool:
    """Whether a site with assumed costs is gone, or has other costs now."""
    costs = sites.loc[sites["id"] == note.data["site"], ["fixed_cost", "opening_cost"]]
    return costs.empty or costs.iloc[0].dropna().to_dict() != note.data["costs"]
