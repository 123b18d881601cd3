import pytest

from rlnet import InputError
from rlnet.analysis import bound_units, has_today, today
from tests.support.by_hand import figures, front_of, three_stores

UNITS = {"P": 1, "R": 2}
HOMES = {"A": "P", "B": "R", "C": "R"}


def test_today_is_costed_from_its_own_units_and_flows():
    now = today(three_stores(units=UNITS, homes=HOMES))
    assert figures(now.plan) == (100 + 400 + 10 + 90 + 10, 90)
    assert now.short.empty
    assert now.notes == ()


def test_the_front_saves_at_the_same_service_and_gains_at_the_same_cost(front):
    gains = today(three_stores(units=UNITS, homes=HOMES)).against(front)
    # The plan at 350 is fewer hours late than today, but two stores are late where today one is.
    assert (figures(gains.same_service), gains.saving) == ((360, 20), pytest.approx(250))
    assert (figures(gains.same_cost), gains.tardiness_saved) == ((450, 0), pytest.approx(90))
    assert gains.sentence == (
        "Against today, you could save 250 (41.0%) at the same service, closing R, "
        "or have nothing late at no more cost."
    )


def test_todays_budget_can_buy_part_of_the_service(front):
    gains = today(three_stores(units={"P": 2, "R": 1})).against(front)  # 440, and 60 late
    assert figures(gains.same_cost) == (360, 20)
    assert gains.sentence.endswith("or cut tardiness by 66.7% at the same cost.")


def test_a_network_already_on_the_front_is_not_beaten(front):
    gains = today(three_stores(units={"P": 2, "Q": 1})).against(front)
    assert (gains.same_service, gains.same_cost, gains.saving) == (None, None, 0)
    assert gains.sentence == "No plan on this front beats today's network."


def test_stores_with_no_current_facility_are_routed_cheaply_and_it_says_so():
    now = today(three_stores(units={"P": 2, "R": 1}))
    assert figures(now.plan) == (400 + 10 + 20 + 10, 60)
    assert "assumed for 3 stores" in now.notes[0]


def test_stores_with_a_current_facility_stay_there_while_the_others_are_routed():
    now = today(three_stores(units={"P": 2, "R": 1}, homes={"A": "R"}))
    assert figures(now.plan) == (400 + 90 + 20 + 20, 90 + 60 + 20)
    assert "assumed for 2 stores" in now.notes[0]


def test_units_that_are_paid_for_cost_nothing_today_and_in_the_plans():
    network = three_stores(units=UNITS, homes=HOMES, current_units_paid=True)
    now = today(network)
    assert figures(now.plan) == (110, 90)
    # Only a unit at Q, for 120, helps; the flows then cost 30.
    assert figures(front_of(network).fastest()) == (150, 0)


def test_closing_a_paid_site_does_not_charge_today_for_it():
    network = three_stores(units=UNITS, homes=HOMES, current_units_paid=True)
    now = today(bound_units(network, "R", max_units=0))
    assert figures(now.plan) == (110, 90)
    assert [rule.key for rule in now.broken_rules] == ["max_units:R"]


@pytest.mark.parametrize("homes", [HOMES, None])
def test_today_may_break_the_rules_and_says_which(homes):
    network = three_stores(units=UNITS, homes=homes, max_facilities=1, max_cycle_hours=8)
    now = today(bound_units(network, "Q", min_units=1))
    assert figures(now.plan) == (610, 90)
    assert {rule.key for rule in now.broken_rules} == {
        "min_units:Q",
        "max_facilities",
        "max_cycle_hours",
    }
    assert "Q stays open" in now.notes[-1]


def test_today_may_use_a_barred_lane():
    now = today(three_stores(units=UNITS, homes=HOMES, barred=["BR"]))
    assert figures(now.plan) == (610, 90)
    assert now.notes == ("Today breaks 1 planning rule: B to R is barred.",)


def test_a_barred_lane_with_no_figures_cannot_be_costed():
    network = three_stores(units=UNITS, homes=HOMES, barred=["BR"], lanes={"BR": (None, None)})
    with pytest.raises(InputError, match="today uses a barred lane"):
        today(network)


def test_an_overloaded_facility_is_named_though_others_have_room():
    now = today(three_stores(units=UNITS, homes={"A": "P", "B": "P", "C": "R"}))
    assert now.short[["facility", "short_hours"]].to_numpy().tolist() == [["P", 10]]
    assert now.notes[0] == "Today is short of capacity at P (by 10 hours)."


def test_too_little_capacity_gives_no_point_and_says_where(front):
    now = today(three_stores(units={"P": 1, "R": 1}))
    assert now.plan is None
    assert now.short["facility"].tolist() == ["P"]
    assert "10 hours short" in now.against(front).sentence


def test_a_store_barred_from_every_open_facility_is_named():
    now = today(three_stores(units=UNITS, barred=["BP", "BR"]))
    assert now.plan is None
    assert "returns of B" in now.notes[0]


def test_today_needs_current_units():
    network = three_stores(homes=HOMES)
    assert not has_today(network)
    with pytest.raises(InputError, match="current_units"):
        today(network)
