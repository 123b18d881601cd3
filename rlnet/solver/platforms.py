"""What differs from one computer to the next: its cores, and what Windows lacks."""

import ctypes
import locale
import math
import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from importlib import import_module
from pathlib import Path

from rlnet.errors import RlnetError

NO_RUNTIME = (
    "the solver needs the Microsoft Visual C++ Redistributable, and this computer lacks its "
    "msvcp140.dll. Install https://aka.ms/vs/17/release/vc_redist.x64.exe, and start rlnet again"
)

CONTROL_GROUP = Path("/sys/fs/cgroup")
QUOTA_FILES = (["cpu.max"], ["cpu/cpu.cfs_quota_us", "cpu/cpu.cfs_period_us"])
"""Where versions 2 and 1 of Linux's control groups give a container's quota and its period."""

_locale_lock = threading.Lock()


def usable_cores() -> int:
    """The cores that this process may use, within its affinity and its container's quota."""
    cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
    for names in QUOTA_FILES:
        with suppress(OSError, ValueError):  # No quota is written as "max" or -1.
            text = " ".join((CONTROL_GROUP / name).read_text() for name in names)
            quota, period = map(int, text.split())
            if quota > 0:
                cores = min(cores, math.ceil(quota / period))
    return cores


@cache
def check_runtime() -> None:
    """numba needs a library that a bare Windows lacks, and its own error does not name it."""
    if sys.platform == "win32":
        try:
            ctypes.WinDLL("msvcp140.dll")
        except OSError:
            try:
                import_module("numba")  # Some builds of it bring their own.
            except (ImportError, OSError) as error:
                raise RlnetError(NO_RUNTIME) from error


@contextmanager
def utf8_file_names() -> Iterator[None]:
    """HiGHS opens files through C's library, which on Windows expects a legacy code page."""
    with _locale_lock:
        before = locale.setlocale(locale.LC_CTYPE)
        if sys.platform == "win32":
            with suppress(locale.Error):  # Windows has had it since 2018.
                locale.setlocale(locale.LC_CTYPE, ".UTF8")
        try:
            yield
        finally:
            locale.setlocale(locale.LC_CTYPE, before)
