"""What a planner calls each column of the site and product tables."""

from rlnet.analysis import words
from rlnet.network import Network
from rlnet.network.columns import RETURNS_PREFIX, SOLE_PRODUCT

COLUMNS = {
    "id": ("Id", ""),
    "kind": ("Kind", ""),
    "name": ("Name", ""),
    "x": ("x", ""),
    "y": ("y", ""),
    "lat": ("Latitude", ""),
    "lon": ("Longitude", ""),
    "fixed_cost": ("Cost of one unit", "{currency} a {period}"),
    "opening_cost": ("Opening cost", "{currency} a {period}"),
    "handling_cost": ("Handling cost", "{currency} a return"),
    "unit_capacity_hours": ("Size of a unit", "hours a {period}"),
    "unit_capacity_returns": ("Size of a unit", "returns a {period}"),
    "min_units": ("Fewest units", ""),
    "max_units": ("Most units", ""),
    "current_units": ("Units today", ""),
    "current_facility": ("Facility today", ""),
    "located_by": ("Placed by", ""),
    "located_at": ("Placed at", ""),
    "product": ("Product", ""),
    "repair_hours": ("Repair time", "hours"),
}
"""The label and the unit."""


def heading(column: str, network: Network) -> str:
    if column.startswith(RETURNS_PREFIX):
        product = column.removeprefix(RETURNS_PREFIX)
        which = "" if product in (SOLE_PRODUCT, "") else f": {product}"
        return f"Returns a {network.settings.period}{which}"
    label, unit = COLUMNS[column]
    return f"{label} ({words.unit(unit, network)})" if unit else label
