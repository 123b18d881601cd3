"""Plans in plain words, for the screen and the report alike."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Literal

import pandas as pd

from rlnet.analysis import words
from rlnet.analysis.comparison import compare, describe_cost_change, unlike_figures
from rlnet.analysis.designs.frozen import regret
from rlnet.analysis.queues.delivery import delivered
from rlnet.analysis.rules import shows_units
from rlnet.analysis.sensitivity.safe_sites import SAFE_SHARE
from rlnet.model import Front, Plan
from rlnet.network.settings import KM_PER_MILE
from rlnet.phrases import counted, joined

Verdict = Literal["better", "worse", ""]
SAME = 1e-7


@dataclass(frozen=True)
class Cell:
    text: str
    change: str = ""
    """From the first plan; empty if there is none."""
    verdict: Verdict = ""


@dataclass(frozen=True)
class Line:
    """One figure of several plans."""

    label: str
    unit: str
    cells: list[Cell]
    is_part: bool = False
    """Whether it is a part of the line above, or another view of it."""


def side_by_side(plans: Mapping[str, Plan]) -> list[Line]:
    """The figures of `compare` as text, with what each plan delivers and how far it hauls."""
    table, first = compare(plans), next(iter(plans.values()))
    more = pd.DataFrame([_more_figures(plan, first) for plan in plans.values()], index=table.index)
    changes = more - more.iloc[0]
    changes.loc[table["tardiness_change"].isna(), ["simulated_tardiness", "co2_kg"]] = math.nan
    table = table.join([more, changes.add_suffix("_change")])
    cost_unit = " / ".join(dict.fromkeys(words.cost_unit(plan.network) for plan in plans.values()))
    late, distance = words.TARDINESS_UNIT, words.distance_unit(first.network)
    lines = [
        Line("Total cost", cost_unit, _cells(table, "total_cost", _with_share)),
        Line("Installation", "", _cells(table, "fixed_cost"), is_part=True),
        Line("Transport and handling", "", _cells(table, "transport_cost"), is_part=True),
        Line("Parts", "", _cells(table, "parts_cost"), is_part=True),
        Line("On time", "", _cells(table, "share_on_time", _in_points, words.percent)),
        Line("simulated", "", _cells(table, "simulated_on_time", _in_points, words.percent), True),
        Line("Tardiness", late, _cells(table, "tardiness", _with_share)),
        Line("simulated", "", _cells(table, "simulated_tardiness", _with_share), is_part=True),
        Line("Mean turnaround", "hours", _cells(table, "mean_cycle_hours")),
        Line("Longest turnaround", "hours", _cells(table, "worst_cycle_hours")),
        Line("Mean distance", distance, _cells(table, "mean_distance")),
        Line("CO₂", "kg", _cells(table, "co2_kg", _with_share)),
        Line("Facilities", "", _cells(table, "facilities")),
        *[Line("Units", "", _cells(table, "units"))] * shows_units(*plans.values()),
        Line("Proven within", "", [Cell(words.proven(gap)) for gap in table["gap"]]),
    ]
    return [line for line in lines if any(cell.text != words.MISSING for cell in line.cells)]


def _more_figures(plan: Plan, first: Plan) -> dict[str, float]:
    """NaN for those that a plan lacks. Its distance is in the unit of the `first`."""
    simulation, figures = delivered(plan), plan.summary.iloc[0]
    km = {"km": 1.0, "mi": KM_PER_MILE}
    ours, theirs = (words.distance_unit(each.network) for each in (plan, first))
    scale = 1.0 if ours == theirs else km.get(ours, math.nan) / km.get(theirs, math.nan)
    return {
        "simulated_on_time": getattr(simulation, "share_on_time", math.nan),
        "simulated_tardiness": getattr(simulation, "tardiness", math.nan),
        "mean_distance": scale * figures["mean_distance"],
        "co2_kg": figures.get("co2_kg", math.nan),
    }


def simulated_share(plan: Plan) -> str:
    """The share on time that a plan delivers, for a table."""
    return words.percent(getattr(delivered(plan), "share_on_time", math.nan))


def _plain(change: float, _: float) -> str:
    return words.signed(words.number(abs(change)), change)


def _with_share(change: float, first: float) -> str:
    return _plain(change, first) + _share(change, first)


def _in_points(change: float, _: float) -> str:
    return words.signed(words.points(change), change)


def _cells(
    table: pd.DataFrame,
    figure: str,
    spell_change: Callable[[float, float], str] = _plain,
    spell: Callable[[float], str] = words.number,
) -> list[Cell]:
    first, cells = float(table[figure].iloc[0]), []
    for value, change in table[[figure, f"{figure}_change"]].to_numpy(dtype=float).tolist():
        verdict: Verdict = "better" if (change > 0) == figure.endswith("on_time") else "worse"
        if math.isnan(change) or abs(change) <= SAME * max(first, 1):
            cells.append(Cell(spell(value)))
        else:
            judged = figure not in ("facilities", "units")
            cells.append(Cell(spell(value), spell_change(change, first), verdict if judged else ""))
    return cells


def describe_plan(plan: Plan) -> list[str]:
    """What it builds, what it costs and how punctual it is: a paragraph each."""
    network, figures = plan.network, plan.summary.iloc[0]
    settings, names = network.settings, words.site_names(network)
    largest = plan.capacity.sort_values("units", ascending=False, kind="stable")
    opened, size = largest["facility"].map(names).tolist(), ""
    if shows_units(plan):
        opened = [f"{name} ({n:,})" for name, n in zip(opened, largest["units"], strict=True)]
        size = f", with {counted(int(figures['units']), 'unit')} of capacity"
    sites = words.some(opened, most=5)
    builds = (
        f"This plan repairs {words.number(network.returns.sum())} returns a {settings.period} from "
        f"{counted(len(network.stores), 'store')} at "
        f"{counted(len(largest), 'facility', 'facilities')}{size}{': ' if sites else ''}{sites}."
    )
    parts = {
        "installation": figures["fixed_cost"],
        "transport and handling" if figures["handling_cost"] else "transport": (
            figures["transport_cost"]
        ),
        "moving parts": figures["parts_cost"],
    }
    split = joined([f"{words.number(cost)} for {use}" for use, cost in parts.items() if cost])
    costs = (
        f"It costs {words.money(plan.total_cost, settings.currency)} a {settings.period}"
        f"{': ' if split else ''}{split}."
    )
    return [builds, f"{costs} {describe_haulage(plan)}".rstrip(), _describe_service(plan)]


def describe_haulage(plan: Plan) -> str:
    """How far returns travel, and their CO₂; empty where distances are not known."""
    figures, network = plan.summary.iloc[0], plan.network
    if math.isnan(figures["mean_distance"]):
        return ""
    far = f"{words.number(figures['mean_distance'])} {words.distance_unit(network)}".rstrip()
    sentence = f"A return travels {far} each way, on average"
    if "co2_kg" in figures:
        sentence += f": {words.number(figures['co2_kg'])} kg of CO₂ a {network.settings.period}"
    return f"{sentence}."


def _describe_service(plan: Plan) -> str:
    figures, flows = plan.summary.iloc[0], plan.flows
    promise = f"within the promised {words.promise(plan.network)}"
    longest = f"The longest turnaround is {words.hours(figures['worst_cycle_hours'])}"
    longest += ", before any wait." if plan.network.settings.queue_hours else "."
    late = flows["quantity"].sum() * (1 - figures["share_on_time"])
    if late <= 1e-9 * flows["quantity"].sum():
        return f"Every return is back {promise}. {longest}"
    return (
        f"{words.percent(figures['share_on_time'])} of returns are back {promise}. The late ones "
        f"miss it by {words.number(plan.tardiness / late)} hours on average, which adds up to a "
        f"tardiness of {words.number(plan.tardiness)} {words.TARDINESS_UNIT}. {longest}"
    )


def describe_proof(plan: Plan) -> str:
    if math.isnan(plan.lower_bound):
        return "Nothing is proven about this plan: a cheaper one that is as punctual may exist."
    bound = words.money(plan.lower_bound, plan.network.settings.currency)
    gap = float(plan.summary["gap"].iloc[0])
    if gap < SAME:
        return "It is proven that no plan this punctual is cheaper."
    return (
        f"It is proven that no plan this punctual costs less than {bound}, so none is more than "
        f"{words.gap(gap)} cheaper."
    )


def describe_safe_sites(table: pd.DataFrame, fronts: int = 1) -> str:
    """`table` is from `safe_sites`."""
    safe = table["name"][table["safe"]]
    along = f"open along at least {SAFE_SHARE:.0%} of {'the' if fronts == 1 else 'every'} front"
    if safe.empty:
        nearest = "".join(f" {name} comes nearest." for name in table["name"][:1])
        return f"No site is {along}, so settle on a level of service first.{nearest}"
    return f"{words.some(safe, 4)} {'is' if len(safe) == 1 else 'are'} {along}: safe to commit to."


def describe_difference(before: Plan, after: Plan, name: str) -> str:
    """One sentence on `after`, against the plan that is called `name`."""
    if unlike_figures(before, after):
        ours, theirs = words.cost_unit(after.network), words.cost_unit(before.network)
        return f"This plan counts its cost as {ours}, and {name} as {theirs}: they do not compare."
    late, lateness = after.tardiness - before.tardiness, "is as punctual"
    if abs(late) > SAME * max(before.tardiness, 1):
        amount = f"{words.number(abs(late))} {words.TARDINESS_UNIT}{_share(late, before.tardiness)}"
        lateness = f"has {amount} {'more' if late > 0 else 'less'} tardiness"
    was, now = (words.percent(plan.summary["share_on_time"].iloc[0]) for plan in (before, after))
    share = f", with {now} on time against {was}" if was != now else ""
    return f"Against {name}, this plan {describe_cost_change(before, after)} and {lateness}{share}."


def describe_regret(plan: Plan, front: Front) -> str:
    excess = regret(plan, front)
    return words.number(excess) + _share(excess, plan.total_cost) if excess else "none"


def _share(change: float, first: float) -> str:
    return f" ({words.ratio(abs(change) / first)})" if first > SAME else ""
