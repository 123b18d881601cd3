import numpy as np
import pytest

import rlnet
from rlnet.model import Problem
from rlnet.solver import Options
from rlnet.solver.methods.scatter.combination import combine, scores
from rlnet.solver.methods.scatter.constraint_method import ConstraintMethod
from rlnet.solver.methods.scatter.reference_set import ReferenceSet, Solution, distance
from rlnet.solver.methods.scatter.search import search
from rlnet.solver.methods.scatter.trials import Trials

SMALL = rlnet.generate(stores=8, facilities=4, seed=2)


def drawing(*numbers):
    return iter(numbers).__next__


def test_the_worked_combination_of_table_1():
    score = scores(np.array([2, 1, 1]), 500, np.array([0, 1, 3]), 600)
    rounded = {variable: round(value, 2) for variable, value in score.items()}
    assert rounded == {(0, 2): 0.45, (1, 1): 1, (2, 1): 0.45, (2, 3): 0.55}
    assert combine(score, 3, drawing(0.32, 0.76, 0.82, 0.44)).tolist() == [2, 1, 3]


def test_of_two_levels_at_one_location_the_higher_score_stays():
    assert combine({(0, 1): 0.55, (0, 3): 0.45}, 1, drawing(0.5, 0.1)).tolist() == [1]


def test_a_tie_between_two_levels_falls_either_way():
    score = scores(np.array([1]), 0, np.array([3]), 0)
    assert combine(score, 1, drawing(0.1, 0.2)).tolist() == [1]
    assert combine(score, 1, drawing(0.2, 0.1)).tolist() == [3]


def test_distance_counts_the_binary_variables_that_differ():
    a, b = np.random.default_rng(0).integers(0, 4, (2, 30))
    levels = np.arange(1, 4)
    assert distance(a, b) == ((a[:, None] == levels) != (b[:, None] == levels)).sum()


def test_from_nothing_one_method_centralises_and_the_other_spreads():
    trials = Trials(Problem.of(rlnet.generate(1)), np.random.default_rng(0))
    nothing = np.zeros(8, dtype=int)
    assert sorted(trials.centralise(nothing)) == [0] * 7 + [27]
    assert np.count_nonzero(trials.spread(nothing)) >= 6


def test_both_improvements_end_with_exactly_n_units_within_the_rules():
    bounds = {"F1": {"min_units": 2}, "F2": {"max_units": 0}, "F3": {"max_units": 5}}
    problem = Problem.of(rlnet.generate(1).with_sites(bounds).with_settings(max_facilities=3))
    trials = Trials(problem, np.random.default_rng(0))
    for design in [trials.diversify() for _ in range(100)]:
        for improved in (trials.centralise(design), trials.spread(design)):
            assert improved.sum() == 27
            assert np.count_nonzero(improved) <= 3
            assert np.isfinite(problem.installation_cost(improved))


@pytest.fixture
def reference():
    p1 = [(1, 1, 1, 9), (1, 1, 1, 8), (4, 0, 0, 1)]
    p2 = [
        Solution((0, 4, 0, 0), 20, 9),
        Solution((4, 0, 0, 0), 10, 8),
        Solution((0, 0, 4, 0), 30, 1),
    ]
    p3 = [Solution((2, 2, 0, 0), 5, 4), Solution((3, 1, 0, 0), 50, 3)]
    return ReferenceSet(p1, p2, p3, Options(cheapest_kept=2, fastest_kept=1, diverse_kept=2))


def test_r1_comes_from_p2_and_r2_from_p3_and_r3_by_the_max_min_rule(reference):
    assert [solution.z1 for solution in reference.r1] == [10, 20]
    assert [solution.z2 for solution in reference.r2] == [3]
    # (1, 1, 1, 8) is as far from R1 and R2 as the first choice, but is near that choice.
    assert reference.r3 == [(1, 1, 1, 9), (2, 2, 0, 0)]


def test_only_a_solution_that_beats_the_best_updates_the_reference_set(reference):
    assert not reference.update([Solution((0, 0, 0, 4), 15, 3)])
    assert reference.update([Solution((2, 2, 0, 0), 9, 7)])
    assert [solution.z1 for solution in reference.r1] == [9, 10]
    assert (2, 2, 0, 0) not in reference.r3


def test_the_search_stops_after_the_first_round_that_improves_nothing():
    seen = []

    def evaluate(design):
        seen.append(design)
        return Solution(design, 1, 1)

    search(Problem.of(rlnet.generate(3)), Options(), evaluate)
    assert len(seen) == 2 * 50 + 2 * (11 * 10 // 2)


def constraint_method(problem, gamma=5):
    kept = []
    return ConstraintMethod(
        problem, gamma, lambda _, plans: kept.append(plans), lambda: False
    ), kept


@pytest.mark.parametrize("gamma", [2, 5])
def test_a_design_gets_gamma_plans_at_even_limits_on_its_true_curve(gamma):
    network = rlnet.generate(1, seed=1)
    problem, design = Problem.of(network), (5, 4, 3, 3, 3, 3, 3, 3)
    method, kept = constraint_method(problem, gamma)
    method.evaluate(design)
    (plans,) = kept
    curve = rlnet.solver.route_design(network, np.array(design))
    limits = np.linspace(*curve.rows["tardiness"][[0, -1]], gamma)
    assert [plan.tardiness for plan in plans] == pytest.approx(limits)
    fixed = problem.installation_cost(np.array(design))
    assert [fixed + plan.cost for plan in plans] == pytest.approx(curve.cost_at(limits))


def test_a_design_with_both_ends_dominated_is_screened_out():
    twin = dict(SMALL.facilities.loc[0, ["x", "y"]], fixed_cost=1e6)
    method, kept = constraint_method(Problem.of(SMALL.with_sites({"F2": twin})))
    assert method.evaluate((14, 0, 0, 0))
    assert method.evaluate((0, 14, 0, 0))
    assert len(kept) == 1


def test_it_installs_exactly_n_units_and_proves_nothing():
    front = rlnet.solve(SMALL, method="scatter", trial_designs=10)
    assert front.status.reason == "converged"
    assert set(front.table["units"]) == {14}
    assert front.table["lower_bound"].isna().all()


def test_another_seed_tries_other_designs():
    fronts = [rlnet.solve(SMALL, method="scatter", trial_designs=3, seed=seed) for seed in (1, 2)]
    assert fronts[0].designs.tolist() != fronts[1].designs.tolist()


def test_it_borrows_nothing_from_an_earlier_run_on_other_inputs():
    start = rlnet.solve(SMALL.with_settings(alpha=0.7))
    alone = rlnet.solve(SMALL, method="scatter", trial_designs=3)
    assert rlnet.solve(SMALL, method="scatter", trial_designs=3, start=start).table.equals(
        alone.table
    )


def test_it_refuses_lower_bounds_that_add_up_to_more_than_n():
    with pytest.raises(rlnet.InputError, match=r"min_units.*15 units.*exactly 14.*auto"):
        rlnet.solve(SMALL.with_sites({"F1": {"min_units": 15}}), method="scatter")


def test_it_names_the_rule_when_only_spare_units_would_meet_it():
    stores, facilities = SMALL.stores[:2], SMALL.facilities[:2]
    sites = SMALL.sites[SMALL.sites["id"].isin([*stores["id"], *facilities["id"]])]
    apart = SMALL.replace(sites=sites.assign(x=[0, 500, 0, 500], y=0))
    network = apart.with_settings(unit_capacity_hours=1e6, max_cycle_hours=20)
    with pytest.raises(rlnet.InputError, match=r"max_cycle_hours.*auto"):
        rlnet.solve(network, method="scatter")
