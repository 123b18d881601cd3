"""A real Chromium. A test fails on a page or console error, or a request to another machine."""

import pytest
from playwright.sync_api import expect

from tests.support import programs
from tests.support.browser import PATIENCE_MS, chromium, watched_tab, window
from tests.support.server import serving

expect.set_options(timeout=PATIENCE_MS)

OUTAGE = (
    "Failed to load resource",
    "Callback failed",
    "Callback error updating",
    "Failed to fetch",
)
"""What the browser and Dash log of a request that a test marked `outage` makes fail."""


@pytest.fixture(scope="session")
def context():
    """One for all tests: a new window, with its empty cache, costs seconds."""
    if not programs.chromium():
        pytest.skip("no Chromium was found")
    with chromium() as browser, window(browser) as context:
        context.new_page()  # keeps the window open
        yield context


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("data")) as server:
        yield server
        assert "A callback failed" not in server.log, server.log


@pytest.fixture
def page(context, request):
    outage = request.node.get_closest_marker("outage")
    context.clear_cookies()
    context.set_offline(False)
    with watched_tab(context, OUTAGE if outage else ()) as page:
        yield page
