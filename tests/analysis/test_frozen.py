import itertools
import math

import numpy as np
import pytest

from rlnet import InputError
from rlnet.analysis import headroom, hold, nearly_full, route, vary
from rlnet.analysis.designs.frozen import queueing_warning
from rlnet.analysis.designs.headroom import design_headroom
from tests.support.by_hand import COST_AND_HOURS, figures, front_of, three_stores


def test_a_design_holds_without_regret_when_nothing_changes(front):
    held = hold(front.plan(2), front.network)
    assert (figures(held.plan), held.regret(front)) == ((360, 20), 0)


def test_regret_is_what_a_plan_as_punctual_saves_on_the_new_front(front):
    halved = vary(front.network, "volume", 0.5)
    held = hold(front.plan(2), halved)
    assert figures(held.plan) == (320 + 5 + 5 + 10, 10)
    # One unit at P now carries both A and C.
    assert held.regret(front_of(halved)) == pytest.approx(100)


def test_a_frozen_design_keeps_its_tardiness_for_each_return():
    network = three_stores(lanes={"CQ": (4, 0)})
    plan = route(network, "P=2, Q=2").cheapest(10)
    assert figures(hold(plan, vary(network, "volume", 0.5)).plan) == (440 + 25, 5)


def test_a_design_that_cannot_keep_its_service_does_its_best(front):
    slower = vary(front.network, "transport_time", 2)
    assert figures(hold(front.plan(2), slower).plan) == (360, 40)


def test_a_design_that_runs_out_says_so(front):
    held = hold(front.plan(2), vary(front.network, "volume", 1.1))
    assert held.plan is None
    assert "3 hours short" in held.problem
    assert math.isnan(held.regret(front))


def test_a_design_needs_its_facilities(front):
    network = front.network
    sites, lanes = network.sites, network.lanes
    fewer = network.replace(sites=sites[sites["id"] != "Q"], lanes=lanes[lanes["to"] != "Q"])
    with pytest.raises(InputError, match="no facility Q"):
        hold(front.plan(2), fewer)


def test_capacity_runs_out_when_the_total_does():
    room = headroom(route(three_stores(), "P=3, Q=1").cheapest())
    assert room.growth == pytest.approx(1 / 3)
    assert room.sentence.startswith("Capacity runs out once volumes grow by 33.3%")


@pytest.mark.parametrize("rule", [{"barred": ["AQ", "CQ"]}, {"max_cycle_hours": 8}])
def test_capacity_runs_out_sooner_where_stores_have_no_other_facility(rule):
    plan = route(three_stores(**rule), "P=3, Q=3").cheapest()
    room = headroom(plan)
    assert (room.growth, room.facilities, room.stores) == (pytest.approx(0.5), ("P",), ("A", "C"))
    assert hold(plan, vary(plan.network, "volume", 1.5)).plan is not None
    assert hold(plan, vary(plan.network, "volume", 1.501)).plan is None


def test_a_sliver_of_room_is_not_rounded_up():
    room = headroom(route(three_stores(unit_capacity_hours=10.0001), "P=3").cheapest())
    assert room.sentence.startswith("Capacity runs out with less than 0.1% growth")


def test_where_no_group_is_tighter_than_the_whole_network_the_whole_is_named():
    room = headroom(route(three_stores(max_cycle_hours=8), "P=2, Q=1").cheapest())
    assert (room.growth, room.facilities) == (0, ("P", "Q"))


@pytest.mark.parametrize("seed", range(12))
def test_the_running_out_point_is_that_of_the_tightest_group_of_stores(seed):
    random = np.random.default_rng(seed)
    barred = [pair for pair in COST_AND_HOURS if random.random() < 0.45]
    units = random.integers(0, 5, 3)
    reach = np.array([pair not in barred for pair in COST_AND_HOURS]).reshape(3, 3)
    groups = (list(g) for size in (1, 2, 3) for g in itertools.combinations(range(3), size))
    least = min(units[reach[group].any(axis=0)].sum() / len(group) for group in groups)
    assert design_headroom(three_stores(barred=barred), units).growth == pytest.approx(least - 1)


def test_nearly_full_facilities_are_flagged():
    plan = route(three_stores(), "P=3, Q=1").cheapest()
    assert nearly_full(plan)["facility"].tolist() == ["Q"]
    assert queueing_warning(plan).startswith("Q runs at 95% of capacity or more")
    assert queueing_warning(route(three_stores(), "P=4").cheapest()) == ""
