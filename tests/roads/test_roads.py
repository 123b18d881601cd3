"""Road distances, against a stand-in for OSRM."""

import numpy as np
import pandas as pd
import pytest

import rlnet
from rlnet.cli import main
from rlnet.roads import osrm
from tests.support.road_servers import stand_in, stand_in_metres

SITES = [
    ("S1", "collection", 50.0, 8.0),
    ("S2", "collection", 52.0, 9.0),
    ("F1", "facility", 51.0, 8.0),
    ("F2", "facility", 49.0, 10.0),
    ("P1", "plant", 48.0, 8.0),
]
SETTINGS = {"unit_capacity_hours": 1e5, "default_returns": 10, "default_fixed_cost": 100}


def network(sites=SITES, lanes=None, **settings):
    table = pd.DataFrame(sites, columns=["id", "kind", "lat", "lon"])
    return rlnet.Network(table, lanes=lanes and pd.DataFrame(lanes), settings=SETTINGS | settings)


def lane(measured, origin, destination):
    return measured.lanes.set_index(["from", "to"]).loc[origin, destination]


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setattr(osrm, "PAUSES", (0, 0, 0))
    with stand_in() as server:
        yield server


def test_distance_is_one_way_and_hours_are_there_and_back(server):
    measured = rlnet.with_roads(network(), server.url)
    assert len(measured.lanes) == 6
    assert lane(measured, "S1", "F1")[["distance", "hours"]].tolist() == pytest.approx(
        [120, 10 / 3]
    )
    assert lane(measured, "F1", "P1")["distance"] == 330
    assert measured.store_routes.cost[0, 0] == pytest.approx(120 * 0.012)
    in_miles = rlnet.with_roads(network(distance_unit="mi"), server.url)
    assert lane(in_miles, "S1", "F1")["distance"] == pytest.approx(74.5645)


@pytest.mark.parametrize("most_cells", [10_000, 900])
def test_a_large_network_is_asked_in_blocks_that_the_server_allows(server, most_cells):
    server.most_cells = most_cells
    spots = np.random.default_rng(1).uniform([48, 6], [54, 14], (260, 2)).round(3).tolist()
    sites = [(f"N{n}", "collection" if n < 150 else "facility", *at) for n, at in enumerate(spots)]
    steps = []
    measured = rlnet.with_roads(network(sites), server.url, on_progress=lambda *s: steps.append(s))
    expected = [
        [stand_in_metres(a[::-1], b[::-1]) / 1000 for b in spots[150:]] for a in spots[:150]
    ]
    assert measured.store_routes.distance == pytest.approx(np.array(expected))
    assert steps == [(1, 4), (2, 4), (3, 4), (4, 4)]
    assert sum(rows * columns for rows, columns in server.sizes) == 150 * 110


def test_the_planners_own_figures_and_bars_are_kept(server):
    server.islands = {(9.0, 52.0)}
    own = [
        {"from": "S1", "to": "F1", "cost": 7, "hours": 1},
        {"from": "S1", "to": "F2", "allowed": "no"},
        {"from": "S2", "to": "F1", "distance": 40},
    ]
    measured = rlnet.with_roads(network(lanes=own), server.url)
    assert lane(measured, "S1", "F1")[["cost", "hours", "distance"]].tolist() == [7, 1, 120]
    assert measured.store_routes.allowed.tolist() == [[True, False], [True, False]]
    assert "2 lanes had already" in measured.notes[0]


def test_a_pair_with_no_route_is_barred(server):
    server.islands = {(9.0, 52.0)}
    measured = rlnet.with_roads(network(), server.url)
    assert measured.store_routes.allowed.tolist() == [[True, True], [False, False]]
    assert measured.notes[-1].data == {"trips": 2, "cut_off": ["S2"]}
    assert len(rlnet.with_roads(measured, server.url).notes) == 1


def test_sites_far_from_a_road_are_reported_and_those_off_the_map_keep_their_estimate(server):
    server.gaps = {(8.0, 50.0): 3_000, (9.0, 52.0): 80_000}
    measured = rlnet.with_roads(network(), server.url)
    assert [(note.code, note.data["sites"]) for note in measured.notes[1:]] == [
        ("roads_far", ["S1"]),
        ("roads_off_map", ["S2"]),
    ]
    assert measured.store_routes.distance[1] == pytest.approx(network().store_routes.distance[1])
    server.gaps = {(lon, lat): 90_000 for _, _, lat, lon in SITES}
    with pytest.raises(rlnet.InputError, match="does not cover"):
        rlnet.with_roads(network(), server.url)


def test_what_is_transient_is_tried_again(server):
    server.troubles = [503, "cut", 429]
    assert len(rlnet.with_roads(network(), server.url).lanes) == 6


@pytest.mark.parametrize(
    ("troubles", "said"),
    [
        ([503] * 4, "HTTP 503, after 4 tries"),
        ([404], "not as OSRM does"),
        ([302], "HTTP 302"),
        ([b"<html>"], "not as OSRM does"),
        ([b'{"code": "InvalidQuery", "message": "Bad"}'], "InvalidQuery: Bad"),
        ([b'{"code": "Ok", "durations": [[1]]}'], "whole table"),
    ],
)
def test_a_failure_half_way_writes_nothing(server, tmp_path, capsys, troubles, said):
    rlnet.write_network(network(), tmp_path / "in")
    server.troubles = [None, *troubles]
    out = tmp_path / "out"
    assert main(["roads", str(tmp_path / "in"), "--osrm", server.url, "--out", str(out)]) == 2
    assert said in capsys.readouterr().err
    assert not out.exists()


def test_the_command_writes_a_network_that_reads_back(server, tmp_path, capsys):
    server.islands, server.gaps = {(10.0, 49.0)}, {(8.0, 50.0): 3_000}
    rlnet.write_network(network(), tmp_path / "in")
    out = tmp_path / "out.zip"
    assert main(["roads", str(tmp_path / "in"), "--osrm", server.url, "--out", str(out)]) == 0
    assert "Warning: Far from any road: S1 is 3.0 km" in capsys.readouterr().err
    expected = rlnet.with_roads(network(), server.url).lanes
    pd.testing.assert_frame_equal(rlnet.read(out).lanes, expected)


@pytest.mark.parametrize("mine", ["out.xlsx", "out/sites.csv"])
def test_a_file_in_the_way_is_refused_before_anything_is_measured(server, tmp_path, capsys, mine):
    rlnet.write_network(network(), tmp_path / "in")
    (tmp_path / "out").mkdir()
    (tmp_path / mine).write_text("mine")
    out = tmp_path / mine.partition("/")[0]
    assert main(["roads", str(tmp_path / "in"), "--osrm", server.url, "--out", str(out)]) == 2
    assert "rlnet did not write this" in capsys.readouterr().err
    assert server.sizes == []


def test_a_server_that_is_down_is_named(server):
    with stand_in() as gone:
        url = gone.url
    with pytest.raises(rlnet.InputError, match=r"127\.0\.0\.1:\d+ does not answer"):
        rlnet.with_roads(network(), url)


@pytest.mark.parametrize("url", ["", None, "127.0.0.1:5000", "http://", "http://127.0.0.1:port"])
def test_what_is_no_address_is_refused(url):
    with pytest.raises(rlnet.InputError, match="osrm must be an address"):
        rlnet.with_roads(network(), url)


def test_a_network_on_a_plane_is_refused_before_anything_is_asked(server):
    with pytest.raises(rlnet.InputError, match="latitude and longitude"):
        rlnet.with_roads(rlnet.generate(1), server.url)
    assert not server.sizes
