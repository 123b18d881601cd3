"""A real Redis on a free port of loopback, and real Celery workers."""

import os
import socket
import subprocess
from importlib.util import find_spec

import pytest

from tests.support import programs
from tests.support.server import Process, wait_until

PASSWORD = "broker-password"


def require_redis():
    """Where CI is set, a missing Redis is a failure and not a reason to skip."""
    if not (programs.redis() and find_spec("celery") and find_spec("redis")):
        lack = 'needs redis-server on the PATH, and pip install "rlnet[celery]"'
        (pytest.fail if os.environ.get("CI") else pytest.skip)(lack)


class Broker:
    """It keeps nothing on disk, so it comes back empty."""

    def __init__(self, folder):
        with socket.create_server(("127.0.0.1", 0)) as free:
            self.port = free.getsockname()[1]
        self.url = f"redis://:{PASSWORD}@127.0.0.1:{self.port}/0"
        self._folder, self._process = folder, None

    def start(self):
        log = self._folder / "redis.log"
        log.write_text("")
        options = {"bind": "127.0.0.1", "port": self.port, "requirepass": PASSWORD, "save": ""}
        flags = [str(word) for name, value in options.items() for word in (f"--{name}", value)]
        self._process = subprocess.Popen(
            ["redis-server", *flags, "--logfile", log], cwd=self._folder
        )
        wait_until(lambda: "Ready to accept" in log.read_text(), 60)

    def kill(self):
        if self._process:
            self._process.kill()
            self._process.wait()


def start_worker(broker, folder):
    """In a folder of its own, and told nothing but the broker's URL."""
    folder.mkdir()
    env = {"RLNET_BROKER": broker.url}
    return Process(["-m", "rlnet", "worker"], folder / "worker.log", env, cwd=folder)
