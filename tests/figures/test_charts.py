import numpy as np
import plotly.graph_objects as go
import pytest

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
