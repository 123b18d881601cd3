import errno
import os
import stat
from pathlib import Path

import pytest

from rlnet import InputError
from rlnet.files import disk


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.name != disk.LEDGER}


def fail_on_call(monkeypatch, owner, name, call, error):
    real, calls = getattr(owner, name), []

    def sometimes(*arguments, **keywords):
        calls.append(None)
        if len(calls) == call:
            raise error
        return real(*arguments, **keywords)

    monkeypatch.setattr(owner, name, sometimes)


def test_its_own_files_are_replaced_and_others_are_left(tmp_path):
    folder = tmp_path / "new" / "run"
    disk.write_files(folder, {"a.csv": b"one", "b.csv": b"one"})
    (folder / "notes.txt").write_bytes(b"mine")
    disk.write_files(folder, {"a.csv": b"two"})
    disk.write_files(folder, {"b.csv": b"three"})
    assert contents(folder) == {"a.csv": b"two", "b.csv": b"three", "notes.txt": b"mine"}


def test_a_strangers_file_stops_the_whole_write(tmp_path):
    (tmp_path / "b.csv").write_bytes(b"mine")
    with pytest.raises(InputError, match=r"b\.csv: rlnet did not write this"):
        disk.write_files(tmp_path, {"a.csv": b"new", "b.csv": b"new"})
    assert [path.name for path in tmp_path.iterdir()] == ["b.csv"]
    assert contents(tmp_path) == {"b.csv": b"mine"}


def test_a_file_edited_since_is_kept(tmp_path):
    disk.write_file(tmp_path / "a.csv", b"one")
    (tmp_path / "a.csv").write_bytes(b"edited")
    with pytest.raises(InputError, match="changed since"):
        disk.write_file(tmp_path / "a.csv", b"two")
    assert contents(tmp_path) == {"a.csv": b"edited"}


def test_a_file_that_another_program_holds_stops_the_whole_write(tmp_path, monkeypatch):
    disk.write_files(tmp_path, {"a.csv": b"old", "b.csv": b"old"})
    real = Path.open

    def as_on_windows(path, mode="r", *arguments, **keywords):
        if path.name == "b.csv" and mode != "rb":
            raise PermissionError(errno.EACCES, "Permission denied")
        return real(path, mode, *arguments, **keywords)

    monkeypatch.setattr(Path, "open", as_on_windows)
    with pytest.raises(InputError, match=r"b\.csv: this is open in another program"):
        disk.check_writable(tmp_path, ["a.csv", "b.csv"])
    with pytest.raises(InputError, match=r"b\.csv: this is open in another program"):
        disk.write_files(tmp_path, {"a.csv": b"new", "b.csv": b"new"})
    assert contents(tmp_path) == {"a.csv": b"old", "b.csv": b"old"}


@pytest.mark.parametrize("last", [b"new", None])
def test_a_file_that_will_not_give_way_puts_the_others_back(tmp_path, monkeypatch, last):
    disk.write_files(tmp_path, {"a.csv": b"old", "read.csv": b"old"})
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    monkeypatch.setattr(disk, "PAUSES", (0,))

    def as_on_windows(real):
        def change(*paths):
            if paths[-1].name == "read.csv":
                raise PermissionError(errno.EACCES, "Access is denied")
            return real(*paths)

        return change

    if os.name != "nt":
        monkeypatch.setattr(Path, "replace", as_on_windows(Path.replace))
        monkeypatch.setattr(Path, "unlink", as_on_windows(Path.unlink))
    with (tmp_path / "read.csv").open(), pytest.raises(InputError, match=r"read\.csv: .* is open"):
        disk.write_files(tmp_path, {"a.csv": b"new", "b.csv": b"new", "read.csv": last})
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_a_file_that_is_held_for_a_moment_is_waited_for(tmp_path, monkeypatch):
    fail_on_call(monkeypatch, Path, "replace", 2, PermissionError(errno.EACCES, "Access is denied"))
    disk.write_file(tmp_path / "a.csv", b"one")
    assert contents(tmp_path) == {"a.csv": b"one"}


def test_a_file_is_known_under_each_spelling_that_leads_to_it(tmp_path):
    disk.write_file(tmp_path / "Plan.csv", b"one")
    if not (tmp_path / "plan.csv").exists():  # Here case matters, so a copy is the planner's own.
        (tmp_path / "PLAN.csv").write_bytes(b"one")
        with pytest.raises(InputError, match="did not write"):
            disk.write_file(tmp_path / "PLAN.csv", b"two")
        (tmp_path / "plan.csv").hardlink_to(tmp_path / "Plan.csv")
    disk.write_file(tmp_path / "plan.csv", b"two")
    assert (tmp_path / "plan.csv").read_bytes() == b"two"


def test_writing_what_is_already_there_needs_no_ledger(tmp_path):
    (tmp_path / "a.csv").write_bytes(b"same")
    disk.write_file(tmp_path / "a.csv", b"same")
    assert contents(tmp_path) == {"a.csv": b"same"}


def test_an_unwanted_file_is_removed_only_if_rlnet_wrote_it(tmp_path):
    disk.write_files(tmp_path, {"lanes.csv": b"old"})
    disk.write_files(tmp_path, {"lanes.csv": None})
    assert contents(tmp_path) == {}
    (tmp_path / "lanes.csv").write_bytes(b"mine")
    with pytest.raises(InputError, match=r"lanes\.csv"):
        disk.write_files(tmp_path, {"lanes.csv": None})


@pytest.mark.parametrize("ledger", [b"", b"\xff\xfe", b"[1]", b'{"a.csv": 3}'])
def test_a_damaged_ledger_vouches_for_nothing(tmp_path, ledger):
    disk.write_file(tmp_path / "a.csv", b"one")
    (tmp_path / disk.LEDGER).write_bytes(ledger)
    with pytest.raises(InputError, match="did not write"):
        disk.write_file(tmp_path / "a.csv", b"two")


def test_a_file_where_a_folder_is_needed_is_kept_and_so_is_the_reverse(tmp_path):
    (tmp_path / "file").write_bytes(b"mine")
    (tmp_path / "folder").mkdir()
    with pytest.raises(InputError, match="is a file"):
        disk.write_files(tmp_path / "file", {"a.csv": b""})
    with pytest.raises(InputError, match="cannot write"):
        disk.check_writable(tmp_path / "file" / "below", ["a.csv"])
    with pytest.raises(InputError, match="is a folder"):
        disk.write_file(tmp_path / "folder", b"")
    assert (tmp_path / "file").read_bytes() == b"mine"


@pytest.mark.parametrize("call", [1, 2, 3])
def test_a_full_disk_leaves_the_folder_as_it_was(tmp_path, monkeypatch, call):
    disk.write_files(tmp_path, {"a": b"old", "b": b"old"})
    fail_on_call(monkeypatch, os, "fsync", call, OSError(errno.ENOSPC, "No space left on device"))
    with pytest.raises(InputError, match=r"cannot write to .*No space left"):
        disk.write_files(tmp_path, {"a": b"new", "b": b"new"})
    assert contents(tmp_path) == {"a": b"old", "b": b"old"}


@pytest.mark.parametrize("call", [1, 2, 3])
def test_ctrl_c_between_two_files_leaves_them_all_old_and_replaceable(tmp_path, monkeypatch, call):
    disk.write_files(tmp_path, {"a": b"old", "b": b"old"})
    fail_on_call(monkeypatch, Path, "replace", call, KeyboardInterrupt())
    with pytest.raises(KeyboardInterrupt):
        disk.write_files(tmp_path, {"a": b"new", "b": b"new"})
    assert contents(tmp_path) == {"a": b"old", "b": b"old"}
    disk.write_files(tmp_path, {"a": b"again", "b": b"again"})
    assert contents(tmp_path) == {"a": b"again", "b": b"again"}


def test_a_read_only_folder_is_found_before_any_work(tmp_path, monkeypatch):
    fail_on_call(monkeypatch, Path, "open", 2, OSError(errno.EROFS, "Read-only file system"))
    with pytest.raises(InputError, match="Read-only file system"):
        disk.check_writable(tmp_path / "run", ["a"])


def test_checking_leaves_nothing_behind(tmp_path):
    disk.check_writable(tmp_path / "run", ["a"])
    assert list(tmp_path.iterdir()) == []


def test_a_file_gets_the_permissions_that_any_other_would(tmp_path):
    disk.write_file(tmp_path / "ours", b"")
    (tmp_path / "theirs").touch()
    ours, theirs = (stat.S_IMODE((tmp_path / name).stat().st_mode) for name in ("ours", "theirs"))
    assert ours == theirs
