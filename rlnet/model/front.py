"""The front: every efficient plan that a solve found, and what it proved."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from rlnet.errors import InputError, NoPlanError
from rlnet.model import costs
from rlnet.model.bound import Bound
from rlnet.model.flows import FlowLog
from rlnet.model.plan import Plan, arrangement, proven_gap
from rlnet.network import Network
from rlnet.phrases import counted

Reason = Literal["running", "proven", "converged", "time_limit", "stopped"]

RELATIVE_SLACK = 1e-6
"""A row may pass a limit by this share of it, so that a figure of seven digits finds its plan."""
ROUNDING = 1e-14
"""The share of the promised hours by which floating point may make a punctual return late."""

ROW_FIELDS = np.dtype(
    [
        ("design", "<i4"),
        ("total_cost", "<f8"),
        ("tardiness", "<f8"),
        ("parts_cost", "<f8"),
        ("handling_cost", "<f8"),
        ("share_on_time", "<f8"),
        # A row's flows are a mix of two entries of the flow log, with `mix` on the second.
        ("first", "<i4"),
        ("second", "<i4"),
        ("mix", "<f8"),
    ]
)


@dataclass(frozen=True)
class Status:
    """How far a solve has come, and why it ended."""

    method: str
    reason: Reason
    seconds: float
    designs_tried: int


@dataclass(frozen=True, eq=False, repr=False)
class Front:
    """Plans from the cheapest to the least tardy. Solutions and designs count from 1.

    Two neighbours with one design mean that every mix of them is a plan too, except under
    `single_sourcing`.
    """

    network: Network
    status: Status
    designs: np.ndarray
    """[design - 1, facility]: units."""
    rows: np.ndarray
    """Records of ROW_FIELDS."""
    flow_log: FlowLog
    bound: Bound

    def __len__(self) -> int:
        return len(self.rows)

    def __repr__(self) -> str:
        return f"<Front: {size_in_words(self)}, {self.status.reason}>"

    @property
    def table(self) -> pd.DataFrame:
        """`front.csv`, as a copy that the caller may change."""
        return self._table.copy()

    @cached_property
    def _table(self) -> pd.DataFrame:
        rows, design = self.rows, self.rows["design"] - 1
        fixed = costs.installation_cost(self.network, self.designs).sum(axis=1)[design]
        ids = self.network.facilities["id"].to_numpy()
        arrangements = np.array([arrangement(ids, units) for units in self.designs], dtype=object)
        bound = self.lower_bound(rows["tardiness"])
        return pd.DataFrame(
            {
                "solution": np.arange(1, len(rows) + 1),
                "design": rows["design"],
                "total_cost": rows["total_cost"],
                "tardiness": rows["tardiness"],
                "lower_bound": bound,
                "fixed_cost": fixed,
                "transport_cost": np.maximum(rows["total_cost"] - fixed - rows["parts_cost"], 0),
                "parts_cost": rows["parts_cost"],
                "facilities": np.count_nonzero(self.designs, axis=1)[design],
                "units": self.designs.sum(axis=1)[design],
                "arrangement": arrangements[design],
                "gap": proven_gap(rows["total_cost"], bound),
                "handling_cost": rows["handling_cost"],
                "share_on_time": rows["share_on_time"],
            }
        )

    @property
    def gap(self) -> float:
        """The worst proven gap of any row; NaN unless every row has a bound."""
        bound = self.lower_bound(self.rows["tardiness"])
        return float(proven_gap(self.rows["total_cost"], bound).max())

    def lower_bound(self, max_tardiness: ArrayLike) -> Any:
        """No plan within the limit costs less than this. NaN where nothing is proven."""
        return self.bound.at(max_tardiness)[()]  # A number for a number.

    def cost_at(self, max_tardiness: ArrayLike) -> Any:
        """The least cost that the front offers within each limit; infinite where it has none."""
        cost = self.rows["total_cost"]
        row, mix = self._within("tardiness", np.asarray(max_tardiness, dtype=float))
        offered = cost[row] + mix * (cost[row - 1] - cost[row])
        return np.where(row >= 0, offered, np.inf)[()]

    def plan(self, solution: int) -> Plan:
        """The plan in one row of `table`."""
        if not 1 <= solution <= len(self) or solution % 1:
            raise InputError(f"solution must be from 1 to {len(self)}, not {solution}")
        return self._between(int(solution) - 1, int(solution) - 1, 0.0)

    def cheapest(self, max_tardiness: float | None = None) -> Plan:
        """The cheapest plan, within a tardiness limit if one is given."""
        limit = _limit("max_tardiness", max_tardiness)
        row, mix = self._within("tardiness", np.asarray(limit))
        if row < 0:
            raise NoPlanError(
                f"no plan on this front is within max_tardiness {limit:,.10g}: "
                f"the least is {self.rows['tardiness'][-1]:,.10g}"
            )
        return self._between(int(row), int(row) - 1, float(mix), limit)

    def fastest(self, max_cost: float | None = None) -> Plan:
        """The least tardy plan, within a budget if one is given."""
        budget = _limit("max_cost", max_cost)
        row, mix = self._within("total_cost", np.asarray(budget))
        if row < 0:
            raise NoPlanError(
                f"no plan on this front is within max_cost {budget:,.10g}: "
                f"the cheapest costs {self.rows['total_cost'][0]:,.10g}"
            )
        return self._between(int(row), int(row) + 1, float(mix))

    def _within(self, figure: str, limit: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The last row within a limit (-1 if none), and how far towards the next one it reaches."""
        if np.isnan(limit).any():
            raise InputError(f"a limit on {figure} must be a number, not nan")
        order = np.argsort(self.rows[figure], kind="stable")
        values, design = self.rows[figure][order], self.rows["design"][order]
        last = np.searchsorted(values, limit + slack(self.network, figure, limit), "right") - 1
        beyond = np.minimum(last + 1, len(values) - 1)
        joined = (last >= 0) & (beyond > last) & (design[last] == design[beyond])
        joined &= (values[last] < limit) & (not self.network.settings.single_sourcing)
        width = np.where(joined, values[beyond] - values[last], 1)
        mix = np.where(joined, limit - values[last], 0) / width
        return np.where(last >= 0, order[last], -1), mix

    def _between(self, row: int, other: int, mix: float, limit: float = 0.0) -> Plan:
        shares, tardiness = self._shares(row), self.rows["tardiness"][row]
        if mix:
            shares += mix * (self._shares(other) - shares)
            tardiness += mix * (self.rows["tardiness"][other] - tardiness)
        units = self.designs[self.rows["design"][row] - 1].astype(np.int64)
        bound = float(self.lower_bound(max(limit, tardiness)))
        return Plan(self.network, units, shares, bound, None if mix else row + 1)

    def _shares(self, row: int) -> np.ndarray:
        record, facilities = self.rows[row], self.designs.shape[1]
        shares = self.flow_log[record["first"]].shares(facilities)
        if record["mix"]:
            shares += record["mix"] * (self.flow_log[record["second"]].shares(facilities) - shares)
        return shares


def size_in_words(front: Front) -> str:
    """As in "208 plans of 55 designs"."""
    return f"{counted(len(front), 'plan')} of {counted(len(front.designs), 'design')}"


def slack(network: Network, figure: str, limit: np.ndarray) -> np.ndarray:
    """How far `total_cost` or `tardiness` may pass a limit, whatever units they are in."""
    promised = network.returns.sum() * network.settings.expected_cycle_hours
    rounding = ROUNDING * promised if figure == "tardiness" else 0.0
    return np.maximum(RELATIVE_SLACK * abs(limit), rounding)


def _limit(name: str, value: float | None) -> float:
    if value is None:
        return math.inf
    if not math.isfinite(value):
        raise InputError(f"{name} must be a finite number, not {value}")
    return value
