"""Remake docs/screenshot.png. From the checkout: python -m scripts.screenshot"""

import tempfile
from pathlib import Path

from tests.support.browser import chromium, marker, settle, solve, watched_page
from tests.support.server import serving

PICTURE = Path(__file__).resolve().parents[1] / "docs" / "screenshot.png"


def main() -> None:
    with (
        tempfile.TemporaryDirectory() as folder,
        serving(folder) as server,
        chromium() as browser,
        watched_page(browser) as page,
    ):
        page.goto(server.url)
        marker(page, "map", "Store", 0)
        settle(page)
        solve(page)
        page.locator("#on-time-simulated", has_text="%").wait_for()
        settle(page)
        page.mouse.move(0, 0)
        page.screenshot(path=PICTURE)


if __name__ == "__main__":
    main()
