import shutil
import time
from itertools import pairwise
from pathlib import Path

import pytest

import rlnet
from rlnet.runs import MissingError, Runs, naming
from rlnet.runs.store import studies
from rlnet.runs.store.database import FILE_NAME
from rlnet.runs.store.inputs import DAY
from rlnet.runs.workers.attempt import attempt
from rlnet.runs.workers.messages import Report
from tests.support.runs import assert_whole, queue_of, report, solved, tamper

FIXTURES = Path(__file__).parents[1]


@pytest.fixture
def versions(runs, network):
    return [runs.put_network(network.with_settings(alpha=a)) for a in (0.5, 0.6, 0.7, 0.9)]


def walk_back(runs, study):
    seen = [runs.studies.find(study).network_id]
    while runs.studies.find(study).undo_to:
        seen.append(runs.studies.move(study, -1))
    return seen


def test_steps_are_undone_and_redone_and_a_new_one_drops_those_undone(runs, versions):
    a, b, c, d = versions
    runs.studies.record("s", a, b)
    runs.studies.record("s", b, c)
    assert [runs.studies.move("s", by) for by in (-1, -1, -1, 1, 1, 1, -1)] == [b, a, a, b, c, c, b]
    runs.studies.record("s", c, b)  # the page tells of the undo too
    assert runs.studies.find("s").redo_to == c
    runs.studies.record("s", b, d)
    assert runs.studies.find("s").redo_to is None
    assert walk_back(runs, "s") == [d, b, a]


def test_a_change_of_an_older_network_loses_neither_and_a_drag_is_one_step(runs, versions):
    a, b, c, d = versions
    runs.studies.record("s", a, b, merge=True)
    runs.studies.record("s", a, c)
    runs.studies.record("s", c, d, merge=True)
    assert walk_back(runs, "s") == [d, a, b, a]


def test_only_so_many_steps_are_kept_and_their_networks_outlast_tidying(
    runs, versions, monkeypatch
):
    monkeypatch.setattr(studies, "MOST_STEPS", 2)
    for before, after in pairwise(versions):
        runs.studies.record("s", before, after)
    runs._inputs.tidy(time.time() + 99 * DAY)
    assert walk_back(runs, "s") == versions[:0:-1]
    assert sorted(tamper(runs.folder, "SELECT id FROM networks")) == sorted(zip(versions[1:]))


def test_a_study_has_its_networks_name_until_it_is_given_one(runs, network):
    study = runs.studies.begin(runs.put_network(naming.with_source(network, "Read.", "March")))
    assert runs.studies.find(study).name == "March"
    runs.studies.rename(study, " Spring\nreview ")
    assert [each.name for each in runs.studies.list()] == ["Spring review"]
    with pytest.raises(MissingError, match="study"):
        runs.studies.rename("gone", "x")


def test_each_study_numbers_lists_and_deletes_its_own(runs, front):
    first = runs.get(solved(runs, front))
    runs.pins.add(first.id, front.cheapest())
    runs.sweeps.submit(front.network, "alpha", [0.5], start=first.id)
    other = runs.get(runs.submit(front.network, study="other"))
    assert (first.name[:5], other.name[:5]) == ("Run 1", "Run 1")

    def held(study):
        found = runs.list(study), runs.pins.list(study=study), runs.sweeps.list(study)
        return [len(each) for each in found]

    assert [held(first.study_id), held("other"), held(None)] == [[2, 1, 1], [1, 0, 0], [3, 1, 1]]
    runs.studies.delete(first.study_id)
    assert held(None) == [1, 0, 0]


def passed(runs, front, alpha, start):
    run_id = runs.submit(front.network.with_settings(alpha=alpha), start=start, passing=True)
    queue = queue_of(runs)
    queue.record(report(queue.claim().ticket, "done", front))
    return run_id


def test_passing_runs_do_not_fill_the_study(runs, front):
    kept = last = solved(runs, front)
    for alpha in (0.5, 0.55, 0.6, 0.65):
        behind, last = last, passed(runs, front, alpha, last)
    assert [run.name for run in runs.list()][:-1] == ["Live: Economies of scale 0.65"]
    assert {row[0] for row in tamper(runs.folder, "SELECT id FROM runs")} == {kept, behind, last}

    run = runs.get(runs.submit(runs.get(last).network_id, start=last))
    assert (run.name, run.start_id, run.version) == ("Run 2: Economies of scale 0.65", kept, 1)
    assert tamper(runs.folder, "SELECT count(*) FROM runs") == [(2,)]


def test_a_newer_change_stops_the_passing_run_under_way(runs, front):
    kept, queue = solved(runs, front), queue_of(runs)
    changed = [front.network.with_settings(alpha=alpha) for alpha in (0.5, 0.6, 0.7)]
    runs.submit(changed[0], start=kept, passing=True)
    ticket = queue.claim().ticket
    *_, newest = (runs.submit(each, start=kept, passing=True) for each in changed[1:])
    assert [each.stopping for each in queue.attempts()] == [True]
    queue.record(Report(ticket, "stopped"))
    assert {row[0] for row in tamper(runs.folder, "SELECT id FROM runs")} == {kept, newest}


def test_a_pin_keeps_its_passing_run(runs, front):
    pinned = passed(runs, front, 0.5, solved(runs, front))
    runs.pins.add(pinned, front.cheapest())
    passed(runs, front, 0.7, passed(runs, front, 0.6, pinned))
    assert runs.get(pinned).name == "Run 2: Economies of scale 0.5"


def test_keep_improving_adds_to_the_time_of_the_run_and_of_its_front(runs, front):
    run_id, queue = solved(runs, front), queue_of(runs)
    tamper(runs.folder, "UPDATE runs SET spent = 100")
    runs.keep_improving(run_id, rlnet.solver.Options(time_limit=0.5))
    task = queue.claim()
    assert task.options["time_limit"] == 0.5
    queue.record(attempt(task, lambda _: None, lambda: False))
    run = runs.get(run_id)
    assert run.earlier_seconds == 100 < min(run.seconds, runs.front(run_id).status.seconds)
    following = runs.submit(front.network, rlnet.solver.Options(time_limit=0.5), start=run_id)
    assert runs.get(following).changes == "Solved again"


def test_all_that_format_1_holds_becomes_one_study(tmp_path):
    shutil.copy(FIXTURES / "format_1" / FILE_NAME, tmp_path)
    with Runs(tmp_path) as runs:
        (study,) = runs.studies.list()
        assert (study.name, study.network_id) == ("Earlier runs", runs.latest(study.id).network_id)
        assert (len(runs.list(study.id)), len(runs.sweeps.list(study.id))) == (5, 1)
        (pin,) = runs.pins.list(study=study.id)
        assert runs.get(runs.submit(study.network_id, study=study.id)).name.startswith("Run 6")

        runs.pins.add(pin.run_id, runs.front(pin.run_id).cheapest(), "Pinned after the upgrade")
        name, data = runs.download(pin.run_id)
        assert len(runs.pins.list(runs.open(data, name))) == 2


def test_a_run_is_found_by_its_inputs_whatever_their_notes(runs, front):
    run, network = runs.get(solved(runs, front)), front.network
    noted, changed = (
        network.replace(notes=["Accepted."]),
        network.with_sites({"F1": {"max_units": 0}}),
    )
    assert runs.latest(run.study_id, runs.put_network(noted)) == run
    assert runs.latest(run.study_id, runs.put_network(changed)) is None


def test_a_database_and_a_run_file_of_format_2_open_whole(tmp_path):
    """Never write these files again: every later release must open them."""
    shutil.copy(FIXTURES / "format_2" / FILE_NAME, tmp_path)
    with Runs(tmp_path) as runs:
        unnamed, study = runs.studies.list()
        assert (unnamed.name, study.name, study.live) == ("märz", "Frühjahr 仓库", False)
        passing, member, first = runs.list(study.id)
        assert (first.name, first.earlier_seconds, member.value) == ("Run 1: märz", 2, 0.9)
        assert (passing.passing, passing.changes) == (True, "Promised turnaround 20 hours")
        assert (study.undo_to, study.network_id) == (first.network_id, passing.network_id)
        assert runs.network(study.redo_to).settings.max_utilisation == 0.9
        assert [note.code for note in runs.network(study.undo_to).notes] == ["assumed", "source"]

        opened = runs.open((FIXTURES / "format_2" / "run.rlnet").read_bytes(), "run.rlnet")
        for run_id in (passing.id, member.id, first.id, opened):
            assert_whole(runs.front(run_id))
        costs = [runs.pins.plan(pin.id).total_cost for pin in runs.pins.list()]
        assert costs == pytest.approx([runs.front(first.id).fastest().total_cost] * 2)
