import os
import subprocess
import sys
from functools import cache

import numpy as np
import pandas as pd
import pytest

import rlnet
from rlnet.model import Problem
from rlnet.solver import compiling
from rlnet.solver.assignment import augmenting, knapsack, tracing
from tests.support.tiny import Enumeration, tiny_network

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def edited(network, **columns):
    return network.replace(sites=network.sites.assign(**columns))


PLAIN = tiny_network(1, rules=False)
EDGE_CASES = {
    "one facility": tiny_network(2, rules=False, facilities=1),
    "some free units": PLAIN.with_sites(
        {"F1": {"fixed_cost": 0}, "F2": {"fixed_cost": 0, "opening_cost": 900}}
    ),
    "free sites, but only one": PLAIN.with_settings(fixed_cost_factor=0, max_facilities=1),
    "one store": tiny_network(3, rules=False, stores=1),
    "a product without returns": edited(PLAIN, returns_p1=0),
    "no returns at all": edited(PLAIN, returns_p1=0, returns_p2=0),
    "no plants": PLAIN.replace(sites=PLAIN.sites.query("kind != 'plant'")),
    "no economies of scale": PLAIN.with_settings(alpha=1),
    "all sites at one spot": edited(PLAIN, x=5.0, y=5.0),
    "nothing is ever late": PLAIN.with_settings(expected_cycle_hours=1000),
    "free units": PLAIN.with_settings(fixed_cost_factor=0),
    "nothing costs anything": PLAIN.with_settings(
        fixed_cost_factor=0, cost_per_distance=0, parts_cost_per_distance=0
    ),
    "a load of exactly four units": PLAIN.with_settings(unit_capacity_hours=PLAIN.repair_load / 4),
    "one unit is plenty": PLAIN.with_settings(unit_capacity_hours=PLAIN.repair_load * 1000),
    "a lane barred by its cost": PLAIN.replace(
        lanes=pd.DataFrame([{"from": "C1", "to": "F1", "cost": 99_999.0}])
    ),
}


@pytest.mark.parametrize("name", EDGE_CASES)
def test_the_front_of_an_edge_case_is_that_of_enumeration(name):
    truth, front = Enumeration(EDGE_CASES[name]), rlnet.solve(EDGE_CASES[name], gap=0)
    limits = truth.limits()
    assert front.cost_at(limits) == pytest.approx([truth.cost_at(t) for t in limits], rel=1e-6)
    assert front.fastest().tardiness == pytest.approx(truth.least_tardiness, abs=1e-6)
    assert front.status.reason == "proven"


def test_where_nothing_is_late_the_front_is_one_point():
    assert len(rlnet.solve(EDGE_CASES["nothing is ever late"])) == 1


def test_the_first_front_reaches_the_fastest_end_without_opening_every_nearest_site():
    network = rlnet.generate(stores=200, facilities=60).with_settings(expected_cycle_hours=45)
    fastest = rlnet.solve(network, should_stop=lambda: True).table.iloc[-1]
    assert fastest["tardiness"] == 0
    assert fastest["facilities"] <= 6


@pytest.fixture(scope="module")
def front():
    return rlnet.solve(rlnet.generate(seed=3))


def test_every_row_is_the_plan_that_it_says(front):
    figures = ["total_cost", "tardiness", "fixed_cost", "parts_cost", "share_on_time"]
    for solution in range(1, len(front) + 1, 7):
        plan = front.plan(solution)
        stated = front.table.loc[solution - 1, figures].tolist()
        assert plan.summary.loc[0, figures].tolist() == pytest.approx(stated, rel=1e-9)
        assert plan.capacity["utilisation"].max() <= 1 + 1e-8


def test_sites_that_cost_nothing_are_not_branched_on_and_keep_no_idle_units():
    network = rlnet.generate(stores=7, facilities=5).with_settings(alpha=0.3)
    free = {site: {"fixed_cost": 0} for site in network.facilities["id"][1:]}
    front = rlnet.solve(network.with_sites(free), gap=1e-6)
    assert front.status.reason == "proven"
    assert front.status.designs_tried < 200
    assert front.designs.sum(axis=1).max() < 1.5 * Problem.of(network).units_needed


def test_no_row_dominates_another(front):
    assert (np.diff(front.rows["total_cost"]) > 0).all()
    assert (np.diff(front.rows["tardiness"]) < 0).all()


def test_a_seed_repeats_a_run_on_any_number_of_threads(front):
    for threads in (1, 5):
        again = rlnet.solve(front.network, threads=threads)
        pd.testing.assert_frame_equal(again.table, front.table)


def test_a_continued_run_is_never_worse_even_if_stopped_at_once(front):
    limits = np.geomspace(front.rows["tardiness"][-1] + 1, front.rows["tardiness"][0] * 2, 400)
    for should_stop in (lambda: True, None):
        again = rlnet.solve(front.network, start=front, gap=0.001, should_stop=should_stop)
        assert (again.cost_at(limits) <= front.cost_at(limits) * (1 + 1e-8)).all()
        assert (again.lower_bound(limits) >= front.lower_bound(limits) * (1 - 1e-9)).all()
    assert again.gap <= 0.001


def test_after_a_change_the_first_front_has_the_old_designs_but_not_the_old_proof(front):
    cheaper = front.network.with_settings(fixed_cost_factor=0.8)
    first = rlnet.solve(cheaper, start=front, should_stop=lambda: True)
    assert len(first.designs) > len(front.designs) / 2
    assert (first.table["lower_bound"] <= first.table["total_cost"]).all()


def test_warming_up_compiles_all_that_a_solve_needs():
    script = """
import sys, numba.extending, rlnet, rlnet.solver

def compiled():
    modules = [module for name, module in sys.modules.items() if "rlnet.solver" in name]
    values = [value for module in modules for value in vars(module).values()]
    return sum(len(kernel.signatures) for kernel in set(filter(numba.extending.is_jitted, values)))

rlnet.solver.warm_up()
before = compiled()
network = rlnet.generate(stores=150, facilities=4).with_settings(max_facilities=3)
rlnet.solve(network.with_settings(alpha=0.7), start=rlnet.solve(network))
rlnet.solver.route_design(network, [9, 9, 0, 0])
print(before > 0, compiled() - before)
"""
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    assert done.stdout.split() == ["True", "0"]


def test_a_constant_from_another_package_changes_the_key_of_every_kernel_that_uses_it(monkeypatch):
    def keys():
        compiling.fingerprint.cache_clear()
        modules = (augmenting, tracing, knapsack)
        return np.array([compiling.fingerprint(module.__name__) for module in modules])

    monkeypatch.setattr(compiling, "fingerprint", cache(compiling.fingerprint.__wrapped__))
    before = keys()
    monkeypatch.setattr(augmenting, "ROUNDING", 1e-3)
    assert (keys() != before).tolist() == [True, True, False]


def test_a_path_or_a_setting_in_the_wrong_place_is_explained():
    with pytest.raises(rlnet.InputError, match=r"rlnet\.read"):
        rlnet.solve("sample_data/us")
    with pytest.raises(rlnet.InputError, match="with_settings"):
        rlnet.solve(PLAIN, alpha=0.5)


@pytest.mark.parametrize("seed", range(4))
def test_where_nothing_can_be_late_the_one_plan_is_the_best_and_not_just_within_the_gap(seed):
    network = rlnet.generate(stores=40, facilities=15, products=1, seed=seed)
    front = rlnet.solve(network.with_settings(expected_cycle_hours=10_000))
    assert len(front) == 1
    assert front.gap < 2e-5


def test_no_kernel_uses_memory_that_it_has_freed():
    """These settings make glibc hand freed memory out again at once, and fill it with rubbish."""
    program = (
        "import rlnet; network = rlnet.generate(stores=16, facilities=8, clusters=3, seed=1);"
        "front = rlnet.solve(network.with_settings(expected_cycle_hours=12));"
        "print(front.status.reason, front.table['lower_bound'].tolist())"
    )
    hostile = {"GLIBC_TUNABLES": "glibc.malloc.tcache_count=0:glibc.malloc.perturb=85"}
    usual, strict = (
        subprocess.check_output([sys.executable, "-c", program], env=os.environ | more, timeout=300)
        for more in ({}, hostile)
    )
    assert usual.startswith(b"proven")
    assert strict == usual
