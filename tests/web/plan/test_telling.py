"""What the tables and the sentences of the Plan page say."""

from rlnet.web.plan.result import Result
from rlnet.web.plan.results import advice, tables
from tests.support.by_hand import front_of, three_stores


def facilities(network):
    columns, rows = tables.facilities(front_of(network).cheapest(), None)
    return {column["headerName"]: rows.iloc[0].get(column["field"]) for column in columns}


def test_whole_buildings_have_no_units_and_the_capacity_that_was_given():
    whole = {site: {"max_units": 1, "unit_capacity_returns": 40} for site in "PQR"}
    told = facilities(three_stores().with_sites(whole).replace(products=None))
    assert "Units" not in told
    assert told["Capacity (returns)"] == 40


def test_sites_that_are_built_in_units_count_them():
    told = facilities(three_stores())
    assert (told["Units"], told["Capacity (hours)"]) == (3, 30)


def test_a_what_if_has_no_price_while_the_old_front_is_still_shown():
    old, new = front_of(three_stores()), front_of(three_stores(alpha=0.5))
    for front, lines in ((old, ["next-step"]), (new, ["what-if", "next-step"])):
        found = Result(front, front.cheapest(), before=old.cheapest())
        assert [line.id for line in advice.on_plan(found)] == lines
