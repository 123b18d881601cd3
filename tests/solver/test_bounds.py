"""No bound may ever exceed a real plan: one wrong bound is worse than any slow one."""

from itertools import count
from threading import Event

import numpy as np
import pandas as pd
import pytest

import rlnet
from rlnet.model import Problem
from rlnet.solver import job
from rlnet.solver.assignment.solver import AssignmentSolver
from rlnet.solver.branch_bound import probing
from rlnet.solver.branch_bound import tasks as proving
from rlnet.solver.branch_bound.forest import Forest
from rlnet.solver.branch_bound.tree import Tree
from rlnet.solver.certify import lines
from rlnet.solver.certify.ledger import Ledger, Segments
from rlnet.solver.certify.lines import lagrangian_line
from rlnet.solver.certify.nodes import root_node
from rlnet.solver.frontier.envelope import polyline
from rlnet.solver.highs.exact import solve_limit
from rlnet.solver.lagrangian.dual import (
    blank_dual,
    climb,
    dual_near,
    multipliers_of,
    with_room_for_cuts,
)
from rlnet.solver.lagrangian.volume import Aim
from rlnet.solver.search import tasks as searching
from rlnet.solver.search.effort import Effort
from tests.support.tiny import best_flows, designs_of, enumerated, tiny_network

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


@pytest.mark.parametrize("gap", [0, 0.005, 0.1])
@pytest.mark.parametrize("seed", range(28))
def test_the_bound_is_under_the_true_cost_at_every_limit(seed, gap):
    network, limits, true_cost = enumerated(seed)
    front = rlnet.solve(network, gap=gap)
    # Queues can make a stretch so steep that the margin on a limit is worth more than 1e-6.
    assert front.status.reason == "proven" or (seed >= 12 and front.gap < 1e-4)
    assert (front.lower_bound(limits) <= true_cost * (1 + 1e-9)).all()
    if gap == 0:
        assert front.cost_at(limits) == pytest.approx(true_cost, rel=1e-6)
        assert front.lower_bound(limits) == pytest.approx(true_cost, rel=1e-5)


@pytest.mark.parametrize("seed", range(20))
def test_the_bound_holds_when_the_search_finds_nothing_by_itself(seed, monkeypatch):
    """A bound that merely echoed the best plan known would pass the other tests, but not this."""

    def idle(explorer, *_, **__):
        explorer.effort.spend_on_node()

    for search in ("explore", "perturb", "descend", "descend_to_fastest"):
        monkeypatch.setattr(searching, search, idle)
    monkeypatch.setattr(proving, "_try_rounded", idle)
    network, limits, true_cost = enumerated(seed)
    front = rlnet.solve(network, gap=0.01)
    assert (front.lower_bound(limits) <= true_cost * (1 + 1e-9)).all()


@pytest.mark.parametrize("seed", range(0, 28, 3))
def test_the_bound_holds_when_roots_price_cuts_as_those_of_large_networks_do(seed, monkeypatch):
    monkeypatch.setattr("rlnet.solver.lagrangian.dual.FEW_SITES", -20)
    network, limits, true_cost = enumerated(seed)
    assert (rlnet.solve(network, gap=0).lower_bound(limits) <= true_cost * (1 + 1e-9)).all()


def test_a_tree_starts_again_once_the_front_has_clearly_fallen_but_not_before():
    rates = AssignmentSolver(Problem.of(tiny_network(0, rules=False))).rates
    segments = Segments(*np.array([[1e9], [1e8], [1e6], [0]]))
    forest, gaps = Forest(0.005, bytes_a_node=1), np.ones(1)

    def next_band(cost):
        band = forest.next_band(polyline(np.zeros(1), np.full(1, cost), 0), segments, gaps)
        band.tree = band.tree or Tree(Ledger(rates, segments), 0.005, blank_dual(rates, 1.0))
        band.busy = False
        return band

    first = next_band(1e6)
    assert first.tree.is_working_on(5e8)
    assert next_band(0.9999e6) is first
    second = next_band(0.999e6)
    assert (first.tree, second.failures) == (None, 0)


@pytest.mark.parametrize("checks", [0, 1, 3, 10, 20, 30, 45])
@pytest.mark.parametrize("seed", range(4))
def test_the_bound_holds_whenever_the_solve_is_stopped(seed, checks, monkeypatch):
    monkeypatch.setattr(job, "SECONDS_BETWEEN_STOP_CHECKS", 0)
    network, limits, true_cost = enumerated(seed)
    asked = count()
    front = rlnet.solve(network, gap=0, should_stop=lambda: next(asked) >= checks)
    assert (front.lower_bound(limits) <= true_cost * (1 + 1e-9)).all()
    assert (front.cost_at(limits) >= true_cost * (1 - 1e-7)).all()


def test_a_rounding_cut_closes_the_gap_that_whole_units_leave_in_two_far_towns():
    """Each town needs 2.5 units. Without the cuts a relaxation buys five in all, not six."""
    towns = {"x": [0, 5_000], "y": 0}
    stores = pd.DataFrame(towns | {"id": ["A", "B"], "kind": "collection", "returns": 25})
    sites = pd.DataFrame(towns | {"id": ["P", "Q"], "kind": "facility", "fixed_cost": 1_000})
    twins = sites.assign(id=["R", "S"])
    network = rlnet.Network(
        pd.concat([stores, sites, twins]), settings=rlnet.Settings(alpha=1, unit_capacity_hours=100)
    )
    assigner = AssignmentSolver(problem := Problem.of(network))
    rates, units = assigner.rates, np.array([3, 3, 0, 0])
    assert problem.load.tolist() == [2.5, 2.5]
    cost = best_flows(problem, units, 1, 0)[0]
    node, aim = root_node(rates), Aim(assigner.most_tardiness, cost, cost)

    def climbed(dual):
        dual = climb(assigner, node, dual, aim, 30, Effort(2, Event()))
        return dual, lagrangian_line(rates, node, multipliers_of(dual))[0].at(aim.limit)

    flows = assigner.assign(units, assigner.least_weight, np.zeros(4))
    dual, bound = climbed(dual_near(rates, units, flows))
    assert bound < cost - 400
    assert cost - 100 < climbed(with_room_for_cuts(rates, node, dual, cost))[1] <= cost


@pytest.mark.parametrize("settings", [{}, {"queue_hours": 20}])
def test_bounds_that_rest_on_cuts_hold_against_a_solve_without_them(settings, monkeypatch):
    def noting(rates, node, multipliers):
        priced.append((multipliers.cuts["multiplier"] > 0).any())
        return lagrangian_line(rates, node, multipliers)

    priced = []
    monkeypatch.setattr(lines, "lagrangian_line", noting)
    network = rlnet.generate(stores=16, facilities=8, clusters=3, seed=1)
    network = network.with_settings(expected_cycle_hours=12, **settings)
    front = rlnet.solve(network)
    assert any(priced)

    monkeypatch.setattr("rlnet.solver.lagrangian.dual.CUTS_A_SITE", 0)
    uncut = rlnet.solve(network).table
    assert (front.lower_bound(uncut["tardiness"]) <= uncut["total_cost"]).all()


@pytest.mark.parametrize("seed", range(6))
def test_probing_keeps_every_design_that_meets_the_limit(seed):
    problem = Problem.of(tiny_network(seed, rules=False, stores=8, units=5.5))
    assigner = AssignmentSolver(problem)
    least = {tuple(u): best_flows(problem, u, 0, 1)[1] for u in designs_of(problem)}
    limit = np.quantile(list(least.values()), 0.2) + 1e-6
    ledger = Ledger(assigner.rates, Segments(*np.array([[limit], [limit], [1e6], [0]])))
    probing.probe(ledger, root := ledger.root, assigner, Effort(1, Event()))
    assert len(root.open) == 1
    assert root.node.fewest.any()
    assert all((u >= root.node.fewest).all() for u, late in least.items() if late <= limit)


@pytest.mark.parametrize("seed", range(3))
def test_highs_finds_no_plan_under_the_bound_or_the_front(seed):
    network = rlnet.generate(stores=10, facilities=5, seed=seed).with_settings(max_facilities=4)
    front = rlnet.solve(network, gap=1e-4)
    late = front.rows["tardiness"]
    for limit in ((late[1] + late[2]) / 2, (late[-2] + late[-1]) / 2):
        best = solve_limit(Problem.of(network), limit, gap=1e-6, seconds=120)
        assert front.lower_bound(limit) <= best.total_cost * (1 + 1e-7)
        assert front.cost_at(limit) == pytest.approx(best.total_cost, rel=2e-4)
