import math

import pytest

import rlnet
from rlnet import InputError, NoPlanError
from rlnet.analysis import at_price, balanced, distinct_designs, next_step, on_time, route
from tests.support.by_hand import figures, front_of, three_stores


@pytest.fixture(scope="module")
def slope():
    """Moving C from P to Q costs 2 and saves 2 hours for each return: (480, 20) to (500, 0)."""
    return route(three_stores(lanes={"CQ": (4, 0)}), {"P": 2, "Q": 2})


def test_the_balanced_plan_is_the_knee(front):
    assert figures(balanced(front)) == (360, 20)


def test_a_front_with_no_knee_is_balanced_in_its_middle():
    network = three_stores().with_sites({"Q": {"fixed_cost": 200}, "R": {"fixed_cost": 211}})
    front = front_of(network)
    assert front.table["total_cost"].tolist() == pytest.approx([350, 440, 541])
    front.rows["tardiness"][1] = 50  # above the line from 80 to 0
    assert balanced(front).solution == 2


@pytest.mark.parametrize(("share", "cost"), [(0, 350), (1 / 3, 350), (0.5, 360), (1, 450)])
def test_the_cheapest_plan_reaches_a_share_on_time(front, share, cost):
    assert on_time(front, share).total_cost == pytest.approx(cost)


def test_a_share_on_time_is_met_exactly_along_a_stretch(slope):
    plan = on_time(slope, 0.9)  # 27 of 30, so 7 of C's returns move
    assert figures(plan) == (494, 6)
    assert plan.summary["share_on_time"].iloc[0] == pytest.approx(0.9)


def test_a_share_out_of_reach_names_the_most_there_is():
    with pytest.raises(NoPlanError, match=r"90% on time: the most is 66\.6%"):
        on_time(route(three_stores(), {"P": 2, "Q": 1}), 0.9)


@pytest.mark.parametrize(
    ("price", "cost"), [(0, 350), (0.16, 350), (0.17, 360), (4.4, 360), (4.6, 450), (1e308, 450)]
)
def test_a_price_of_lateness_buys_each_step_that_is_worth_it(front, price, cost):
    assert at_price(front, price).total_cost == pytest.approx(cost)


@pytest.mark.parametrize("choose", [on_time, at_price])
@pytest.mark.parametrize("value", [-1, math.nan, math.inf])
def test_a_senseless_value_is_refused(front, choose, value):
    with pytest.raises(InputError, match="must be"):
        choose(front, value)


def test_the_next_step_says_what_it_costs_and_buys(front):
    step = next_step(front, front.cheapest())
    assert (step.solution, step.extra_cost, step.tardiness_saved) == pytest.approx((2, 10, 60))
    assert step.sentence == (
        "For 10 more, the next step cuts tardiness by 60 return-hours (75.0%), at 0.17 for each "
        "hour saved: it opens Q and resizes P."
    )


def test_the_next_step_of_one_design_is_a_rerouting(slope):
    assert "reroutes" in next_step(slope, slope.cheapest(10)).sentence


def test_the_fastest_plan_has_no_next_step(front):
    assert next_step(front, front.fastest()).solution is None


def test_a_front_of_one_point_answers_every_choice_with_it():
    front = front_of(three_stores(expected_cycle_hours=99))
    for plan in (balanced(front), on_time(front, 1), at_price(front, 5)):
        assert figures(plan) == (350, 0)
    assert len(distinct_designs(front)) == 1


def test_the_table_of_designs_prices_each_step(front):
    table = distinct_designs(front)
    assert table["arrangement"].tolist() == ["(P,3)", "(P,2)(Q,1)", "(P,1)(Q,1)(R,1)"]
    assert table["cost_per_hour_saved"][1:].tolist() == pytest.approx([10 / 60, 90 / 20])


def test_a_long_front_keeps_its_ends_and_its_knee_in_a_short_table():
    front = rlnet.solve(rlnet.generate(1, seed=1), gap=0.05)
    table = distinct_designs(front, most=5)
    assert len(distinct_designs(front, most=None)) == len(front.designs) > len(table) == 5
    wanted = front.rows["design"][[0, balanced(front).solution - 1, -1]]
    assert set(wanted) <= set(table["design"])
    assert table["total_cost"].is_monotonic_increasing
