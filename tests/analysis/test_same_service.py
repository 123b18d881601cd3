import math

import numpy as np
import pytest

import rlnet
from rlnet.analysis import bound_units, like_for_like, route, vary
from rlnet.analysis.same_service import nearest_in_service
from rlnet.analysis.selection import Limits, best_within
from tests.support.by_hand import figures, front_of, three_stores


def test_closing_a_site_is_priced_at_the_same_service(front):
    match = like_for_like(front.plan(2), front_of(bound_units(three_stores(), "P", max_units=0)))
    assert match.plan is None
    assert math.isnan(match.extra_cost)
    assert "No plan now gives the same service" in match.sentence

    match = like_for_like(front.plan(1), front_of(bound_units(three_stores(), "Q", min_units=1)))
    assert (figures(match.plan), match.extra_cost) == ((360, 20), pytest.approx(10))
    assert match.sentence == "At the same service (33.3% on time), this costs 10 (2.9%) more."


def test_fewer_hours_late_is_not_enough_if_more_returns_are_late(front):
    one_store_very_late = route(three_stores(), "P=1, R=2").fastest()
    assert figures(one_store_very_late)[1] > front.plan(1).tardiness
    assert figures(like_for_like(one_store_very_late, front).plan) == (360, 20)


def test_a_plan_matches_itself(front):
    for solution in range(1, len(front) + 1):
        match = like_for_like(front.plan(solution), front)
        assert (match.plan.solution, match.extra_cost) == (solution, 0)


def test_with_other_volumes_the_service_is_that_of_each_return(front):
    doubled = front_of(vary(three_stores(), "volume", 2))
    assert figures(like_for_like(front.plan(2), doubled).plan) == (720, 40)


def test_costs_in_other_currencies_are_not_subtracted():
    euros, pounds = (route(three_stores(currency=name), "P=3") for name in ("EUR", "GBP"))
    match = like_for_like(euros.cheapest(), pounds)
    assert math.isnan(match.extra_cost)
    assert "do not compare" in match.sentence


def test_limits_combine_as_a_scan_of_the_front_does():
    front = rlnet.solve(rlnet.generate(stores=12, facilities=4, seed=3), gap=0.02)
    rows, random = front.rows, np.random.default_rng(0)
    scan = [front.cheapest(limit) for limit in np.linspace(*rows["tardiness"][[0, -1]], 40)]
    cost, late, share = np.array(
        [plan.summary[["total_cost", "tardiness", "share_on_time"]].iloc[0] for plan in scan]
    ).T
    for _ in range(25):
        limits = Limits(*(random.uniform(min(each), max(each)) for each in (cost, late, share)))
        meets = (cost <= limits.max_cost) & (late <= limits.max_tardiness)
        meets &= share >= limits.share_on_time
        plan = best_within(front, limits)
        assert plan or not meets.any()
        if plan:
            assert plan.total_cost <= min([limits.max_cost, *cost[meets]]) * (1 + 1e-6)
            assert plan.tardiness <= limits.max_tardiness * (1 + 1e-6)
            assert plan.summary["share_on_time"].iloc[0] >= limits.share_on_time - 1e-6


def test_where_the_hours_are_out_of_reach_the_share_alone_is_priced_and_chosen(front):
    slower = front_of(three_stores(lanes={"CP": (2, 5), "CR": (1, 4)}))
    match = like_for_like(front.plan(2), slower)
    assert match.plan is None
    assert match.sentence.endswith("is 40, against 20. Keeping only 66.7% on time costs the same.")
    assert figures(nearest_in_service(front.plan(2), slower)) == (360, 50)
