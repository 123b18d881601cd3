import pandas as pd
import pytest

import rlnet
from rlnet.runs import naming
from rlnet.solver import Options
from rlnet.web import assumed, fields
from rlnet.web.plan.inputs import form, rule_forms
from rlnet.web.plan.inputs.sections import sections
from tests.support.by_hand import three_stores

NETWORK = rlnet.generate().with_settings(cost_per_distance=1 / 3)


def typed_in(network=NETWORK, **texts):
    shown = form.texts_of(network)
    return form.edited(network, {name: fields.typed(t) for name, t in (shown | texts).items()})


def complaints(action, *arguments, **keywords):
    with pytest.raises(rlnet.InputError) as refusal:
        action(*arguments, **keywords)
    return fields.complaints(refusal.value.faults)


def test_an_untouched_form_changes_nothing_though_it_rounds_what_it_shows():
    assert typed_in() is NETWORK
    assert typed_in(alpha="0.7").settings.cost_per_distance == 1 / 3


def test_a_repair_time_changes_one_product():
    assert list(typed_in(repair_hours_1="4.5").repair_hours) == [8, 4.5, 12]


def test_a_typed_repair_time_is_no_longer_marked_as_invented():
    network = three_stores().replace(products=None)
    assert network.invented
    assert not typed_in(network, repair_hours_0="1").invented


def test_thousands_separators_are_read_but_a_decimal_comma_is_never_taken_for_one():
    assert typed_in(unit_capacity_hours="12,500").unit_hours == 12_500
    assert "valid number" in complaints(typed_in, cost_per_distance="0,125")["cost_per_distance"]


def test_every_bad_field_is_flagged_at_once():
    said = complaints(typed_in, alpha="1.5", hours_per_distance="", repair_hours_0="nan")
    assert said.keys() == {"alpha", "hours_per_distance", "repair_hours_0"}
    assert said["hours_per_distance"] == "Give a value."


def test_a_limit_is_flagged_beside_the_field_that_passed_it():
    assert "limit" in complaints(typed_in, unit_capacity_hours="0.001")["unit_capacity_hours"]


def test_crossed_unit_bounds_are_refused():
    bounds = {"min_units": "3", "max_units": "2"}
    assert "min_units" in complaints(rule_forms.with_facility_rules, NETWORK, "F1", bounds)


def test_barring_a_lane_keeps_its_figures():
    network = rule_forms.with_lane_rules(three_stores(), {"start": "B", "end": "P", "barred": True})
    routes = network.store_routes
    assert (routes.allowed[1, 0], routes.cost[1, 0], routes.allowed.sum()) == (False, 2, 8)


def test_a_lane_to_an_unknown_site_gets_a_suggestion():
    said = complaints(rule_forms.with_lane_rules, NETWORK, {"start": "C1", "end": "f2"})
    assert "did you mean F2" in said["end"]


@pytest.mark.parametrize(("share", "text"), [(0.005, "0.5"), (0.007, "0.7"), (0, "0")])
def test_the_proof_wanted_is_shown_and_typed_in_percent(share, text):
    options = Options(gap=share)
    label, box, *_ = fields.field(Options.declarations()["gap"], options.gap, "options").children
    assert (label.children[-1].children, box.value) == (" (%)", text)
    for typed in (text, f"{text} %"):
        assert fields.checked(Options, {"gap": typed}) == options


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("60", "Should be a number from 0% to 50%, not '60'."),
        ("0,5", "Should be a number from 0% to 50%, not '0,5': use a point for decimals."),
        (None, "Give a value."),
    ],
)
def test_a_bad_percentage_is_refused_in_percent(text, complaint):
    assert complaints(fields.checked, Options, {"gap": text}) == {"gap": complaint}


def on_the_globe(**settings):
    sites = three_stores().sites.assign(lat=[50, 51, 52, 50, 51, 53], lon=[8, 9, 10, 9, 8, 11])
    lanes = pd.DataFrame({"from": ["A"], "to": ["P"], "distance": [120]})
    return rlnet.Network(sites, lanes=lanes, settings={"unit_capacity_hours": 99} | settings)


def test_miles_convert_the_rates_and_the_lanes_so_that_no_trip_changes():
    km = assumed.with_assumed(on_the_globe(co2_per_distance=0.1), ["cost_per_distance"])
    miles = typed_in(km, distance_unit="mi")
    assert form.texts_of(miles)["cost_per_distance"] == "0.019312"
    assert miles.settings.co2_per_distance == pytest.approx(0.1609344)
    for figure in ("cost", "hours"):
        assert getattr(miles.store_routes, figure) == pytest.approx(
            getattr(km.store_routes, figure)
        )
    assert list(assumed.marked(miles).values()) == [
        "Assumed 0.01931 per mi for the transport cost."
    ]
    assert dict(typed_in(miles, distance_unit="km").settings) == dict(km.settings)
    assert form.rate_example(km).startswith("A store 100 km away costs 1.20 and takes 3.5 hours")


def test_an_accepted_value_loses_its_mark_and_changes_no_input():
    network = assumed.with_assumed(on_the_globe(), assumed.USUAL)
    assert form.acceptable(network) == {
        *("alpha", "expected_cycle_hours", "cost_per_distance", "hours_per_distance"),
        "repair_hours_0",
    }
    one = form.accepted(network, ["alpha"])
    assert form.acceptable(network) - form.acceptable(one) == {"alpha"}
    assert not form.assumed_fields(form.accepted(network, form.acceptable(network)))
    assert naming.same_inputs(network, form.accepted(network, form.acceptable(network)))


def test_utilisation_is_typed_in_percent_and_an_optional_setting_can_be_emptied():
    network = typed_in(max_utilisation="85", queue_hours="2")
    assert (network.settings.max_utilisation, network.settings.queue_hours) == (0.85, 2)
    assert typed_in(network, queue_hours="").settings.queue_hours is None
    assert "above 0%, up to 100%" in complaints(typed_in, max_utilisation="0")["max_utilisation"]


@pytest.mark.parametrize(
    "cells",
    [
        {"unit_capacity_returns": 500, "max_units": 1},
        {"fixed_cost": None, "opening_cost": 500},
    ],
    ids=["whole buildings", "rent only"],
)
def test_neither_alpha_nor_a_size_is_asked_for_where_neither_matters(cells):
    sites = on_the_globe().with_sites(dict.fromkeys("PQR", cells)).sites
    asked = str(sections(rlnet.Network(sites))["main"])
    assert "'expected_cycle_hours'" in asked
    assert "'alpha'" not in asked
    assert "'unit_capacity_hours'" not in asked
