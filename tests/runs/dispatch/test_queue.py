"""The queue and the dispatcher, with workers that the test plays itself."""

from contextlib import closing

import pytest

import rlnet
from rlnet.files.stored import pack_front, pack_network
from rlnet.runs import StoreError
from rlnet.runs.dispatch import dispatcher
from rlnet.runs.dispatch.dispatcher import Dispatcher
from rlnet.runs.dispatch.queue import Queue
from rlnet.runs.workers.messages import Report, Task
from rlnet.solver import Options
from tests.support.runs import queue_of, report, solved
from tests.support.server import finished, wait_until


class PlayedCrew:
    """One worker, which says what the test puts in `news`."""

    compiling, notice = False, ""

    def __init__(self):
        self.tasks, self.news, self.stops, self.released = [], [], set(), []

    def poll(self, tickets):
        return [self.news.pop(0) for _ in range(len(self.news))]

    def room(self):
        return int(not self.compiling and len(self.tasks) == len(self.released))

    def grow(self):
        return False

    def start(self, task):
        self.tasks.append(task)

    def stop(self, ticket):
        self.stops.add(ticket)

    def release(self, ticket):
        self.released.append(ticket)

    def close(self):
        pass

    def task(self, number):
        return wait_until(lambda: self.tasks[number - 1 :], 30)[0]


@pytest.fixture
def crew(runs, monkeypatch):
    monkeypatch.setattr(dispatcher, "RETRY_SECONDS", 0.05)
    crew = PlayedCrew()
    runs._dispatcher = Dispatcher(runs._database, runs._inputs, lambda wake: crew)
    return crew


def test_a_message_is_a_line_of_json_and_its_bytes():
    task = Task("t", {"gap": 0.1}, b"\n\x80net", b"", b"other\n", True)
    assert Task.decode(task.encode()) == task
    assert task.encode().startswith(b'[{"ticket": "t"')


def test_solves_go_before_sweeps_and_sweeps_take_turns(runs, network):
    runs.sweeps.submit(network, "alpha", [0.5, 0.6, 0.7], Options(seed=1))
    runs.sweeps.submit(network, "alpha", [0.5, 0.6], Options(seed=2))
    runs.submit(network, Options(seed=3))
    assert [task.options["seed"] for task in iter(queue_of(runs).claim, None)] == [3, 1, 2, 1, 2, 1]


def test_a_run_sets_out_from_the_last_on_the_same_sites(runs, front):
    first = solved(runs, front)
    changed = front.network.with_settings(alpha=0.6).with_sites({"F1": {"max_units": 0}})
    elsewhere = rlnet.generate(stores=8, facilities=4, products=2, seed=99)
    runs.submit(changed)
    runs.submit(elsewhere)
    assert not runs.front(runs.submit(front.network, Options(method="scatter"), start=first))
    warm, other_sites, baseline = iter(queue_of(runs).claim, None)
    assert (warm.start, warm.start_network) == (pack_front(front), pack_network(front.network))
    assert (warm.improving, other_sites.start, baseline.start) == (False, b"", b"")


def test_a_run_that_names_its_start_shows_that_front_only_for_the_same_network(runs, front):
    start = solved(runs, front)
    same = runs.submit(front.network, start=start)
    changed = runs.submit(front.network.with_settings(alpha=0.6), start=start)
    assert runs.front(same).table.equals(front.table)
    assert runs.front(changed) is None
    assert [task.improving for task in iter(queue_of(runs).claim, None)] == [True, False]


def test_keep_improving_keeps_the_front_and_asks_for_more_than_is_proven(runs, front):
    run_id = solved(runs, front)
    runs.keep_improving(run_id, Options(gap=0.5))
    assert runs.get(run_id).state == "queued"
    assert runs.front(run_id).table.equals(front.table)
    task = queue_of(runs).claim()
    assert task.improving
    assert task.options["gap"] <= front.gap / 2


def test_a_late_report_of_an_attempt_that_is_over_changes_nothing(runs, front):
    run_id, queue = runs.submit(front.network), queue_of(runs)
    first = queue.claim().ticket
    queue.record(Report(first, "interrupted"))
    runs.keep_improving(run_id)
    queue.claim()
    queue.record(report(first, "done", front))
    assert (runs.get(run_id).state, runs.front(run_id)) == ("running", None)


def test_a_queued_run_says_that_the_solver_is_compiling(runs, crew, network):
    crew.compiling = True
    run_id = runs.submit(network)
    wait_until(lambda: runs.get(run_id).compiling, 30)
    crew.compiling = False
    crew.task(1)
    wait_until(lambda: not runs.get(run_id).compiling, 30)


def test_a_sweep_gives_way_to_a_solve_and_goes_on_from_its_front(runs, crew, front):
    sweep_id = runs.sweeps.submit(front.network, "alpha", [0.8], Options(time_limit=500))
    member = crew.task(1).ticket
    runs.submit(front.network, Options(seed=5))
    wait_until(lambda: member in crew.stops, 30)
    crew.news.append(report(member, "stopped", front))
    solve = crew.task(2)
    assert solve.options["seed"] == 5
    assert runs.sweeps.get(sweep_id).members[0].state == "queued"
    crew.news.append(report(solve.ticket, "done", front))
    assert crew.task(3).improving
    assert crew.task(3).options["time_limit"] < 500
    assert solve.ticket not in crew.stops


def test_a_solve_gives_way_only_once_it_has_had_its_slice(runs, crew, network, monkeypatch):
    runs.submit(network)
    first = crew.task(1).ticket
    waiting = runs.submit(network)
    crew.notice = "seen"
    wait_until(lambda: runs.get(waiting).message, 30)
    crew.notice = ""
    wait_until(lambda: not runs.get(waiting).message, 30)
    assert not crew.stops
    monkeypatch.setattr(dispatcher, "SLICE_SECONDS", 0)
    wait_until(lambda: first in crew.stops, 30)


def test_a_worker_that_ignores_stop_is_ended_and_the_front_kept(runs, crew, front, monkeypatch):
    monkeypatch.setattr(dispatcher, "STOP_GRACE_SECONDS", 0.2)
    run_id = runs.submit(front.network)
    crew.news.append(report(crew.task(1).ticket, "running", front))
    runs.stop(run_id)
    assert finished(runs, run_id).state == "stopped"
    assert len(runs.front(run_id)) == len(front)
    wait_until(lambda: crew.released, 30)


def test_deleting_a_running_run_frees_its_worker(runs, crew, network):
    run_id = runs.submit(network)
    ticket = crew.task(1).ticket
    runs.delete(run_id)
    assert wait_until(lambda: crew.released, 30) == [ticket]


def test_a_result_that_cannot_be_saved_waits_in_memory(runs, crew, front, monkeypatch):
    def refuse(*_, **__):
        raise StoreError("The disk is full.")

    run_id = runs.submit(front.network)
    ticket = crew.task(1).ticket
    with monkeypatch.context() as patch:
        patch.setattr(Queue, "record", refuse)
        crew.news += [report(ticket, "running", front), Report(ticket, "interrupted")]
        assert "disk is full" in wait_until(lambda: runs.get(run_id).message, 30)
        with pytest.raises(StoreError):
            runs.check_health()
    assert finished(runs, run_id).state == "interrupted"
    assert len(runs.front(run_id)) == len(front)


def test_one_dispatcher_leads_and_another_takes_over(runs, crew, network):
    runs.submit(network)
    crew.task(1)
    crews = []

    def hire(wake):
        crews.append(PlayedCrew())
        return crews[0]

    with closing(Dispatcher(runs._database, runs._inputs, hire)):
        waiting = runs.submit(network)
        crew.notice = "still leading"
        wait_until(lambda: runs.get(waiting).message, 30)
        assert not crews
        runs._dispatcher.close()
        wait_until(lambda: runs.get(waiting).state == "running", 30)
        assert len(crew.tasks) == 1
