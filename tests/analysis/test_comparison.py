import pytest

from rlnet.analysis import (
    bound_units,
    compare,
    descriptions,
    input_differences,
    route,
    site_changes,
    store_moves,
    vary,
    words,
)
from rlnet.analysis.inputs import settings_in_words
from tests.support.by_hand import three_stores


def test_figures_come_with_their_differences_from_the_first(front):
    table = compare({"cheap": front.cheapest(), "fast": front.fastest()})
    changes = table.loc["fast", ["total_cost_change", "tardiness_change", "fixed_cost_change"]]
    assert changes.tolist() == pytest.approx([100, -80, 120])
    assert table["total_cost"].tolist() == pytest.approx([350, 450])


@pytest.mark.parametrize(
    ("settings", "changes"),
    [
        ({"currency": "CNY"}, [False, True]),
        ({"period": "week"}, [False, False]),
        ({}, [True, True]),
    ],
)
def test_figures_in_different_units_are_not_subtracted(settings, changes):
    euros = route(three_stores(currency="EUR"), "P=2,Q=1").cheapest()
    other = route(three_stores(**settings), "P=1,R=2").cheapest()
    lines = {line.label: line for line in descriptions.side_by_side({"a": euros, "b": other})}
    assert [bool(lines[name].cells[1].change) for name in ("Total cost", "Tardiness")] == changes
    assert ("do not compare" in descriptions.describe_difference(euros, other, "a")) != all(changes)


def test_sites_open_close_and_change_size():
    before, after = (route(three_stores(), design).cheapest() for design in ("P=2,Q=1", "P=1,R=2"))
    table = site_changes(before, after).drop(columns="name")
    assert table.to_numpy().tolist() == [
        ["R", 0, 2, "opens"],
        ["Q", 1, 0, "closes"],
        ["P", 2, 1, "shrinks"],
    ]


def test_the_stores_that_move_are_listed_with_their_turnaround(front):
    table = store_moves(front.cheapest(), front.plan(2)).drop(columns="name")
    assert table.to_numpy().tolist() == [["B", "P", "Q", 1, 10, 7, 1]]


def test_a_store_can_move_in_part():
    curve = route(three_stores(lanes={"CQ": (4, 0)}), "P=2, Q=2")
    table = store_moves(curve.cheapest(), curve.cheapest(14))
    assert table[["site", "from", "to"]].to_numpy().tolist() == [["C", "P", "Q"]]
    assert table["returns_moved"].tolist() == pytest.approx([3])


def test_a_change_of_volume_alone_moves_no_store(front):
    halved = route(vary(three_stores(), "volume", 0.5), "P=3").cheapest()
    assert store_moves(front.cheapest(), halved).empty


def test_plans_of_other_runs_match_by_id_whatever_their_order(front):
    network = three_stores()
    sites, lanes = network.sites, network.lanes
    fewer = network.replace(
        sites=sites[sites["id"] != "A"][::-1], lanes=lanes[lanes["from"] != "A"]
    )
    other = route(fewer, "P=1, Q=1").cheapest()
    assert store_moves(front.cheapest(), other)["site"].tolist() == ["B"]
    assert site_changes(front.cheapest(), other)["change"].tolist() == ["opens", "shrinks"]


def test_only_the_inputs_that_differ_are_listed():
    base = three_stores()
    other = bound_units(three_stores(alpha=0.7, lanes={"AP": (3, 0)}), "R", max_units=0)
    other = other.with_sites({"A": {"returns_all": 15}, "B": {"returns_all": 5}})
    assert input_differences({"base": base, "other": other}).T.to_dict("list") == {
        "Economies of scale, α": ["1", "0.7"],
        "Rule: R is closed": ["no", "yes"],
        "Returns at stores": ["–", "changed at A and B"],
        "Lanes": ["–", "1 lane changed"],
    }
    assert input_differences({"base": base, "again": three_stores()}).empty


def test_a_switch_reads_as_a_word_and_only_where_it_is_on():
    label, plain = "x and y are a real map's", three_stores()
    assert label not in settings_in_words(plain)
    assert settings_in_words(plain.with_settings(projected=True))[label] == "yes"


@pytest.mark.parametrize(
    ("share", "said"),
    [
        (160 / 1_190_000, "0.01%"),
        (0.00096, "0.1%"),
        (9.6e-5, "0.01%"),
        (3e-5, "0.003%"),
        (0, "0.0%"),
    ],
)
def test_a_small_change_is_not_rounded_up_to_a_tenth_of_a_percent(share, said):
    assert words.ratio(share) == said


def test_a_small_difference_in_cost_keeps_its_size(front):
    dearer = route(front.network.with_sites({"P": {"opening_cost": 0.04}}), "P=3").cheapest()
    assert "0.04 (0.01%) more" in descriptions.describe_difference(front.cheapest(), dearer, "it")
