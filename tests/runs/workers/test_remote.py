"""Celery, on a real Redis with real workers."""

import base64
import json
import re
import ssl

import pytest

import rlnet
from rlnet.cli import main
from rlnet.runs import Runs
from rlnet.runs.workers.attempt import no_worse
from rlnet.runs.workers.remote import crew_on
from rlnet.solver import Options, warm_up
from tests.support.broker import PASSWORD, Broker, require_redis, start_worker
from tests.support.runs import ENDLESS, assert_whole, endless_network
from tests.support.server import Process, finished, wait_until

QUICK = Options(gap=0.05, time_limit=20)


@pytest.fixture
def broker(tmp_path):
    require_redis()
    broker = Broker(tmp_path)
    yield broker
    broker.kill()


@pytest.fixture
def hire(broker, tmp_path):
    workers = []

    def hire():
        workers.append(start_worker(broker, tmp_path / f"worker-{len(workers)}"))
        return workers[-1]

    yield hire
    for worker in workers:
        worker.kill()


def test_a_sweep_spreads_over_two_workers_and_survives_the_death_of_one(runs, broker, hire):
    broker.start()
    doomed, survivor = hire(), hire()
    for worker in (doomed, survivor):
        worker.wait_for("is ready")
    runs.start(broker=broker.url)
    sweep_id = runs.sweeps.submit(endless_network(), "alpha", [0.6, 0.7, 0.8], ENDLESS)

    def members(state):
        return [run for run in runs.sweeps.get(sweep_id).members if run.state == state]

    wait_until(lambda: sum(run.version > 0 for run in members("running")) == 2)
    assert all("started" in worker.log for worker in (doomed, survivor))
    doomed.kill()
    (lost,) = wait_until(lambda: members("interrupted"))
    last_front = runs.front(lost.id)
    assert_whole(last_front)

    (going,), (waiting,) = members("running"), members("queued")
    runs.stop(going.id)
    assert finished(runs, going.id).state == "stopped"
    wait_until(lambda: runs.get(waiting.id).version)
    runs.sweeps.stop(sweep_id)
    runs.keep_improving(lost.id, ENDLESS.changed(time_limit=1))
    assert finished(runs, lost.id).state == "done"
    assert no_worse(runs.front(lost.id), than=last_front)
    for member in runs.sweeps.get(sweep_id).members:
        assert_whole(runs.front(member.id))
        assert runs.front(member.id).network.settings.alpha == member.value


def test_a_run_is_kept_through_every_absence(tmp_path, broker, hire, network, caplog):
    with Runs(tmp_path / "data").start(broker=broker.url) as runs:
        run_id = runs.submit(endless_network(), ENDLESS)
        message = wait_until(lambda: runs.get(run_id).message)
        assert f"127.0.0.1:{broker.port} is unreachable" in message
        broker.start()
        wait_until(lambda: "No worker" in runs.get(run_id).message)
        assert runs.get(run_id).state == "queued"
        worker = hire()
        worker.wait_for("is ready")
        wait_until(lambda: runs.get(run_id).version)

        broker.kill()
        wait_until(lambda: "unreachable" in runs.get(run_id).message)
        broker.start()
        wait_until(lambda: not runs.get(run_id).message)

    with Runs(tmp_path / "data").start(broker=broker.url) as runs:
        runs.stop(run_id)
        assert finished(runs, run_id).summary.reason == "stopped"
        assert worker.log.count(" started") == 1
        assert finished(runs, runs.submit(network, QUICK.changed(method="milp"))).state == "done"

        runs.keep_improving(run_id)
        wait_until(lambda: worker.log.count(" started") == 3)
        worker.stop()
        assert worker.process.returncode == 0
        wait_until(lambda: runs.get(run_id).state == "queued")
        assert_whole(runs.front(run_id))
    assert PASSWORD not in message + caplog.text + worker.log


def test_a_message_is_json_and_a_second_delivery_does_nothing(runs, broker, network):
    from redis import Redis

    from rlnet.runs.workers.remote.board import IDLE, QUEUE_NAME, Board
    from rlnet.runs.workers.remote.worker import RemoteWorker

    warm_up()  # The workers here show no sign of life while they load.
    broker.start()
    Board(broker.url).be_present("played by the test", IDLE)
    run_id = runs.start(broker=broker.url).submit(network, QUICK)
    with Redis.from_url(broker.url) as redis:
        message = json.loads(wait_until(lambda: redis.lindex(QUEUE_NAME, 0)))
        assert message["content-type"] == "application/json"
        (ticket,), *_ = json.loads(base64.b64decode(message["body"]))

        first, second = RemoteWorker(broker.url), RemoteWorker(broker.url)
        second._attempt = lambda *_: pytest.fail("the task was taken twice")
        first.solve(ticket)
        second.solve(ticket)
        assert finished(runs, run_id).state == "done"
        wait_until(lambda: not redis.hexists(f"rlnet:attempt:{ticket}", "report"))
        second.solve(ticket)
        assert redis.ttl(f"rlnet:attempt:{ticket}") > 0


def test_a_worker_outlasts_a_broker_that_refuses_to_write(runs, broker, hire, network):
    from redis import Redis

    broker.start()
    worker = hire()
    worker.wait_for("is ready")
    with Redis.from_url(broker.url) as redis:
        redis.config_set("min-replicas-to-write", 1)
        worker.wait_for("celery.*NOREPLICAS")
        redis.config_set("min-replicas-to-write", 0)
    assert "Unrecoverable" not in worker.log
    assert finished(runs, runs.start(broker=broker.url).submit(network, QUICK)).state == "done"


def test_a_worker_that_celery_gives_up_exits_as_failed(broker, tmp_path):
    script = """
from celery.worker.consumer import Consumer
from rlnet.cli import main
Consumer.start = lambda self: 1 / 0
raise SystemExit(main(["worker"]))
"""
    broker.start()
    worker = Process(["-c", script], tmp_path / "worker.log", {"RLNET_BROKER": broker.url})
    try:
        worker.wait_for("ZeroDivisionError(?s:.*)cannot go on")
        assert worker.process.wait() == 1
    finally:
        worker.kill()


@pytest.mark.parametrize("query", ["", "?ssl_cert_reqs=", "?ssl_cert_reqs=required"])
def test_celery_reads_the_url_as_the_board_does_and_checks_the_certificate(query):
    require_redis()
    from rlnet.runs.workers.remote.board import celery_app

    read = celery_app(f"rediss://:semi;colon@127.0.0.1:1/2{query}").connection_for_read()
    assert (read.password, read.port, read.virtual_host) == ("semi;colon", 1, "2")
    assert read.ssl == {"ssl_cert_reqs": ssl.CERT_REQUIRED}


@pytest.mark.parametrize(
    ("url", "advice"),
    [
        ("redis://127.0.0.1:1/0/", "of the form"),
        ("redis://127.0.0.1:1?db=1", "only a rediss://"),
        ("redis://127.0.0.1:1?ssl_cert_reqs=none", "only a rediss://"),
        ("rediss://127.0.0.1:1?socket_timeout=9", "ssl_ca_certs"),
        ("rediss://127.0.0.1:1?ssl_cert_reqs=CERT_REQUIRED", "one of required"),
    ],
)
def test_a_url_that_only_one_of_the_two_clients_can_read_is_refused(url, advice):
    with pytest.raises(rlnet.InputError, match=advice):
        crew_on(url)


def test_a_wrong_password_is_named(runs, broker, network):
    broker.start()
    run_id = runs.start(broker=broker.url.replace(PASSWORD, "wrong")).submit(network)
    assert "refuses the password" in wait_until(lambda: runs.get(run_id).message)


@pytest.mark.parametrize("url", ["amqp://127.0.0.1", "redis://", "redis://:pw@127.0.0.1:x", "word"])
def test_a_url_that_is_not_for_redis_is_refused(runs, url):
    with pytest.raises(rlnet.InputError, match=re.escape("redis://[:PASSWORD@]HOST")):
        runs.start(broker=url)


def test_a_worker_without_a_broker_says_what_it_needs(monkeypatch, capsys):
    monkeypatch.delenv("RLNET_BROKER", raising=False)
    assert main(["worker"]) == 2
    assert "--broker" in capsys.readouterr().err
