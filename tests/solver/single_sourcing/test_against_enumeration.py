"""Plans, bounds and verdicts under single_sourcing, held to every assignment of tiny networks."""

import numpy as np
import pytest

import rlnet
from rlnet.model import Problem
from rlnet.solver import route_design
from rlnet.solver.methods.auto_single import schedule
from tests.support.whole import all_plans, whole_network


def assert_true_to(front, truth):
    """Every row is a plan with the figures that it states, and no bound is above any plan."""
    table = front.table
    for row in table.iloc[:: 1 + len(table) // 4].itertuples():
        plan = front.plan(row.solution)
        homes = plan.flows.groupby("site", sort=False)["facility"]
        assert (homes.nunique() == 1).all()
        home = plan.network.facilities.set_index("id").index.get_indexer(homes.first())
        (same,) = np.flatnonzero((truth.homes == home).all(axis=1))
        assert plan.units.tolist() == truth.units[same].tolist()
        for figures in (row, plan):
            assert figures.total_cost == pytest.approx(truth.cost[same])
            assert figures.tardiness == pytest.approx(truth.tardiness[same])
    limits = truth.efficient()
    assert not (front.lower_bound(limits) > truth.cost_at(limits) * (1 + 1e-9)).any()


def solved(truth, **options):
    """None where there is no plan, which must be said as a certainty."""
    if len(truth.cost):
        return rlnet.solve(truth.network, **options)
    with pytest.raises(rlnet.NoPlanError):
        rlnet.solve(truth.network, **options)
    return None


@pytest.mark.parametrize(
    ("method", "seed"), [("auto", seed) for seed in range(36)] + [("milp", s) for s in range(1, 7)]
)
def test_the_front_is_the_true_one_and_is_proven(method, seed):
    truth = whole_network(seed)
    if front := solved(truth, method=method, gap=0):
        assert_true_to(front, truth)
        limits = truth.efficient()
        assert front.cost_at(limits * (1 + 2e-5)) == pytest.approx(
            truth.cost_at(limits * (1 + 2e-5)), rel=1e-5
        )
        assert (front.status.reason, front.gap <= 1e-6) == ("proven", True)


@pytest.mark.parametrize("seed", range(18))
def test_the_tree_alone_finds_and_proves_the_front(seed, monkeypatch):
    """With no search to find the plans first, a leaf that was wrongly dropped shows."""
    monkeypatch.setattr(schedule.Search, "improve", lambda *_: [])
    truth = whole_network(seed)
    if front := solved(truth, gap=0):
        assert_true_to(front, truth)
        assert front.gap <= 1e-6


def test_the_seeds_hold_networks_with_and_without_plans():
    counts = [len(whole_network(seed).cost) for seed in range(36)]
    assert 3 <= counts.count(0) <= 14


@pytest.mark.parametrize("seed", range(12))
def test_a_given_design_keeps_the_rule(seed):
    network = whole_network(seed).network
    problem = Problem.of(network)
    units = np.random.default_rng(seed).multinomial(problem.units_needed + 1, [0.25] * 4)
    bounds = {
        id: {"min_units": n, "max_units": n}
        for id, n in zip(network.facilities["id"], units, strict=True)
    }
    network = network.with_settings(current_units_paid=False)
    truth = all_plans(network.with_sites(bounds).with_settings(max_facilities=None))
    if not len(truth.cost):
        with pytest.raises(rlnet.NoPlanError):
            route_design(network, units)
        return
    front = route_design(network, units)
    assert_true_to(front, truth)
    assert np.isnan(front.table["lower_bound"]).all()
    ends = truth.efficient()[[0, -1]]
    assert front.cost_at(ends) == pytest.approx(truth.cost_at(ends))
