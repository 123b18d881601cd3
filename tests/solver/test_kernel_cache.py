import sqlite3
import threading
from pathlib import Path

import pytest
from numba.core.codegen import JITCPUCodegen

from rlnet.solver import compiling, kernel_cache, warming

DAMAGE = {
    "emptied": lambda data: b"",
    "cut short": lambda data: data[: len(data) // 2],
    "zeroed": lambda data: bytes(len(data)),
    "one bit": lambda data: data[:999] + bytes([data[999] ^ 1]) + data[1000:],
}


def double(number):
    return 2 * number


def compiles():
    """Whether a new process would have to compile `double`."""
    kernel = compiling.brief(double)
    assert kernel(21) == 42
    return bool(kernel.stats.cache_misses)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(kernel_cache, "cache_folder", lambda: tmp_path)
    return tmp_path


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_kernel_is_compiled_again_and_kept(folder, damage):
    assert compiles()
    (file,) = folder.iterdir()
    file.write_bytes(DAMAGE[damage](file.read_bytes()))
    assert [compiles(), compiles()] == [True, False]


def test_a_kernel_from_another_processor_counts_as_missing(folder, monkeypatch):
    assert [compiles(), compiles()] == [True, False]
    monkeypatch.setattr(JITCPUCodegen, "magic_tuple", lambda _: ("x86_64", "another", ""))
    with pytest.raises(compiling.NotCompiledError), compiling.only_loading():
        compiles()
    assert [compiles(), compiles()] == [True, False]


def test_a_full_disk_costs_only_the_cache(folder, monkeypatch):
    def full(path, data):
        path.touch()
        raise OSError("No space left on device")

    monkeypatch.setattr(Path, "write_bytes", full)
    assert compiles()
    assert list(folder.iterdir()) == []


def test_another_thread_may_compile_while_this_one_only_loads(folder):
    compiled = []
    with compiling.only_loading():
        thread = threading.Thread(target=lambda: compiled.append(compiles()))
        thread.start()
        thread.join()
    assert compiled == [True]


def test_compiling_is_announced_first_and_only_when_it_happens(folder, monkeypatch):
    events = []
    monkeypatch.setattr(warming, "usable_cores", lambda: 1)
    monkeypatch.setattr(warming, "_run", lambda _: events.append(compiles()))
    for _ in range(2):
        warming.load_kernels(lambda: events.append("announced"))
    assert events == ["announced", True, False]


def test_one_process_compiles_at_a_time_and_a_damaged_lock_stops_none(folder):
    with kernel_cache.turn_to_compile():
        (lock,) = folder.glob("*.lock")
        other = sqlite3.connect(lock, timeout=0)
        with pytest.raises(sqlite3.OperationalError, match="locked"):
            other.execute("BEGIN EXCLUSIVE")
    other.execute("BEGIN EXCLUSIVE")
    other.close()
    lock.write_bytes(b"damaged" * 99)
    with kernel_cache.turn_to_compile():
        assert compiles()


def test_kernels_are_cached_elsewhere_when_the_chosen_folder_cannot_be_written(
    tmp_path, monkeypatch
):
    (tmp_path / "file").touch()
    monkeypatch.setenv("RLNET_CACHE_DIR", str(tmp_path / "file"))
    monkeypatch.setattr("platformdirs.user_cache_path", lambda *_, **__: tmp_path / "cache")
    assert kernel_cache.cache_folder.__wrapped__().parent == tmp_path / "cache"
