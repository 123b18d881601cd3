"""GeoJSON (RFC 7946): a row for each point, with its properties and then its coordinates."""

import json
import re
from pathlib import PurePosixPath
from typing import Any

from rlnet.errors import Fault, InputError
from rlnet.files.reading import limits
from rlnet.files.reading.findings import Findings
from rlnet.files.reading.formats.grid import Grid
from rlnet.files.reading.values import headers
from rlnet.phrases import counted, listing

_START = re.compile(r'\s*\x1e?\{\s*"[^"]*"\s*:')
_IN_DEGREES = re.compile(r"(CRS84|EPSG:+(4326|4269|4258|4283|7844|4674|4612|6668|4490))$")
"""WGS 84, and the national systems that are within a few metres of it."""


def is_json(text: str) -> bool:
    return bool(_START.match(text))


def points(text: str, name: str, findings: Findings) -> Grid:
    """Features have no lines of their own, so the first counts as line 2, under a header."""
    document, features = _features(text)
    _check_system(document)
    rows = [_properties(feature) for feature in features]
    spots = [_point(feature.get("geometry")) for feature in features]
    if shapes := [f["geometry"] for f, spot in zip(features, spots, strict=True) if spot is None]:
        kinds = listing({str(_object(shape).get("type")): None for shape in shapes})
        if len(shapes) == len(features):
            raise InputError(f"there are no points, only {kinds}; save their centroids as points")
        findings.warn(name, f"left out {counted(len(shapes), 'feature')} of the type {kinds}")
    kept = [n for n, spot in enumerate(spots) if spot is not None]
    names = list(dict.fromkeys(key for n in kept for key in rows[n]))
    if any(spot and spot[0] for spot in spots):  # The geometry, not a copy of it, is the position.
        roles = {key: headers.role_named(key, "sites") for key in names}
        names = [key for key in names if roles[key] not in ("lat", "lon", "x", "y")]
    limits.check_table(len(rows), len(names) + 2)
    cells = [[*(rows[n].get(key, "") for key in names), *(spots[n] or ())] for n in kept]
    lines = [1, *(n + 2 for n in kept)]
    return Grid(
        name, PurePosixPath(name).stem, [[*names, "lon", "lat"], *cells], lines, separator=","
    )


def _features(text: str) -> tuple[dict[str, Any], list[dict[str, Any]]]:
    """A collection, a single feature, or a feature on each line."""
    decoder = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=str, strict=False)
    gap, documents, at = re.compile(r"[\s\x1e]*"), [], 0
    try:
        while (at := gap.match(text, at).end()) < len(text):  # type: ignore[union-attr]
            document, at = decoder.raw_decode(text, at)
            documents.append(_object(document))
    except json.JSONDecodeError as error:
        raise InputError([Fault(f"the JSON is broken: {error.msg}", line=error.lineno)]) from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply to be GeoJSON") from None
    first = documents[0]
    features = first.get("features") if first.get("type") == "FeatureCollection" else documents
    if not isinstance(features, list) or any(_object(f).get("type") != "Feature" for f in features):
        raise InputError("this is JSON, but not GeoJSON features; save the list as CSV or GeoJSON")
    if not features:
        raise InputError("there are no features")
    return first, features


def _object(value: Any) -> dict[str, Any]:
    return value if isinstance(value, dict) else {}


def _properties(feature: dict[str, Any]) -> dict[str, str]:
    given = _object(feature.get("properties"))
    has_id = any(headers.role_named(key, "sites") == "id" for key in given)
    own_id = {"id": feature["id"]} if "id" in feature and not has_id else {}
    return {key: _cell(value) for key, value in (own_id | given).items()}


def _cell(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return value.strip() if isinstance(value, str) else ""


def _point(geometry: Any) -> list[str] | None:
    """Two cells, which are empty where there is no geometry. None for a line or an area."""
    if geometry is None:
        return ["", ""]
    kind, found = _object(geometry).get("type"), _object(geometry).get("coordinates")
    if kind == "MultiPoint" and isinstance(found, list) and len(found) == 1:
        kind, found = "Point", found[0]
    if kind != "Point":
        return None
    return [*map(_cell, found if isinstance(found, list) else []), "", ""][:2]


def _check_system(document: dict[str, Any]) -> None:
    """Older files may name another system of coordinates, whose unit cannot be known here."""
    system = _object(_object(document.get("crs")).get("properties")).get("name")
    if isinstance(system, str) and not _IN_DEGREES.search(system):
        raise InputError(f"the coordinates are in {system[:60]}; save them in WGS 84 (EPSG:4326)")
