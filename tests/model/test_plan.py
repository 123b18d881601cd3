"""A network small enough to cost on paper: 100 returns of 10 hours, and units of 400 hours."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import rlnet
from rlnet.analysis.selection import Limits, best_within
from rlnet.files.exports import PLAN_TABLES
from rlnet.model import Problem, capacity
from tests.support.stored_run import RUN

SITES = pd.DataFrame(
    [
        {"id": "C", "kind": "collection", "x": 0, "returns": 100},
        {"id": "near", "kind": "facility", "x": 10, "fixed_cost": 1000, "handling_cost": 2},
        {"id": "far", "kind": "facility", "x": 50, "fixed_cost": 100, "opening_cost": 30},
        {"id": "P", "kind": "plant", "x": 70},
    ]
).assign(y=0)
NETWORK = rlnet.Network(SITES, settings=rlnet.Settings(unit_capacity_hours=400, alpha=0.5))


def summary(network):
    return rlnet.Plan(network, np.array([1, 4]), np.array([[0.4, 0.6]])).summary.iloc[0]


def test_a_plan_costs_what_it_does_on_paper():
    figures = summary(NETWORK)
    assert figures["fixed_cost"] == 1000 + 30 + 100 * 2
    assert figures["transport_cost"] == pytest.approx(40 * (1 + 2) + 60 * 5)
    assert figures["parts_cost"] == pytest.approx(0.2 * (40 * 3 + 60 * 1))
    assert figures["tardiness"] == pytest.approx(60 * (10 + 30 - 30))
    assert figures["share_on_time"] == pytest.approx(0.4)


def test_the_printed_parts_formula_charges_every_candidate_for_all_parts():
    figures = summary(NETWORK.with_settings(parts_cost="every_site"))
    assert figures["parts_cost"] == pytest.approx(0.2 * 100 * (3 + 1))


def test_paid_units_stay_cost_nothing_and_spare_the_opening_cost():
    network = NETWORK.with_sites({"far": {"current_units": 1}}).with_settings(
        current_units_paid=True
    )
    assert summary(network)["fixed_cost"] == 1000 + 100 * (2 - 1)
    assert Problem.of(network).min_units.tolist() == [0, 1]


def test_a_slow_trip_is_barred_by_the_longest_turnaround():
    cost = Problem.of(NETWORK.with_settings(max_cycle_hours=39)).cost
    assert np.isfinite(cost).tolist() == [[True, False]]


def test_rounding_never_adds_a_unit():
    assert [capacity.units_needed(load) for load in (50 + 1e-12, 50.001)] == [50, 51]


def test_a_limit_or_a_budget_can_choose_a_plan_between_two_rows():
    front = rlnet.solve(NETWORK, gap=0)
    plan = front.cheapest(max_tardiness=700)
    assert (plan.tardiness, plan.total_cost) == pytest.approx((600, float(front.cost_at(700))))
    curve = rlnet.solver.route_design(NETWORK.with_sites({"near": {"handling_cost": 9}}), [3, 3])
    mixed = curve.cheapest(max_tardiness=250)
    assert (mixed.solution, mixed.flows["quantity"].tolist()) == (None, pytest.approx([75, 25]))
    assert curve.fastest(max_cost=mixed.total_cost).tardiness == pytest.approx(250)


def test_a_request_that_the_front_cannot_meet_names_its_best():
    front = rlnet.solve(NETWORK)
    with pytest.raises(rlnet.NoPlanError, match="the cheapest costs"):
        front.fastest(max_cost=1)
    for ask in (front.cost_at, front.plan):
        with pytest.raises(rlnet.InputError, match="not nan"):
            ask(float("nan"))
    with pytest.raises(rlnet.InputError, match="finite"):
        front.cheapest(max_tardiness=float("nan"))


def test_a_rounded_limit_finds_the_cheapest_of_the_rows_that_it_could_mean():
    curve = rlnet.solver.route_design(NETWORK.with_sites({"near": {"handling_cost": 9}}), [3, 3])
    rows = curve.rows.copy()
    rows["tardiness"] = 1000.0004, 1000.0
    assert replace(curve, rows=rows).cheapest(max_tardiness=1000.0001).solution == 1


@pytest.mark.parametrize("scale", [1e-3, 1, 1e6])
def test_the_slack_on_a_limit_is_in_proportion_to_it(scale):
    run = rlnet.load(RUN)
    rows = run.rows[[0, 1, -1]]
    rows["design"] = 1, 2, 3
    rows["tardiness"], rows["total_cost"] = scale * np.array([[1, 9e-5, 0], [1, 2, 3]])
    front = replace(run, rows=rows)
    for limit, solution in ((0, 3), (1 - 2e-6, 2), (1 - 5e-7, 1)):
        assert front.cheapest(limit * scale).solution == solution
        assert best_within(front, Limits(max_tardiness=limit * scale)).solution == solution
        assert front.cost_at(limit * scale) == solution * scale
    for budget, solution in ((2 * (1 - 2e-6), 1), (2 * (1 - 5e-7), 2)):
        assert front.fastest(budget * scale).solution == solution
        assert best_within(front, Limits(max_cost=budget * scale), 1e99).solution == solution


def test_a_return_that_is_late_only_in_floating_point_meets_a_limit_of_zero():
    run = rlnet.load(RUN)
    rows = run.rows[-1:].copy()
    rows["tardiness"] = run.network.returns.sum() * (0.1 + 0.2 - 0.3)
    assert replace(run, rows=rows).cheapest(0).solution == 1


def test_changing_a_table_changes_neither_the_plan_nor_the_front():
    front = rlnet.load(RUN)
    plan = front.plan(1)
    for owner, name in [(front, "table"), *((plan, name) for name in PLAN_TABLES)]:
        table = getattr(owner, name)
        table["mine"] = 1
        assert "mine" not in getattr(owner, name)


def test_one_limit_gives_a_number_and_several_give_an_array():
    front = rlnet.load(RUN)
    for figure in (front.cost_at, front.lower_bound):
        assert isinstance(figure(1e9), float)
        assert figure([1e9, 2e9]).shape == (2,)
