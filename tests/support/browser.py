"""Driving the dashboard as a planner would, for tests, benchmarks and the screenshot."""

import re
from contextlib import contextmanager
from urllib.parse import urlsplit

from playwright.sync_api import expect, sync_playwright

from rlnet.analysis.words import number
from tests.support import programs
from tests.support.server import serving

CALLBACKS = re.compile("_dash-update-component")
PATIENCE_MS = 60_000
SOLVE_PATIENCE_MS = 300_000  # a first solve may have to compile the kernels


@contextmanager
def chromium():
    path = programs.chromium()
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path)
        yield browser
        browser.close()


@contextmanager
def window(browser, width=1366, height=768):
    with browser.new_context(viewport={"width": width, "height": height}) as context:
        context.set_default_timeout(PATIENCE_MS)
        yield context


@contextmanager
def watched_page(browser, width=1366, height=768):
    with window(browser, width, height) as context, watched_tab(context) as page:
        yield page


@contextmanager
def watched_tab(context, excused=()):
    """A tab that, with any it opens, must raise no error and ask nothing of another machine.

    A console error counts too, unless it holds one of the texts in `excused`.
    """
    problems, before = [], set(context.pages)

    def check_request(request):
        address = urlsplit(request.url)
        if address.scheme.startswith("http") and address.hostname not in ("127.0.0.1", "localhost"):
            problems.append(f"a request left the machine: {request.url}")

    def check_response(response):
        if response.status == 500:
            problems.append(f"the server failed on {response.url}")

    def note_error(event):
        problems.append(f"page error: {event.error}")

    def check_console(message):
        if message.type == "error" and not any(words in message.text for words in excused):
            problems.append(f"console error: {message.text}")

    listeners = {
        "request": check_request,
        "response": check_response,
        "weberror": note_error,
        "console": check_console,
    }
    for event, listener in listeners.items():
        context.on(event, listener)
    try:
        yield context.new_page()
    finally:
        for page in set(context.pages) - before:
            page.close()
        for event, listener in listeners.items():
            context.remove_listener(event, listener)
    assert not problems, problems


@contextmanager
def serving_to(page, data_dir, *flags, **how):
    """A test's own server. Its tabs close before it stops, or their next request would fail."""
    with serving(data_dir, *flags, **how) as server:
        yield server
        for tab in page.context.pages:
            if tab.url.startswith(f"{server.url}/"):
                tab.close()


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def settle(page):
    """Wait until no callback has been pending for a moment."""
    page.evaluate("window.busyAt = performance.now()")
    page.wait_for_function(
        """() => {
            if (document.querySelector("._dash-loading-callback, ._dash-loading, #page:empty"))
                window.busyAt = performance.now();
            return performance.now() - window.busyAt > 400;
        }"""
    )


def wait_for_state(page, state):
    expect(page.locator("#status")).to_have_attribute(
        "data-state", state, timeout=SOLVE_PATIENCE_MS
    )


def solve(page):
    """Press Solve, and wait for that run to end."""
    before = page.locator("#status").get_attribute("data-run") or ""
    button(page, "Solve").click()
    expect(page.locator("#status")).not_to_have_attribute("data-run", before)
    wait_for_state(page, "done")
    settle(page)


def marker(page, graph, trace_name, share):
    """The pixel, x, y and customdata of the marker that is `share` of the way along a trace."""
    find = """([graph, name, share]) => {
        const plot = document.querySelector(`#${graph} .js-plotly-plot`);
        const trace = plot?._fullData?.find((t) => t.name === name && t.x?.length);
        if (!trace) return null;
        const n = Math.round(share * (trace.x.length - 1));
        const { xaxis, yaxis } = plot._fullLayout, box = plot.getBoundingClientRect();
        return {
            pixel: [box.x + xaxis._offset + xaxis.l2p(trace.x[n]),
                    box.y + yaxis._offset + yaxis.l2p(trace.y[n])],
            x: trace.x[n], y: trace.y[n], customdata: trace.customdata?.[n],
        };
    }"""
    return page.wait_for_function(find, arg=[graph, trace_name, share]).json_value()


def click_marker(page, graph, trace_name, share):
    point = marker(page, graph, trace_name, share)
    page.mouse.click(*point["pixel"])
    return point


def total_cost(page):
    return float(page.locator("#total-cost").inner_text().replace(",", ""))


def expect_cost(page, cost):
    expect(page.locator("#total-cost")).to_have_text(number(cost))


def open_plan(page, url):
    """Open the Plan page, and wait for its map."""
    page.goto(url)
    page.locator("#map .scatterlayer .point").first.wait_for(state="attached")
    settle(page)
