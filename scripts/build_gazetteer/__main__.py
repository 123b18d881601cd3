"""Build rlnet/places/gazetteer.zip. The same packages always give the same bytes.

    python -m scripts.build_gazetteer [FOLDER]

The packages are downloaded into FOLDER, unless they are there already.
`rlnet/places/gazetteer.py` describes the file.
"""

import json
import sys
import tempfile
from collections import defaultdict
from pathlib import Path
from typing import Any
from zipfile import ZIP_LZMA, ZipFile, ZipInfo

import numpy as np
import pandas as pd

from rlnet.places import gazetteer, globe
from rlnet.places.names import key
from rlnet.places.postcodes import form_of
from scripts.build_gazetteer import postcodes, states, towns
from scripts.build_gazetteer.sources import Sources

_CUSTOMARY = {
    "AE": ["UAE"],
    "CH": ["Svizzera"],
    "CZ": ["Czech Republic"],
    "DE": ["BRD", "D", "GER"],
    "GB": ["UK", "Great Britain", "Britain", "England", "Scotland", "Wales", "Northern Ireland"],
    "IE": ["Republic of Ireland", "Eire"],
    "KR": ["Korea"],
    "NL": ["Holland"],
    "RU": ["Russia"],
    "TR": ["Turkey"],
    "US": ["America", "EEUU", "EUA"],
    **{"AT": ["A"], "BE": ["B"], "ES": ["E"], "FR": ["F"], "IT": ["I"], "LU": ["L"]},
}
_WELL_KNOWN = 15_000
"""A town of this many people is found by its other names too, when its country is sought."""


def main(folder: Path) -> None:
    sources = Sources(folder)
    facts, all_postcodes = sources.countries(), dict(list(sources.postcodes().groupby("country")))
    all_towns = sources.towns().sort_values(["population", "geonameid"], ascending=[False, True])
    subdivisions = defaultdict(list)
    for entry in sources.iso("3166-2"):
        subdivisions[entry["code"][:2]].append(entry)
    members: dict[str, Any] = {"countries": {}, "cells": {}, "fingerprints": {}}
    state_keys: set[str] = set()
    for code in sorted({*all_towns["country"], *all_postcodes}):
        own = all_towns[all_towns["country"] == code]
        rows = all_postcodes.get(code, all_postcodes["US"][:0])
        members |= _country(code, own, rows, facts[code], subdivisions[code], members)
        state_keys |= members[f"{code}/towns"]["state_keys"].keys()
    members["names"] = _country_names(sources, facts, members["countries"], state_keys)
    with ZipFile(gazetteer.FILE, "w") as packed:
        for name, content in sorted(members.items()):
            entry = ZipInfo(f"{name}.json")  # Dated 1980, whenever it is built.
            entry.create_system = 3
            text = json.dumps(content, ensure_ascii=False, separators=(",", ":"))
            packed.writestr(entry, text, ZIP_LZMA)
    print(f"Wrote {gazetteer.FILE.name}: {gazetteer.FILE.stat().st_size:,} bytes")


def _country(
    code: str,
    own: pd.DataFrame,
    rows: pd.DataFrame,
    facts: dict[str, Any],
    subdivisions: list[dict[str, Any]],
    world: dict[str, Any],
) -> dict[str, Any]:
    """The country's own members. Its entries in those of the whole world are added to `world`."""
    described = own[["name", "alternatenames", "population"]].itertuples(index=False)
    others = [towns.other_keys(*town, facts["languages"]) for town in described]
    own = own.assign(others=pd.Series(others, own.index, dtype=object))
    # A seat of government may have no count, and 0 is kept for villages.
    own = own.assign(population=own["population"].where(own["population"] > 0, 1000))
    postal = towns.state_codes(rows, own) if len(rows) and len(own) else {}
    rows = rows.assign(state=[postal.get(state, "") for state in rows["state"]])
    labels, keys = states.states(own, postal, subdivisions)
    places = pd.concat([own, towns.villages(rows, own)]) if len(rows) else own
    members = {f"{code}/towns": _towns(places) | {"states": labels, "state_keys": keys}}
    entry = world["countries"][code] = {"name": facts["name"].strip(), "digits": None}
    if len(rows):
        entry["digits"] = postcodes.digits_of(rows["code"])
        found = postcodes.positions(rows, own, form_of(code, entry["digits"]))
        members[f"{code}/postcodes"] = _postcodes(found)
    cells = globe.cell_of(places["lat"].to_numpy(float), places["lon"].to_numpy(float))
    world["cells"][code] = _steps(np.unique(cells))
    famous = own["others"][own["population"] >= _WELL_KNOWN]
    spellings = {*map(key, own["name"]), *(other for each in famous for other in each)}
    world["fingerprints"][code] = _steps(np.unique([*map(gazetteer.fingerprint, spellings)]))
    return members


def _towns(places: pd.DataFrame) -> dict[str, Any]:
    """In the order that packs best: by state, in bands from south to north."""
    places = places.assign(band=places["lat"] // 0.25).sort_values(["state", "band", "lon", "name"])
    return {
        "name": places["name"].tolist(),
        "others": [" ".join(others) for others in places["others"]],
        "population": [int(float(f"{people:.2g}")) for people in places["population"]],
        **_positions(places),
    }


def _postcodes(found: pd.DataFrame) -> dict[str, Any]:
    codes = found.index.tolist()
    if all(code.isdecimal() for code in codes):
        # The leading 1 keeps the zeros that follow it.
        return {
            "number": _steps(np.array([int(f"1{code}") for code in codes])),
            **_positions(found),
        }
    return {"code": codes, **_positions(found)}


def _positions(places: pd.DataFrame) -> dict[str, Any]:
    steps = {a: _steps(places[a].to_numpy(float) * gazetteer.PER_DEGREE) for a in ("lat", "lon")}
    return steps | {"state": places["state"].tolist()}


def _steps(values: np.ndarray) -> list[int]:
    return np.diff(np.round(values).astype(np.int64), prepend=0).tolist()


def _country_names(
    sources: Sources, facts: dict[str, Any], countries: dict[str, Any], state_keys: set[str]
) -> dict[str, Any]:
    iso = {entry["alpha_2"]: entry["names"] for entry in sources.iso("3166-1")}
    meant = defaultdict(set)
    for code in countries:
        for name in iso.get(code, []):
            meant[key(name)].add(code)
    keys = {spelling: min(codes) for spelling, codes in meant.items() if len(codes) == 1}
    for code, entry in countries.items():
        usual = [code, facts[code]["iso3"], entry["name"], *_CUSTOMARY.get(code, [])]
        keys |= dict.fromkeys(filter(None, map(key, usual)), code)
    return {"keys": dict(sorted(keys.items())), "states_too": sorted(state_keys & keys.keys())}


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(sys.argv[1] if len(sys.argv) > 1 else scratch))
