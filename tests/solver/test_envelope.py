import numpy as np
import pytest

from rlnet.solver.certify.claims import Claim, Proof
from rlnet.solver.certify.piecewise import cost_within, lowest
from rlnet.solver.frontier.envelope import polyline
from rlnet.solver.frontier.rows import SHORT_OF_JUMP, points_of


def line(number, *points):
    return polyline(*np.array(points, dtype=float).T, number)


@pytest.mark.parametrize("seed", range(10))
def test_the_envelope_is_the_least_of_its_curves(seed):
    random = np.random.default_rng(seed)
    curves = [
        (np.sort(random.uniform(0, 100, size)), -np.sort(-random.uniform(50, 100, size)))
        for size in random.integers(1, 6, 12)
    ]
    limits = np.linspace(0, 110, 500)
    least = np.min([np.interp(limits, *curve, left=np.inf) for curve in curves], axis=0)
    envelope = lowest([polyline(*curve, number) for number, curve in enumerate(curves)])
    assert cost_within(envelope, limits) == pytest.approx(least)


def test_a_stretch_that_is_cut_off_ends_just_short_of_the_jump():
    tardiness, cost, _ = points_of(lowest([line(0, (10, 100), (30, 80)), line(1, (20, 50))]))
    assert tardiness.tolist() == [10, 20 * (1 - SHORT_OF_JUMP), 20]
    assert cost == pytest.approx([100, 90.0002, 50])


def test_a_stretch_keeps_its_end_when_the_jump_falls_on_its_own_vertex():
    dear = line(0, (10, 100), (20, 90), (30, 85))
    tardiness, _, _ = points_of(lowest([dear, line(1, (20 + 1e-13, 50))]))
    assert tardiness == pytest.approx([10, 20 * (1 - SHORT_OF_JUMP), 20])


def test_a_stretch_that_takes_over_at_equal_cost_keeps_its_start():
    tardiness, cost, _ = points_of(lowest([line(0, (10, 90)), line(1, (15, 100), (25, 80))]))
    assert tardiness == pytest.approx([10, 20, 25])
    assert cost[1] < cost[0]


def test_a_claim_holds_for_tighter_limits_and_says_nothing_of_looser_ones():
    proof = Proof(most_tardiness=100)
    proof.add([Claim(50, 10, weight=1, since=40), Claim(45, 17)])
    limits = [0, 42, 44, 45, 46, 50, 51]
    expected = [20, 18, 17, 17, 14, 10, np.nan]
    assert proof.bound().at(limits) == pytest.approx(expected, nan_ok=True)


@pytest.mark.filterwarnings("error")
def test_a_claim_at_the_most_tardiness_holds_without_a_limit():
    proof = Proof(most_tardiness=100)
    proof.add([Claim(100, 7, weight=0.1)])
    assert proof.bound().at([0, 100, 1e9, np.inf]) == pytest.approx([17, 7, 7, 7])
