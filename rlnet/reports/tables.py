"""The report's tables, as text."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from rlnet import analysis
from rlnet.analysis import Simulation, words
from rlnet.analysis.queues.delivery import delivered_along
from rlnet.analysis.rules import shows_units
from rlnet.figures import formats
from rlnet.figures.headings import heading
from rlnet.model import Front, Plan
from rlnet.network import Network

MOST_MOVES = 10
MOST_INPUT_ROWS = 5_000


@dataclass(frozen=True)
class Column:
    heading: str
    cells: list[str]
    numeric: bool


@dataclass(frozen=True)
class Table:
    columns: list[Column]
    left_out: int = 0
    marked: int | None = None
    """The index of a row that stands out."""

    def __post_init__(self) -> None:
        """A column in which no figure is known is left out."""
        self.columns[:] = [each for each in self.columns if set(each.cells) != {words.MISSING}]

    @property
    def rows(self) -> list[tuple[str, ...]]:
        return list(zip(*(column.cells for column in self.columns), strict=True))


def _text(heading: str, values: Iterable[str]) -> Column:
    return Column(heading, list(values), numeric=False)


def _numbers(
    heading: str, values: Iterable[Any], spell: Callable[[float], str] = words.number
) -> Column:
    return Column(heading, [spell(float(value)) for value in values], numeric=True)


def alternatives(front: Front, plan: Plan, simulation: Simulation | None) -> Table:
    """A few other designs along the front, with the chosen plan in its place among them."""
    others = analysis.distinct_designs(front, most=8)
    others = others[others["arrangement"] != plan.summary["arrangement"].iloc[0]]
    table = pd.concat([plan.summary, others], ignore_index=True).assign(simulated=math.nan)
    if simulation:
        table.loc[0, "simulated"] = simulation.share_on_time
    if simulation and len(others):
        along = delivered_along(front, tuple(others["solution"]))
        table.loc[1:, "simulated"] = along["share_on_time"].to_numpy()
    table = table.sort_values("total_cost")
    change = table["total_cost"] - plan.total_cost
    return Table(
        [
            _numbers(f"Total cost ({words.cost_unit(plan.network)})", table["total_cost"]),
            _numbers("Against this plan", change, _change_or_chosen),
            _numbers(f"Tardiness ({words.TARDINESS_UNIT})", table["tardiness"]),
            _numbers("On time", table["share_on_time"], words.percent),
            _numbers("Simulated", table["simulated"], words.percent),
            _numbers("Facilities", table["facilities"]),
            *[_numbers("Units", table["units"])] * shows_units(plan),
        ],
        marked=table.index.tolist().index(0),
    )


def _change_or_chosen(change: float) -> str:
    return words.signed(words.number(abs(change)), change) if change else "this plan"


def facilities(plan: Plan, safe: pd.DataFrame, simulation: Simulation | None) -> Table:
    waits = simulation.facilities["mean_wait_hours"] if simulation else math.nan
    table = plan.capacity.assign(wait=waits).sort_values("units", ascending=False, kind="stable")
    ids = table["facility"]
    share_open = safe.set_index("facility")["share_open"].reindex(ids, fill_value=0)
    return Table(
        [
            _text("Facility", ids.map(words.site_names(plan.network))),
            *[_numbers("Units", table["units"])] * shows_units(plan),
            _numbers(
                "Stores",
                plan.flows.groupby("facility")["site"].nunique().reindex(ids, fill_value=0),
            ),
            _numbers(f"Returns a {plan.network.settings.period}", table["returns"].round()),
            _numbers("Capacity used", table["utilisation"], words.percent),
            _numbers("Simulated wait (hours)", table["wait"], lambda n: words.number(round(n, 1))),
            _numbers(f"Installation ({words.cost_unit(plan.network)})", table["cost"]),
            _numbers("Open along the front", share_open, formats.whole_percent),
        ]
    )


def site_changes(today: Plan, plan: Plan) -> Table:
    table = analysis.site_changes(today, plan)
    return Table(
        [
            _text("Facility", table["name"]),
            _text("Change", table["change"]),
            *[_numbers("Units today", table["units_before"])] * shows_units(today, plan),
            *[_numbers("Units in this plan", table["units_after"])] * shows_units(today, plan),
        ]
    )


def store_moves(today: Plan, plan: Plan) -> Table:
    moves, names = analysis.store_moves(today, plan), words.site_names(plan.network)
    table = moves[:MOST_MOVES]
    return Table(
        [
            _text("Store", table["name"]),
            _text("From", table["from"].map(names)),
            _text("To", table["to"].map(names)),
            _numbers("Returns moved", table["returns_moved"]),
            _numbers("Hours today", table["cycle_hours_before"]),
            _numbers("Hours in this plan", table["cycle_hours_after"]),
        ],
        left_out=len(moves) - len(table),
    )


def inputs(network: Network) -> dict[str, Table]:
    """The planner's own tables, with every digit that they gave."""
    order = ["id", "name", *network.sites.columns.drop(["id", "name", "kind"])]
    sites = {column: heading(column, network) for column in order}
    lanes = {name: name.capitalize() for name in network.lanes.columns}
    tables = {
        "Candidate facilities": _as_given(network.facilities, sites),
        "Plants": _as_given(network.plants, sites),
        "Stores": _as_given(network.stores, sites),
        "Lanes": _as_given(network.lanes, lanes),
    }
    return {title: table for title, table in tables.items() if table.columns}


def _as_given(table: pd.DataFrame, headings: Mapping[str, str]) -> Table:
    shown, found = table[:MOST_INPUT_ROWS], []
    for name, label in headings.items():
        cells = shown[name]
        if not pd.api.types.is_numeric_dtype(cells):
            found.append(_text(label, cells))
        else:
            found.append(_numbers(label, cells, lambda n: "" if pd.isna(n) else f"{n:,.10g}"))
    return Table([column for column in found if any(column.cells)], len(table) - len(shown))
