"""What a list of candidates means: buildings or units, rents, and rules on opening."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from rlnet.files.reading.context import Context
from rlnet.files.reading.findings import Findings
from rlnet.files.reading.meaning.facilities import NUMBERS, RULES
from rlnet.files.reading.tables.table import Table
from rlnet.network.columns import FACILITY_COLUMNS, SIZE_COLUMNS, UNIT_COLUMNS
from rlnet.phrases import counted, listing

_SIZE_OF = {"capacity": "unit_capacity_returns", "capacity_hours": "unit_capacity_hours"}
_LISTED_SIZES = list(_SIZE_OF)
_WITH_SIZES = {"site": "A building, taken whole", "unit": "Built in such units"}
_WITHOUT_SIZES = {"unit": "One unit of capacity", "site": "The whole site, of any size"}
_EXISTING = {"stay": "Stay open", "may_close": "May close"}


def settled(
    sites: pd.DataFrame, tables: list[Table], context: Context, findings: Findings
) -> pd.DataFrame:
    """The sites, with their capacities, rents and statuses put in the network's own columns."""
    is_facility = (sites["kind"] == "facility").to_numpy()
    own = sites[is_facility].reindex(columns=["id", "name", *NUMBERS, *RULES])
    candidates = _Candidates(own.reset_index(drop=True), tables, context, findings)
    returns = sites[sites["kind"] == "collection"].filter(regex="^returns")
    candidates.settle_costs(returns.sum().sum())
    candidates.settle_rules()
    sites = sites.drop(columns=[*_LISTED_SIZES, "rent", *RULES], errors="ignore")
    for column in FACILITY_COLUMNS:
        if column in sites or candidates.give(column):
            values = sites.reindex(columns=[column])[column].to_numpy(dtype=float, copy=True)
            values[is_facility] = candidates.sites[column].to_numpy(dtype=float)
            sites[column] = values
    return sites


@dataclass
class _Candidates:
    sites: pd.DataFrame
    """Rewritten in place."""
    tables: list[Table]
    context: Context
    findings: Findings

    def give(self, *columns: str) -> bool:
        return bool(self.sites[list(columns)].notna().any(axis=None))

    def _label(self, role: str) -> str:
        return next((table.label_of(role) for table in self.tables if table.has(role)), role)

    def _names(self, chosen: pd.Series) -> str:
        names = self.sites["name"].mask(self.sites["name"] == "", self.sites["id"])
        return listing(names[chosen], most=5)

    def _note(self, text: str, otherwise: str = "") -> None:
        """`otherwise` is the answer that would change it."""
        self.findings.note("", text, flags=otherwise and f"--answer {otherwise}")

    def settle_costs(self, returns: float) -> None:
        if self.give(*_LISTED_SIZES):
            self._with_sizes(returns)
        elif self.give("fixed_cost") and not self.give(*SIZE_COLUMNS):
            self._without_sizes()
        if self.give("rent"):
            self._pay_once("rent")

    def _pay_once(self, role: str) -> None:
        both = self.sites[["opening_cost", role]]
        self.sites["opening_cost"], self.sites[role] = both.sum(axis=1, min_count=1), np.nan
        what = "Rent" if role == "rent" else self._label(role)
        self._note(f"{what} is paid once for an open site, whatever its size.")

    def _without_sizes(self) -> None:
        label, choose = self._label("fixed_cost"), self.context.decisions.choose
        if choose("cost_is_for", f"{label} is for", _WITHOUT_SIZES, "unit") == "site":
            self._pay_once("fixed_cost")
        elif label != "fixed_cost":
            text = f"{label} is the cost of one unit of capacity, and a site may need several."
            self._note(text, "cost_is_for=site, if it is the whole site's")

    def _with_sizes(self, returns: float) -> None:
        sites, choose = self.sites, self.context.decisions.choose
        sites["capacity"] *= self._returns_in_a_unit_of_bulk()
        sites.loc[sites["capacity_hours"].notna(), "capacity"] = np.nan
        sites.loc[(sites[_LISTED_SIZES] == 0).any(axis=1), "excluded"] = 1
        for listed, size in _SIZE_OF.items():
            sites[size] = sites[size].fillna(sites[listed].replace([0, np.inf], np.nan))
        default = "unit" if (sites[UNIT_COLUMNS] > 1).any(axis=None) else "site"
        if choose("cost_is_for", "Each candidate is", _WITH_SIZES, default) == "unit":
            text = "Each candidate is built in units of its capacity, each at its cost."
            self._note(text, "cost_is_for=site, if each is taken whole")
            return
        sites["max_units"] = sites["max_units"].fillna(1)
        sites[UNIT_COLUMNS] = sites[UNIT_COLUMNS].clip(upper=1)
        text = "Each candidate is a building, taken whole at its cost."
        self._note(text, "cost_is_for=unit, if a site may have several")
        self._give_room_for_all(returns)

    def _give_room_for_all(self, returns: float) -> None:
        """Let a building without a limit hold twice all returns, in case utilisation is capped."""
        sites = self.sites
        may_open = sites["excluded"].isna() & (sites["max_units"] > 0)
        if returns and (boundless := sites[SIZE_COLUMNS].isna().all(axis=1) & may_open).any():
            sites.loc[boundless, "unit_capacity_returns"] = 2 * returns
            is_said = sites.loc[boundless, _LISTED_SIZES].notna().any(axis=1).all()
            tell = self.findings.note if is_said else self.findings.warn
            tell("", f"With no limit given, {self._names(boundless)} can take twice all returns.")

    def _returns_in_a_unit_of_bulk(self) -> float:
        """A capacity in pallets or tonnes needs a rate, unless the volumes are in the same unit."""
        measures = [(role, said) for t in self.tables for role, said in t.measures.items()]
        bulk = next((said.bulk for role, said in measures if role == "capacity"), "")
        if not bulk or bulk in {said.bulk for role, said in measures if role.startswith("returns")}:
            return 1.0
        label, period = self._label("capacity"), self.context.settings.period
        why = (
            f"{label} does not count returns: say how many a {period} each of its {bulk} is good "
            "for, or give the column no role"
        )
        asked = f"Returns a {period} for each of {label}"
        rate = self.context.decisions.amount("capacity_rate", asked, within=(1e-9, 1e9), why=why)
        if rate:
            self._note(f"Multiplied {label} by {rate:,g}, to have returns.")
        return rate or 1.0

    def settle_rules(self) -> None:
        sites = self.sites
        must, existing, excluded = (sites[rule].notna() for rule in RULES)
        if (existing := existing & ~excluded).any():
            # Where all exist, or another column says which must stay, closing some is the question.
            may_close = must.any() or (existing | excluded).all()
            must |= existing & self._existing_stay(existing, "may_close" if may_close else "stay")
        if (must := must & ~excluded).any():
            sites.loc[must, "min_units"] = sites["min_units"].fillna(1).clip(lower=1)[must]
            self._note(f"Must be open: {self._names(must)}.")
        if excluded.any():
            sites.loc[excluded, ["min_units", "max_units"]] = np.nan, 0
            self._note(f"Excluded: {self._names(excluded)}.")

    def _existing_stay(self, existing: pd.Series, default: str) -> bool:
        """Whether existing sites must stay open. Those of one unit also become today's network."""
        sites = self.sites
        is_rented = sites["fixed_cost"].isna() & sites["opening_cost"].notna()
        is_one_unit = (is_rented | (sites["max_units"] == 1)) & sites["current_units"].isna()
        sites.loc[existing & is_one_unit, "current_units"] = 1
        chosen = self.context.decisions.choose("existing", "Existing sites", _EXISTING, default)
        fate, other = ("must stay open", "may_close") if chosen == "stay" else ("may close", "stay")
        self._note(f"{counted(existing.sum(), 'existing site')} {fate}.", f"existing={other}")
        return chosen == "stay"
