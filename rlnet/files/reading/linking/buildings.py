"""What a list of candidates means: buildings or units, rents, and rules on opening."""

import numpy as np
import pandas as pd

from rlnet.files.reading.context import Context
from rlnet.files.reading.findings import Findings
from rlnet.files.reading.meaning.facilities import NUMBERS, RULES
from rlnet.files.reading.tables.table import Table
from rlnet.network.columns import UNIT_COLUMNS
from rlnet.phrases import counted, listing

_SIZE_OF = {"capacity": "unit_capacity_returns", "capacity_hours": "unit_capacity_hours"}
_AS_LISTED = (*_SIZE_OF, "rent", *RULES)
"""The columns that become others of the network's."""


def settled(
    sites: pd.DataFrame, tables: list[Table], context: Context, findings: Findings
) -> pd.DataFrame:
    """The sites, with no column but a network's."""
    is_facility = (sites["kind"] == "facility").to_numpy()
    own = (
        sites[is_facility].reindex(columns=["id", "name", *NUMBERS, *RULES]).reset_index(drop=True)
    )
    meaning = _Meaning(own, tables, context, findings)
    if len(own):
        meaning.sizes_and_costs(sites.loc[sites["kind"] == "collection"].filter(regex="^returns"))
        meaning.rules()
    sites = sites.drop(columns=list(_AS_LISTED), errors="ignore")
    for column in own.columns.difference(["id", "name", *_AS_LISTED], sort=False):
        if column in sites or own[column].notna().any():
            values = sites.reindex(columns=[column])[column].to_numpy(dtype=float, copy=True)
            values[is_facility] = own[column].to_numpy(dtype=float)
            sites[column] = values
    return sites


class _Meaning:
    """Rewrites `sites`, the candidates, in place."""

    def __init__(
        self, sites: pd.DataFrame, tables: list[Table], context: Context, findings: Findings
    ) -> None:
        self.sites, self.tables, self.context, self.findings = sites, tables, context, findings

    def given(self, *columns: str) -> bool:
        return bool(self.sites[list(columns)].notna().any(axis=None))

    def label(self, role: str) -> str:
        return next((t.label(t.place(role) or 0) for t in self.tables if t.has(role)), role)

    def names(self, chosen: pd.Series) -> str:
        return listing(
            self.sites["name"].mask(lambda name: name == "", self.sites["id"])[chosen], most=5
        )

    def sizes_and_costs(self, returns: pd.DataFrame) -> None:
        if self.given(*_SIZE_OF):
            self._buildings(returns)
        elif self.given("fixed_cost") and not self.given(*_SIZE_OF.values()):
            self._costs_without_sizes()
        if self.given("rent"):
            self._pay_once("rent")
            self.findings.note("", "Rent is paid once for an open site, whatever its size.")

    def _pay_once(self, column: str) -> None:
        both = self.sites[["opening_cost", column]]
        self.sites["opening_cost"], self.sites[column] = both.sum(axis=1, min_count=1), np.nan

    def _costs_without_sizes(self) -> None:
        label = self.label("fixed_cost")
        options = {"unit": "One unit of capacity", "site": "The whole site, of any size"}
        if (
            self.context.decisions.choose("cost_is_for", f"{label} is for", options, "unit")
            == "site"
        ):
            self._pay_once("fixed_cost")
            self.findings.note("", f"{label} is paid once for an open site, whatever its size.")
        elif label != "fixed_cost":
            text = f"{label} is the cost of one unit of capacity, and a site may need several"
            self.findings.note(
                "", f"{text}.", flags="--answer cost_is_for=site, if it is the whole site's"
            )

    def _buildings(self, returns: pd.DataFrame) -> None:
        sites = self.sites
        sites["capacity"] *= self._returns_in_a_unit_of_bulk()
        options = {"site": "A building, taken whole", "unit": "Built in such units"}
        default = "unit" if (sites[UNIT_COLUMNS] > 1).any(axis=None) else "site"
        asked = "Each candidate is"
        whole = self.context.decisions.choose("cost_is_for", asked, options, default) != "unit"
        sized = sites[list(_SIZE_OF)].notna().any(axis=1) | sites[
            list(_SIZE_OF.values())
        ].notna().any(axis=1)
        sites.loc[sites["capacity_hours"].notna(), "capacity"] = np.nan
        sites.loc[(sites[list(_SIZE_OF)] == 0).any(axis=1), "excluded"] = 1
        unlimited = (sites[list(_SIZE_OF)] == np.inf).any(axis=1)
        empty = ~sized & whole & sites["excluded"].isna() & (sites["max_units"] != 0)
        for listed, size in _SIZE_OF.items():
            sites[size] = sites[size].fillna(
                sites[listed].where(sites[listed].between(0, np.inf, "neither"))
            )
        if (unlimited | empty).any() and (total := returns.sum().sum()) > 0:
            # Twice, so that the site has room for all under a limit on utilisation too.
            sites.loc[unlimited | empty, "unit_capacity_returns"] = 2 * total
            tell = self.findings.warn if empty.any() else self.findings.note
            tell(
                "",
                f"With no limit, {self.names(unlimited | empty)} can take twice all returns.",
            )
        if whole:
            sites["max_units"] = sites["max_units"].fillna(1).clip(upper=1)
            sites[UNIT_COLUMNS] = sites[UNIT_COLUMNS].clip(upper=1)
        what = (
            "a building, taken whole at its cost" if whole else "a site for units of its capacity"
        )
        other = "unit, if a site may have several" if whole else "site, if each is taken whole"
        self.findings.note("", f"Each candidate is {what}.", flags=f"--answer cost_is_for={other}")

    def _returns_in_a_unit_of_bulk(self) -> float:
        """A capacity in pallets or tonnes needs a rate, unless the volumes are in the same unit."""
        measures = [(role, said) for t in self.tables for role, said in t.measures.items()]
        bulk = next((said.bulk for role, said in measures if role == "capacity"), "")
        if not bulk or bulk in {said.bulk for role, said in measures if role.startswith("returns")}:
            return 1.0
        label, period = self.label("capacity"), self.context.settings.period
        why = (
            f"{label} does not count returns: say how many a {period} each of its {bulk} is good "
            "for, or give the column no role"
        )
        asked = f"Returns a {period} for each of {label}"
        rate = self.context.decisions.amount("capacity_rate", asked, within=(1e-9, 1e9), why=why)
        if rate:
            self.findings.note("", f"Multiplied {label} by {rate:,g}, to have returns.")
        return rate or 1.0

    def rules(self) -> None:
        sites = self.sites
        must, existing, excluded = (sites[rule].notna() for rule in RULES)
        existing &= ~excluded
        if existing.any():
            # Where all exist, or another column says which must stay, closing some is the question.
            default = "may_close" if must.any() or (existing | excluded).all() else "stay"
            options = {"stay": "Stay open", "may_close": "May close"}
            stay = (
                self.context.decisions.choose("existing", "Existing sites", options, default)
                == "stay"
            )
            must |= existing & stay
            is_one = (sites["max_units"] == 1) | (
                sites["fixed_cost"].isna() & sites["opening_cost"].notna()
            )
            sites.loc[existing & is_one & sites["current_units"].isna(), "current_units"] = 1
            fate = "must stay open" if stay else "may be closed"
            flags = f"--answer existing={'may_close' if stay else 'stay'} to change that"
            self.findings.note(
                "", f"{counted(existing.sum(), 'existing site')} {fate}.", flags=flags
            )
        if (must := must & ~excluded).any():
            sites.loc[must, "min_units"] = sites["min_units"].fillna(1).clip(lower=1)[must]
            self.findings.note("", f"Must be open: {self.names(must)}.")
        if excluded.any():
            sites.loc[excluded, ["min_units", "max_units"]] = np.nan, 0
            self.findings.note("", f"Excluded: {self.names(excluded)}.")
