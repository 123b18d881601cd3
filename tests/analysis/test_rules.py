import pytest

import rlnet
from rlnet import InputError
from rlnet.analysis import active_rules, bound_units, without_rule
from rlnet.analysis.rules import broken_rules
from tests.support.by_hand import COST_AND_HOURS, figures, front_of, three_stores


@pytest.fixture
def ruled():
    network = three_stores(
        units={"P": 1}, barred=["AR"], max_facilities=2, max_cycle_hours=9, current_units_paid=True
    )
    return network.with_sites(
        {
            "P": {"min_units": 2, "max_units": 3, "name": "Porto"},
            "Q": {"min_units": 1, "opening_cost": 5, "handling_cost": 1},
            "R": {"max_units": 0, "opening_cost": 5},
        }
    )


def test_every_rule_is_listed_in_words(ruled):
    assert [rule.text for rule in active_rules(ruled)] == [
        "Porto: at least 2 units",
        "Porto: at most 3 units",
        "Q stays open",
        "R is closed",
        "Opening cost at 2 sites",
        "Handling cost at Q",
        "At most 2 facilities",
        "No return takes over 9 hours",
        "Today's units stay, and are paid for",
        "A to R is barred",
    ]


def test_each_rule_comes_off_alone(ruled):
    rules = active_rules(ruled)
    for rule in rules:
        assert active_rules(without_rule(ruled, rule.key)) == [r for r in rules if r != rule]


def test_a_lane_keeps_its_figures_once_it_is_allowed_again(ruled):
    assert without_rule(ruled, "barred:A:R").store_routes.cost[0, 2] == 9


def test_many_barred_lanes_are_one_rule():
    network = three_stores(barred=list(COST_AND_HOURS))
    assert [rule.text for rule in active_rules(network)] == ["9 lanes are barred"]
    assert without_rule(network, "barred").store_routes.allowed.all()


def test_lane_figures_are_a_rule_only_where_distance_could_replace_them():
    assert active_rules(three_stores()) == []
    plain = rlnet.generate(1)
    lane = three_stores().lanes[:1].assign(**{"from": "C1", "to": "F1", "cost": 999})
    removed = without_rule(plain.replace(lanes=lane), "lane_figures")
    assert (removed.store_routes.cost == plain.store_routes.cost).all()


def test_closing_a_site_replaces_the_rule_that_kept_it_open():
    network = bound_units(bound_units(three_stores(), "Q", min_units=1), "Q", max_units=0)
    assert [rule.text for rule in active_rules(network)] == ["Q is closed"]
    assert figures(front_of(network).fastest()) == (440, 60)


@pytest.mark.parametrize(
    ("site", "bounds", "cause"),
    [("A", (1, None), "not a candidate"), ("Z", (1, None), "no site"), ("P", (3, 2), "above")],
)
def test_bad_bounds_are_refused(site, bounds, cause):
    with pytest.raises(InputError, match=cause):
        bound_units(three_stores(), site, *bounds)


def test_a_rule_that_is_not_there_cannot_be_removed():
    with pytest.raises(InputError, match="no rule"):
        without_rule(three_stores(), "max_facilities")


def test_the_rules_on_capacity_and_sourcing_are_listed_and_can_be_broken():
    plain = rlnet.generate(stores=8, facilities=3, products=1, plants=0)
    plan = rlnet.analysis.route(plain, {"F1": 6, "F2": 5}).cheapest()
    ruled = plain.with_settings(max_utilisation=0.85, queue_hours=2000, single_sourcing=True)
    texts = [
        "No site over 85% full",
        "Room for queues of 2,000 hours",
        "One facility for each store",
    ]
    assert [rule.text for rule in active_rules(ruled)] == texts
    assert [rule.text for rule in broken_rules(ruled, plan)] == texts
    roomy = rlnet.analysis.route(plain, {"F1": 20}).cheapest()
    assert broken_rules(ruled, roomy) == []


def test_a_whole_building_is_whole_again_once_reopened():
    whole = three_stores().with_sites(
        {site: {"unit_capacity_returns": 99, "max_units": 1} for site in "PQ"}
    )
    reopened = without_rule(bound_units(whole, "P", max_units=0), "max_units:P")
    assert reopened.sites.equals(whole.sites)
