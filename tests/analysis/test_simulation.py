import math

import numpy as np
import pandas as pd
import pytest

from rlnet import InputError, Network, Plan
from rlnet.analysis import simulate
from rlnet.analysis.queues.workshop import waits

YEAR = 8760


def one_site(returns, capacity_hours=YEAR, trip=0.0, **settings):
    """A store sends `returns`, by repair time, to one facility."""
    volumes = {f"returns_p{hours}": count for hours, count in returns.items()}
    sites = [
        {"id": "S", "kind": "collection", **volumes},
        {"id": "F", "kind": "facility", "fixed_cost": 1},
    ]
    network = Network(
        pd.DataFrame(sites),
        pd.DataFrame({"product": [f"p{h}" for h in returns], "repair_hours": list(returns)}),
        pd.DataFrame([{"from": "S", "to": "F", "cost": 1, "hours": trip}]),
        {"unit_capacity_hours": capacity_hours, **settings},
    )
    return Plan(network, np.array([1]), np.ones((np.count_nonzero(network.returns), 1)))


def mean_wait(simulation):
    return simulation.facilities["mean_wait_hours"].iloc[0]


@pytest.mark.parametrize("returns", [{1: 4380}, {1: 7000}, {0.5: 8000, 4: 500}])
def test_one_bench_follows_pollaczek_khinchine(returns):
    used = sum(hours * count for hours, count in returns.items()) / YEAR
    expected = sum(hours**2 * count for hours, count in returns.items()) / YEAR / (2 * (1 - used))
    assert mean_wait(simulate(one_site(returns), 100)) == pytest.approx(expected, rel=0.03)


def test_bursts_lengthen_the_wait_as_the_formula_for_batches_says():
    # With v = E[X²] / E[X] for a burst X and jobs of one hour, W = (v − 1 + ρ) / (2 (1 − ρ)).
    simulation = simulate(one_site({1: 4380}, arrival_variability=3), 100)
    assert mean_wait(simulation) == pytest.approx((3 - 1 + 0.5) / (2 * 0.5), rel=0.03)


def test_a_fast_bench_gives_the_capacity_that_rounding_left_out():
    simulation = simulate(one_site({1.4: 4380}, 1.4 * YEAR), 100)  # a job takes it an hour
    assert mean_wait(simulation) == pytest.approx(0.5, rel=0.03)


@pytest.mark.parametrize("benches", [1, 2, 7, 500])
@pytest.mark.parametrize("times", [[3.0], [1.0, 5.0]])
def test_waits_are_those_of_the_first_free_bench(benches, times):
    random = np.random.default_rng(benches)
    arrivals = np.sort(random.integers(0, 900 // benches + 1, 300)).astype(float)
    work, free_at, expected = random.choice(times, 300), np.zeros(benches), []
    for arrival, hours in zip(arrivals, work, strict=True):
        start = max(arrival, free_at.min())
        free_at[free_at.argmin()] = start + hours
        expected.append(start - arrival)
    assert waits(arrivals, work, benches) == pytest.approx(expected)


def test_with_no_slack_a_return_is_on_time_only_if_the_bench_is_idle():
    simulation = simulate(one_site({1: 6000}, trip=2, expected_cycle_hours=3))
    assert simulation.stated_share_on_time == 1
    assert simulation.share_on_time == pytest.approx(1 - 6000 / YEAR, abs=0.005)
    assert simulation.tardiness == pytest.approx(6000 * mean_wait(simulation), rel=0.01)
    bands = simulation.turnaround
    assert bands[["stated", "simulated"]].sum().tolist() == pytest.approx([1, 1])
    on_time = bands["simulated"][bands["to_hours"] <= 3].sum()
    assert on_time == pytest.approx(simulation.share_on_time, abs=0.01)


def test_the_margins_cover_the_truth_about_95_times_in_100():
    plan = one_site({1: 365}, 730, expected_cycle_hours=1, period="month")
    runs = [simulate(plan, 6, seed=seed) for seed in range(100)]
    assert 88 <= sum(abs(r.share_on_time - 0.5) <= r.share_on_time_margin for r in runs) < 100
    assert 88 <= sum(abs(r.tardiness - 365 / 2) <= r.tardiness_margin for r in runs) < 100


def test_a_seed_repeats_and_another_differs():
    plan = one_site({1: 900, 9: 800})
    first, again, other = (simulate(plan, 3, seed=seed).tardiness for seed in (1, 1, 2))
    assert first == again != other


def test_one_period_has_no_margin_and_no_returns_are_never_late():
    assert math.isnan(simulate(one_site({1: 10}), 1).tardiness_margin)
    for returns in (0, 1e-9):
        simulation = simulate(one_site({1: returns}))
        assert (simulation.share_on_time, simulation.tardiness, mean_wait(simulation)) == (1, 0, 0)
        assert simulation.turnaround["simulated"].sum() == bool(returns)


@pytest.mark.parametrize(
    ("asked", "message"),
    [
        ({"periods": 0}, "periods must be a whole number from 1"),
        ({"periods": 2.5}, "periods must be a whole number"),
        ({"seed": -1}, "seed must be a whole number from 0"),
        ({"periods": 1001}, "simulated periods is past the limit of 1,000"),
        ({"periods": 1000}, "simulated returns is past the limit of 20,000,000"),
    ],
)
def test_a_bad_or_huge_request_is_refused(asked, message):
    with pytest.raises(InputError, match=message):
        simulate(one_site({0.1: 50_000}), **asked)


def test_a_period_of_unknown_length_is_asked_for():
    with pytest.raises(InputError, match="set period_hours"):
        simulate(one_site({1: 10}, period="season"))
