import gc
import signal

import pytest

from tests.support.quick import Quick


def pytest_addoption(parser):
    parser.addoption(
        "--no-skips",
        action="store_true",
        help="fail a test that would be skipped, say for want of Chromium or Redis",
    )
    parser.addoption(
        "--quick",
        action="store_true",
        help="run one case of each test that neither solves nor starts a process",
    )


def pytest_configure(config):
    if config.getoption("quick"):
        config.pluginmanager.register(Quick())
    gc.set_threshold(50_000)  # As the command line does. It saves a tenth of the time.
    # A shell's background job ignores Ctrl-C, and so would the servers that tests interrupt.
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    return _unskipped((yield), item.config)


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report(collector):
    return _unskipped((yield), collector.config)


def _unskipped(report, config):
    if report.skipped and config.getoption("no_skips") and not hasattr(report, "wasxfail"):
        report.outcome, report.longrepr = "failed", f"--no-skips: {report.longrepr[2]}"
    return report
