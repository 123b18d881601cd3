"""Country and state outlines, as plain lines in Mercator's projection.

Drawn as ordinary traces they need no download, so a saved figure works offline, and a map of the
world shares all its code with a map of a square.
"""

import json
from collections import Counter
from functools import cache, lru_cache
from typing import Any

import numpy as np

from rlnet.files.bundled import folder

FURTHEST_LATITUDE = 84
STEPS_ACROSS = 500
"""Detail finer than this fraction of the sites' extent is left out."""
SURROUNDINGS = 1.5
"""How far the outlines reach from the centre, in extents."""
IN_VIEW, COARSER_OUTSIDE = np.array([1.05, 0.6]), 5
"""Past so many extents across or up, the steps are so many times longer: a click redraws all."""


def mercator(lat: np.ndarray) -> np.ndarray:
    """Northings, on the scale of degrees of longitude."""
    radians = np.radians(np.clip(lat, -FURTHEST_LATITUDE, FURTHEST_LATITUDE))
    return np.degrees(np.arcsinh(np.tan(radians)))


def degrees(x: float, y: float) -> tuple[float, float]:
    """The latitude and longitude of a point of the map, to about ten metres."""
    lat = np.degrees(np.arctan(np.sinh(np.radians(np.clip(y, -400, 400)))))
    return round(float(lat), 4), round((x + 180) % 360 - 180, 4)


def eastings(lon: np.ndarray) -> np.ndarray:
    """Longitudes, cut at the widest gap between sites so that the date line splits no network."""
    known = np.sort(lon[np.isfinite(lon)])
    west = known[np.diff(known, prepend=known[-1] - 360).argmax()]
    return np.where(lon < west, lon + 360, lon)


@lru_cache(maxsize=32)
def outline(layer: str, x: float, y: float, extent: float) -> np.ndarray:
    """The lines of "countries", "subunits" or "lakes" round a centre, with NaN between them."""
    centre, reach, step = np.array([x, y]), SURROUNDINGS * extent, extent / STEPS_ACROSS
    pieces = [np.empty((0, 2))]
    for ring in _rings()[layer]:
        ring = ring + np.array([360 * round((x - ring[:, 0].mean()) / 360), 0])
        ring = ring.clip(centre - reach, centre + reach)
        outside = (abs(ring - centre) > IN_VIEW * extent).any(axis=1, keepdims=True)
        steps = np.where(outside, COARSER_OUTSIDE * step, step)
        is_border = layer == "subunits" and (abs(ring - centre).max(axis=1) < 0.99 * reach).any()
        if is_border or np.ptp(ring, axis=0).min() > 2 * steps.min():
            moved = np.diff(np.round(ring / steps) * steps, axis=0, prepend=np.inf).any(axis=1)
            moved[-1] = True
            pieces += [ring[moved], np.full((1, 2), np.nan)]
    return np.concatenate(pieces).astype(np.float32)


@cache
def _rings() -> dict[str, list[np.ndarray]]:
    topology = json.loads((folder("assets") / "outlines" / "world_50m.json").read_bytes())
    scale, shift = topology["transform"]["scale"], topology["transform"]["translate"]
    arcs = [np.cumsum(arc, axis=0) * scale + shift for arc in topology["arcs"]]
    members = {
        layer: [
            ring
            for shape in topology["objects"][layer]["geometries"]
            if shape.get("id") != "ATA"  # Antarctica circles the pole, so it has no flat outline
            for polygon in _polygons(shape)
            for ring in polygon[:1]
        ]
        for layer in ("countries", "subunits", "lakes")
    }
    # Of the states, only the borders between two: the countries have the coasts.
    uses = Counter(max(n, ~n) for ring in members["subunits"] for n in ring)
    members["subunits"] = [[arc] for arc, count in uses.items() if count > 1]
    return {layer: [_ring(arcs, ring) for ring in rings] for layer, rings in members.items()}


def _polygons(shape: dict[str, Any]) -> list[list[list[int]]]:
    return [shape["arcs"]] if shape["type"] == "Polygon" else shape.get("arcs", [])


def _ring(arcs: list[np.ndarray], members: list[int]) -> np.ndarray:
    """TopoJSON names an arc run backwards by the complement of its index."""
    lon, lat = np.concatenate([arcs[n] if n >= 0 else arcs[~n][::-1] for n in members]).T
    return np.column_stack((np.unwrap(lon, period=360), mercator(lat)))
