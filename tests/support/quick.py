"""`--quick`: one case of each test that neither solves nor starts a process.

No test is marked. One that turns out to do either is skipped at that moment.
"""

import sys
import threading
from pathlib import Path

import pytest

TESTS = Path(__file__).parents[1]
LEFT_OUT = [TESTS / "browser", TESTS / "solver", TESTS / "runs" / "workers"]
"""All of their tests would be skipped, but only after loading Playwright, kernels or Celery."""


class Quick:
    def __init__(self):
        self._testing = False

    def pytest_ignore_collect(self, collection_path):
        return collection_path in LEFT_OUT or None

    def pytest_collection_modifyitems(self, config, items):
        first_cases = {item.nodeid.partition("[")[0]: item for item in reversed(items)}
        kept = set(first_cases.values())
        config.hook.pytest_deselected(items=[item for item in items if item not in kept])
        items[:] = [item for item in items if item in kept]

    @pytest.hookimpl(wrapper=True)
    def pytest_runtestloop(self):
        sys.addaudithook(lambda event, _: event == "subprocess.Popen" and self._skip("a process"))
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(
                "rlnet.solver.warming.load_kernels", lambda *_, **__: self._skip("the solver")
            )
            self._testing = True
            try:
                return (yield)
            finally:
                self._testing = False

    def _skip(self, need):
        if self._testing and threading.current_thread() is threading.main_thread():
            pytest.skip(f"--quick: it needs {need}")
