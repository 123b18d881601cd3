"""A plan as GeoJSON (RFC 7946), for a GIS: a point for each site, and a line for each flow."""

import json
from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd

from rlnet.errors import InputError
from rlnet.model import Plan
from rlnet.model.assignment import assignment
from rlnet.network.columns import LOCATED

Feature = dict[str, Any]


def geojson_bytes(plans: Plan | Mapping[str, Plan]) -> bytes:
    """Each feature's `kind` says what it is. Several plans gain the property `plan`."""
    named = {"": plans} if isinstance(plans, Plan) else plans
    lines = [
        json.dumps(feature, ensure_ascii=False, allow_nan=False)
        for name, plan in named.items()
        for feature in _features(plan, {"plan": name} if name else {})
    ]
    return ('{"type": "FeatureCollection", "features": [\n' + ",\n".join(lines) + "\n]}\n").encode()


def _features(plan: Plan, common: dict[str, str]) -> Iterator[Feature]:
    if not plan.network.on_globe:
        raise InputError("GeoJSON needs sites with latitude and longitude; export CSV instead")
    sites = plan.network.sites.dropna(subset="lat")
    at = dict(zip(sites["id"], sites[["lon", "lat"]].to_numpy().tolist(), strict=True))
    for line in (*_records(_flows(plan)), *_records(_parts(plan))):
        ends = [at.get(line["from"]), at.get(line["to"])]
        yield _feature(common | line, _line(*ends) if all(ends) else None)  # type: ignore[arg-type]
    for site in (record for table in _sites(plan) for record in _records(table)):
        point = {"type": "Point", "coordinates": at[site["id"]]} if site["id"] in at else None
        yield _feature(common | site, point)


def _feature(properties: dict[str, Any], geometry: dict[str, Any] | None) -> Feature:
    return {"type": "Feature", "geometry": geometry, "properties": properties}


def _records(table: pd.DataFrame) -> list[dict[Any, Any]]:
    return table.astype(object).where(table.notna() & (table != ""), None).to_dict("records")


def _sites(plan: Plan) -> list[pd.DataFrame]:
    """A store's `facility` is the one that takes most of its returns."""
    network, flows = plan.network, plan.flows
    own = ["kind", "id", "name", *(LOCATED if network.sites[LOCATED[0]].any() else [])]
    main = assignment(plan).set_index("site")["facility"]
    sums = flows.groupby("site")[["cost", "tardiness"]].sum()
    stores = network.stores[own].assign(returns=network.returns.sum(axis=1))
    capacity = plan.capacity.drop(columns=["name", "units"]).set_index("facility")
    facilities = network.facilities[own].assign(open=plan.units > 0, units=plan.units)
    return [
        stores.join(main, on="id").join(sums, on="id"),
        facilities.join(capacity, on="id"),
        network.plants[own],
    ]


def _flows(plan: Plan) -> pd.DataFrame:
    return plan.flows.rename(columns={"site": "from", "facility": "to"}).assign(kind="flow")


def _parts(plan: Plan) -> pd.DataFrame:
    return plan.parts.rename(columns={"plant": "from", "facility": "to"}).assign(kind="parts")


def _line(start: list[float], end: list[float]) -> dict[str, Any]:
    """Cut in two where the short way crosses the date line, as the standard asks."""
    if abs(end[0] - start[0]) <= 180:
        return {"type": "LineString", "coordinates": [start, end]}
    edge = 180 if start[0] > 0 else -180
    share = (edge - start[0]) / ((end[0] + 2 * edge - start[0]) or 1)
    lat = start[1] + share * (end[1] - start[1])
    return {"type": "MultiLineString", "coordinates": [[start, [edge, lat]], [[-edge, lat], end]]}
