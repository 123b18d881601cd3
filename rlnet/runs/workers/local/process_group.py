"""Starting a worker at low priority, and ending it with every process that it started."""

import os
import signal
import subprocess
import sys
from contextlib import suppress
from typing import Any

NICENESS = 5


def launch(module: str) -> subprocess.Popen[bytes]:
    """A fresh interpreter: it inherits no socket, and imports none of the server's code."""
    apart: dict[str, Any]
    if sys.platform == "win32":
        flags = subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.BELOW_NORMAL_PRIORITY_CLASS
        apart = {"creationflags": flags}
    else:
        apart = {"process_group": 0}
    # The same rlnet as the server's, whatever the working folder holds.
    paths = os.pathsep.join(path or os.curdir for path in sys.path)
    process = subprocess.Popen(
        [sys.executable, "-P", "-m", module],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=os.environ | {"PYTHONPATH": paths},
        **apart,
    )
    if sys.platform != "win32":
        with suppress(OSError):
            mine = os.getpriority(os.PRIO_PROCESS, 0)
            os.setpriority(os.PRIO_PGRP, process.pid, mine + NICENESS)
    return process


def kill(pid: int) -> None:
    """End a launched process and its descendants."""
    if sys.platform == "win32":
        subprocess.run(["taskkill", "/F", "/T", "/PID", str(pid)], capture_output=True, check=False)
    else:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(pid, signal.SIGKILL)
