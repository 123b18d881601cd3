from dataclasses import replace

import numpy as np
import pytest

import rlnet
from rlnet.files.stored import pack_front, pack_network, unpack_front
from rlnet.model.bound import Bound
from rlnet.runs.workers import attempt as attempts
from rlnet.runs.workers.attempt import attempt, no_worse
from rlnet.runs.workers.messages import Task


def run(network, should_stop=lambda: False, **task):
    sent = []
    task = Task("t", {"time_limit": 20, "gap": 0.02}, pack_network(network), **task)
    return attempt(task, sent.append, should_stop), sent


def shorter(front):
    return replace(front, rows=front.rows[:-5])


def unproven(front):
    return replace(front, bound=Bound(*np.empty((3, 0))))


def test_a_front_is_worse_if_it_lacks_a_plan_or_a_proof(front):
    assert no_worse(front, than=front)
    for lesser in (shorter(front), unproven(front)):
        assert no_worse(front, than=lesser)
        assert not no_worse(lesser, than=front)


@pytest.mark.parametrize("spoil", [shorter, unproven])
def test_improving_never_reports_a_worse_front(front, monkeypatch, spoil):
    def regress(network, on_progress, **_):
        on_progress(spoil(front))
        return spoil(front)

    monkeypatch.setattr(attempts, "solve", regress)
    final, sent = run(front.network, start=pack_front(front), improving=True)
    assert not sent
    assert unpack_front(final.front, front.network).table.equals(front.table)


def test_a_run_with_no_plan_keeps_the_reason(network):
    final, _ = run(network.with_settings(max_cycle_hours=1))
    assert final.state == "failed"
    assert "max_cycle_hours" in final.message


def test_a_damaged_start_is_passed_over(network):
    final, _ = run(network, start=b"not a front", improving=True)
    assert (final.state, bool(final.front)) == ("done", True)


def test_a_stop_before_the_first_plan_is_no_failure(network, monkeypatch):
    def find_nothing(*_, **__):
        raise rlnet.NoPlanFoundError("out of time")

    monkeypatch.setattr(attempts, "solve", find_nothing)
    assert run(network, should_stop=lambda: True)[0].state == "stopped"
    assert run(network)[0].message == "out of time"


def test_a_crash_keeps_the_last_front_and_shows_no_traceback(front, monkeypatch):
    def crash(network, on_progress, **_):
        on_progress(front)
        raise ZeroDivisionError("secret detail")

    monkeypatch.setattr(attempts, "solve", crash)
    final, _ = run(front.network)
    assert (final.state, final.front) == ("failed", pack_front(front))
    assert "secret" not in final.message
