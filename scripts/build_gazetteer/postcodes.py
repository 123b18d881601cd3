"""One position for each postcode of a country."""

import pandas as pd

from rlnet.places import postcodes
from scripts.build_gazetteer.towns import namesake_near

_ESTIMATED = 3
"""Up to this grade, GeoNames has worked a position out instead of looking it up."""
_MISPLACED_KM = 100


def digits_of(codes: pd.Series) -> int:
    """The length of the postcodes, or 0 where they have letters."""
    usual = codes.map(postcodes.trimmed).str.replace(r"[- ]", "", regex=True)
    return int(usual.str.len().mode().iloc[0]) if usual.str.isdecimal().mean() > 0.5 else 0


def positions(rows: pd.DataFrame, towns: pd.DataFrame, form: postcodes.Form) -> pd.DataFrame:
    """The median of each postcode's places, indexed by its known part and in order."""
    codes = [postcodes.known_part(postcodes.trimmed(code), form) for code in rows["code"]]
    rows = _at_their_towns(rows.assign(code=codes)[[bool(code) for code in codes]], towns, form)
    # Portugal's postcodes are often written without their last three digits.
    shortened = rows.assign(code=rows["code"].str[:4])
    if len(rows) and postcodes.known_part(shortened["code"].iloc[0], form) and len(codes[0]) > 4:
        rows = pd.concat([rows, shortened])
    return rows.groupby("code").agg({"lat": "median", "lon": "median", "state": "first"})


def _at_their_towns(rows: pd.DataFrame, towns: pd.DataFrame, form: postcodes.Form) -> pd.DataFrame:
    """Move a roughly placed postcode to the town whose only postcode it is."""
    is_rough = (rows["grade"] <= _ESTIMATED) | (form.reach_km > postcodes.USUAL_REACH_KM)
    is_only = rows.groupby(["name", "state"])["code"].transform("nunique") == 1
    rough = rows[is_rough & is_only]
    km = _MISPLACED_KM if form.in_ranges else form.reach_km
    town = namesake_near(rough, towns, km)
    moved = rough[town >= 0].copy()
    moved[["lat", "lon"]] = towns[["lat", "lon"]].to_numpy()[town[town >= 0]]
    return pd.concat([moved, rows[~rows["code"].isin(moved["code"])]])
