"""`certify` is right whatever is proposed to it, so here every proposal is random."""

from types import SimpleNamespace

import numpy as np
import pytest

from rlnet.model import Problem
from rlnet.solver.certify.claims import Proof
from rlnet.solver.certify.ledger import Ledger, Segments
from rlnet.solver.certify.lines import CapacityPrices, Multipliers, lagrangian_line
from rlnet.solver.certify.nodes import Branch, Node, is_one_design, root_node
from rlnet.solver.certify.propagation import propagated
from rlnet.solver.certify.rates import rates_of
from rlnet.solver.certify.rounding import rounded_load
from rlnet.solver.lagrangian.state import CUT
from tests.support.tiny import best_flows, designs_of, enumerated, tiny_network


def random_multipliers(random, rates):
    weight = random.uniform(-0.2, 2)
    offers = rates.cost + max(weight, 0) * rates.tardiness
    sizes = rates.installation[:, 1:] / np.maximum(rates.usable[:, 1:], 0.01)
    usual = offers.min(axis=0) + sizes.min()
    cuts, facilities = np.zeros(3, CUT), len(rates.cost)
    for cut in cuts:
        cut["count"] = random.integers(2, facilities + 1)
        cut["members"][: cut["count"]] = np.sort(random.permutation(facilities)[: cut["count"]])
    cuts["multiplier"], cuts["scale"] = random.normal(300, 300, 3), random.uniform(0.5, 1.5, 3)
    cuts["fraction"] = cuts["scale"] * random.uniform(-0.1, 1.1, 3)
    prices = usual * random.uniform(0.8, 1.3, len(usual))
    home = random.integers(facilities + 1, size=len(usual))
    return Multipliers(weight, prices, random.normal(0, 300), cuts, home)


@pytest.mark.parametrize("seed", range(12))
def test_any_multipliers_give_a_true_line_and_true_reduced_costs(seed):
    random = np.random.default_rng(seed)
    problem = Problem.of(tiny_network(seed, rules=False, facilities=4, sizes=seed >= 6))
    rates = rates_of(problem)
    node = Node(rates.min_units, rates.max_units, int(random.integers(3)), 3, 5, 6)
    line, reduced_costs = lagrangian_line(rates, node, random_multipliers(random, rates))
    for units in designs_of(problem):
        if ((units > 0) & (problem.capacity_of(units) == 0)).any():
            continue  # It has an empty site.
        if node.fewest_open <= np.count_nonzero(units) <= 3 and 5 <= units.sum() <= 6:
            least = np.dot(best_flows(problem, units, 1, line.weight), (1, line.weight))
            assert line.intercept + reduced_costs[np.arange(4), units].sum() <= least


@pytest.mark.parametrize("seed", range(24))
def test_a_ledger_claims_nothing_false_whatever_it_is_told(seed):
    random = np.random.default_rng(seed)
    network, limits, true_cost = enumerated(seed)
    rates = rates_of(problem := Problem.of(network))
    # The segments are dearer than the truth, so only the ledger's own checks keep it honest.
    ledger = Ledger(rates, Segments(limits, limits, 2 * true_cost, np.zeros(len(limits))))
    facilities, leaves = len(rates.cost), [ledger.root]

    def prices():
        return CapacityPrices(random.lognormal(), random.normal(0, 300, facilities))

    while leaves:
        leaf = leaves.pop(random.integers(len(leaves)))
        wanted = true_cost * random.uniform(0.8, 3, len(limits))
        facility = int(random.integers(facilities))
        for step, *proposal in [
            (ledger.propagate,),
            (ledger.probe, facility, leaf.node.fewest[facility], prices()),
            (ledger.drop_too_slow, prices()),
            (ledger.propagate,),
            (ledger.bound, random_multipliers(random, rates), wanted),
        ]:
            if leaf.is_open:
                step(leaf, *proposal)
        if leaf.is_open and is_one_design(leaf.node):
            ledger.close_design(leaf, [prices(), prices()], random.random(facilities) < 0.5)
        elif leaf.is_open:
            facility = (leaf.node.most - leaf.node.fewest).argmax()
            last = random.integers(leaf.node.fewest[facility], leaf.node.most[facility])
            leaves += ledger.branch(leaf, Branch("facility's units", last, facility))
        proof = Proof(problem.most_tardiness)
        proof.add(ledger.claims(2 * true_cost))
        assert (proof.at(limits) <= true_cost * (1 + 1e-9)).all()
    assert np.isfinite(proof.at(limits)).all()


@pytest.mark.parametrize("absurd", [np.nan, np.inf, 1e308, -1e308])
@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_absurd_proposals_prove_nothing_false(absurd):
    network, limits, true_cost = enumerated(0)
    rates = rates_of(problem := Problem.of(network))
    ledger = Ledger(rates, Segments(limits, limits, 2 * true_cost, np.zeros(len(limits))))
    usual, proof = (
        random_multipliers(np.random.default_rng(0), rates),
        Proof(problem.most_tardiness),
    )
    for weight, price in ((absurd, 0.0), (1.0, absurd)):
        ledger.drop_too_slow(ledger.root, CapacityPrices(weight, np.full(len(rates.cost), price)))
        proposal = usual._replace(weight=weight, prices=usual.prices + price)
        ledger.bound(ledger.root, proposal, 2 * true_cost)
        proof.add(
            ledger.bound_root(proposal, problem.most_tardiness) + ledger.claims(2 * true_cost)
        )
    assert (proof.at(limits) <= true_cost * (1 + 1e-9)).all()


def test_propagation_keeps_just_the_units_that_the_bounds_on_all_allow():
    rates = rates_of(Problem.of(tiny_network(0, rules=False, facilities=4)))
    node = root_node(rates)._replace(most=np.array([4, 0, 1, 1]), fewest_total=5, most_total=5)
    assert propagated(rates, node, np.inf)[0].fewest.tolist() == [3, 0, 0, 0]
    node = root_node(rates)._replace(fewest=np.array([3, 0, 1, 0]), most_total=5)
    assert propagated(rates, node, np.inf)[0].most.tolist() == [4, 1, 2, 1]


def test_the_rounding_function_is_rising_subadditive_and_at_most_its_load():
    random = np.random.default_rng(0)
    for scale, share, one, other in random.uniform(0, [2, 1, 9, 9], (500, 4)):
        cut = SimpleNamespace(scale=scale, fraction=share * scale)
        a, b, both = (rounded_load.py_func(cut, load) for load in (one, other, one + other))
        assert a - 1e-12 <= both <= a + b + 1e-12
        assert a <= one
