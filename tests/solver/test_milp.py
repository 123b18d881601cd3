import math
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import rlnet
from rlnet.model import Problem
from rlnet.solver.highs import process
from rlnet.solver.highs.exact import ExactSolver, solve_limit
from tests.support.tiny import Enumeration, tiny_network

SMALL = rlnet.generate(stores=8, facilities=4, seed=2)
HARD = rlnet.generate(3, stores=200, facilities=40)


@pytest.fixture
def children(monkeypatch):
    """Every process that is started."""
    started, start = [], subprocess.Popen

    def record(*arguments, **options):
        started.append(start(*arguments, **options))
        return started[-1]

    monkeypatch.setattr(subprocess, "Popen", record)
    return started


def stand_in(monkeypatch, tmp_path, source):
    (tmp_path / "highs.py").write_text(source)
    monkeypatch.setattr(process, "SCRIPT", tmp_path / "highs.py")


@pytest.mark.parametrize("seed", range(3))
def test_one_limit_is_solved_as_enumeration_does(seed):
    truth = Enumeration(tiny_network(seed, rules=False))
    limit = truth.limits()[3]
    outcome = solve_limit(truth.problem, limit, gap=0)
    assert outcome.finished
    assert outcome.total_cost == pytest.approx(truth.cost_at(limit))
    assert outcome.bound <= truth.cost_at(limit) <= outcome.bound * (1 + 1e-6)
    assert outcome.tardiness <= limit * (1 + 1e-6) + 1e-6


def test_a_limit_that_no_plan_meets_is_told_from_a_time_out():
    impossible = solve_limit(Problem.of(SMALL), max_tardiness=1)
    assert (impossible.finished, impossible.bound) == (True, math.inf)
    out_of_time = solve_limit(Problem.of(HARD), seconds=0.001)
    assert not out_of_time.finished
    assert 0 < out_of_time.bound < math.inf


def test_an_excluded_design_gives_way_to_the_next_best():
    with process.HighsProcess() as highs:
        solver = ExactSolver(Problem.of(SMALL), highs)
        best = solver.cheapest(math.inf, 0, 60)
        second = solver.cheapest(math.inf, 0, 60, other_than=[best.design])
    assert second.design.tolist() != best.design.tolist()
    assert second.bound > best.total_cost


@pytest.mark.parametrize("factor", [1e-6, 1e6])
def test_the_currency_changes_nothing(factor):
    rates = {"cost_per_distance": 0.1 * factor, "parts_cost_per_distance": 0.05 * factor}
    scaled = SMALL.with_settings(fixed_cost_factor=factor, **rates)
    usual, other = (solve_limit(Problem.of(n), 5000, gap=0) for n in (SMALL, scaled))
    assert other.bound == pytest.approx(usual.bound * factor)


def test_of_equally_cheap_designs_the_least_tardy_is_the_end():
    network = tiny_network(1, rules=False).with_settings(cost_per_distance=0, parts_per_return=0)
    sites = network.sites
    sites.loc[sites["kind"] == "facility", "fixed_cost"] = 100
    network = network.replace(sites=sites).with_settings(alpha=0.5, expected_cycle_hours=0)
    at_each_site = Problem.of(network).tardiness.sum(axis=0)
    front = rlnet.solve(network, method="milp", gap=0.5)
    assert front.cheapest().tardiness == pytest.approx(at_each_site.min())


def test_a_lane_barred_by_a_huge_figure_does_no_harm():
    lanes = pd.DataFrame([{"from": "C1", "to": "F1", "cost": 1e12, "hours": 1e12}])
    network = tiny_network(2, rules=False).replace(lanes=lanes)
    barred = Enumeration(network.replace(lanes=lanes.assign(allowed="no")))
    front = rlnet.solve(network, method="milp", gap=1e-5)
    limits = barred.limits(4)
    assert front.cost_at(limits) == pytest.approx([barred.cost_at(t) for t in limits], rel=1e-5)


@pytest.mark.parametrize("solves", [1, 2, 5])
def test_the_bound_holds_wherever_the_run_is_cut_short(monkeypatch, solves):
    truth, done, cheapest = rlnet.solve(SMALL, gap=1e-6), [], ExactSolver.cheapest

    def counted(*arguments):
        done.append(cheapest(*arguments))
        return done[-1]

    monkeypatch.setattr(ExactSolver, "cheapest", counted)
    front = rlnet.solve(
        SMALL, method="milp", time_limit=600, should_stop=lambda: len(done) >= solves
    )
    limits = np.linspace(*truth.rows["tardiness"][[-1, 0]], 500)
    assert front.status.reason == "stopped"
    assert (front.lower_bound(limits) <= truth.cost_at(limits) * (1 + 1e-9)).all()
    for figure in ("total_cost", "tardiness"):
        assert front.rows[figure].min() == pytest.approx(truth.rows[figure].min(), rel=0.005)


def test_a_model_too_large_is_refused_with_a_pointer_to_auto():
    with pytest.raises(rlnet.InputError, match=r"method milp.*auto"):
        rlnet.solve(rlnet.generate(stores=1000, facilities=100), method="milp")


@pytest.mark.parametrize("ending", ["time_limit", "stopped"])
def test_a_highs_that_never_answers_is_ended(monkeypatch, tmp_path, children, ending):
    stand_in(monkeypatch, tmp_path, "import time; time.sleep(600)")
    options = (
        {"time_limit": 1} if ending == "time_limit" else {"should_stop": lambda: bool(children)}
    )
    front = rlnet.solve(HARD, method="milp", **options)
    assert front.status.reason == ending
    assert children
    assert all(child.poll() is not None for child in children)


def test_a_highs_that_keeps_dying_is_reported_and_not_taken_for_proof(monkeypatch, tmp_path):
    stand_in(monkeypatch, tmp_path, "raise SystemExit(1)")
    with pytest.raises(rlnet.NoPlanFoundError, match="HiGHS keeps failing"):
        rlnet.solve(SMALL, method="milp")


def test_a_run_goes_on_after_its_highs_is_killed(monkeypatch, children):
    cheapest = ExactSolver.cheapest

    def killing_the_first(*arguments):
        outcome = cheapest(*arguments)
        children[0].kill()
        return outcome

    monkeypatch.setattr(ExactSolver, "cheapest", killing_the_first)
    front = rlnet.solve(tiny_network(0, rules=False), method="milp", time_limit=600)
    assert (front.status.reason, len(children)) == ("proven", 2)


UNGUARDED_SCRIPT = """
import rlnet
from rlnet.model import Problem
from rlnet.solver.highs.exact import ExactSolver
from rlnet.solver.highs.process import HighsProcess

print("started", flush=True)
with HighsProcess() as highs:
    problem = Problem.of(rlnet.generate(3))
    tell = lambda _: print(highs._child.pid, flush=True)
    ExactSolver(problem, highs, on_found=tell).cheapest(150_000, 0, 600)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="looks for the process in /proc")
def test_a_script_without_a_main_guard_runs_once_and_its_highs_dies_with_it(tmp_path):
    (tmp_path / "script.py").write_text(UNGUARDED_SCRIPT)
    with subprocess.Popen([sys.executable, tmp_path / "script.py"], stdout=subprocess.PIPE) as user:
        assert user.stdout.readline() == b"started\n"
        child = int(user.stdout.readline())
        user.kill()
    deadline = time.monotonic() + 20
    while is_running(child) and time.monotonic() < deadline:
        time.sleep(0.05)
    if is_running(child):
        os.kill(child, signal.SIGKILL)
        pytest.fail("HiGHS outlived its parent")


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False
