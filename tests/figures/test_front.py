from dataclasses import replace

import numpy as np
import plotly.graph_objects as go
import pytest

import rlnet
from rlnet.analysis.queues.delivery import delivered_along
from rlnet.figures import curves
from rlnet.figures.front import _shades, front_figure
from rlnet.figures.overlay import overlay_figure
from rlnet.model.bound import Bound
from tests.support.by_hand import front_of, three_stores


@pytest.fixture(scope="module")
def front():
    front = rlnet.solve(rlnet.generate(stores=12, facilities=4), gap=0.02)
    return replace(front, status=replace(front.status, reason="time_limit"))


def crowded(front, plans=10_000):
    rows = np.repeat(front.rows[:1], plans)
    rows["tardiness"] = np.linspace(100, 1, plans)
    rows["total_cost"] = 1000 / rows["tardiness"]
    return replace(front, rows=rows)


def test_plotly_accepts_every_property(front):
    chosen = front.cheapest()
    for figure in (
        front_figure(front, chosen, today=front.fastest(), own=front),
        overlay_figure([("a", front), ("b", front)], chosen, "α", ordered=True, frozen=chosen),
    ):
        assert len(go.Figure(figure.to_dict()).data) == len(figure.data)


def test_a_line_joins_the_plans_of_one_design_and_no_others(front):
    drawn = set()
    for trace in front_figure(front).select_traces({"mode": "lines"}):
        drawn |= {
            pair for pair in zip(trace.x, trace.x[1:], strict=False) if np.isfinite(sum(pair))
        }
    rows = front.rows
    joined = np.flatnonzero(np.diff(rows["design"]) == 0)
    assert len(front.designs) > 1
    assert drawn == {(rows["tardiness"][n], rows["tardiness"][n + 1]) for n in joined}


def test_a_marker_tells_its_figures_and_takes_the_colour_of_its_facility_count():
    markers = front_figure(front_of(three_stores())).data[0]
    key = markers.marker.colorbar
    assert list(key.ticktext) == ["1", "2", "3"]
    assert markers.marker.color == pytest.approx(key.tickvals, abs=1e-3)
    for words in ("Cost 360", "Tardiness 20", "66.7% on time", "2 open: P · Q"):
        assert words in markers.hovertext[1]


def test_one_plan_of_very_many_facilities_leaves_the_others_their_colours():
    opened = np.array([3, 12, 300])
    few, some, _ = _shades(opened, opened)
    assert some - few > 0.25


def test_the_band_runs_from_the_front_down_to_the_bound(front):
    (band,) = front_figure(front).select_traces({"fill": "toself"})
    half = len(band.x) // 2
    assert band.y[half:] == pytest.approx(front.lower_bound(band.x[half:]))
    assert set(front.rows["total_cost"]) == set(band.y[:half])


def test_a_proven_front_has_no_band_to_say_otherwise(front):
    proven = replace(front, status=replace(front.status, reason="proven"))
    assert not list(front_figure(proven).select_traces({"fill": "toself"}))


def test_no_line_joins_separate_plans(front):
    separate = replace(front, network=front.network.with_settings(single_sourcing=True))
    for figure in (front_figure(separate, own=separate), overlay_figure([("a", separate)])):
        assert not any(len(trace.x) for trace in figure.select_traces({"mode": "lines"}))


def test_against_on_time_each_point_still_knows_its_tardiness(front):
    simulated = delivered_along(front, (1, len(front)))
    figure = front_figure(
        front, front.plan(1), behind=front, simulated=simulated, axis="share_on_time"
    )
    plans, (hollow,) = (
        go.Figure(figure.to_dict()).data[0],
        figure.select_traces({"name": "Simulated"}),
    )
    rows = front.rows[np.array(plans.customdata) - 1]
    assert list(plans.x) == list(rows["share_on_time"])
    assert list(plans.meta["tardiness"]) == list(rows["tardiness"])
    assert list(hollow.x) == list(simulated["share_on_time"])
    assert figure.layout.shapes[0].xanchor == pytest.approx(plans.x[0])


def test_there_is_no_band_without_a_proof(front):
    unproven = replace(front, bound=Bound(*[np.empty(0)] * 3))
    assert not list(front_figure(unproven).select_traces({"fill": "toself"}))


def test_a_bound_far_below_every_plan_draws_no_band(front):
    rows = front.rows.copy()
    rows["total_cost"] *= 10
    assert not list(front_figure(replace(front, rows=rows)).select_traces({"fill": "toself"}))


def test_a_crowded_front_keeps_its_ends_and_shows_every_plan_once_zoomed(front):
    front = crowded(front)
    rows = curves.marked_rows(front)
    assert 50 < len(rows) < 200
    assert {0, len(front) - 1} <= set(rows)
    window = tuple(front.rows["tardiness"][[5000, 5050]])
    assert set(range(5000, 5051)) <= set(curves.marked_rows(front, window))


def test_an_overlay_says_which_front_a_point_is_on_and_escapes_its_label(front):
    *_, points = overlay_figure([("first", front), ("<b>second", front)]).data
    assert list(points.customdata[0]) == [1, 1]
    assert points.name == "&lt;b&gt;second"


def test_a_front_shows_around_an_equal_one_that_is_drawn_over_it(front):
    _, below, _, above = overlay_figure([("a", front), ("b", front)]).data
    assert below.marker.size >= above.marker.size + 2


def test_no_legend_lies_on_the_plot_where_it_could_cover_a_point(front):
    above = front_figure(front, today=front.fastest()).layout.legend
    beside = overlay_figure([("A", front)]).layout.legend
    assert (above.y, above.yanchor, beside.x, beside.xanchor) == (1, "bottom", 1, "left")
    assert above.bgcolor == "rgba(0,0,0,0)"
