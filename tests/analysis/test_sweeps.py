import math

import numpy as np
import pandas as pd
import pytest

import rlnet
from rlnet import InputError
from rlnet.analysis import PARAMETERS, bound_units, sweep, vary
from rlnet.analysis.sensitivity.parameters import read_values
from rlnet.model import Problem
from tests.support.by_hand import figures, three_stores


@pytest.fixture(scope="module")
def mixed():
    """Some figures from distance, some from lanes, and one store on the default volume."""
    lanes = pd.DataFrame({"from": ["C1", "F1"], "to": ["F1", "P1"], "cost": 7, "hours": 50})
    network = rlnet.generate(1).replace(lanes=lanes).with_settings(default_returns=30)
    no_volume = dict.fromkeys(["returns_p1", "returns_p2", "returns_p3"])
    return network.with_sites({"C2": no_volume, "F1": {"opening_cost": 40}})


@pytest.mark.parametrize(
    ("parameter", "scaled"),
    [
        ("transport_cost", lambda network: Problem.of(network).cost),
        ("transport_time", lambda network: network.store_routes.hours),
        ("installation_cost", lambda network: Problem.of(network).installation),
        ("volume", lambda network: network.returns),
    ],
)
def test_a_factor_scales_its_figures_wherever_they_are_given(mixed, parameter, scaled):
    varied = vary(mixed, parameter, 1.5)
    np.testing.assert_allclose(scaled(varied), 1.5 * scaled(mixed))
    assert varied.unit_hours == mixed.unit_hours


@pytest.mark.parametrize("parameter", PARAMETERS.values(), ids=PARAMETERS)
@pytest.mark.parametrize("settings", [{}, {"alpha": 1, "parts_per_return": 0}, {"alpha": 0.05}])
def test_five_valid_values_are_suggested_with_the_current_one(mixed, parameter, settings):
    network = mixed.with_settings(**settings)
    values = parameter.suggested(network)
    assert len(values) == 5
    assert parameter.current(network) in [*values, None]
    for value in (values[0], values[-1]):
        vary(network, parameter.name, value)


def test_a_sweep_gives_a_front_for_each_value():
    result = sweep(three_stores(), "expected_cycle_hours", [7, 1, 3, 3], gap=0)
    cheapest = {value: figures(front.cheapest()) for value, front in result.fronts.items()}
    assert cheapest == {1: (350, 80), 3: (350, 40), 7: (350, 0)}
    assert result.table["fastest_cost"].tolist() == pytest.approx([450, 360, 350])


def test_a_value_with_no_plan_costs_the_others_nothing():
    network = bound_units(three_stores(max_cycle_hours=8), "P", max_units=1)
    result = sweep(network, "volume", [1, 2])
    assert list(result.fronts) == [1]
    assert "max_" in str(result.failures[2])
    assert result.table["status"][1] == "no_plan"


def test_a_stopped_sweep_keeps_the_values_that_it_reached():
    seen = set()
    result = sweep(
        three_stores(),
        "alpha",
        [0.5, 0.7, 0.9],
        on_progress=lambda value, _: seen.add(value),
        should_stop=lambda: bool(seen),
    )
    assert list(result.fronts) == [0.5]


@pytest.mark.parametrize(
    ("parameter", "values", "cause"),
    [
        ("alfa", [1], "did you mean alpha"),
        ("alpha", [], "at least one"),
        ("alpha", 0.5, "a list of numbers"),
        ("volume", "1, 2", "a list of numbers"),
        ("volume", [1e300], "factor"),
        ("alpha", [0.5, 2, 3], r"not 2\.0\n.*not 3\.0"),
        ("alpha", np.linspace(0.1, 1, 21), "limit of 20"),
        ("volume", [0], "above 0"),
        ("transport_cost", [math.nan], "factor"),
    ],
)
def test_a_bad_sweep_is_refused_before_any_solve(parameter, values, cause):
    with pytest.raises(InputError, match=cause):
        sweep(three_stores(), parameter, values, on_progress=pytest.fail)


@pytest.mark.parametrize("text", ["0.8, 1, 1.2", "0.8,1,1.2", " 0.8 1\t1.2, ", "0.8; 1;1.2"])
def test_values_are_read_as_people_type_them(text):
    assert read_values(text) == [0.8, 1, 1.2]


@pytest.mark.parametrize("text", ["0,8", "0,8 0,9", "0,8; 1", "1 to 2", " "])
def test_values_that_could_be_misread_are_refused(text):
    with pytest.raises(InputError):
        read_values(text)
