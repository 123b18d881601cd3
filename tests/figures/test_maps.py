import numpy as np
import pandas as pd
import plotly.graph_objects as go
import pytest

import rlnet
from rlnet.figures import outlines, style
from rlnet.figures.map_facts import facility_colours
from rlnet.figures.plan_map import plan_map
from rlnet.figures.site_map import site_map
from rlnet.figures.site_names import name_trace
from rlnet.files.samples import sample
from rlnet.model import Plan
from tests.support.by_hand import three_stores


def nearest_plan(network, opened):
    """Each store goes to the nearest of the first few candidates, which have 1, 2, 3... units."""
    count = len(network.facilities)
    units = np.where(np.arange(count) < opened, np.arange(count) + 1, 0)
    homes = network.store_routes.cost[:, :opened].argmin(axis=1)
    return Plan(network, units, np.eye(count)[homes[np.nonzero(network.returns)[0]]])


def named(figure, *names):
    return [trace for trace in figure.data if trace.name in names]


def lines(figure, *names):
    return sum(np.isfinite(trace.x).sum() // 2 for trace in named(figure, *names))


@pytest.mark.parametrize("network", [rlnet.generate(), sample("us"), three_stores()])
def test_plotly_accepts_every_property_and_the_axes_are_equal(network):
    for figure in (plan_map(nearest_plan(network, 2)), site_map(network.sites)):
        assert go.Figure(figure.to_dict()).layout.yaxis.scaleanchor == "x"


def test_every_trace_has_a_uid_so_that_none_takes_anothers_at_a_redraw():
    uids = [trace.uid for trace in plan_map(nearest_plan(sample("us"), 3)).data]
    assert len(set(uids) - {None}) == len(uids)
    assert {"stores", "units", "names"} < set(uids)


def test_open_facilities_are_labelled_and_sized_by_units_and_the_rest_are_hollow():
    figure = plan_map(nearest_plan(rlnet.generate(), 3))
    (opened,), (closed,) = named(figure, "Open, with units"), named(figure, "Candidate")
    assert list(opened.text) == ["1", "2", "3"]
    assert (np.diff(opened.marker.size) > 0).all()
    assert list(closed.customdata) == ["F4", "F5", "F6", "F7", "F8"]
    assert closed.marker.symbol == "circle-open"


def test_stores_take_the_colour_of_their_facility():
    figure = plan_map(nearest_plan(rlnet.generate(), 3))
    (opened,) = named(figure, "Open, with units")
    owners = dict(zip(opened.marker.line.color, opened.customdata, strict=True))
    assert len(owners) == 3
    (stores,) = named(figure, "Stores")
    for colour, text in zip(stores.marker.color, stores.hovertext, strict=True):
        assert f"to {owners[colour]}" in text


def test_the_filters_leave_just_the_flows_asked_for():
    plan = nearest_plan(rlnet.generate(), 3)
    flows, both = plan.flows, ("Flows", "Late flows")
    late = flows[flows["tardiness"] > 0]
    assert lines(plan_map(plan), *both) == 20
    assert 0 < lines(plan_map(plan, late_only=True), *both) == late["site"].nunique() < 20
    assert lines(plan_map(plan, product="p1"), "Late flows") == (late["product"] == "p1").sum()
    assert lines(plan_map(plan, facility="F2"), *both) == (flows["facility"] == "F2").sum() / 3
    assert (lines(plan_map(plan), "Parts"), lines(plan_map(plan, parts=False), "Parts")) == (3, 0)
    assert {trace.line.color for trace in named(plan_map(plan), "Late flows")} == {style.LATE}


def test_filters_that_leave_nothing_still_draw_the_sites():
    plan = nearest_plan(rlnet.generate().with_settings(expected_cycle_hours=1000), 3)
    figure = plan_map(plan, late_only=True)
    assert lines(figure, "Flows", "Late flows") == 0
    assert sum(len(trace.x) for trace in named(figure, "Stores")) == 20


def test_with_thousands_of_stores_only_the_chosen_facility_has_lines():
    plan = nearest_plan(rlnet.generate(stores=3000, facilities=60, products=1), 60)
    assert lines(plan_map(plan), "Flows", "Late flows") == 0
    figure = plan_map(plan, facility="F7")
    assert lines(figure, "Flows", "Late flows") == (plan.flows["facility"] == "F7").sum() > 0
    assert len(figure.data) < 25


def test_open_sites_and_todays_are_named_and_todays_are_marked():
    network = sample("today")
    figure = plan_map(nearest_plan(network, 2))
    (names,), (in_use,) = named(figure, "Names"), named(figure, "Today's")
    assert list(names.text) == ["Bremen", "Berlin", "Frankfurt am Main", "Hamburg", "Munich"]
    assert list(in_use.x) == list(names.x[2:])


def test_the_names_of_two_neighbours_take_different_sides():
    network = rlnet.generate().with_sites({"F1": {"x": 50, "y": 50}, "F2": {"x": 51, "y": 50}})
    (names,) = named(plan_map(nearest_plan(network, 2)), "Names")
    assert len(set(names.textposition)) == 2


def test_tables_get_the_colours_of_the_map():
    plan = nearest_plan(sample("us"), 12)
    (opened,) = named(plan_map(plan), "Open, with units")
    assert facility_colours(plan) == dict(
        zip(opened.customdata, opened.marker.line.color, strict=True)
    )


def test_a_flow_that_is_late_only_by_chance_is_not_red():
    plan = nearest_plan(rlnet.generate().with_settings(expected_cycle_hours=150, queue_hours=50), 3)
    assert (plan.flows["tardiness"] > 0).all()
    assert lines(plan_map(plan), "Late flows") == 0


def test_sites_without_positions_are_drawn_as_a_diagram_that_says_so():
    figure = plan_map(nearest_plan(three_stores(), 2))
    assert "not a map" in figure.layout.annotations[0].text
    assert all(np.isfinite(trace.x).all() for trace in named(figure, "Stores", "Candidate"))


def test_a_site_that_cannot_be_placed_is_counted():
    sites = pd.DataFrame({"id": ["a", "b"], "kind": "collection", "x": [1, None], "y": [1, None]})
    assert "1 site without a position" in site_map(sites).layout.annotations[0].text


def test_a_network_across_the_date_line_stays_together_on_its_land():
    sites = pd.DataFrame(
        {"id": ["Auckland", "Apia"], "kind": "plant", "lat": [-36.8, -13.8], "lon": [174.8, -171.8]}
    )
    figure = site_map(sites)
    (plants,), (land,) = named(figure, "Plant"), named(figure, "countries")
    assert np.ptp(plants.x) == pytest.approx(13.4)
    for x, y in zip(plants.x, plants.y, strict=True):
        assert np.nanmin(np.hypot(land.x - x, land.y - y)) < 0.5


def test_state_borders_meet_at_the_four_corners():
    corner = np.array([-109.05, outlines.mercator(37.0)])
    borders = outlines.outline("subunits", -100, 40, 50)
    assert np.nanmin(np.hypot(*(borders - corner).T)) < 0.15


def test_names_that_look_like_markup_stay_text():
    network = rlnet.generate()
    network = network.replace(sites=network.sites.assign(name='<a href="//x">&%{x}'))
    for figure in (plan_map(nearest_plan(network, 2)), site_map(network.sites)):
        labels = {text for trace in figure.data for text in trace.hovertext or ()}
        assert len(labels) == len(network.sites)
        assert not any("<a" in text or "%{" in text for text in labels)


def test_the_largest_facility_is_drawn_last_with_its_own_name_and_place():
    plan = Plan(three_stores(), np.array([2, 1, 0]), np.eye(3)[[0, 1, 0]])
    (opened,) = named(plan_map(plan), "Open, with units")
    assert (list(opened.customdata), list(opened.text)) == (["Q", "P"], ["1", "2"])
    assert opened.hovertext[1].startswith("<b>P</b><br>2 units")


def test_a_long_name_near_the_coast_stays_under_its_marker():
    places, corners = np.array([[175.0, 0]]), np.array([[-235.0, -145], [235, 145]])
    trace = name_trace(["Florence, South Carolina"], places, np.array([30]), ["black"], corners)
    assert trace["textposition"] == ["bottom center"]
