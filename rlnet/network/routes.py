"""The cost and time of every trip, from distance or from the planner's lanes."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from rlnet.errors import Fault
from rlnet.network import columns
from rlnet.network.checks import Table
from rlnet.network.settings import KM_PER_MILE, Settings

EARTH_RADIUS_KM = 6371.0088


@dataclass(frozen=True)
class Routes:
    """Round trips from each origin (a row) to each destination (a column)."""

    cost: np.ndarray
    hours: np.ndarray
    allowed: np.ndarray
    distance: np.ndarray
    """One way, by road. NaN where neither positions nor a lane give it."""


def distances(origins: pd.DataFrame, destinations: pd.DataFrame, settings: Settings) -> np.ndarray:
    """One-way road distances; NaN where a site has no position."""
    if origins["lat"].notna().any():
        lat, lon = np.radians(origins[columns.GLOBE].to_numpy()).T[:, :, None]
        to_lat, to_lon = np.radians(destinations[columns.GLOBE].to_numpy()).T
        haversine = np.sin((to_lat - lat) / 2) ** 2
        haversine += np.cos(lat) * np.cos(to_lat) * np.sin((to_lon - lon) / 2) ** 2
        direct = 2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(haversine, 1)))
        if settings.distance_unit == "mi":
            direct /= KM_PER_MILE
    else:
        x, y = origins[columns.PLANE].to_numpy().T[:, :, None]
        to_x, to_y = destinations[columns.PLANE].to_numpy().T
        direct = np.hypot(to_x - x, to_y - y)
    return direct * settings.road_factor


def routes(
    origins: pd.DataFrame,
    destinations: pd.DataFrame,
    lanes: pd.DataFrame,
    settings: Settings,
    cost_rate: float | None,
) -> Routes:
    """A lane's distance replaces the map's, and its cost and hours replace those from distance."""
    start = pd.Index(origins["id"]).get_indexer(pd.Index(lanes["from"]))
    end = pd.Index(destinations["id"]).get_indexer(pd.Index(lanes["to"]))
    here = (start >= 0) & (end >= 0)

    def with_lanes(figures: np.ndarray, column: str) -> np.ndarray:
        given = here & lanes[column].notna().to_numpy()
        figures[start[given], end[given]] = lanes[column].to_numpy()[given]
        return figures

    distance = with_lanes(distances(origins, destinations, settings), "distance")
    cost = with_lanes(distance * cost_rate, "cost")
    hours = with_lanes(distance * settings.hours_per_distance, "hours")
    allowed = np.ones(distance.shape, dtype=bool)
    barred = here & (lanes["allowed"] == "no").to_numpy()
    allowed[start[barred], end[barred]] = False
    return Routes(cost, hours, allowed, distance)


def uncovered(
    origins: pd.DataFrame, destinations: pd.DataFrame, unknown: np.ndarray, needs: str
) -> list[Fault]:
    """A fault for each site whose missing position leaves a trip without a figure."""
    faults: list[Fault] = []
    for sites, others, gaps in (
        (origins, destinations, unknown),
        (destinations, origins, unknown.T),
    ):
        if gaps.any():
            unplaced = sites[["x", "lat"]].isna().all(axis=1).to_numpy()
            named = sites.assign(other=others["id"].to_numpy()[gaps.argmax(axis=1)])
            faults += Table(named, "sites.csv").faults(
                unplaced & gaps.any(axis=1),
                "x",
                lambda r: (
                    f"{r['id']} has no position (x and y, or lat and lon), and no lane gives "
                    f"its distance, or its {needs}, to {r['other']}"
                ),
                "no_route",
            )
    return faults
