import pytest

import rlnet
from rlnet.analysis import bound_units, input_differences
from rlnet.analysis.inputs import edits
from rlnet.web.distance_units import in_unit
from tests.support.by_hand import three_buildings

ALL = three_buildings()
LESS_R = ALL.replace(sites=ALL.sites.query("id != 'R'"), lanes=ALL.lanes.query("to != 'R'"))
CLOSED = bound_units(ALL, "R", max_units=0)


@pytest.mark.parametrize(
    ("before", "after", "said"),
    [
        (LESS_R, ALL, ["Sites added: R", "Lanes: 3 lanes changed"]),
        (ALL, CLOSED, ["R is closed"]),
        (CLOSED, bound_units(CLOSED, "Q", max_units=0), ["Q is closed"]),
        (CLOSED, ALL, ["Without “R is closed”"]),
        (ALL, ALL.with_sites({"R": {"opening_cost": None}}), ["Opening costs: changed at R"]),
        (ALL, bound_units(ALL, "R"), ["2 sites are taken whole"]),
    ],
)
def test_a_change_to_buildings_is_not_hidden_by_a_new_count(before, after, said):
    assert edits(before, after) == said


def test_a_rule_with_another_count_is_one_row_of_a_comparison():
    table = input_differences({"all": ALL, "closed": CLOSED})
    assert table.index.tolist() == ["Rule: Whole buildings", "Rule: R is closed"]


def test_converted_rates_are_no_change():
    km = rlnet.sample("today")
    miles = in_unit(km, "mi")
    assert edits(km, miles) == ["Distance unit mi"]
    assert len(edits(km, miles.with_settings(cost_per_distance=1))) == 2
