import numpy as np
import pandas as pd
import pytest

import rlnet
from rlnet.analysis.rules import active_rules, unbar, without_rule
from rlnet.model import Plan

SITES = pd.DataFrame(
    {
        "id": ["A", "B", "F"],
        "kind": ["collection", "collection", "facility"],
        "returns": [10, 30, None],
        "fixed_cost": [None, None, 5],
    }
)
PLACED = SITES.assign(x=[3, 0, 0], y=[4, 8, 0])


def network(sites, lanes, **settings):
    lanes = pd.DataFrame(lanes).assign(to="F")
    return rlnet.Network(sites, None, lanes, {"unit_capacity_hours": 1000} | settings)


def only_plan(network):
    return Plan(network, np.array([1]), np.ones((2, 1)))


def test_a_lanes_distance_replaces_the_maps_with_no_road_factor():
    routes = network(PLACED, {"from": ["A"], "distance": [7]}, road_factor=2).store_routes
    assert routes.distance[:, 0].tolist() == [7, 16]
    assert routes.cost[:, 0] == pytest.approx([0.7, 1.6])


def test_distances_alone_place_a_network_and_take_the_rates_for_roads():
    found = network(SITES, {"from": ["A", "B"], "distance": [100, 200], "cost": [9, None]})
    assert found.store_routes.cost[:, 0] == pytest.approx([9, 2.4])
    assert found.store_routes.hours[:, 0] == pytest.approx([3.5, 7])


def test_a_plan_reports_distance_and_co2():
    lanes = {"from": ["A", "B"], "distance": [100, 200]}
    plan = only_plan(network(SITES, lanes, co2_per_distance=0.5))
    assert plan.flows[["distance", "co2_kg"]].to_numpy().tolist() == [[100, 500], [200, 3000]]
    assert plan.summary[["mean_distance", "co2_kg"]].iloc[0].tolist() == [175, 3500]
    assert "co2_kg" not in only_plan(network(SITES, lanes)).summary


def test_an_unknown_distance_is_not_counted_as_none():
    lanes = {"from": ["A", "B"], "distance": [100, None], "cost": 1, "hours": 1}
    summary = only_plan(network(SITES, lanes, co2_per_distance=1)).summary
    assert summary[["mean_distance", "co2_kg"]].isna().all(axis=None)


def test_lifting_a_rule_on_a_lane_keeps_its_distance():
    found = network(PLACED, {"from": ["A"], "distance": [7], "cost": [1]})
    (rule,) = active_rules(found)
    for lifted in (without_rule(found, rule.key), unbar(found, np.array([True]))):
        assert lifted.lanes["distance"].tolist() == [7]


def test_distances_are_written_and_read_back(tmp_path):
    found = network(SITES, {"from": ["A", "B"], "distance": [100.25, 200]}, distance_unit="mi")
    rlnet.write_network(found, tmp_path)
    pd.testing.assert_frame_equal(rlnet.read(tmp_path).lanes, found.lanes)
