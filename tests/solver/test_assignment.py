import numpy as np
import pytest

import rlnet
from rlnet.model import Problem
from rlnet.solver import route_design
from rlnet.solver.assignment.shortlists import ARCS_AN_ENTRY
from rlnet.solver.assignment.solver import AssignmentSolver
from rlnet.solver.assignment.transportation import figures_of
from tests.support.tiny import best_flows, tiny_network


def random_design(problem, random, spare):
    opened = random.choice(len(problem.max_units), random.integers(1, 7), replace=False)
    return np.bincount(random.choice(opened, problem.units_needed + spare), minlength=6).clip(
        problem.min_units, problem.max_units
    )


@pytest.mark.parametrize("seed", range(20))
def test_flows_equal_an_lp_solvers_from_cold_and_from_a_neighbour(seed):
    random = np.random.default_rng(seed)
    problem = Problem.of(tiny_network(seed, rules=seed % 2, stores=14, facilities=6, units=11.6))
    assigner, weight, before = AssignmentSolver(problem), random.choice([0.01, 1.0, 50.0]), None
    for spare in (0, 0, 1, 3, 0, 2):
        units = random_design(problem, random, spare)
        expected = best_flows(problem, units, 1.0, weight)
        cold = assigner.assign(units, weight)
        for assignment in (cold, assigner.reassign(before, units) if before else cold):
            assert (assignment is None) == (expected is None)
            if assignment:
                found = np.dot(figures_of(assigner.rates, assignment), (1, weight))
                assert found == pytest.approx(np.dot(expected, (1, weight)), rel=1e-9)
        before = cold or before


@pytest.mark.parametrize("seed", range(4))
def test_flows_stay_optimal_where_a_site_has_enough_demands_for_shortlists(seed):
    random = np.random.default_rng(seed)
    problem = Problem.of(rlnet.generate(stores=250, facilities=5, side=200, seed=seed))
    assert len(problem.load) > 5 * 5 * ARCS_AN_ENTRY
    assigner, weight, assignment = AssignmentSolver(problem), random.choice([0.01, 1, 50]), None
    for spare in (0, 2, 0):
        units = 1 + random.multinomial(problem.units_needed + spare - 5, random.dirichlet([2] * 5))
        assignment = (
            assigner.reassign(assignment, units) if assignment else assigner.assign(units, weight)
        )
        found = np.dot(figures_of(assigner.rates, assignment), (1, weight))
        expected = np.dot(best_flows(problem, units, 1.0, weight), (1, weight))
        assert found == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("seed", range(5))
def test_moving_one_unit_after_another_keeps_the_flows_optimal(seed):
    random = np.random.default_rng(seed)
    problem = Problem.of(rlnet.generate(stores=25, facilities=6, seed=seed))
    assigner, units = AssignmentSolver(problem), np.full(6, 4)
    assignment = assigner.assign(units, 2.0)
    for _ in range(12):
        moved = units + random.integers(-1, 2, 6)
        if moved.min() > 0 and moved.sum() >= problem.units_needed:
            units, assignment = moved, assigner.reassign(assignment, moved)
    found = np.dot(figures_of(assigner.rates, assignment), (1, 2))
    assert found == pytest.approx(np.dot(best_flows(problem, units, 1.0, 2.0), (1, 2)), rel=1e-9)


@pytest.mark.parametrize("seed", range(6))
def test_a_designs_curve_is_the_lps_at_every_limit(seed):
    network = tiny_network(seed, rules=False, stores=12, facilities=4, units=7.5)
    problem, units = Problem.of(network), np.array([3, 2, 2, 1])
    curve = route_design(network, units)
    ends = curve.rows["tardiness"][[-1, 0]]
    assert ends[0] == pytest.approx(best_flows(problem, units, 0, 1)[1], rel=1e-9, abs=1e-6)
    for limit in np.linspace(ends[0] * (1 + 1e-9) + 1e-9, ends[1] + 1, 7):
        assert curve.cost_at(limit) == pytest.approx(best_flows(problem, units, limit=limit)[0])


def test_stores_at_one_spot_tie_everywhere_and_are_still_routed():
    network = rlnet.generate(stores=300, facilities=10, seed=1)
    sites = network.sites
    sites[["x", "y"]] = sites[["x", "y"]] // 50 * 50
    network = network.replace(sites=sites)
    plan = route_design(network, np.array([4] * 4 + [3] * 6)).cheapest()
    assert plan.capacity["utilisation"].max() <= 1 + 1e-9
    assert plan.flows["quantity"].sum() == pytest.approx(network.returns.sum())


def test_a_design_that_is_too_small_has_no_plan():
    with pytest.raises(rlnet.NoPlanError, match="too little capacity"):
        route_design(rlnet.generate(), np.ones(8, dtype=int))
