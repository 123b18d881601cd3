"""Adding a candidate anywhere, and suggesting where."""

import numpy as np
import pandas as pd
import pytest

import rlnet
from rlnet import analysis
from tests.support.road_servers import stand_in

SETTINGS = {"unit_capacity_hours": 30_000, "expected_cycle_hours": 20}


def network(axes, stores, facilities, lanes=None, **settings):
    rows = [(f"S{n}", "collection", *at, 1_000, None) for n, at in enumerate(stores)]
    rows += [(f"F{n}", "facility", *at, None, cost) for n, (*at, cost) in enumerate(facilities)]
    sites = pd.DataFrame(rows, columns=["id", "kind", *axes, "returns", "fixed_cost"])
    return rlnet.Network(sites, lanes=lanes, settings=SETTINGS | settings)


def square(**settings):
    """Two towns, with every candidate in or beyond the western one."""
    stores = [(0, 0), (2, 3), (3, 1), (97, 50), (100, 52), (99, 48)]
    return network("xy", stores, [(1, 1, 4_000), (-9, 9, 5_000), (-9, -9, 9_000)], **settings)


def midwest(lanes=None):
    stores = [(41.88, -87.63), (39.77, -86.16), (39.74, -104.98), (39.7, -105.1)]
    return network(["lat", "lon"], stores, [(41.5, -88.1, 900), (40, -83, 800)], lanes)


def solved(network, start=None):
    return rlnet.solve(network, start=start, gap=0, time_limit=60)


def test_a_new_candidate_is_named_for_its_town_and_costs_what_the_median_one_does():
    added = analysis.add_candidate(midwest(), (39.75, -104.95))
    twice = analysis.add_candidate(added, (39.75, -104.96)).facilities[-2:]
    assert twice[["id", "name", "fixed_cost"]].to_numpy().tolist() == [
        ["NEW1", "Denver, Colorado", 900],
        ["NEW2", "Denver, Colorado (2)", 900],
    ]
    on_plane = analysis.add_candidate(square(), (95, 50)).facilities.iloc[-1]
    assert (on_plane["name"], on_plane["fixed_cost"]) == ("Near S3", 5_000)


def test_its_cost_is_marked_as_assumed_until_the_planner_gives_one():
    added = analysis.add_candidate(square(), (95, 50))
    assert [note.code for note in added.with_sites({"NEW1": {"min_units": 1}}).notes] == [
        "assumed_site"
    ]
    assert not added.with_sites({"NEW1": {"fixed_cost": 1}}).notes
    assert not added.replace(sites=added.sites[:-1]).notes
    assert not analysis.add_candidate(square(), (95, 50), fixed_cost=7).notes


def test_among_whole_buildings_it_is_a_whole_building():
    cells = {"unit_capacity_returns": 5_000, "max_units": 1}
    buildings = square().with_sites({f"F{n}": cells for n in range(3)})
    new = analysis.add_candidate(buildings, (95, 50)).facilities.iloc[-1]
    assert new[list(cells)].tolist() == [5_000, 1]


def test_beside_real_lanes_its_trips_are_estimated_alike_until_they_are_measured():
    plain = midwest()
    lanes = plain.stores[["id"]].merge(plain.facilities[["id"]], how="cross")
    lanes = lanes.set_axis(["from", "to"], axis=1)
    slow = midwest(lanes.assign(hours=2 * plain.store_routes.hours.ravel()))
    with_slow, with_plain = (analysis.add_candidate(each, (39, -95)) for each in (slow, plain))
    assert with_slow.store_routes.hours == pytest.approx(2 * with_plain.store_routes.hours)
    with stand_in() as server:
        measured, expected = (rlnet.with_roads(n, server.url) for n in (with_slow, with_plain))
    assert measured.store_routes.hours[:, -1] == pytest.approx(expected.store_routes.hours[:, -1])


@pytest.mark.parametrize(
    ("position", "cells", "said"),
    [
        ((1,), {}, r"position must be \(x, y\)"),
        ((np.nan, 1), {}, "position must be"),
        ((1, 1), {"fixedcost": 1}, "did you mean fixed_cost"),
        ((1, 1), {"fixed_cost": -1}, "at least 0"),
    ],
)
def test_a_bad_candidate_is_refused(position, cells, said):
    with pytest.raises(rlnet.InputError, match=said):
        analysis.add_candidate(square(), position, **cells)


@pytest.mark.parametrize("settings", [{}, {"single_sourcing": True}, {"queue_hours": 5}])
def test_the_suggestion_is_in_the_town_that_lacks_a_site_and_saves_what_it_says(settings):
    front = solved(square(**settings))
    plan = front.cheapest()
    found = analysis.suggest_sites(front, plan, count=1)
    best = found.table.iloc[0]
    assert np.hypot(best["x"] - 99, best["y"] - 50) < 5
    saved = -analysis.like_for_like(plan, solved(found.network, front)).extra_cost
    assert 0.7 * saved < best["saving"] <= saved * 1.001


def test_on_the_globe_the_suggestions_are_towns_apart_from_each_other():
    found = analysis.suggest_sites(solved(midwest()))
    assert found.table["name"][0].endswith("Colorado")
    assert found.table["name"].is_unique
    assert found.network.facilities["id"].tolist() == ["F0", "F1", "NEW1", "NEW2", "NEW3"]


def test_the_rules_on_open_sites_hold():
    front = solved(square(max_facilities=1))
    assert analysis.suggest_sites(front).table["replaces"][0] == "F0"
    kept = solved(front.network.with_sites({"F0": {"min_units": 1}}))
    with pytest.raises(rlnet.InputError, match="no new site fits"):
        analysis.suggest_sites(kept)


def test_a_site_too_dear_to_open_has_a_negative_saving():
    found = analysis.suggest_sites(solved(square()), count=1, fixed_cost=1e6)
    assert found.table["saving"][0] < 0
