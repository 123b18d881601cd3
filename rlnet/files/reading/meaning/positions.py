"""The positions of a list of sites."""

import numpy as np

from rlnet.files.reading.findings import quoted
from rlnet.files.reading.meaning.number_columns import read_numbers
from rlnet.files.reading.tables.table import Table
from rlnet.files.reading.values import coordinates, key, numbers, words
from rlnet.files.reading.values.coordinates import Angle
from rlnet.phrases import listing

_NO_ANGLE = Angle(np.nan)
_REACH = {"lat": 90, "lon": 180}
_INHABITED = (-56, 72)
"""The latitudes between which nearly everybody lives."""
_SAME_REGION = 60
"""Degrees."""


def read_positions(table: Table) -> dict[str, np.ndarray]:
    """The columns x and y, or lat and lon; all four only where the list mixes them."""
    found = {
        axis: read_numbers(table, place, axis, refuse_nan=False)
        for axis in "xy"
        if (place := table.place(axis)) is not None and table.has("x", "y")
    }
    if table.has("lat", "lon"):
        found |= _checked(table, *_from_columns(table))
    elif table.has("position"):
        found |= _from_pairs(table)
    elif found:
        _doubt_plane(table, found["x"], found["y"])
    return found


def _from_columns(table: Table) -> tuple[np.ndarray, np.ndarray]:
    lat, lon = (_plain_degrees(table, axis) for axis in _REACH)
    if lat is None or lon is None:
        lat, lon = _by_sides(table, _angles(table, "lat"), _angles(table, "lon"))
    for axis, values, side in (("lat", lat, "south"), ("lon", lon, "west")):
        label = table.label(table.place(axis) or 0)
        if not {"rad", "radians"}.isdisjoint(words(label)):
            table.note(f"converted {label} from radians to degrees")
            np.degrees(values, out=values)
        if _counts_towards(label, side) and not (values < 0).any():
            table.warn(f"{label} counts {side}wards, so its values are made negative")
            values *= -1
    return lat, lon


def _counts_towards(label: str, side: str) -> bool:
    """As "Lon (°W)" does. "Lon E/W" names both sides, and "Latitude(s)" and "Lat__s" none."""
    if label.endswith(("(s)", "__s", "'s")):
        return False
    said = "".join(char if char.isalpha() else " " for char in label.lower()).split()
    names_both = not {"n", "north", "e", "east"}.isdisjoint(said)
    return said[-1:] in ([side], [side[0]]) and not names_both


def _plain_degrees(table: Table, axis: str) -> np.ndarray | None:
    """Degrees never reach a thousand, so either mark is a decimal mark."""
    return numbers.plain_numbers([cell.replace(",", ".") for cell in table.cells(axis)])


def _angles(table: Table, axis: str) -> list[Angle]:
    cells = table.cells(axis)
    found = [_NO_ANGLE if numbers.is_missing(cell) else coordinates.angle(cell) for cell in cells]
    table.reject(
        [angle is None for angle in found],
        axis,
        lambda row: f"{axis} must be a number of degrees, not {quoted(cells[row])}",
    )
    return [angle or _NO_ANGLE for angle in found]


def _by_sides(table: Table, lats: list[Angle], lons: list[Angle]) -> tuple[np.ndarray, np.ndarray]:
    """Signed degrees, with N, S, E and W overruling the order."""
    both = list(zip(lats, lons, strict=True))
    clash = [bool(lat.axis) and lat.axis == lon.axis for lat, lon in both]
    table.reject(clash, "lat", lambda _: "the position needs one of N and S, and one of E and W")
    turned = [lat.axis == "lon" or lon.axis == "lat" for lat, lon in both]
    if any(turned):
        table.note("longitude comes before latitude where N, S, E and W say so")
    both = [(b, a) if turn else (a, b) for (a, b), turn in zip(both, turned, strict=True)]
    lat, lon = (np.array([angles[n].degrees for angles in both]) for n in (0, 1))
    if (with_o := np.array([angles[1].side == "O" for angles in both], dtype=bool)).any():
        west = _o_is_west(table, {angles[1].side for angles in both}, int(with_o.argmax()))
        lon[with_o] = np.abs(lon[with_o]) * (-1 if west else 1)
    return lat, lon


def _o_is_west(table: Table, sides: set[str], row: int) -> bool:
    said = " ".join(map(key, table.headers))
    german = any(word in said for word in ("breite", "lange", "koordinat", "standort", "filial"))
    romance = any(word in f"{said} " for word in ("latitud ", "nom", "coord", "ville", "ciudad"))
    if "W" in sides or "E" in sides:
        west = "E" in sides
    elif german or romance:
        west = not german
    else:
        cause = "O could be east (Ost) or west (Ouest, Oeste); write E or W"
        table.reject(np.arange(len(table)) >= row, "lon", lambda _: cause)
        return False
    table.note(f"read O as {'west' if west else 'east'}")
    return west


def _from_pairs(table: Table) -> dict[str, np.ndarray]:
    cells, label = table.cells("position"), table.label(table.place("position") or 0)
    pairs = [coordinates.pair(cell) for cell in cells]
    table.reject(
        [not pair and not numbers.is_missing(c) for pair, c in zip(pairs, cells, strict=True)],
        "position",
        lambda row: f"{label} must hold two coordinates, not {quoted(cells[row])}",
    )
    firsts = [pair.first if pair else _NO_ANGLE for pair in pairs]
    seconds = [pair.second if pair else _NO_ANGLE for pair in pairs]
    first, second = (np.array([angle.degrees for angle in each]) for each in (firsts, seconds))
    has_sides, sizes = any(angle.side for angle in firsts), np.abs([first, second])
    beyond = (sizes.min(axis=0) if has_sides else sizes.max(axis=0)) > 180
    if key(label).endswith("xy") or beyond.sum() > np.isfinite(first).sum() / 2:
        table.note(f"read {label} as x and y on a plane")
        return {"x": first, "y": second}
    said_lon_first = 0 <= max(key(label).find(w) for w in ("lon", "lng")) < key(label).find("lat")
    turned = [bool(pair and pair.lon_first) or said_lon_first for pair in pairs]
    if not has_sides:
        order = "longitude, then latitude" if any(turned) else "latitude, then longitude"
        table.note(f"read {label} as {order}")
        in_brackets = any(cell.startswith("[") for cell in cells)
        either_way = not (sizes > 90).any()
        if in_brackets and either_way and not any(turned) and "lat" not in key(label):
            table.warn(
                f"{label} may have the longitude first, as GeoJSON does; if so, call it lonlat"
            )
    lats = [b if turn else a for a, b, turn in zip(firsts, seconds, turned, strict=True)]
    lons = [a if turn else b for a, b, turn in zip(firsts, seconds, turned, strict=True)]
    return _checked(table, *_by_sides(table, lats, lons))


def _checked(table: Table, lat: np.ndarray, lon: np.ndarray) -> dict[str, np.ndarray]:
    swap = _swapped(lat, lon)
    if swap.all() and len(swap):
        table.note("swapped latitude and longitude, since a latitude cannot pass 90")
    elif swap.any():
        lines = listing(np.array(table.lines)[swap].tolist())
        table.note(f"swapped latitude and longitude on line {lines}: a latitude cannot pass 90")
    found = {"lat": np.where(swap, lon, lat), "lon": np.where(swap, lat, lon)}
    if (np.abs(found["lat"]) > 180).sum() > max(np.isfinite(lat).sum() / 2, 1):
        cause = "lat and lon are not degrees; if they are map coordinates, use them as x and y"
        table.ask(cause, "--column x=HEADER --column y=HEADER")
    for axis in found:
        _within_reach(table, axis, found[axis])
    return found


def _within_reach(table: Table, axis: str, values: np.ndarray) -> None:
    reach = _REACH[axis]
    wrong = np.abs(values) > reach
    table.reject(
        wrong, axis, lambda row: f"{axis} must be from -{reach} to {reach}, not {values[row]:.10g}"
    )
    values[wrong] = np.nan


def _swapped(lat: np.ndarray, lon: np.ndarray) -> np.ndarray:
    """The rows to turn round. One mistyped latitude must not turn the whole list."""
    impossible = (np.abs(lat) > 90) & (np.abs(lat) <= 180) & (np.abs(lon) <= 90)
    possible = (np.abs(lat) <= 90) & (np.abs(lon) <= 180)
    if not impossible.any() or not possible.any():
        return np.full(len(lat), impossible.any())
    middle_lat, middle_lon = np.median(lat[possible]), np.median(lon[possible])
    as_written = np.hypot(lat - middle_lat, lon - middle_lon)
    turned = np.hypot(lon - middle_lat, lat - middle_lon)
    joins_the_rest = impossible & (turned < np.minimum(as_written, _SAME_REGION))
    if joins_the_rest.any() or (np.abs(lon[possible]) > 90).any():
        return joins_the_rest
    rest_is_polar = not _INHABITED[0] < middle_lat < _INHABITED[1]
    many = impossible.sum() >= max(2, 0.2 * possible.sum())
    return np.full(len(lat), rest_is_polar or many)


def _doubt_plane(table: Table, x: np.ndarray, y: np.ndarray) -> None:
    """Map programs export longitude and latitude under the headers X and Y."""
    placed = np.isfinite(x + y)
    x, y = x[placed], y[placed]
    if len(x) < 2 or (x == x.round(1)).all():
        return
    nearer, farther = sorted(np.abs(axis).max() for axis in (x, y))
    if nearer > 90 or farther > 180:
        return
    if x.max() < 0 or any(np.abs(axis).min() > np.ptp(axis) for axis in (x, y)):
        table.warn(
            "x and y are read as a plane, but look like degrees. If they are, "
            "say which column is lon and which is lat"
        )
