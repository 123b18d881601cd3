"""single_sourcing as a user meets it: fronts, stored runs, the model file and refusals."""

import subprocess
import sys

import highspy
import numpy as np
import pandas as pd
import pytest

import rlnet
from rlnet.model import Problem
from rlnet.solver import route_design
from rlnet.solver.feasibility import packing
from rlnet.solver.methods.auto_single import schedule, stages
from rlnet.solver.model_file import model_bytes
from tests.support.whole import bins, whole_network


@pytest.fixture(scope="module")
def front():
    network = rlnet.generate(stores=16, facilities=3)
    network = network.with_settings(
        single_sourcing=True, unit_capacity_hours=network.repair_load / 4.5
    )
    return rlnet.solve(network)


def test_nothing_lies_between_two_rows_of_one_design(front):
    (rows,) = np.nonzero(np.diff(front.rows["design"]) == 0)
    cheaper, faster = front.rows[rows[0]], front.rows[rows[0] + 1]
    limit = (cheaper["tardiness"] + faster["tardiness"]) / 2
    assert front.cost_at(limit) == faster["total_cost"]
    assert front.cheapest(limit).solution == rows[0] + 2
    assert front.fastest((cheaper["total_cost"] + faster["total_cost"]) / 2).solution == rows[0] + 1


def test_a_stored_run_has_flows_for_each_product_and_goes_on(front, tmp_path):
    rlnet.save(front, tmp_path / "run")
    stored = rlnet.load(tmp_path / "run")
    flows = stored.plan(len(stored) // 2).flows
    assert (len(flows), len(flows.drop_duplicates(["site", "facility"]))) == (16 * 3, 16)
    again = rlnet.solve(stored.network, start=stored, should_stop=lambda: True)
    pd.testing.assert_frame_equal(again.table, front.table)


def test_a_split_run_lends_its_designs_but_not_its_plans(front):
    split = rlnet.solve(front.network.with_settings(single_sourcing=False))
    whole = rlnet.solve(front.network, start=split)
    assert not len(whole.flow_log.splits)
    assert whole.status.reason == "proven"
    limits = whole.rows["tardiness"]
    assert (split.lower_bound(limits) <= whole.rows["total_cost"]).all()


def test_a_seed_repeats_a_run(front):
    pd.testing.assert_frame_equal(rlnet.solve(front.network).table, front.table)


@pytest.mark.parametrize("reports", [1, 2])
def test_a_stopped_solve_has_a_true_bound_on_every_row(front, reports, monkeypatch):
    monkeypatch.setattr("rlnet.solver.job.SECONDS_BETWEEN_REPORTS", 0)
    seen = []
    early = rlnet.solve(
        front.network, on_progress=seen.append, should_stop=lambda: len(seen) >= reports, gap=0
    )
    assert early.status.reason == "stopped"
    for live in (*seen, early):
        assert (live.table["lower_bound"] <= front.cost_at(live.rows["tardiness"])).all()


def test_a_network_too_large_for_a_tree_is_proven_by_split_flows(monkeypatch):
    monkeypatch.setattr(schedule, "MOST_LANES_FOR_A_TREE", 0)
    network = rlnet.generate(stores=300, facilities=4).with_settings(single_sourcing=True)
    front = rlnet.solve(network, gap=0.03)
    assert (front.status.reason, len(front.flow_log.splits)) == ("proven", 0)


def test_the_model_file_has_the_true_optimum(tmp_path):
    truth = whole_network(2)
    limit = float(np.median(truth.efficient())) * (1 + 1e-7)
    (tmp_path / "model.lp").write_bytes(model_bytes(truth.network, "lp", limit))
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("mip_rel_gap", 0.0)
    solver.readModel(str(tmp_path / "model.lp"))
    solver.run()
    assert solver.getObjectiveValue() == pytest.approx(truth.cost_at(limit))
    assert "share_C1_F1" in solver.getLp().col_names_


def test_scatter_refuses_the_rule_by_name(front):
    with pytest.raises(rlnet.InputError, match="no single_sourcing"):
        rlnet.solve(front.network, method="scatter")


def test_a_store_too_large_for_any_site_is_named_and_the_remedy_works():
    network = bins([3, 12, 11], [10, 9, 8])
    with pytest.raises(rlnet.NoPlanError) as refusal:
        rlnet.solve(network)
    said = str(refusal.value)
    assert "C2 is too large for any building: it needs room for 12 repair hours" in said
    assert "Also too large: C3. Raise the capacity of F1 to 23 hours" in said
    assert rlnet.solve(network.with_sites({"F1": {"unit_capacity_hours": 23}}))
    assert rlnet.solve(network.with_settings(single_sourcing=False))


def test_a_store_too_large_for_a_site_of_several_units_is_told_the_units():
    network = bins([3, 12, 11], [5, 4, 4]).with_sites({f"F{j}": {"max_units": 2} for j in "123"})
    with pytest.raises(rlnet.NoPlanError) as refusal:
        rlnet.solve(network)
    said = str(refusal.value)
    assert "C2 is too large for any site: it brings 12 repair hours" in said
    assert "F1, can take 10. Also too large: C3 (11 hours)" in said
    assert "Raise max_units at F1 to 5" in said
    assert rlnet.solve(network.with_sites({"F1": {"max_units": 5}}))


def test_a_lane_too_long_for_one_product_is_barred_for_its_whole_store():
    network = rlnet.generate(stores=16, facilities=4).with_settings(max_cycle_hours=45)
    by_product = np.isfinite(Problem.of(network).cost).reshape(16, 3, 4)
    whole = np.isfinite(Problem.of(network.with_settings(single_sourcing=True)).cost)
    assert (whole == by_product.all(axis=1)).all()
    assert (whole != by_product.any(axis=1)).any()


@pytest.mark.parametrize("method", ["auto", "milp"])
@pytest.mark.parametrize("highs_helps", [True, False])
def test_stores_that_fit_only_if_split_have_no_plan(method, highs_helps, monkeypatch):
    if not highs_helps:
        monkeypatch.setattr(packing, "MOST_LANES", 0)
    with pytest.raises(rlnet.NoPlanError, match="cannot be packed whole"):
        rlnet.solve(bins([6, 6, 6], [10, 10]), method=method)


def test_a_packing_that_no_greedy_rule_finds_is_found():
    assert rlnet.solve(bins([5, 5, 4, 4, 3, 3, 3, 3], [10, 10, 10])).cheapest().units.sum() == 3


def test_a_search_that_ends_undecided_does_not_say_that_no_plan_exists(monkeypatch):
    monkeypatch.setattr(packing, "MOST_LANES", 0)
    monkeypatch.setattr(schedule, "MOST_LANES_FOR_A_TREE", 0)
    monkeypatch.setattr(stages, "SECONDS_TO_ROUTE", 1)
    network = bins([6, 6, 6], [10, 10])
    with pytest.raises(rlnet.NoPlanFoundError, match="not known whether"):
        rlnet.solve(network, time_limit=0.2)
    with pytest.raises(rlnet.NoPlanFoundError, match="not known whether"):
        route_design(network, [1, 1])


def test_a_design_names_the_store_that_it_cannot_take():
    with pytest.raises(rlnet.NoPlanError, match="C2"):
        route_design(bins([3, 11], [10, 12, 8]), [1, 0, 1])


def test_no_returns_need_no_packing():
    front = rlnet.solve(bins([0, 0], [10, 10]))
    assert (len(front), front.cost_at(0), front.status.reason) == (1, 0, "proven")


def test_the_kernels_load_only_with_the_rule_and_then_all_do():
    script = """
import sys, numba.extending, rlnet, rlnet.solver

def compiled():
    modules = [module for name, module in sys.modules.items() if "rlnet.solver" in name]
    values = [value for module in modules for value in vars(module).values()]
    return sum(len(kernel.signatures) for kernel in set(filter(numba.extending.is_jitted, values)))

network = rlnet.generate(stores=12, facilities=4)
rlnet.solve(network)
print(any("whole" in name for name in sys.modules))
rlnet.solver.warm_up(single_sourcing=True)
before, network = compiled(), network.with_settings(single_sourcing=True)
rlnet.solve(network, start=rlnet.solve(network), gap=0)
rlnet.solver.route_design(network, [9, 9, 0, 0])
print(compiled() - before)
"""
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    assert done.stdout.split() == ["False", "0"]
