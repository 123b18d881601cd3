"""Each piece that a bound for whole stores rests on is true, whatever it is given."""

from itertools import product

import numba
import numpy as np
import pytest

from rlnet.model import Problem
from rlnet.solver.certify.claims import Proof
from rlnet.solver.certify.whole import knapsack
from rlnet.solver.certify.whole.ledger import Ledger
from rlnet.solver.certify.whole.lines import Multipliers, lagrangian_line
from rlnet.solver.certify.whole.nodes import Branch, children, propagated, root_node
from rlnet.solver.certify.whole.tables import tables_of
from rlnet.solver.single_sourcing.ascent import Aim, ascend
from tests.support.whole import bins, whole_network

SEEDS = [seed for seed in range(24) if len(whole_network(seed).cost)]


@numba.njit
def packed(gains, loads, room):
    items = np.empty(len(gains), knapsack.ITEM)
    for index in range(len(gains)):
        knapsack.insert(items, index, gains[index], loads[index], index)
    return knapsack.most_gain(items, room), items


def test_the_knapsack_is_exact_and_marks_its_choice():
    random = np.random.default_rng(0)
    for count in [*range(10)] * 20:
        loads = random.integers(1, 20, count) * 1.0
        gains, room = loads * random.uniform(0.7, 1.3, count), random.integers(60) * 1.0
        choices = np.array(list(product((0, 1), repeat=count))).reshape(2**count, count)
        gain, items = packed(gains, loads, room)
        assert gain == pytest.approx((choices @ gains)[choices @ loads <= room].max())
        assert items["gain"] @ items["taken"] == pytest.approx(gain)
        assert items["load"] @ items["taken"] <= room


def test_a_knapsack_that_is_cut_short_errs_upwards():
    loads = np.full(40, 2.0)
    gain, items = packed(loads, loads, 41.0)
    assert (items["gain"] @ items["taken"], gain) == (40, 41)


def members(truth, node):
    opened, total = np.count_nonzero(truth.units, axis=1), truth.units.sum(axis=1)
    return (
        node.allowed[truth.homes, np.arange(truth.homes.shape[1])].all(axis=1)
        & ((node.fewest <= truth.units) & (truth.units <= node.most)).all(axis=1)
        & ((node.fewest_open <= opened) & (opened <= node.most_open))
        & ((node.fewest_total <= total) & (total <= node.most_total))
        & ((node.since <= truth.tardiness) & (truth.tardiness <= node.limit * (1 + 1e-12)))
    )


def any_branch(truth, random):
    plan, facility = random.integers(len(truth.cost)), int(random.integers(4))
    return [
        Branch("tardiness", truth.tardiness[plan] * (1 + 1e-6)),
        Branch("open facilities", random.integers(1, 4)),
        Branch("all units", truth.units[plan].sum() - random.integers(2)),
        Branch("facility's units", truth.units[plan, facility], facility),
        Branch("lane", 0, facility, random.integers(7)),
    ][random.integers(5)]


def any_multipliers(tables, node, truth, random):
    """Wild ones, or those of an ascent, which leave little room for a fault to hide in."""
    prices = random.uniform(-0.2, 0.5, 7) * truth.cost.min()
    wild = Multipliers(prices, random.normal(0.3, 1), random.normal() * truth.cost.min() / 20)
    if random.random() < 0.3:
        return wild
    limit = float(np.clip(random.choice(truth.efficient()), node.since, node.limit))
    start = wild._replace(weight=0.1, per_unit=0.0)
    return ascend(tables, node, start, Aim(limit, 1.1 * truth.cost.max(), np.inf, 200))[0]


@pytest.mark.parametrize("seed", SEEDS)
def test_branches_propagation_and_lines_keep_every_plan(seed):
    truth, random = whole_network(seed), np.random.default_rng(seed)
    problem = Problem.of(truth.network)
    tables = tables_of(problem)
    for _ in range(8):
        node = propagated(tables, root_node(tables, problem.most_tardiness))
        assert members(truth, node).all()
        for _ in range(6):
            inside = members(truth, node)
            multipliers = any_multipliers(tables, node, truth, random)
            intercept, of_units, of_lanes = lagrangian_line(tables, node, multipliers)
            reduced = np.maximum(
                of_units[np.arange(4), truth.units].max(axis=1),
                of_lanes[truth.homes, np.arange(7)].max(axis=1),
            )
            value = truth.cost + max(multipliers.weight, 0) * truth.tardiness
            assert (intercept + reduced[inside] <= value[inside] * (1 + 1e-12)).all()

            parts = [propagated(tables, part) for part in children(node, any_branch(truth, random))]
            parts = [part for part in parts if part]
            assert (sum(members(truth, part) for part in parts) >= inside).all()
            if not parts:
                break
            node = parts[random.integers(len(parts))]


@pytest.mark.parametrize("seed", SEEDS)
def test_a_ledger_claims_only_what_is_true_whatever_it_is_asked(seed):
    truth, random = whole_network(seed), np.random.default_rng(seed)
    problem = Problem.of(truth.network)
    tables, most = tables_of(problem), problem.most_tardiness
    ledger, proof = Ledger(tables, most), Proof(most)
    leaves, highest = [ledger.root], 0.0
    for step in range(40):
        if step % 10 == 0:
            limits = np.unique(np.append(random.choice(truth.efficient(), 4).clip(max=most), most))
            ledger.want(
                limits, truth.cost_at(limits) * random.uniform(0.99, 1.5, len(limits)), proof
            )
        if leaves := [leaf for leaf in leaves if leaf in ledger]:
            leaf = leaves[random.integers(len(leaves))]
            if ledger.bound(leaf, any_multipliers(tables, leaf.node, truth, random)):
                leaves += ledger.branch(leaf, any_branch(truth, random))
        proof.add(ledger.claims())
        bounds = proof.at(truth.efficient()) / truth.cost_at(truth.efficient())
        assert (bounds <= 1 + 1e-9).all()
        highest = max(highest, bounds.max())
    assert highest > 0.5


@pytest.mark.parametrize("weight", [np.inf, np.nan, 1e308])
def test_multipliers_that_overflow_prove_nothing(weight):
    problem = Problem.of(whole_network(SEEDS[0]).network)
    ledger = Ledger(tables_of(problem), problem.most_tardiness)
    assert ledger.bound(ledger.root, Multipliers(np.full(7, 1e6), weight, 0.0))
    assert ledger.claims()[0].cost == 0


def test_a_node_opens_as_many_sites_as_the_load_needs():
    tables = tables_of(Problem.of(bins([3] * 7, [10] * 5)))
    root = root_node(tables, 0.0)
    assert propagated(tables, root).fewest_open == 3
    assert propagated(tables, root._replace(most_open=2)) is None
