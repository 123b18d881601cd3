"""A real `osrm-routed`, on a map of a town in a grid and an island with one road."""

from itertools import product

import pandas as pd
import pytest

import rlnet
from tests.support.road_servers import osrm_routed

SIDE, STEP = 40, 0.005
"""Over 1,000 crossings, or OSRM takes the town for an island too."""
KM_NORTH, KM_EAST = 0.5562, 0.3583
"""Of one step, at 50° north."""


def town_map():
    crossings = {(n, e): 1 + n * SIDE + e for n, e in product(range(SIDE), repeat=2)}
    island = {(0, 100): 9001, (1, 100): 9002, (2, 100): 9003}
    streets = [[crossings[n, e] for e in range(SIDE)] for n in range(SIDE)]
    streets += [*zip(*streets, strict=True), list(island.values())]
    nodes = [
        f'<node id="{id}" version="1" lat="{50 + n * STEP:.4f}" lon="{8 + e * STEP:.4f}"/>'
        for (n, e), id in (crossings | island).items()
    ]
    tags = '<tag k="highway" v="primary"/><tag k="maxspeed" v="50"/>'
    ways = [
        f'<way id="{id}" version="1">' + "".join(f'<nd ref="{n}"/>' for n in way) + f"{tags}</way>"
        for id, way in enumerate(streets, 1)
    ]
    return "\n".join(['<osm version="0.6">', *nodes, *ways, "</osm>"])


@pytest.fixture(scope="module")
def osrm(tmp_path_factory):
    path = tmp_path_factory.mktemp("map") / "town.osm"
    path.write_text(town_map())
    with osrm_routed(path) as url:
        yield url


def network(stores, facilities):
    rows = [
        (site, kind, 50 + north * STEP, 8 + east * STEP)
        for kind, steps in (("collection", stores), ("facility", facilities))
        for site, (north, east) in steps.items()
    ]
    settings = {"unit_capacity_hours": 1e5, "default_returns": 10, "default_fixed_cost": 100}
    return rlnet.Network(
        pd.DataFrame(rows, columns=["id", "kind", "lat", "lon"]), settings=settings
    )


def test_trips_follow_the_streets_across_several_blocks(osrm):
    stores = {f"S{n}-{e}": (n, e) for n, e in product(range(5, 38, 3), repeat=2)}
    measured = rlnet.with_roads(network(stores, {"F": (1, 2)}), osrm)
    lanes = measured.lanes
    expected = [(n - 1) * KM_NORTH + (e - 2) * KM_EAST for n, e in stores.values()]
    assert lanes["from"].tolist() == list(stores)
    assert lanes["distance"].tolist() == pytest.approx(expected, rel=0.01)
    assert (2 * lanes["distance"] / lanes["hours"]).between(30, 50).all()


def test_a_site_off_the_map_is_reported(osrm):
    measured = rlnet.with_roads(network({"S": (5, 5), "far": (300, 5)}, {"F": (1, 2)}), osrm)
    assert measured.lanes["from"].tolist() == ["S"]
    assert measured.notes[-1].data == {"sites": ["far"]}


def test_a_site_on_an_island_is_not_passed_over_in_silence(osrm):
    measured = rlnet.with_roads(network({"S": (5, 5), "isle": (1, 100)}, {"F": (1, 2)}), osrm)
    assert "isle" in measured.notes[-1]
    assert measured.lanes.dropna(subset="distance")["from"].tolist() == ["S"]
