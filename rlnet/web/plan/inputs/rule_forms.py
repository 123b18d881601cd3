"""What can be ruled about the whole network, one facility or one lane."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from rlnet import analysis
from rlnet.declared import Declared, declare
from rlnet.errors import Fault, InputError
from rlnet.limits import LARGEST_NUMBER, UNITS
from rlnet.network import Network
from rlnet.phrases import suggest


class FacilityRules(Declared):
    min_units: int | None = declare(
        None, "Fewest units", "1 or more keeps the site open.",
        group="facility", ge=0, le=UNITS.most,
    )  # fmt: skip
    max_units: int | None = declare(
        None, "Most units", "0 closes the site.", group="facility", ge=0, le=LARGEST_NUMBER
    )
    opening_cost: float | None = declare(
        None, "Opening cost", "Paid if the site has any units: one period's share.",
        group="facility", unit="{currency} a {period}", ge=0, le=LARGEST_NUMBER,
    )  # fmt: skip
    handling_cost: float | None = declare(
        None, "Handling cost", "Paid for each return that is repaired here.",
        group="facility", unit="{currency} a return", ge=0, le=LARGEST_NUMBER,
    )  # fmt: skip
    unit_capacity_returns: float | None = declare(
        None, "Size of a unit here, in returns", "Empty takes the network's size.",
        group="facility", unit="returns a {period}", gt=0, le=LARGEST_NUMBER,
    )  # fmt: skip
    unit_capacity_hours: float | None = declare(
        None, "Size of a unit here, in hours", "Give the size in returns or in hours, not both.",
        group="facility", unit="hours a {period}", gt=0, le=LARGEST_NUMBER,
    )  # fmt: skip
    current_units: int | None = declare(
        None, "Units today", "For comparison with today's network.",
        group="facility", ge=0, le=UNITS.most,
    )  # fmt: skip


class LaneRules(Declared):
    start: str = declare("", "From", "A store or a facility, by id or by name.", group="lane")
    end: str = declare("", "To", "A store's facility, or a facility's plant.", group="lane")
    barred: bool = declare(False, "Barred", "Nothing may travel on this lane.", group="lane")
    cost: float | None = declare(
        None, "Cost", "One round trip. Empty leaves it as it is.",
        group="lane", unit="{currency}", ge=0, le=LARGEST_NUMBER,
    )  # fmt: skip
    hours: float | None = declare(
        None, "Time", "One round trip. Empty leaves it as it is.",
        group="lane", unit="hours", ge=0, le=LARGEST_NUMBER,
    )  # fmt: skip


def facility_rules(network: Network, site: str) -> dict[str, Any]:
    cells = network.facilities.set_index("id").loc[site].dropna()
    return {name: cells.get(name) for name in FacilityRules.declarations()}


def with_facility_rules(network: Network, site: str, values: Mapping[str, Any]) -> Network:
    rules = FacilityRules(**values)
    if (rules.min_units or 0) > (UNITS.most if rules.max_units is None else rules.max_units):
        raise InputError([Fault("should not be above the most units", field="min_units")])
    return network.with_sites({site: dict(rules)})


def with_lane_rules(network: Network, values: Mapping[str, Any]) -> Network:
    """A figure left empty keeps what the lane had."""
    rules = LaneRules(**values)
    start = _site(network, "start", rules.start, ("collection", "facility"))
    from_store = start in set(network.stores["id"])
    end = _site(network, "end", rules.end, ("facility",) if from_store else ("plant",))
    lane = {"from": start, "to": end, "allowed": "no" if rules.barred else ""}
    given = pd.DataFrame([lane | {"cost": rules.cost, "hours": rules.hours}])
    lanes = pd.concat([network.lanes, given.astype({"cost": float, "hours": float})])
    return network.replace(lanes=lanes.groupby(["from", "to"], sort=False).last().reset_index())


def _site(network: Network, field: str, typed: str, kinds: tuple[str, ...]) -> str:
    sites, names = network.sites, analysis.words.site_names(network)
    ids = sites["id"][sites["kind"].isin(kinds)].tolist()
    # Stores come last, so that one wins a name that it shares with a facility.
    by_kind = sites.sort_values("kind", ascending=False)["id"]
    known = {names[id_]: id_ for id_ in by_kind[by_kind.isin(ids)]} | {id_: id_ for id_ in ids}
    if typed not in known:
        what = " or ".join(kinds).replace("collection", "store")
        cause = f"there is no {what} {typed!r}{suggest(typed, known)}"
        raise InputError([Fault(cause, field=field)])
    return known[typed]
