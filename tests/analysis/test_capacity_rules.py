"""Given designs keep to sizes, the highest utilisation, the reserve and single sourcing."""

import math

import numpy as np
import pytest

import rlnet
from rlnet import InputError, NoPlanError
from rlnet.analysis import (
    active_rules,
    broken_rules,
    headroom,
    hold,
    like_for_like,
    on_time,
    route,
    simulate,
    sweep,
    today,
    vary,
    without_rule,
)
from rlnet.model.assignment import split_stores
from tests.support.by_hand import three_stores

# Repairs of an hour have m = 0.5, so a period of 20 hours and a wait of 2 take a reserve of 5.
QUEUES = {"period_hours": 20, "queue_hours": 2}
AT_P = dict.fromkeys("ABC", "P")


@pytest.mark.parametrize(
    ("settings", "usable", "because"),
    [
        ({"max_utilisation": 0.9}, 36, "36 at 90% full."),
        (QUEUES, 35, "35 after the reserve for queues."),
        (QUEUES | {"max_utilisation": 0.8}, 32, "at 80% full and after the reserve for queues."),
    ],
)
def test_headroom_and_own_designs_count_usable_hours(settings, usable, because):
    room = headroom(route(three_stores(**settings), "P=4").cheapest())
    assert room.growth == pytest.approx(usable / 30 - 1)
    assert room.sentence.endswith(because)
    with pytest.raises(NoPlanError, match="hours short"):
        route(three_stores(**settings), "P=3")


def test_headroom_finds_the_tight_spot_among_sites_of_their_own_size():
    network = three_stores(barred=("AQ", "BP", "CP")).with_sites(
        {"P": {"unit_capacity_hours": 11}, "Q": {"unit_capacity_returns": 50}}
    )
    room = headroom(route(network, "P=1, Q=1").cheapest())
    assert (room.facilities, room.stores, room.growth) == (("P",), ("A",), pytest.approx(0.1))


def test_a_reserve_that_takes_a_whole_site_is_named():
    with pytest.raises(NoPlanError, match="the reserve for queues, 50 hours, takes all of P"):
        route(three_stores(period_hours=200, queue_hours=2), "P=4")


def test_sites_with_only_a_rent_never_run_out_and_cannot_be_simulated():
    network = three_stores()
    sites = network.sites.assign(opening_cost=network.sites["fixed_cost"], fixed_cost=np.nan)
    sites.loc[sites["id"] == "P", "current_units"] = 1
    network = network.replace(
        sites=sites, settings=network.settings.changed(unit_capacity_hours=None)
    )
    plan = route(network, "P=1").cheapest()
    assert headroom(plan).growth == math.inf
    assert today(network).plan.total_cost == plan.total_cost == 150
    with pytest.raises(InputError, match="none is given for P: set unit_capacity_hours"):
        simulate(plan)
    assert "Not simulated: queues depend on" in rlnet.report(rlnet.solve(network))


def test_a_frozen_design_keeps_its_reserve_when_volumes_grow():
    plan = route(three_stores(**QUEUES), "P=4").cheapest()
    assert hold(plan, vary(plan.network, "volume", 1.15)).plan
    assert "1 hours short" in hold(plan, vary(plan.network, "volume", 1.2)).problem


def test_today_is_short_of_what_the_rules_leave_it_and_counts_the_wait():
    now = today(three_stores(units={"P": 3}, homes=AT_P, **QUEUES))
    assert now.short[["capacity_hours", "usable_hours", "short_hours"]].iloc[0].tolist() == [
        30,
        25,
        5,
    ]
    assert (
        now.notes[0]
        == "Today is short of capacity, after the reserve for queues, at P (by 5 hours)."
    )
    assert [rule.key for rule in now.broken_rules] == ["queue_hours"]
    assert now.plan.tardiness == pytest.approx(80 + 30 * 2)


def test_todays_assumed_flows_keep_to_the_highest_utilisation():
    now = today(three_stores(units={"P": 2, "Q": 2}, max_utilisation=0.8))
    assert now.plan.capacity["utilisation"].max() == pytest.approx(0.8)
    assert today(three_stores(units={"P": 3}, max_utilisation=0.8)).plan is None


@pytest.mark.parametrize(
    ("name", "values", "units"),
    [("max_utilisation", [0.7, 1], [5, 3]), ("queue_hours", [0.5, 2], [5, 4])],
)
def test_both_settings_can_be_swept(name, values, units):
    fronts = sweep(three_stores(period_hours=20), name, values, gap=0).fronts
    assert [fronts[value].cheapest().units.sum() for value in values] == units


def test_the_new_rules_are_listed_broken_and_removed():
    network = three_stores(max_utilisation=0.85, single_sourcing=True, **QUEUES)
    keys = ["max_utilisation", "queue_hours", "single_sourcing"]
    full_and_split = rlnet.Plan(
        three_stores(), np.array([1, 2, 0]), np.tile([1 / 3, 2 / 3, 0], (3, 1))
    )
    assert [rule.key for rule in broken_rules(network, full_and_split)] == keys
    assert not broken_rules(network, route(network, "P=4").cheapest())
    for key in keys:
        network = without_rule(network, key)
    assert not active_rules(network)


def test_buildings_taken_whole_are_one_rule():
    whole = {"unit_capacity_returns": 20, "max_units": 1}
    network = three_stores().with_sites(dict.fromkeys("PQR", whole))
    assert [rule.text for rule in active_rules(network)] == ["3 sites are taken whole"]
    assert not active_rules(without_rule(network, "taken_whole"))


@pytest.mark.parametrize("single", [False, True])
def test_only_without_single_sourcing_does_any_way_of_choosing_mix_two_rows(single):
    network = three_stores(lanes={"BQ": (3, 0)}, single_sourcing=single)  # B: cheap, or on time
    curve = route(network, "P=3, Q=1")
    assert list(curve.rows["tardiness"]) == [80, 20]
    halfway = rlnet.Plan(
        network, curve.plan(1).units, (curve.plan(1).shares + curve.plan(2).shares) / 2
    )
    plans = on_time(curve, 0.5), like_for_like(halfway, curve).plan, hold(halfway, network).plan
    assert [split_stores(plan) for plan in plans] == [int(not single)] * 3


def test_whole_stores_that_do_not_pack_are_no_plan_for_today_or_a_frozen_design():
    loose = three_stores(units={"P": 1, "Q": 1}, unit_capacity_hours=15)
    strict = loose.with_settings(single_sourcing=True)
    assert today(strict).plan is None
    assert hold(today(loose).plan, strict).problem


def test_without_the_reserve_today_is_matched_at_the_service_that_it_delivers():
    network = three_stores(units={"P": 3}, homes=AT_P, expected_cycle_hours=4, **QUEUES)
    now = today(network)
    share = simulate(now.plan).share_on_time
    gains = now.against(route(network.with_settings(fixed_cost_factor=0.1), "P=4, Q=2, R=2"))
    assert abs(share - now.plan.summary["share_on_time"].iloc[0]) > 0.01
    assert gains.sentence.startswith(
        f"Against today's simulated {share:.1%} on time, you could save"
    )
