"""A real `rlnet serve` on a free port of loopback, for tests and benchmarks."""

import os
import re
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

PATIENCE = 240
"""Seconds. The first worker may have to compile the solver on a busy machine."""
SETTING = re.compile("RLNET_(?!CACHE_DIR)")


def wait_until(condition, seconds=PATIENCE):
    """The first true value of `condition()`."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, f"still not so after {seconds} s"
        time.sleep(0.02)
    return value


def finished(runs, run_id):
    """The run, once it has ended."""
    wait_until(lambda: not runs.get(run_id).active)
    return runs.get(run_id)


class Process:
    """A Python program whose output goes to a file, and which sees no RLNET_ setting but `env`."""

    def __init__(self, arguments, log_file, env=None, **popen):
        inherited = {k: v for k, v in os.environ.items() if not SETTING.match(k)}
        self._log_file = Path(log_file)
        with self._log_file.open("wb") as log:
            self.process = subprocess.Popen(
                [sys.executable, *map(str, arguments)],
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                env=inherited | (env or {}),
                **popen,
            )

    @property
    def log(self):
        return self._log_file.read_text(encoding="utf-8", errors="replace")

    def wait_for(self, pattern):
        """The first match in its output."""
        wait_until(lambda: re.search(pattern, self.log) or self.process.poll() is not None)
        match = re.search(pattern, self.log)
        assert match, f"it ended without saying {pattern!r}:\n{self.log}"
        return match

    def kill(self):
        """As `kill -9` does."""
        self.process.kill()
        self.process.wait()

    def stop(self):
        self.process.terminate()
        try:
            self.process.wait(30)
        finally:
            self.kill()


class Server(Process):
    """`url` has no slash at its end. `Runs(server.data_dir)` sees and queues the same runs."""

    def __init__(self, data_dir, *flags, port=0, env=None, **popen):
        self.data_dir = Path(data_dir)
        self.data_dir.mkdir(parents=True, exist_ok=True)
        command = ["-m", "rlnet", "serve", "--no-browser", "--port", port, "--data-dir", data_dir]
        log_file = self.data_dir / f"server-{time.monotonic_ns()}.log"
        super().__init__([*command, *flags], log_file, env, **popen)
        try:
            self.url, port = self.wait_for(r"rlnet is at (http://\S+?:(\d+))/").groups()
        except BaseException:
            self.kill()
            raise
        self.port = int(port)

    @property
    def worker_pids(self):
        return [int(pid) for pid in re.findall(r"worker (\d+) started", self.log)]


@contextmanager
def serving(data_dir, *flags, **how):
    """with serving(tmp_path) as server: page.goto(server.url)"""
    server = Server(data_dir, *flags, **how)
    try:
        yield server
    finally:
        server.stop()
