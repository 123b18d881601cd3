"""Today's network, costed as the plans are, and what the front offers against it."""

import math
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from rlnet.analysis import words
from rlnet.analysis.comparison import NOTICEABLE, site_changes
from rlnet.analysis.designs.headroom import design_headroom
from rlnet.analysis.designs.routing import route_units
from rlnet.analysis.queues.delivery import delivered
from rlnet.analysis.queues.simulation import Simulation
from rlnet.analysis.rules import CAPACITY_RULES, Rule, broken_rules, counts_units, unbar
from rlnet.analysis.same_service import service_of
from rlnet.analysis.selection import Limits, best_within
from rlnet.arguments import checks_kinds
from rlnet.errors import InputError, NoPlanError, NoPlanFoundError
from rlnet.model import Front, Plan, Problem, costs
from rlnet.model.capacity import ROUNDING
from rlnet.network import Network
from rlnet.phrases import counted


@dataclass(frozen=True)
class Gains:
    """The two plans that beat today on one objective and match it on the other, if any do."""

    same_service: Plan | None
    saving: float
    same_cost: Plan | None
    tardiness_saved: float
    sentence: str


@dataclass(frozen=True)
class Today:
    """The network as it runs now."""

    plan: Plan | None
    """None if the flows are not all given and the capacity cannot carry them."""
    short: pd.DataFrame
    """A row for each facility short of capacity; empty if the volume is carried."""
    broken_rules: tuple[Rule, ...]
    notes: tuple[str, ...]
    """Sentences: where it is short, what was assumed, and which planning rules it breaks."""

    def against(self, front: Front) -> Gains:
        """What could be saved at the same service, and gained at the same cost.

        Neither plan is worse than today in hours late, or in the share on time. If today lacks the
        reserve for queues, its stated figures do not hold, and its simulated ones count instead.
        """
        if self.plan is None:
            return Gains(None, 0, None, 0, self.notes[0])
        cost, currency = self.plan.total_cost, front.network.settings.currency
        service, against = service_of(self.plan, front.network), "today"
        lacks_reserve = any(rule.key == "queue_hours" for rule in self.broken_rules)
        if lacks_reserve and isinstance(played := delivered(self.plan), Simulation):
            service = Limits(max_tardiness=played.tardiness, share_on_time=played.share_on_time)
            against = f"today's simulated {words.percent(played.share_on_time)} on time"
        tardiness = service.max_tardiness
        cheaper = best_within(front, service)
        faster = best_within(front, replace(service, max_cost=cost), price=math.inf)
        saving = cost - cheaper.total_cost if cheaper else 0.0
        hours = tardiness - faster.tardiness if faster else 0.0
        if saving <= NOTICEABLE * cost:
            cheaper, saving = None, 0.0
        if hours <= NOTICEABLE * max(tardiness, 1):
            faster, hours = None, 0.0
        offers = []
        if cheaper:
            share = words.ratio(saving / cost)
            offers.append(
                f"save {words.money(saving, currency)} ({share}) at the same service"
                + _closures(self.plan, cheaper)
            )
        if faster and faster.tardiness <= NOTICEABLE:
            offers.append("have nothing late at no more cost")
        elif faster:
            offers.append(f"cut tardiness by {words.ratio(hours / tardiness)} at the same cost")
        if offers:
            sentence = f"Against {against}, you could {', or '.join(offers)}."
        elif len(self.short):
            sentence = "No plan on this front beats today, but today is short of capacity."
        elif self.broken_rules:
            sentence = "No plan on this front beats today, but today breaks a planning rule."
        else:
            sentence = "No plan on this front beats today's network."
        return Gains(cheaper, saving, faster, hours, sentence)


def _closures(today: Plan, plan: Plan) -> str:
    """Which of today's sites a plan closes, as the end of a clause."""
    changes = site_changes(today, plan)
    closed = changes["name"][changes["change"] == "closes"]
    if closed.empty:
        return ", keeping today's sites"
    if len(closed) == len(today.capacity) > 1:
        return f", closing all {len(closed):,} of today's sites"
    return f", closing {words.some(closed)}"


def has_today(network: Network) -> bool:
    """Whether any facility has `current_units`."""
    return bool(network.facility_values("current_units").any())


def needs_routing(network: Network) -> bool:
    """Whether `today` needs the solver, because some store has no `current_facility`."""
    return bool(_unassigned(network))


def _unassigned(network: Network) -> int:
    return int(
        ((network.stores["current_facility"] == "") & (network.returns.sum(axis=1) > 0)).sum()
    )


@checks_kinds
def today(network: Network) -> Today:
    """Today's network, from `current_units` and, where stores have one, `current_facility`.

    Other stores are routed as cheaply as today's capacity allows. The planning rules bind the
    plans, not today. Every cost is the same for both, and so are the usable hours and the wait
    that `max_utilisation` and `queue_hours` set.
    """
    if not has_today(network):
        raise InputError("today's network is not given: no facility has current_units")
    units = network.facility_values("current_units").astype(np.int64)
    unruled = _unruled(network, units)
    homes = pd.Index(network.facilities["id"]).get_indexer(network.stores["current_facility"])
    unassigned = _unassigned(network)
    plan, notes = None, []
    if not unassigned:
        shares = np.eye(len(units))[homes[np.nonzero(network.returns)[0]]]
        plan = Plan(unruled, units, shares)
        short = _overloaded(unruled, units, shares)
        if len(short):
            usable = words.usable_because(network)
            notes.append(
                f"Today is short of capacity{usable and f',{usable},'} at {_shortfalls(short)}."
            )
    else:
        pinned = _pinned(unruled, units, homes)
        room = design_headroom(pinned, units)
        short = _overloaded(pinned, units, _cheapest_homes(pinned, units))
        try:
            plan = Plan(unruled, units, route_units(pinned, units).cheapest().shares)
        except (NoPlanError, NoPlanFoundError) as error:
            why = str(error).rstrip(".")
        if plan:
            short = short.iloc[:0]
            notes.append(
                f"Today's flows are assumed for {counted(unassigned, 'store')} with no facility "
                "given: the cheapest that today's capacity allows."
            )
        else:
            if room.facilities and (tight := short["facility"].isin(room.facilities)).any():
                short = short[tight].reset_index(drop=True)
            where = f" With each store at its cheapest site, it is short at {_shortfalls(short)}."
            notes.append(
                f"Today's network cannot carry the volume. {why[0].upper()}{why[1:]}."
                + (where if len(short) else "")
            )
    broken = tuple(broken_rules(network, plan)) if plan else ()
    if any(rule.key == "queue_hours" for rule in broken):
        notes.append(
            "Without that reserve, today's returns wait longer than its stated figures say."
        )
    if untold := [rule.text for rule in broken if rule.key not in CAPACITY_RULES]:
        notes.append(f"Today breaks {counted(len(untold), 'planning rule')}: {'; '.join(untold)}.")
    return Today(plan, short, broken, tuple(notes))


def _unruled(network: Network, units: np.ndarray) -> Network:
    """Without the rules that would forbid today, or charge it for units that are paid for."""
    stores, lanes = network.stores, network.lanes
    in_use = lanes["from"].map(stores.set_index("id")["current_facility"]) == lanes["to"]
    unsupplied = (units > 0) & np.isinf(costs.part_supply(network)[1])
    in_use |= lanes["from"].isin(network.facilities["id"][unsupplied])
    if (lifted := in_use & (lanes["allowed"] == "no")).any():
        try:
            network = unbar(network, lifted)
        except InputError as error:
            raise InputError(f"today uses a barred lane that cannot be costed: {error}") from None
    stays_whole = not counts_units(network) and units.max() <= 1
    most = np.where((network.sites["kind"] == "facility") & stays_whole, 1, np.nan)
    return network.replace(
        sites=network.sites.assign(min_units=np.nan, max_units=most),
        settings=network.settings.changed(max_facilities=None, max_cycle_hours=None),
    )


def _pinned(network: Network, units: np.ndarray, homes: np.ndarray) -> Network:
    """With each assigned store barred from every open facility but its own."""
    elsewhere = (homes[:, None] >= 0) & (homes[:, None] != np.arange(len(units))) & (units > 0)
    if not elsewhere.any():
        return network
    store, facility = np.nonzero(elsewhere)
    ends = {
        "from": network.stores["id"].to_numpy()[store],
        "to": network.facilities["id"].to_numpy()[facility],
    }
    lanes = pd.concat([pd.DataFrame(ends).assign(allowed="no"), network.lanes], ignore_index=True)
    return network.replace(lanes=lanes.drop_duplicates(["from", "to"]))


def _cheapest_homes(network: Network, units: np.ndarray) -> np.ndarray:
    by_product = network.with_settings(single_sourcing=False)
    cost = np.where(units > 0, Problem.of(by_product, units).cost, np.inf)
    return np.eye(len(units))[cost.argmin(axis=1)] * np.isfinite(cost.min(axis=1, keepdims=True))


def _overloaded(network: Network, units: np.ndarray, shares: np.ndarray) -> pd.DataFrame:
    load = (network.returns * network.repair_hours)[np.nonzero(network.returns)] @ shares
    usable, ids = network.sizes.usable_hours(units), network.facilities["id"]
    table = pd.DataFrame(
        {
            "facility": ids,
            "name": ids.map(words.site_names(network)),
            "capacity_hours": network.sizes.capacity_hours(units),
            "load_hours": load,
            "short_hours": load - usable,
            "usable_hours": usable,
        }
    )
    table = table[load * (1 - ROUNDING) > usable]
    return table.sort_values("short_hours", ascending=False, ignore_index=True)


def _shortfalls(short: pd.DataFrame) -> str:
    rows = short[["name", "short_hours"]].to_numpy()
    return words.some(f"{name} (by {words.number(hours)} hours)" for name, hours in rows)
