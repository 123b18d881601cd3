import io
import json
import subprocess
import sys
import time
import zipfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import rlnet
from rlnet.files import stored
from rlnet.runs import MissingError, Runs, limits
from rlnet.runs.store import inputs
from rlnet.runs.store.inputs import DAY
from rlnet.solver import Options
from tests.support.runs import queue_of, report, solved, tamper

AWKWARD_NAMES = ["'); DROP TABLE runs; --", "<img src=x>", "../../up", "=1+1", "仓库 №1", 'a"b;c']


def test_inputs_front_pins_and_names_are_there_after_a_restart(runs, front):
    run_id = solved(runs, front)
    runs.rename(run_id, "Spring plan")
    pin_id = runs.pins.add(run_id, front.plan(2), "Second")
    upload_id = runs.put_upload(b"id,x,y")
    with Runs(runs.folder) as again:
        run = again.get(run_id)
        assert (run.name, run.state, run.summary.plans) == ("Spring plan", "done", len(front))
        assert (run.stores, run.facilities) == (8, 4)
        pd.testing.assert_frame_equal(again.network(run.network_id).sites, front.network.sites)
        pd.testing.assert_frame_equal(again.front(run_id).table, front.table)
        pd.testing.assert_frame_equal(again.pins.plan(pin_id).flows, front.plan(2).flows)
        assert again.upload(upload_id) == b"id,x,y"


def test_equal_networks_share_an_id_and_runs_never_do(runs, network):
    same = network.with_settings(alpha=0.5).with_settings(alpha=network.settings.alpha)
    assert runs.put_network(same) == runs.put_network(network)
    assert runs.put_network(network.with_settings(alpha=0.5)) != runs.put_network(network)
    first, second = (int(runs.submit(network), 16) for _ in range(2))
    assert (first ^ second).bit_count() > 30


def test_a_front_is_unpacked_once_for_each_version(runs, front):
    run_id = runs.submit(front.network)
    assert runs.front(run_id) is None
    queue = queue_of(runs)
    ticket = queue.claim().ticket
    queue.record(report(ticket, "running", front))
    first = runs.front(run_id)
    assert runs.front(run_id) is first
    queue.record(report(ticket, "done", front))
    assert runs.front(run_id) is not first
    assert runs.get(run_id).version == 2


@pytest.mark.parametrize("unknown", ["0" * 32, "../runs.sqlite", "' OR 1=1 --", "", None])
def test_an_unknown_id_finds_nothing(runs, front, unknown):
    runs.pins.add(solved(runs, front), front.plan(1))
    lookups = (runs.get, runs.front, runs.network, runs.upload, runs.pins.plan, runs.sweeps.get)
    for look_up in (*lookups, runs.download, runs.duplicate, runs.keep_improving):
        with pytest.raises(MissingError, match="not on this server"):
            look_up(unknown)
    runs.delete(unknown)
    assert len(runs.list()) == 1


@pytest.mark.parametrize("name", AWKWARD_NAMES)
def test_a_name_stays_text_and_stays_out_of_the_file_name(runs, front, name):
    run_id = solved(runs, front, name)
    assert runs.get(run_id).name == name
    file_name, data = runs.download(run_id)
    assert file_name.removesuffix(".rlnet").replace("-", "").isalnum()
    assert runs.get(runs.open(data, file_name)).name == name


def test_a_name_is_one_line_and_neither_empty_nor_endless(runs, network):
    run_id = runs.submit(network, name=" two\r\nlines\0 ")
    assert runs.get(run_id).name == "two lines"
    with pytest.raises(rlnet.InputError, match="empty"):
        runs.rename(run_id, " \t")
    with pytest.raises(rlnet.InputError, match="characters in a name"):
        runs.rename(run_id, "x" * 201)


def test_a_duplicate_stands_alone(runs, front):
    run_id = solved(runs, front, "x" * 200)
    copy_id = runs.duplicate(run_id)
    runs.delete(run_id)
    assert [run.id for run in runs.list()] == [copy_id]
    assert runs.get(copy_id).name.startswith("Copy of x")
    assert runs.front(copy_id).table.equals(front.table)


def test_a_pin_keeps_a_plan_between_rows_after_its_run_is_gone(runs, front):
    run_id = solved(runs, front)
    joined = np.flatnonzero(np.diff(front.rows["design"]) == 0)[0]
    plan = front.cheapest(front.rows["tardiness"][joined : joined + 2].mean())
    pin_id = runs.pins.add(run_id, plan)
    runs.delete(run_id)
    runs._inputs.tidy(time.time() + 400 * DAY)
    with Runs(runs.folder) as again:
        assert again.pins.get(pin_id).run_id is None
        pd.testing.assert_frame_equal(again.pins.plan(pin_id).summary, plan.summary)


def test_a_downloaded_run_opens_elsewhere_with_its_pins(runs, front, tmp_path):
    run_id = solved(runs, front, "Spring plan")
    runs.pins.add(run_id, front.fastest(), "Fastest")
    file_name, data = runs.download(run_id)
    (tmp_path / file_name).write_bytes(data)
    assert stored.load(tmp_path / file_name).table.equals(front.table)
    with Runs(tmp_path / "elsewhere") as other:
        opened = other.open(data, "renamed.rlnet")
        (pin,) = other.pins.list(opened)
        assert (other.get(opened).name, pin.name) == ("Spring plan", "Fastest")
        assert other.front(opened).table.equals(front.table)
        assert other.pins.plan(pin.id).flows.equals(front.fastest().flows)


def test_a_run_from_the_command_line_opens_under_its_file_name(runs, front):
    run = runs.get(runs.open(stored.run_bytes(front), "..\\..\\west.rlnet"))
    assert (run.name, run.state) == ("west", "done")


@pytest.mark.parametrize(
    "about",
    [[], {"name": 3}, {"options": {"gap": float("nan")}}, {"pins": [{"name": "a", "plan": "AA"}]}],
)
def test_a_damaged_run_file_adds_nothing(runs, front, about):
    file = io.BytesIO(stored.run_bytes(front))
    with zipfile.ZipFile(file, "a") as entries:
        entries.writestr("dashboard.json", json.dumps(about))
    for data in (file.getvalue(), file.getvalue()[:900], b""):
        with pytest.raises(rlnet.InputError, match=r"west\.rlnet.*damaged"):
            runs.open(data, "west.rlnet")
    assert not runs.list()


@pytest.mark.parametrize("status", [{"seconds": float("inf")}, {"seconds": "a"}, {"reason": [1]}])
def test_a_run_file_with_a_senseless_status_is_refused(runs, front, status):
    data = stored.run_bytes(replace(front, status=replace(front.status, **status)))
    with pytest.raises(rlnet.InputError, match="damaged"):
        runs.open(data, "west.rlnet")


def test_a_full_queue_refuses_by_name_and_takes_no_part_of_a_sweep(runs, network):
    network_id = runs.put_network(network)
    for _ in range(int(limits.QUEUE.most) - 1):
        runs.submit(network_id)
    with pytest.raises(rlnet.InputError, match="runs in the queue is past the limit of 200"):
        runs.sweeps.submit(network, "alpha", [0.5, 0.6])
    assert not runs.sweeps.list()
    runs.submit(network_id)
    with pytest.raises(rlnet.InputError, match="runs in the queue"):
        runs.submit(network_id)


def test_sweeps_and_uploads_past_their_limits_are_refused(runs, network):
    with pytest.raises(rlnet.InputError, match="values in a sweep"):
        runs.sweeps.submit(network, "alpha", np.linspace(0.5, 1, 500))
    with pytest.raises(rlnet.InputError, match="finite"):
        runs.sweeps.submit(network, "alpha", [0.5, float("nan")])
    with pytest.raises(rlnet.InputError, match="bytes in one upload"):
        runs.put_upload(bytes(int(limits.UPLOAD.most) + 1))


def test_a_sweep_is_stopped_and_deleted_as_one(runs, network):
    sweep_id = runs.sweeps.submit(network, "alpha", [0.9, 0.5], Options(seed=4))
    other = runs.submit(network)
    members = runs.sweeps.get(sweep_id).members
    assert [runs.network(run.network_id).settings.alpha for run in members] == [0.5, 0.9]
    runs.sweeps.stop(sweep_id)
    assert (runs.sweeps.get(sweep_id).finished, runs.get(other).state) == (2, "queued")
    runs.sweeps.delete(sweep_id)
    assert [run.id for run in runs.list()] == [other]


def test_a_sweep_goes_with_its_last_member(runs, network):
    first, second = runs.sweeps.get(runs.sweeps.submit(network, "alpha", [0.9, 0.5])).members
    runs.delete(first.id)
    assert len(runs.sweeps.list()) == 1
    runs.delete(second.id)
    assert not runs.sweeps.list()


def test_inputs_that_nothing_uses_are_dropped_in_time(runs, network):
    used = runs.get(runs.submit(network)).network_id
    runs.put_network(network.with_settings(alpha=0.5))
    runs.put_upload(bytes(2_000_000))

    def left_after(days):
        runs._inputs.tidy(time.time() + days * DAY)
        return [len(tamper(runs.folder, f"SELECT id FROM {t}")) for t in ("uploads", "networks")]

    assert [left_after(days) for days in (0.5, 2, 31)] == [[1, 2], [0, 2], [0, 1]]
    assert tamper(runs.folder, "SELECT id FROM networks") == [(used,)]
    assert (runs.folder / "runs.sqlite").stat().st_size < 200_000


def test_the_oldest_spare_inputs_go_early_when_they_pile_up(runs, monkeypatch):
    monkeypatch.setattr(inputs, "SPARE_BYTES", 2500)
    uploads = [runs.put_upload(bytes(1000)) for _ in range(4)]
    runs._inputs.tidy(time.time())
    assert {found for (found,) in tamper(runs.folder, "SELECT id FROM uploads")} == {*uploads[2:]}


def test_many_threads_may_open_a_new_folder_and_write_at_once(tmp_path, network):
    def work(number):
        with Runs(tmp_path) as runs:
            return runs.get(runs.submit(network, name=f"Planner {number}")).name

    with ThreadPoolExecutor(8) as threads:
        assert list(threads.map(work, range(16))) == [f"Planner {n}" for n in range(16)]


def test_the_server_loads_no_solver():
    check = "import sys, rlnet.web.server; print({'numba', 'highspy', 'celery'} & {*sys.modules})"
    assert subprocess.check_output([sys.executable, "-c", check], text=True).strip() == "set()"
