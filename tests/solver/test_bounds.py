"""No bound may ever exceed a real plan: one wrong bound is worse than any slow one."""

from functools import cache
from itertools import count
from threading import Event

import numpy as np
import pandas as pd
import pytest

import rlnet
from rlnet.model import Problem
from rlnet.solver import job
from rlnet.solver.auto import branching, narrowing, pooling, tasks
from rlnet.solver.auto.effort import Effort
from rlnet.solver.auto.relaxation import certify, climb, dual_near, whole_region
from rlnet.solver.kernels import ascent
from rlnet.solver.kernels.pools import POOL
from rlnet.solver.mip.exact import solve_limit
from rlnet.solver.router import Router
from tests.support.tiny import Enumeration, best_flows, designs_of, tiny_network

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


@cache
def enumerated(seed):
    """The first network from this seed on that has a plan, with limits and their true costs."""
    networks = (tiny_network(1000 * seed + n, stores=6, units=4.4) for n in count())
    network, truth = next((n, truth) for n in networks if (truth := Enumeration(n)))
    limits = truth.limits(12)
    return network, limits, np.array([truth.cost_at(limit) for limit in limits])


@pytest.mark.parametrize("gap", [0, 0.005, 0.1])
@pytest.mark.parametrize("seed", range(12))
def test_the_bound_is_under_the_true_cost_at_every_limit(seed, gap):
    network, limits, true_cost = enumerated(seed)
    front = rlnet.solve(network, gap=gap)
    assert front.status.reason == "proven"
    assert (front.lower_bound(limits) <= true_cost * (1 + 1e-9)).all()
    if gap == 0:
        assert front.cost_at(limits) == pytest.approx(true_cost, rel=1e-6)
        assert front.lower_bound(limits) == pytest.approx(true_cost, rel=1e-5)


@pytest.mark.parametrize("seed", range(12))
def test_the_bound_holds_when_the_search_finds_nothing_by_itself(seed, monkeypatch):
    """A bound that merely echoed the best plan known would pass the other tests, but not this."""
    for search in ("explore", "kick", "descend", "_round"):
        monkeypatch.setattr(
            tasks, search, lambda explorer, *_, **__: explorer.effort.spend_on_node()
        )
    network, limits, true_cost = enumerated(seed)
    front = rlnet.solve(network, gap=0.01)
    assert (front.lower_bound(limits) <= true_cost * (1 + 1e-9)).all()


@pytest.mark.parametrize("checks", [0, 1, 3, 10, 20, 30, 45])
@pytest.mark.parametrize("seed", range(4))
def test_the_bound_holds_whenever_the_solve_is_stopped(seed, checks, monkeypatch):
    monkeypatch.setattr(job, "SECONDS_BETWEEN_STOP_CHECKS", 0)
    network, limits, true_cost = enumerated(seed)
    asked = count()
    front = rlnet.solve(network, gap=0, should_stop=lambda: next(asked) >= checks)
    assert (front.lower_bound(limits) <= true_cost * (1 + 1e-9)).all()
    assert (front.cost_at(limits) >= true_cost * (1 - 1e-7)).all()


@pytest.mark.parametrize("seed", range(8))
def test_any_prices_at_all_certify_a_true_line_for_any_region(seed):
    random = np.random.default_rng(seed)
    problem = Problem.of(tiny_network(seed, rules=False, facilities=4))
    rates, weight = Router(problem).rates, random.uniform(0, 2)
    region = whole_region(rates)._replace(
        fewest_open=int(random.integers(3)),
        most_open=3,
        fewest_total=np.array([5, 2]),
        most_total=np.array([6, 3]),
        pool=np.array([1, 0, 1, 0]),
    )
    demands = np.zeros(len(rates.load), ascent.DEMAND)
    dual = ascent.Dual(demands, None, np.zeros(2, POOL), np.zeros(1, ascent.PACE))
    usual = (rates.cost + weight * rates.tardiness).min(axis=0) + rates.installation[:, 1].mean()
    dual.demands["price"] = usual * random.uniform(0.7, 1.2, len(usual))
    dual.pace["weight"], dual.pools["levy"] = weight, random.normal(0, 300, 2)
    dual.demands["pool"] = random.integers(2, size=len(usual))
    dual.pools["duty"] = random.normal(300, 300, 2)
    line, penalties = certify(rates, region, dual)
    for units in designs_of(problem):
        in_pools = 5 <= units.sum() <= 6 and 2 <= units[0] + units[2] <= 3
        if region.fewest_open <= np.count_nonzero(units) <= 3 and in_pools:
            least = np.dot(best_flows(problem, units, 1, weight), (1, weight))
            assert line.intercept + penalties[np.arange(4), units].sum() <= least


def test_a_duty_closes_the_gap_that_whole_units_leave_in_two_far_towns():
    """Each town needs 2.5 units. Without duties a relaxation buys five in all, not six."""
    towns = {"x": [0, 5_000], "y": 0}
    stores = pd.DataFrame(towns | {"id": ["A", "B"], "kind": "collection", "returns": 25})
    sites = pd.DataFrame(towns | {"id": ["P", "Q"], "kind": "facility", "fixed_cost": 1_000})
    twins = sites.assign(id=["R", "S"])
    network = rlnet.Network(
        pd.concat([stores, sites, twins]), settings=rlnet.Settings(alpha=1, unit_capacity_hours=100)
    )
    router = Router(problem := Problem.of(network))
    rates, units = router.rates, np.array([3, 3, 0, 0])
    assert problem.load.tolist() == [2.5, 2.5]
    cost = best_flows(problem, units, 1, 0)[0]
    region = whole_region(rates)._replace(
        pool=np.array([1, 2, 1, 2]), fewest_total=np.zeros(3, int), most_total=np.full(3, 99)
    )
    dual = dual_near(rates, units, router.route(units, router.least_weight, np.zeros(4)))
    dual = dual._replace(pools=np.zeros(3, POOL))
    dual.demands["pool"][:2] = 1, 2

    def bound():
        aim = ascent.Aim(router.most_tardiness, cost, cost)
        climbed = climb(router, region, dual, aim, 20, Effort(2, Event()))
        return certify(rates, region, climbed)[0].at(aim.limit)

    assert bound() < cost - 400
    dual.pools["load"][1:] = 2.5
    assert cost - 100 < bound() <= cost


def test_narrowing_keeps_just_the_units_that_a_pools_bounds_allow():
    problem = Problem.of(tiny_network(0, rules=False, facilities=4))
    rates, needed = Router(problem).rates, problem.units_needed
    region = whole_region(rates)._replace(
        most=np.array([needed, needed, 1, needed]),
        fewest_total=np.array([0, 3]),
        most_total=np.array([4 * needed, 3]),
        pool=np.array([1, 0, 1, 0]),
    )
    region, _ = narrowing.tightened(rates, region, np.inf)
    assert region.fewest.tolist() == [2, 0, 0, 0]
    assert region.most.tolist() == [3, needed, 1, needed]


@pytest.mark.parametrize("seed", range(2))
def test_bounds_hold_where_the_proof_branches_on_pools(seed, monkeypatch):
    def noting(rates, region, dual):
        parts = split(rates, region, dual)
        on_pools.append(parts[1].fewest_total[1:].any())
        return parts

    split, on_pools = branching.split, []
    monkeypatch.setattr(branching, "split", noting)
    network = rlnet.generate(stores=16, facilities=8, clusters=3, seed=seed)
    network = network.with_settings(expected_cycle_hours=12)
    front = rlnet.solve(network)
    assert any(on_pools)

    monkeypatch.setattr(pooling, "LARGEST_POOL", 1)
    unpooled = rlnet.solve(network).table
    assert (front.lower_bound(unpooled["tardiness"]) <= unpooled["total_cost"]).all()


@pytest.mark.parametrize("seed", range(6))
def test_narrowing_keeps_every_design_that_meets_the_limit(seed):
    problem = Problem.of(tiny_network(seed, rules=False, stores=8, units=5.5))
    router = Router(problem)
    least = {tuple(u): best_flows(problem, u, 0, 1)[1] for u in designs_of(problem)}
    limit = np.quantile(list(least.values()), 0.2) + 1e-6
    region, floor = narrowing.tightened(router.rates, whole_region(router.rates), limit)
    effort = type("Idle", (), {"halted": False, "spend_on_routing": lambda *_, **__: None})()
    region, probed_floor = narrowing.probed(router, region, limit, 1e6, effort)
    assert max(floor, probed_floor) <= min(least.values()) + 1e-6
    assert all((units >= region.fewest).all() for units, late in least.items() if late <= limit)


@pytest.mark.parametrize("seed", range(3))
def test_highs_finds_no_plan_under_the_bound_or_the_front(seed):
    network = rlnet.generate(stores=10, facilities=5, seed=seed).with_settings(max_facilities=4)
    front = rlnet.solve(network, gap=1e-4)
    late = front.rows["tardiness"]
    for limit in ((late[1] + late[2]) / 2, (late[-2] + late[-1]) / 2):
        best = solve_limit(Problem.of(network), limit, gap=1e-6, seconds=120)
        assert front.lower_bound(limit) <= best.total_cost * (1 + 1e-7)
        assert front.cost_at(limit) == pytest.approx(best.total_cost, rel=2e-4)
