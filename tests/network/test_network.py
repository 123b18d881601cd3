import numpy as np
import pandas as pd
import pytest

import rlnet
from rlnet import InputError, Network, Settings

UNIT = Settings(unit_capacity_hours=100)


def sites(**columns):
    usual = {
        "id": ["C", "F", "P"],
        "kind": ["collection", "facility", "plant"],
        "x": [0, 3, 3],
        "y": [0, 4, 0],
        "returns": [10, None, None],
        "fixed_cost": [None, 500, None],
    }
    return pd.DataFrame(usual | columns).dropna(axis=1, how="all")


def faults_of(*arguments, **named):
    with pytest.raises(InputError) as error:
        Network(*arguments, **named)
    return error.value.faults


def test_every_fault_comes_at_once_with_its_line():
    table = sites(id=["C", "F", "F"], returns=[-1, None, None], max_units=[None, 1.5, None])
    assert [str(fault) for fault in faults_of(table, settings=UNIT)] == [
        "sites.csv, line 4: the id F is repeated",
        "sites.csv, line 2: returns_all must be at least 0, not -1",
        "sites.csv, line 3: max_units must be a whole number, not 1.5",
    ]


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        ({"kind": None}, "the column kind is missing"),
        ({"x": [0, "far", 1]}, "x must be a number, not 'far'"),
        ({"x": [0, np.inf, 1]}, "x must be at most"),
        ({"x": [0, 3, None], "y": [0, 4, None]}, "P has no position"),
        ({"lat": [None, None, 1], "lon": [None, None, 1]}, "mixes x/y with lat/lon"),
        ({"current_facility": ["f", None, None]}, "did you mean F?"),
    ],
)
def test_a_bad_table_is_refused_by_its_cause(columns, cause):
    assert cause in str(faults_of(sites(**columns), settings=UNIT)[0])


def test_what_only_the_planner_knows_is_asked_for_with_a_suggestion():
    asked = {f.field: f.suggestion for f in faults_of(sites(returns=None, fixed_cost=None))}
    assert asked == {"default_returns": 50, "unit_capacity_hours": 150, "default_fixed_cost": 1100}


def test_a_default_stays_marked_as_invented():
    network = Network(sites(returns=None), settings=UNIT.changed(default_returns=7))
    assert network.returns.tolist() == [[7]]
    assert set(network.invented) == {"default_returns", "default_repair_hours"}


def test_a_lane_replaces_only_the_figure_that_it_gives():
    lanes = pd.DataFrame([{"from": "C", "to": "F", "cost": 9.0}])
    routes = Network(sites(), lanes=lanes, settings=UNIT).store_routes
    assert (routes.cost.item(), routes.hours.item()) == (9, 0.6 * 5)


@pytest.mark.parametrize("unit", ["km", "mi"])
def test_a_degree_on_the_equator_costs_the_same_in_either_unit(unit):
    table = sites(x=None, y=None, lat=[0, 0, 0], lon=[179.5, -179.5, 0])
    routes = Network(table, settings=UNIT.changed(distance_unit=unit)).store_routes
    assert routes.cost.item() == pytest.approx(111.19508 * 1.2 * 0.012)


def test_settings_name_every_bad_value_and_guess_at_a_misspelling():
    with pytest.raises(InputError) as error:
        Settings(alpha=2, parts_per_return=float("nan"), max_facility=3)
    assert [fault.field for fault in error.value.faults] == [
        "alpha",
        "parts_per_return",
        "max_facility",
    ]
    assert "did you mean max_facilities?" in str(error.value)


def test_changing_a_returned_table_leaves_the_network_as_it_was():
    network = Network(sites(), settings=UNIT)
    table = network.sites
    table.loc[0, "x"] = 99
    assert network.sites.loc[0, "x"] == 0


def test_a_tiny_unit_is_refused_by_name():
    with pytest.raises(InputError, match="unit_capacity_hours"):
        Network(sites(), settings=Settings(unit_capacity_hours=1e-9))


@pytest.mark.parametrize(("example", "units"), [(1, 27), (2, 50), (3, 67)])
def test_the_papers_examples_need_the_papers_units(example, units):
    network = rlnet.generate(example, seed=example)
    assert np.ceil(network.repair_load / network.unit_hours) == units
    assert (
        network.facilities["fixed_cost"]
        .between(5 * network.unit_hours, 10 * network.unit_hours)
        .all()
    )


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        ({"max_unit": 0}, "did you mean max_units?"),
        ({"Opening_Cost": 9}, "did you mean opening_cost?"),
        ({"Returns_TV": 9}, "did you mean returns_tv?"),
        ({"returns_tv": 1}, "returns is given beside returns_tv"),
    ],
)
def test_a_column_that_was_meant_to_count_is_not_ignored(columns, cause):
    assert cause in faults_of(sites(**columns), settings=UNIT)[0].cause


def test_tables_are_taken_as_pandas_makes_them():
    table = sites(id=[1, 2, 3], current_facility=[2, None, None], region="North", fixed_costs=1)
    lanes = pd.DataFrame({"from": [2], "to": [3], "allowed": [True]})
    network = Network(table, lanes=lanes, settings=UNIT).with_sites({1: {"returns": 4}})
    assert network.stores[["current_facility", "returns_all"]].to_numpy().tolist() == [["2", 4]]
    assert network.lanes["allowed"].tolist() == ["yes"]


def test_a_fault_is_placed_under_any_index():
    table = sites(returns=[-1, None, None]).set_index(["kind", "id"], drop=False)
    assert faults_of(table, settings=UNIT)[0].line == 2


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: Network("my network"), "must be a DataFrame"),
        (lambda: Network(sites()[["id", "kind", "x", "x"]]), "the column x is repeated"),
        (lambda: rlnet.read(sites()), "use rlnet.Network"),
        (lambda: Network(sites(), settings=UNIT).with_sites({"C": {"max_units": 0}}), "not a fac"),
    ],
)
def test_a_mistaken_call_says_what_to_do(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


def test_a_duration_is_not_taken_for_a_number():
    products = pd.DataFrame({"product": ["tv"], "repair_hours": [pd.Timedelta(hours=2)]})
    (fault,) = faults_of(sites(), products, settings=UNIT)
    assert "repair_hours must be a number" in fault.cause


def test_lanes_that_would_change_nothing_are_refused():
    lanes = pd.DataFrame({"from": ["C"], "to": ["F"], "time": [3]})
    (fault,) = faults_of(sites(), lanes=lanes, settings=UNIT)
    assert "cost, hours or allowed is missing" in fault.cause


def test_only_a_store_takes_returns():
    with pytest.raises(InputError, match="F is not a store"):
        Network(sites(), settings=UNIT).with_sites({"F": {"returns": 3}})


def test_a_period_has_its_usual_length_unless_one_is_set():
    network = rlnet.generate()
    assert network.period_hours == 8760
    assert network.with_settings(period="Week").period_hours == 168
    assert network.with_settings(period="season", period_hours=2080).period_hours == 2080


def test_a_period_of_unknown_length_names_the_setting_and_a_value():
    with pytest.raises(InputError, match="set period_hours, such as 8760") as caught:
        _ = rlnet.generate().with_settings(period="season").period_hours
    assert caught.value.faults[0].field == "period_hours"
