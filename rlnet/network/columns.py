"""The columns of a network's three tables, and the one shape that they are kept in."""

import numpy as np
import pandas as pd

KINDS = ("collection", "facility", "plant")
RETURNS_PREFIX = "returns_"
SOLE_PRODUCT = "all"
PLANE, GLOBE = ["x", "y"], ["lat", "lon"]
UNIT_COLUMNS = ["min_units", "max_units", "current_units"]
SIZE_COLUMNS = ["unit_capacity_hours", "unit_capacity_returns"]
FACILITY_COLUMNS = ["fixed_cost", "opening_cost", "handling_cost", *UNIT_COLUMNS, *SIZE_COLUMNS]
LANE_FIGURES = ["cost", "hours", "distance"]
SITE_TEXT = ["id", "kind", "name", "current_facility"]
LOCATED = ["located_by", "located_at"]
"""For a site that came without coordinates: how it was placed, and at which postcode or town."""
TEXT = {
    "sites": [*SITE_TEXT, *LOCATED],
    "products": ["product"],
    "lanes": ["from", "to", "allowed"],
}
NUMBERS = {
    "sites": [*PLANE, *GLOBE, "returns", *FACILITY_COLUMNS],
    "products": ["repair_hours"],
    "lanes": LANE_FIGURES,
}


def returns_columns(sites: pd.DataFrame) -> list[str]:
    return [column for column in sites.columns if str(column).startswith(RETURNS_PREFIX)]


def shape_sites(sites: pd.DataFrame, products: pd.DataFrame) -> pd.DataFrame:
    """Every column present, and the volumes in one column for each product."""
    if not returns_columns(sites):
        product = products["product"].iloc[0] if len(products) == 1 else SOLE_PRODUCT
        sites = sites.assign(**{RETURNS_PREFIX + product: sites.get("returns", np.nan)})
    numbers = [*PLANE, *GLOBE, *returns_columns(sites), *FACILITY_COLUMNS]
    return _shape(sites, TEXT["sites"], numbers)[[*SITE_TEXT, *numbers, *LOCATED]]


def shape_products(products: pd.DataFrame) -> pd.DataFrame:
    return _shape(products, TEXT["products"], NUMBERS["products"])


def shape_lanes(lanes: pd.DataFrame) -> pd.DataFrame:
    lanes = _shape(lanes, TEXT["lanes"], NUMBERS["lanes"])
    return lanes.assign(allowed=lanes["allowed"].replace({"True": "yes", "False": "no"}))


def _shape(table: pd.DataFrame, text: list[str], numbers: list[str]) -> pd.DataFrame:
    """An empty cell is "" in a text column and NaN in a number column."""
    table = table.reindex(columns=text + numbers)
    for column in text:
        cells = table[column]
        table[column] = cells.astype(str).where(cells.notna(), "")
        if pd.api.types.is_float_dtype(cells):  # One gap turns the id 7 into 7.0.
            table[column] = table[column].str.removesuffix(".0")
    return table.astype(dict.fromkeys(numbers, float))
