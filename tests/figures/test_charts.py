import numpy as np
import plotly.graph_objects as go
import pytest

from rlnet.analysis import simulate
from rlnet.figures.cost_split import cost_split
from rlnet.figures.service import service_figure
from rlnet.model import Plan
from tests.support.by_hand import three_stores


def all_at_p(network):
    return Plan(network, np.array([3, 0, 0]), np.eye(3)[[0, 0, 0]])


def test_the_cost_split_adds_up_with_handling_apart():
    plan = all_at_p(three_stores().with_sites({"P": {"handling_cost": 2}}))
    (bars,) = go.Figure(cost_split(plan).to_dict()).data
    split = dict(zip(bars.y, bars.x, strict=True))
    assert split == {"Installation": 300, "Transport": 50, "Handling": 60, "Parts": 0}


def test_a_return_that_takes_just_the_promised_time_is_on_time():
    figure = service_figure(all_at_p(three_stores()))
    assert [trace.name for trace in go.Figure(figure.to_dict()).data] == [
        "On time: 33.3%",
        "Late: 66.7%",
    ]
    assert figure.data[1].x == pytest.approx([3, 7], abs=0.2)


def test_the_service_chart_shows_both_distributions():
    plan = all_at_p(three_stores(expected_cycle_hours=4, period_hours=30))
    simulation = simulate(plan)
    *stated, simulated = go.Figure(service_figure(plan, simulation).to_dict()).data
    assert simulated.name == f"Simulated: {simulation.share_on_time:.1%} on time"
    assert [bars.name for bars in stated] == ["On time: 66.7%", "Late: 33.3%"]
    assert len(simulated.x) == len(simulated.y) == len(simulated.hovertext)


def test_the_stated_distribution_holds_the_wait_that_is_allowed():
    plan = all_at_p(three_stores(expected_cycle_hours=4, queue_hours=2))
    share = plan.summary["share_on_time"].iloc[0]
    assert service_figure(plan).data[0].name == f"On time: {share:.1%}" != "On time: 66.7%"


def test_no_number_of_hours_stands_under_the_band_without_an_end():
    plan = all_at_p(three_stores(expected_cycle_hours=4, period_hours=3000))
    axis = service_figure(plan, simulate(plan)).layout.xaxis
    assert (axis.ticktext[0], axis.ticktext[-1]) == ("0", "longer")
    assert axis.tickvals[-2] < 0.9 * axis.tickvals[-1]
