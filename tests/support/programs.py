"""Where the programs that tests drive are. As a script, exits 0 if the named one is found."""

import os
import shutil
import sys

BROWSERS = (
    "chromium",
    "chromium-browser",
    "google-chrome",
    "google-chrome-stable",
    "/Applications/Chromium.app/Contents/MacOS/Chromium",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    "C:/Program Files/Google/Chrome/Application/chrome.exe",
    "C:/Program Files (x86)/Microsoft/Edge/Application/msedge.exe",
)


def chromium():
    """The path of RLNET_CHROMIUM, of an installed browser, or of Playwright's own; else None."""
    named = os.environ.get("RLNET_CHROMIUM")
    if found := next(filter(None, map(shutil.which, [named] if named else BROWSERS)), None):
        return found
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        return shutil.which(playwright.chromium.executable_path)


def redis():
    return shutil.which("redis-server")


if __name__ == "__main__":
    sys.exit({"chromium": chromium, "redis": redis}[sys.argv[1]]() is None)
