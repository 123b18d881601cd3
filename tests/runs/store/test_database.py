import os
import shutil
import sqlite3
import tempfile
import threading
from contextlib import contextmanager
from pathlib import Path

import pytest

from rlnet.runs import Runs, StoreError
from rlnet.runs.store import schema
from rlnet.runs.store.database import FILE_NAME, Database, code_of
from tests.support.runs import assert_whole, queue_of, solved, tamper

FORMAT_1 = Path(__file__).parents[1] / "format_1"
"""Written by the first release. Never write these files again: every release must open them."""


def test_a_database_of_format_1_opens_whole(tmp_path):
    shutil.copy(FORMAT_1 / FILE_NAME, tmp_path)
    with Runs(tmp_path) as runs:
        by_name = {run.name: run for run in runs.list()}
        run = by_name["Frühjahr 仓库"]
        assert (run.state, run.options.seed, run.stores) == ("done", 7, 6)
        assert runs.network(run.network_id).settings.alpha == 0.7
        front = runs.front(run.id)
        assert_whole(front)
        assert (len(front), run.summary.least_cost) == (run.summary.plans, front.rows[0][1])

        (pin,) = runs.pins.list(run.id)
        assert pin.name == "Fastest"
        assert runs.pins.plan(pin.id).total_cost == pytest.approx(front.fastest().total_cost)

        (sweep,) = runs.sweeps.list()
        assert (sweep.parameter, sweep.base_id) == ("expected_cycle_hours", run.id)
        assert [member.value for member in sweep.members] == [20, 40]
        for member in sweep.members:
            assert_whole(runs.front(member.id))

        assert "max_cycle_hours" in by_name["No plan"].message
        assert by_name["Waiting"].state == "queued"
        assert queue_of(runs).claim().start


def test_a_run_file_of_format_1_opens_whole(runs):
    run = runs.get(runs.open((FORMAT_1 / "run.rlnet").read_bytes(), "run.rlnet"))
    assert (run.name, run.options.seed) == ("Frühjahr 仓库", 7)
    assert_whole(runs.front(run.id))
    (pin,) = runs.pins.list(run.id)
    assert pin.total_cost == pytest.approx(runs.front(run.id).fastest().total_cost)


def test_a_new_database_has_the_tables_of_a_migrated_one(runs, tmp_path):
    shutil.copy(FORMAT_1 / FILE_NAME, tmp_path)
    Runs(tmp_path).close()
    tables = "SELECT name, sql FROM sqlite_master ORDER BY name"
    assert tamper(runs.folder, tables) == tamper(tmp_path, tables)


def test_a_migration_applies_whole_or_not_at_all(tmp_path, monkeypatch):
    shutil.copy(FORMAT_1 / FILE_NAME, tmp_path)
    released, step = schema.MIGRATIONS, ("ALTER TABLE runs ADD COLUMN owner TEXT",)
    monkeypatch.setattr(schema, "MIGRATIONS", (*released, (*step, "SELECT * FROM nowhere")))
    with pytest.raises(StoreError):
        Runs(tmp_path)
    monkeypatch.setattr(schema, "MIGRATIONS", (*released, step))
    with Runs(tmp_path) as runs:
        assert len(runs.list()) == len(tamper(tmp_path, "SELECT owner FROM runs")) == 5
    assert tamper(tmp_path, "PRAGMA user_version") == [(len(released) + 1,)]


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ("PRAGMA user_version = 99", "format 99, from a newer rlnet"),
        ("PRAGMA application_id = 5", "not written by rlnet"),
    ],
)
def test_a_newer_or_foreign_database_is_refused_and_left_untouched(tmp_path, change, complaint):
    shutil.copy(FORMAT_1 / FILE_NAME, tmp_path)
    tamper(tmp_path, change)
    before = {file: file.read_bytes() for file in tmp_path.iterdir()}
    with pytest.raises(StoreError, match=complaint):
        Runs(tmp_path)
    assert {file: file.read_bytes() for file in tmp_path.iterdir()} == before


def test_a_start_waits_for_another_process_that_is_setting_up(tmp_path):
    Runs(tmp_path).close()
    tamper(tmp_path, "PRAGMA journal_mode = DELETE")
    other = sqlite3.connect(tmp_path / FILE_NAME, check_same_thread=False)
    other.execute("BEGIN IMMEDIATE")
    threading.Timer(0.3, other.close).start()
    Runs(tmp_path).close()
    assert tamper(tmp_path, "PRAGMA journal_mode") == [("wal",)]


def test_a_file_that_is_no_database_is_named(tmp_path):
    (tmp_path / FILE_NAME).write_text("a shopping list " * 99)
    with pytest.raises(StoreError, match=r"runs\.sqlite is damaged"):
        Runs(tmp_path)
    with pytest.raises(StoreError, match="Cannot make the data folder"):
        Runs(tmp_path / FILE_NAME)


@contextmanager
def without_privilege():
    """Root may write anywhere."""
    user = os.geteuid()
    os.seteuid(user or 65534)
    try:
        yield
    finally:
        os.seteuid(user)


@pytest.mark.skipif(os.name != "posix", reason="sets POSIX permissions")
@pytest.mark.parametrize("used_before", [False, True])
def test_a_read_only_folder_is_named(used_before):
    with tempfile.TemporaryDirectory() as name:
        if used_before:
            Runs(name).close()
        Path(name).chmod(0o555)
        with without_privilege(), pytest.raises(StoreError, match="read-only"):
            Runs(name)


def test_a_full_disk_is_named_and_spoils_nothing(runs, front, monkeypatch):
    run_id, connect = solved(runs, front), Database._connect

    def with_no_room(database):
        connection = connect(database)
        connection.execute("PRAGMA max_page_count = 1")
        return connection

    with monkeypatch.context() as patch:
        patch.setattr(Database, "_connect", with_no_room)
        with pytest.raises(StoreError, match="is full"):
            runs.put_upload(bytes(100_000))
        assert_whole(runs.front(run_id))
    assert runs.upload(runs.put_upload(b"room again")) == b"room again"


@pytest.mark.parametrize("wreck", ["substr(data, 1, 200)", "'text'", "zeroblob(50)"])
def test_a_damaged_front_spoils_no_other_run(runs, front, wreck):
    damaged, sound = solved(runs, front), solved(runs, front)
    tamper(runs.folder, f"UPDATE fronts SET data = {wreck} WHERE run_id = ?", damaged)
    with pytest.raises(StoreError, match=r"front cannot be opened.*damaged"):
        runs.front(damaged)
    assert_whole(runs.front(sound))
    runs.delete(damaged)
    assert [run.id for run in runs.list()] == [sound]


def test_a_damaged_record_fails_alone_and_holds_up_no_queue(runs, network):
    damaged, sound = runs.submit(network), runs.submit(network)
    wreck = "options = '{', summary = '[1]', name = CAST(x'ff' AS TEXT)"
    tamper(runs.folder, f"UPDATE runs SET {wreck} WHERE id = ?", damaged)
    queue = queue_of(runs)
    assert [bool(queue.claim()), bool(queue.claim())] == [False, True]
    assert {run.id: run.state for run in runs.list()} == {damaged: "failed", sound: "running"}
    assert "damaged" in runs.get(damaged).message


def test_a_front_on_damaged_pages_is_not_lent_to_the_next_run(tmp_path, front):
    with Runs(tmp_path) as runs:
        damaged = solved(runs, front)
    tamper(tmp_path, "UPDATE fronts SET data = ?", b"\x07" * 40_000)
    file = bytearray((tmp_path / FILE_NAME).read_bytes())
    ((size,),) = tamper(tmp_path, "PRAGMA page_size")
    page = file.index(b"\x07" * (size - 4)) // size * size
    file[page : page + size] = b"\xff" * size
    (tmp_path / FILE_NAME).write_bytes(file)
    with pytest.raises(sqlite3.DatabaseError, match="malformed"):
        tamper(tmp_path, "SELECT data FROM fronts")

    with Runs(tmp_path) as runs:
        with pytest.raises(StoreError, match="damaged"):
            runs.front(damaged)
        runs.submit(front.network)
        assert queue_of(runs).claim().start == b""


def test_a_database_that_another_process_is_recovering_counts_as_busy():
    error = sqlite3.OperationalError("database is locked")
    error.sqlite_errorcode = sqlite3.SQLITE_BUSY_RECOVERY
    assert code_of(error) == sqlite3.SQLITE_BUSY
