"""`certify` is right whatever is proposed to it, so here every proposal is random."""

import numpy as np
import pytest

from rlnet.model import Problem
from rlnet.solver.certify.claims import Proof
from rlnet.solver.certify.ledger import Ledger, Segments
from rlnet.solver.certify.lines import CapacityPrices, Multipliers, lagrangian_line
from rlnet.solver.certify.nodes import Branch, is_one_design, root_node
from rlnet.solver.certify.propagation import propagated
from rlnet.solver.certify.rates import rates_of
from tests.support.tiny import best_flows, designs_of, enumerated, tiny_network


def random_multipliers(random, rates, clusters):
    weight = random.uniform(-0.2, 2)
    offers = rates.cost + max(weight, 0) * rates.tardiness
    sizes = rates.installation[:, 1:] / np.maximum(rates.usable[:, 1:], 0.01)
    usual = offers.min(axis=0) + sizes.min()
    return Multipliers(
        weight,
        prices=usual * random.uniform(0.8, 1.3, len(usual)),
        counts=random.normal(0, 300, clusters),
        cuts=random.normal(300, 300, clusters),
        owner=random.integers(clusters, size=len(usual)),
    )


@pytest.mark.parametrize("seed", range(12))
def test_any_multipliers_give_a_true_line_and_true_reduced_costs(seed):
    random = np.random.default_rng(seed)
    problem = Problem.of(tiny_network(seed, rules=False, facilities=4, sizes=seed >= 6))
    rates = rates_of(problem)
    node = root_node(rates)._replace(
        fewest_open=int(random.integers(3)),
        most_open=3,
        fewest_total=np.array([5, 2]),
        most_total=np.array([6, 3]),
        cluster=np.array([1, 0, 1, 0]),
    )
    line, reduced_costs = lagrangian_line(rates, node, random_multipliers(random, rates, 2))
    for units in designs_of(problem):
        in_clusters = 5 <= units.sum() <= 6 and 2 <= units[0] + units[2] <= 3
        if node.fewest_open <= np.count_nonzero(units) <= 3 and in_clusters:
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
    ledger.set_clusters(ledger.root, np.array([1, 1, 0]))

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
            (ledger.bound, random_multipliers(random, rates, 2), wanted),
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


def test_propagation_keeps_just_the_units_that_a_clusters_bounds_allow():
    problem = Problem.of(tiny_network(0, rules=False, facilities=4))
    rates, needed = rates_of(problem), problem.units_needed
    node = root_node(rates)._replace(
        most=np.array([needed, needed, 1, needed]),
        fewest_total=np.array([0, 3]),
        most_total=np.array([4 * needed, 3]),
        cluster=np.array([1, 0, 1, 0]),
    )
    node, _ = propagated(rates, node, np.inf)
    assert node.fewest.tolist() == [2, 0, 0, 0]
    assert node.most.tolist() == [3, needed, 1, needed]
