"""Queues stretch the solver: reserves of many units, and tardiness over many powers of ten."""

import numpy as np
import pytest

import rlnet
from rlnet.model import Problem
from rlnet.solver.certify.nodes import root_node
from rlnet.solver.certify.propagation import propagated
from rlnet.solver.certify.rates import rates_of
from tests.support.tiny import Enumeration, tiny_network

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
SMALL = rlnet.generate(stores=20, facilities=8, side=100)


@pytest.mark.parametrize(("promise", "allowance"), [(45, 4), (30, 1), (60, 1), (168, 6), (80, 2)])
def test_the_front_is_proven_whatever_the_promise_and_the_allowance(promise, allowance):
    network = SMALL.with_settings(expected_cycle_hours=promise, queue_hours=allowance)
    front = rlnet.solve(network, time_limit=120)
    assert front.status.reason == "proven"


def test_a_chance_of_being_late_that_no_one_would_meet_is_none():
    front = rlnet.solve(SMALL.with_settings(expected_cycle_hours=168, queue_hours=0.5))
    assert front.table["tardiness"].tolist() == [0]


def test_a_site_too_small_for_its_reserve_is_closed_or_made_larger():
    rates = rates_of(Problem.of(SMALL.with_settings(queue_hours=4)))
    least, root = int(rates.smallest[0]), root_node(rates)
    fewest, most = root.fewest.copy(), root.most.copy()
    fewest[0], most[1] = 1, least - 1
    node, _ = propagated(rates, root._replace(fewest=fewest, most=most), np.inf)
    assert least > 2
    assert (node.fewest[0], node.most[1]) == (least, 0)


@pytest.mark.parametrize("seed", range(16))
def test_the_bound_holds_where_the_reserve_takes_whole_units(seed):
    network = tiny_network(seed, units=2.2).with_settings(queue_hours=2, period_hours=1)
    unit = network.settings.unit_capacity_hours
    period = (1.3 + seed % 2) * unit / network.sizes.reserve_hours
    network = network.with_settings(period_hours=period)
    if not (truth := Enumeration(network)):
        with pytest.raises(rlnet.NoPlanError):
            rlnet.solve(network)
        return
    limits = truth.limits()
    least = np.array([truth.cost_at(limit) for limit in limits])
    front = rlnet.solve(network, gap=0)
    assert (front.lower_bound(limits) <= least * (1 + 1e-9)).all()
    assert front.cost_at(limits) == pytest.approx(least, rel=1e-5)
