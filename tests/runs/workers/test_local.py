"""Real worker processes, and real servers that are killed."""

import os
import random
import signal
import sys
import time
from contextlib import ExitStack
from unittest.mock import Mock

import pytest

import rlnet
from rlnet.runs import Runs
from rlnet.runs.workers.attempt import no_worse
from rlnet.runs.workers.local import crew
from rlnet.solver import Options
from tests.support.runs import (
    ENDLESS,
    assert_whole,
    endless_network,
    living_family,
    queue_of,
    tamper,
)
from tests.support.server import finished, serving, wait_until

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="looks at processes in /proc")

QUICK = Options(gap=0.05, time_limit=20)


def with_a_front(runs, run_id):
    wait_until(lambda: runs.get(run_id).version or not runs.get(run_id).active)
    assert runs.get(run_id).state == "running", runs.get(run_id)
    return runs.front(run_id)


def test_a_run_grows_stops_and_improves_while_a_short_one_passes_it(runs, network):
    runs.start(workers=1)
    sweep_id = runs.sweeps.submit(endless_network(), "alpha", [0.7], ENDLESS)
    (member,) = runs.sweeps.get(sweep_id).members
    early = with_a_front(runs, member.id)
    pin_id = runs.pins.add(member.id, early.fastest())

    assert finished(runs, runs.submit(network, QUICK)).state == "done"
    wait_until(lambda: runs.get(member.id).state == "running")
    runs.stop(member.id)
    assert finished(runs, member.id).state == "stopped"
    stopped = runs.front(member.id)
    assert no_worse(stopped, than=early)

    runs.keep_improving(member.id, ENDLESS.changed(time_limit=1))
    assert finished(runs, member.id).state == "done"
    assert no_worse(runs.front(member.id), than=stopped)
    assert runs.pins.plan(pin_id).flows.equals(early.fastest().flows)


def test_every_run_reopens_whole_after_kills_at_seeded_moments(tmp_path, network):
    moments = random.Random(7)
    with Runs(tmp_path) as runs, ExitStack() as servers:
        long_id = runs.submit(endless_network(), ENDLESS, "Long")
        server = servers.enter_context(serving(tmp_path, "--workers", 1))
        for victim in ("server", "worker", "server"):
            runs.keep_improving(long_id)
            wait_until(lambda: runs.get(long_id).state == "running")
            before = with_a_front(runs, long_id)
            runs.pins.add(long_id, before.fastest())
            queued, worker = runs.submit(network, QUICK), server.worker_pids[-1]
            time.sleep(moments.uniform(0, 0.8))
            if victim == "worker":
                os.kill(worker, signal.SIGKILL)
            else:
                server.kill()
                server = servers.enter_context(serving(tmp_path, "--workers", 1, port=server.port))
            assert finished(runs, queued).state == "done"
            assert not living_family(worker)
            assert runs.get(long_id).state == "interrupted"
            assert victim in runs.get(long_id).message
            assert no_worse(runs.front(long_id), than=before)

    assert tamper(tmp_path, "PRAGMA integrity_check") == [("ok",)]
    with Runs(tmp_path) as runs:
        assert (len(runs.list()), len(runs.pins.list(long_id))) == (4, 3)
        assert runs.get(long_id).name == "Long"
        for run in runs.list():
            assert_whole(runs.front(run.id))


@pytest.mark.parametrize("ending", [signal.SIGKILL, signal.SIGINT])
def test_neither_a_worker_nor_its_child_outlives_the_server(tmp_path, ending):
    with Runs(tmp_path) as runs:
        run_id = runs.submit(rlnet.generate(3), ENDLESS.changed(method="milp"))
        with serving(tmp_path) as server:
            (worker,) = wait_until(lambda: server.worker_pids)
            wait_until(lambda: len(living_family(worker)) > 1 or not runs.get(run_id).active)
            assert runs.get(run_id).state == "running"
            mine, theirs = (os.getpriority(os.PRIO_PROCESS, pid) for pid in (0, worker))
            assert theirs > mine or mine == 19
            server.process.send_signal(ending)
            status = server.process.wait(30)
        wait_until(lambda: not living_family(worker), 30)
        if ending == signal.SIGINT:
            assert (status, runs.get(run_id).state) == (0, "interrupted")
            assert "Traceback" not in server.log


def test_a_worker_that_hangs_is_ended(runs, monkeypatch, caplog):
    caplog.set_level("INFO", "rlnet")
    run_id = runs.start().submit(endless_network(), ENDLESS)
    with_a_front(runs, run_id)
    worker = next(entry.args[0] for entry in caplog.records if entry.msg == "worker %d started")
    os.kill(worker, signal.SIGSTOP)
    monkeypatch.setattr(crew, "SILENCE_SECONDS", 1)
    assert finished(runs, run_id).state == "interrupted"
    assert not living_family(worker)


def test_a_worker_that_cannot_start_is_reported_and_the_run_kept(runs, network, monkeypatch):
    monkeypatch.setattr(crew, "WORKER_MODULE", "no_such_module")
    run_id = runs.start().submit(network)
    assert "cannot start" in wait_until(lambda: runs.get(run_id).message)
    assert runs.get(run_id).state == "queued"


def test_workers_share_the_cores_that_the_server_may_use(runs, network, monkeypatch):
    monkeypatch.setattr(crew, "usable_cores", lambda: 8)
    monkeypatch.setattr(crew, "WorkerProcess", Mock(return_value=(worker := Mock(gone=False))))
    pool, queue = crew.LocalCrew(crew.usual_workers(), wake=Mock()), queue_of(runs)

    def threads_of_the_next():
        worker.ticket = None
        pool.start(queue.claim())
        return worker.start.call_args.args[0].options["threads"]

    alone = runs.submit(network)
    assert threads_of_the_next() == 8
    runs.stop(alone)  # as Live does to the run that a newer change replaces
    runs.submit(network)
    assert threads_of_the_next() == 8
    runs.submit(network)
    assert threads_of_the_next() == 4
    runs.sweeps.submit(network, "alpha", [0.5, 0.6, 0.7, 0.8, 0.9])
    assert threads_of_the_next() == 2


def test_a_worker_takes_up_single_sourcing_and_is_ready_again(runs, network):
    runs.start(workers=1)
    for rule in (True, False):
        run_id = runs.submit(network.with_settings(single_sourcing=rule), QUICK)
        assert finished(runs, run_id).state == "done"
        assert_whole(front := runs.front(run_id))
        assert bool(len(front.flow_log.splits)) is not rule
