import dataclasses

import pytest

from rlnet.analysis import bound_units, safe_sites
from tests.support.by_hand import front_of, three_stores


def shares(table):
    return dict(zip(table["facility"], table["share_open"], strict=True))


def test_sites_are_weighted_by_their_stretch_of_the_front(front):
    # Budgets of 350 to 450 buy the designs 10%, 90% and none of the way; limits of 80 to 0 buy
    # them none, 75% and 25% of the way.
    table = safe_sites(front)
    assert shares(table) == pytest.approx({"P": 1, "Q": 0.95, "R": 0.125})
    assert table["safe"].tolist() == [True, True, False]
    assert table["safe_units"].tolist() == [2, 1, 0]


def test_more_rows_do_not_make_a_site_safer(front):
    padded = dataclasses.replace(front, rows=front.rows[[0, 1] + [2] * 50])
    assert shares(safe_sites(padded)) == pytest.approx(shares(safe_sites(front)))


def test_a_site_is_safe_across_a_sweep_only_if_it_is_on_every_front(front):
    without_q = front_of(bound_units(three_stores(), "Q", max_units=0))
    table = safe_sites([front, without_q]).set_index("facility")
    assert table.loc["Q", ["share_open", "least_share_open"]].tolist() == pytest.approx([0.475, 0])
    assert table.index[table["safe"]].tolist() == ["P"]


def test_a_front_of_one_point_is_all_one_stretch():
    assert shares(safe_sites(front_of(three_stores(expected_cycle_hours=99)))) == {"P": 1}
