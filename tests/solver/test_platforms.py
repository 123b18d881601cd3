import ctypes
import os
import sys
import tempfile

import pytest

import rlnet
from rlnet.solver import platforms


@pytest.mark.parametrize(
    ("files", "cores"),
    [
        ({}, 8),
        ({"cpu.max": "max 100000\n"}, 8),
        ({"cpu.max": "150000 100000\n"}, 2),
        ({"cpu.max": "1600000 100000\n"}, 8),
        ({"cpu/cpu.cfs_quota_us": "-1\n", "cpu/cpu.cfs_period_us": "100000\n"}, 8),
        ({"cpu/cpu.cfs_quota_us": "50000\n", "cpu/cpu.cfs_period_us": "100000\n"}, 1),
    ],
)
def test_a_containers_quota_caps_the_cores(tmp_path, monkeypatch, files, cores):
    (tmp_path / "cpu").mkdir()
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    monkeypatch.setattr(platforms, "CONTROL_GROUP", tmp_path)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(8), raising=False)
    monkeypatch.setattr(os, "cpu_count", lambda: 64 if sys.platform == "linux" else 8)
    assert platforms.usable_cores() == cores


def test_a_windows_without_the_runtime_is_told_what_to_install(monkeypatch):
    def missing(name):
        raise OSError(f"could not find {name}")

    with monkeypatch.context() as windows:
        windows.setattr(sys, "platform", "win32")
        windows.setattr(ctypes, "WinDLL", missing, raising=False)
        windows.setattr(platforms, "import_module", missing)
        with pytest.raises(rlnet.RlnetError, match=r"msvcp140\.dll\. Install .*vc_redist"):
            platforms.check_runtime.__wrapped__()


def test_a_model_is_written_whatever_the_temporary_folder_is_called(tmp_path, monkeypatch):
    (scratch := tmp_path / "Zoë 李").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))
    rlnet.write_model(rlnet.generate(stores=3, facilities=2), tmp_path / "model.mps")
    assert "ENDATA" in (tmp_path / "model.mps").read_text()
