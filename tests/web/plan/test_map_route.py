import base64

import numpy as np
import pytest

import rlnet
from rlnet.figures.plan_map import plan_map
from rlnet.runs import Runs
from rlnet.web.app import create_app
from rlnet.web.plan.results.map_panel import ROUTE
from tests.support.stored_run import RUN


@pytest.fixture(scope="module")
def runs(tmp_path_factory):
    with Runs(tmp_path_factory.mktemp("data")) as runs:
        yield runs


@pytest.fixture(scope="module")
def ask(runs):
    client = create_app(runs).server.test_client()
    return lambda **view: client.post(ROUTE, json={"shown": None, "choice": {}} | view)


def test_it_sends_the_figure_of_the_plan_that_is_chosen(runs, ask):
    front, run = rlnet.load(RUN), runs.get(runs.open((RUN / "run.rlnet").read_bytes(), "run"))
    choice = {"tardiness": front.rows["tardiness"][1]}
    sent = ask(shown={"run": run.id, "version": run.version}, choice=choice).json["data"]
    for trace, expected in zip(sent, plan_map(front.plan(2)).data, strict=True):
        x = trace["x"]
        x = np.frombuffer(base64.b64decode(x["bdata"]), x["dtype"]) if "bdata" in x else x
        np.testing.assert_array_equal(np.array(x, float), np.array(expected.x, float))


def test_without_a_run_it_sends_the_sites(runs, ask):
    sent = ask(network=runs.put_network(rlnet.generate())).json["data"]
    assert [len(trace["x"]) for trace in sent if trace["name"] == "Store"] == [20]


def test_what_is_gone_is_said_on_the_map_and_nonsense_is_refused(ask):
    gone = ask(shown={"run": "gone", "version": 1})
    assert "not on this server" in gone.json["layout"]["annotations"][0]["text"]
    assert ask(choice=[1]).status_code == 400
