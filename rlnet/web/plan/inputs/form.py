"""The parameter form as data: which fields a network has, and what typing in them makes of it."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import pandas as pd

from rlnet.declared import Declaration
from rlnet.errors import Fault, InputError
from rlnet.network import Network, Settings
from rlnet.network.columns import SOLE_PRODUCT
from rlnet.web import assumed, fields

DECLARED = Settings.declarations()
REPAIR = DECLARED["default_repair_hours"]
PRODUCT_PREFIX = "repair_hours_"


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


def values_of(network: Network) -> dict[str, Any]:
    names = (declared.name for declared in repair_fields(network).values())
    return dict(network.settings) | dict(zip(names, network.repair_hours.tolist(), strict=True))


def edited(network: Network, values: Mapping[str, Any]) -> Network:
    """The network with a form's values. Each fault of an `InputError` names its field."""
    before = {name: fields.typed(fields.shown(v)) for name, v in values_of(network).items()}
    changes = {name: value for name, value in values.items() if value != before[name]}
    if not changes:
        return network
    if faults := [fault for name in changes for fault in _faults(name, changes[name])]:
        raise InputError(faults)
    settings = network.settings.changed(**{n: v for n, v in changes.items() if n in DECLARED})
    hours = dict(network.products.to_numpy()) | {
        product: float(changes[declared.name])
        for product, declared in repair_fields(network).items()
        if declared.name in changes
    }
    products = pd.DataFrame({"product": list(hours), "repair_hours": list(hours.values())})
    try:
        return network.replace(settings=settings, products=products)
    except InputError as error:
        raise InputError(Fault(str(error).rstrip("."), field=name) for name in changes) from None


def _faults(name: str, value: Any) -> list[Fault]:
    declared = DECLARED.get(name, REPAIR)
    if value is None and declared.kind is not str:
        return [Fault("give a value", field=name)]
    try:
        Settings(**{declared.name: value})
    except InputError as error:
        return [replace(fault, field=name) for fault in error.faults]
    return []
