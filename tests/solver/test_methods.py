"""What every method promises."""

import functools
import time

import numpy as np
import pytest

import rlnet
from tests.support.tiny import Enumeration, tiny_network

METHODS = ["auto", "milp", "scatter"]
SMALL = rlnet.generate(stores=8, facilities=4, seed=2)
LARGE = rlnet.generate(3, stores=200, facilities=40)
LONG = 600
"""A time limit that no solve here should come near."""

every_method = pytest.mark.parametrize("method", METHODS)


@functools.cache
def enumerated(seed):
    network = tiny_network(seed, sizes=seed >= 12)
    return network, Enumeration(network)


@functools.cache
def solved(method):
    reports = []
    return rlnet.solve(SMALL, method=method, time_limit=LONG, on_progress=reports.append), reports


def assert_real(plan):
    """The plan keeps every rule, by the network's own tables."""
    network, flows, sites = plan.network, plan.flows, plan.network.facilities
    assert flows["quantity"].sum() == pytest.approx(network.returns.sum())
    assert plan.shares.sum(axis=1) == pytest.approx(1)
    assert set(flows["facility"]) <= set(plan.capacity["facility"])
    assert (plan.capacity["load_hours"] <= plan.capacity["usable_hours"] * (1 + 1e-7)).all()
    assert not ((plan.units < sites["min_units"]) | (plan.units > sites["max_units"])).any()
    assert len(plan.capacity) <= (network.settings.max_facilities or len(sites))
    assert (flows["cycle_hours"] <= (network.settings.max_cycle_hours or np.inf)).all()
    barred = network.lanes.query("allowed == 'no'")
    assert flows.merge(barred, left_on=["site", "facility"], right_on=["from", "to"]).empty


@pytest.mark.parametrize("seed", range(22))
@pytest.mark.parametrize("method", ["auto", "milp"])
def test_the_exact_methods_agree_with_enumeration(method, seed):
    network, truth = enumerated(seed)
    if not truth:
        with pytest.raises(rlnet.NoPlanError):
            rlnet.solve(network, method=method)
        return
    front = rlnet.solve(network, method=method, gap=1e-6, time_limit=LONG)
    limits = truth.limits()
    least = np.array([truth.cost_at(limit) for limit in limits])
    assert front.status.reason == "proven"
    assert front.cost_at(limits) == pytest.approx(least, rel=2e-6)
    assert front.rows["tardiness"][-1] == pytest.approx(truth.least_tardiness, abs=1e-6, rel=1e-7)
    assert (front.lower_bound(limits) <= least * (1 + 1e-8)).all()
    assert front.gap <= 1e-6
    assert_real(front.cheapest(limits[2]))


@pytest.mark.parametrize("seed", range(12))
def test_the_scatter_search_never_beats_enumeration(seed):
    network, truth = enumerated(seed)
    if not truth:
        with pytest.raises(rlnet.NoPlanError):
            rlnet.solve(network, method="scatter")
    elif truth.problem.min_units.sum() > truth.problem.units_needed:
        with pytest.raises(rlnet.InputError, match="scatter cannot honour"):
            rlnet.solve(network, method="scatter")
    else:
        front = rlnet.solve(network, method="scatter")
        for row in front.rows[:: 1 + len(front) // 5]:
            assert row["total_cost"] >= truth.cost_at(row["tardiness"] * (1 + 1e-7)) * (1 - 1e-7)
        assert_real(front.cheapest())
        assert_real(front.fastest())


@every_method
def test_rows_run_from_cheapest_to_least_tardy_and_each_is_its_plan(method):
    front, _ = solved(method)
    assert front.status.method == method
    assert front.status.designs_tried >= len(front.designs) > 1
    assert (np.diff(front.rows["total_cost"]) > 0).all()
    assert (np.diff(front.rows["tardiness"]) < 0).all()
    for row in front.table[:: 1 + len(front) // 6].itertuples():
        plan = front.plan(row.solution)
        assert (plan.total_cost, plan.tardiness) == pytest.approx((row.total_cost, row.tardiness))


@every_method
def test_progress_reports_fronts_that_only_improve(method):
    front, reports = solved(method)
    assert {report.status.reason for report in reports} == {"running"}
    for before, after in zip(reports, [*reports[1:], front], strict=True):
        offered = after.cost_at(before.rows["tardiness"] * (1 + 1e-4))
        assert (offered <= before.rows["total_cost"] * (1 + 1e-6)).all()


@every_method
def test_a_seed_repeats_a_run(method):
    again = rlnet.solve(SMALL, method=method, time_limit=LONG)
    assert again.table.equals(solved(method)[0].table)


@every_method
def test_a_front_survives_being_saved_and_exported(method, tmp_path):
    front, _ = solved(method)
    rlnet.save(front, tmp_path / "run")
    loaded = rlnet.load(tmp_path / "run")
    assert loaded.table.equals(front.table)
    rlnet.write_plan(loaded.fastest(), tmp_path / "plan")
    assert (tmp_path / "plan" / "flows.csv").read_text().count("\n") > SMALL.returns.size


@every_method
def test_keeping_on_never_loses_a_plan(method):
    front, _ = solved("auto")
    more = rlnet.solve(SMALL, method=method, start=front, time_limit=0.3)
    assert (more.cost_at(front.rows["tardiness"]) <= front.rows["total_cost"] * (1 + 1e-6)).all()


@every_method
def test_stop_keeps_what_was_found(method):
    reports = []
    front = rlnet.solve(
        LARGE, method=method, time_limit=LONG, on_progress=reports.append,
        should_stop=lambda: bool(reports),
    )  # fmt: skip
    assert front.status.reason == "stopped"
    assert front.rows["total_cost"][0] <= reports[0].rows["total_cost"][0]
    assert_real(front.cheapest())


@every_method
def test_the_time_limit_ends_a_solve_that_would_take_far_longer(method):
    rlnet.solver.warm_up()
    began = time.monotonic()
    front = rlnet.solve(LARGE, method=method, time_limit=2, gap=0)
    assert front.status.reason == "time_limit"
    assert time.monotonic() - began < 20


ODD_NETWORKS = {
    "one facility": rlnet.generate(stores=4, facilities=1),
    "no plants, α = 1": rlnet.generate(stores=4, facilities=2, plants=0).with_settings(alpha=1),
    "nothing is ever late": SMALL.with_settings(expected_cycle_hours=1000),
    "all at one position": SMALL.replace(sites=SMALL.sites.assign(x=1.0, y=1.0)),
    "no returns": SMALL.replace(
        sites=SMALL.sites.assign(returns_p1=0.0, returns_p2=0.0, returns_p3=0.0)
    ),
    "nothing costs anything": SMALL.with_settings(
        fixed_cost_factor=0, cost_per_distance=0, parts_per_return=0, expected_cycle_hours=1000
    ),
}


@every_method
@pytest.mark.parametrize("name", ODD_NETWORKS)
def test_a_network_with_little_to_choose_gets_its_cheapest_plan(method, name):
    network = ODD_NETWORKS[name]
    front = rlnet.solve(network, method=method, time_limit=LONG)
    assert_real(front.cheapest())
    best = rlnet.solve(network, gap=1e-6).cheapest().total_cost
    assert front.cheapest().total_cost == pytest.approx(best, rel=0.005)


@every_method
def test_a_network_without_a_plan_gets_the_same_reason(method):
    with pytest.raises(rlnet.NoPlanError, match="Raise max_cycle_hours"):
        rlnet.solve(SMALL.with_settings(max_cycle_hours=13), method=method)


@pytest.mark.parametrize(("seed", "units"), [(100, 6), (104, 7.7), (110, 7.7)])
def test_the_exact_methods_agree_between_the_rows_too(seed, units):
    """Here designs share plans, so that stretches meet at a vertex of each."""
    network = tiny_network(seed, stores=7, facilities=4, units=units)
    auto, milp = (rlnet.solve(network, method=m, gap=1e-5, time_limit=LONG) for m in METHODS[:2])
    limits = np.linspace(*auto.rows["tardiness"][[-1, 0]], 301)[1:]
    assert auto.cost_at(limits) == pytest.approx(milp.cost_at(limits), rel=2e-5)
    assert (milp.lower_bound(limits) >= milp.cost_at(limits) * (1 - 2e-5)).all()
