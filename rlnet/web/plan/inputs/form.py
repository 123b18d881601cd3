"""The parameter form as data: which fields a network has, and what typing in them makes of it."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

import pandas as pd

from rlnet.analysis import words
from rlnet.declared import Declaration
from rlnet.errors import Fault, InputError
from rlnet.network import Network, Settings
from rlnet.network.columns import SOLE_PRODUCT
from rlnet.network.settings import PLANE_RATES
from rlnet.web import assumed, fields
from rlnet.web.distance_units import in_unit

DECLARED = Settings.declarations()
REPAIR = DECLARED["default_repair_hours"]
PRODUCT_PREFIX = "repair_hours_"
FILLED_IN = {*PLANE_RATES, "road_factor"}
"""Left empty, these would silently take their defaults again."""


def repair_fields(network: Network) -> dict[str, Declaration]:
    """A field for each product's repair time, by product."""
    return {
        product: replace(
            REPAIR,
            name=f"{PRODUCT_PREFIX}{index}",
            label="Repair time" if product == SOLE_PRODUCT else f"Repair {product}",
            help="Hours of capacity that one repair takes. They count towards its turnaround.",
        )
        for index, product in enumerate(network.product_names)
    }


def assumed_fields(network: Network) -> set[str]:
    """The fields whose values are not the planner's own."""
    listed = set(network.products.dropna()["product"])
    repairs = {d.name for product, d in repair_fields(network).items() if product not in listed}
    return repairs | assumed.assumptions(network).keys() - {REPAIR.name}


def acceptable(network: Network) -> set[str]:
    """The assumed fields that the planner may accept. The rest stand in for missing cells."""
    return assumed_fields(network) - network.invented.keys()


def accepted(network: Network, names: Collection[str]) -> Network:
    """The network with the values of these fields taken as the planner's own."""
    values = values_of(network)
    hours = {p: values[d.name] for p, d in repair_fields(network).items() if d.name in names}
    return assumed.without_marks(network, names).replace(products=_products(network, hours))


def rate_example(network: Network) -> str:
    """What the two transport rates make of one trip."""
    settings = network.settings
    away = f"100 {settings.distance_unit}" if network.on_roads else "100 units"
    cost, hours = 100 * (settings.cost_per_distance or 0), 100 * (settings.hours_per_distance or 0)
    price = f"{cost:,.2f} {settings.currency or ''}".rstrip()
    return (
        f"A store {away} away costs {price} and takes {words.number(hours)} hours, there and back."
    )


def values_of(network: Network) -> dict[str, Any]:
    names = (declared.name for declared in repair_fields(network).values())
    return dict(network.settings) | dict(zip(names, network.repair_hours.tolist(), strict=True))


def texts_of(network: Network) -> dict[str, Any]:
    """What each field shows."""
    values = values_of(network).items()
    return {name: fields.in_form(DECLARED.get(name, REPAIR), value) for name, value in values}


def edited(network: Network, values: Mapping[str, Any]) -> Network:
    """The network with a form's values. Each fault of an `InputError` names its field."""
    before = {name: fields.typed(text) for name, text in texts_of(network).items()}
    changes = {name: value for name, value in values.items() if value != before[name]}
    if not changes:
        return network
    if faults := [fault for name in changes for fault in _faults(name, changes[name])]:
        raise InputError(faults)
    typed = fields.checked(Settings, {n: v for n, v in changes.items() if n in DECLARED})
    hours = {
        p: float(changes[d.name]) for p, d in repair_fields(network).items() if d.name in changes
    }
    try:
        settings = network.settings.changed(
            **typed.model_dump(exclude_unset=True, exclude={"distance_unit"})
        )
        network = network.replace(settings=settings, products=_products(network, hours))
    except InputError as error:
        raise InputError(Fault(str(error).rstrip("."), field=name) for name in changes) from None
    return in_unit(network, typed.distance_unit) if "distance_unit" in changes else network


def _products(network: Network, repair_hours: Mapping[str, float]) -> pd.DataFrame:
    hours = dict(network.products.to_numpy()) | dict(repair_hours)
    return pd.DataFrame({"product": list(hours), "repair_hours": list(hours.values())})


def _faults(name: str, value: Any) -> list[Fault]:
    declared = DECLARED.get(name, REPAIR)
    if value is None and (declared.default is not None or name in FILLED_IN):
        return [Fault("give a value", field=name)]
    try:
        fields.checked(Settings, {declared.name: value})
    except InputError as error:
        return [replace(fault, field=name) for fault in error.faults]
    return []
