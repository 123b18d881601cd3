import pytest

import rlnet
from rlnet import NoPlanError
from rlnet.analysis import balanced, on_time, route, simulate, suggest_queue_hours
from rlnet.analysis.queues.delivery import delivered_along, explain_difference
from tests.support.by_hand import three_stores


def assert_delivers_what_it_states(front):
    along = delivered_along(front)
    assert len(along) > 5
    assert (along["share_on_time"] >= along["stated_share_on_time"] - 0.01).all()


def test_planning_for_queues_takes_today_from_a_quarter_to_nine_tenths_on_time():
    front = rlnet.solve(rlnet.sample("today"), gap=0.02)
    plan = balanced(front)
    before = simulate(plan)
    assert before.share_on_time < 0.3 < 0.8 < before.stated_share_on_time
    assert "leaves out queues" in explain_difference(before)

    allowance = suggest_queue_hours(plan, front)
    assert allowance.queue_hours <= 2
    assert len(allowance.trials) > 1
    network = plan.network.with_settings(queue_hours=allowance.queue_hours)
    queued = rlnet.solve(network, gap=0.03, time_limit=10)
    assert_delivers_what_it_states(queued)
    assert simulate(on_time(queued, allowance.share_on_time)).share_on_time > 0.9


def small_sites(most_units):
    """A wait of w hours takes a reserve of 10 / w hours at each."""
    network = three_stores(period_hours=20, expected_cycle_hours=11)
    return network.with_sites({site: {"max_units": most_units} for site in "PQR"})


def test_a_longer_wait_is_suggested_where_the_sites_cannot_keep_the_reserve():
    network = small_sites(2).with_settings(unit_capacity_hours=6)  # 2 hours to spare at each
    allowance = suggest_queue_hours(route(network, "P=2, Q=2, R=2").fastest())
    assert allowance.queue_hours >= 5
    assert allowance.trials["total_cost"].isna().any()


def test_where_no_allowance_fits_the_reason_is_given():
    with pytest.raises(NoPlanError, match="queue_hours"):
        suggest_queue_hours(route(small_sites(1), "P=1, Q=1, R=1").fastest())
