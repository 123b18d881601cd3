"""A real Chromium. Every test fails on a page error, or on a request that leaves the machine."""

import pytest
from playwright.sync_api import expect

from tests.support import programs
from tests.support.browser import PATIENCE_MS, chromium, watched_page

expect.set_options(timeout=PATIENCE_MS)


@pytest.fixture(scope="session")
def browser():
    if not programs.chromium():
        pytest.skip("no Chromium was found")
    with chromium() as browser:
        yield browser


@pytest.fixture
def page(browser):
    with watched_page(browser) as page:
        yield page
