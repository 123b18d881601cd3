import pytest
from playwright.sync_api import expect

import rlnet
from rlnet.runs import Runs
from tests.support.browser import button, serving_to, wait_for_state
from tests.support.runs import ENDLESS, endless_network, solved
from tests.support.server import serving

MARKUP = "<img src=x onerror=alert(1)> =1+1 ../仓库"


@pytest.fixture
def runs(tmp_path):
    with Runs(tmp_path / "data") as runs:
        front = rlnet.solve(rlnet.generate(stores=8, facilities=4), time_limit=20, gap=0.05)
        solved(runs, front, "Spring")
        yield runs


def row(page, name):
    return page.get_by_role("row").filter(has=page.get_by_role("link", name=name, exact=True))


def select(page, name):
    row(page, name).locator("[col-id=least_cost]").click()
    expect(page.locator("#runs-detail strong")).to_have_text(name)


def confirm(page, name):
    button(page.get_by_role("dialog"), name).click()
    expect(page.get_by_role("dialog")).to_have_count(0)


def open_file(page, file):
    with page.expect_file_chooser() as chooser:
        page.locator("#runs-open").click()
    chooser.value.set_files(file)


def test_a_run_is_named_copied_carried_deleted_and_reopened(page, runs, tmp_path):
    with serving_to(page, runs.folder) as server:
        page.goto(f"{server.url}/runs")
        expect(button(page, "Delete")).to_be_disabled()
        select(page, "Spring")
        button(page, "Rename").click()
        page.get_by_label("Name", exact=True).fill(" ")
        page.keyboard.press("Enter")
        expect(page.locator("#runs-name-error")).to_have_text("The name is empty.")
        page.get_by_label("Name", exact=True).fill(MARKUP)
        confirm(page, "Rename")
        expect(row(page, MARKUP)).to_be_visible()
        expect(page.locator("#page img")).to_have_count(0)
        expect(row(page, MARKUP).locator("[col-id=name]")).to_have_css("white-space", "normal")
        expect(page.locator("input[type=file]")).to_be_hidden()

        with page.expect_download() as download:
            button(page, "Download").click()
        assert download.value.suggested_filename == "img-src-x-onerror-alert-1-1-1-仓库.rlnet"
        download.value.save_as(file := tmp_path / "carried.rlnet")

        button(page, "Duplicate").click()
        expect(row(page, f"Copy of {MARKUP}")).to_be_visible()
        button(page, "Delete").click()
        confirm(page, "Cancel")
        assert len(runs.list()) == 2
        page.locator(".ag-header-select-all input:visible").click()
        expect(page.locator("#runs-detail")).to_have_text("2 runs selected.")
        button(page, "Delete").click()
        confirm(page, "Delete")
        expect(page.get_by_text("No runs yet")).to_be_visible()

        open_file(page, {"name": "x.rlnet", "mimeType": "text/plain", "buffer": b"a,b"})
        expect(page.locator("#runs-outcome")).to_contain_text("x.rlnet: this is not a stored run")
        for count in (1, 2):
            open_file(page, file)
            expect(row(page, MARKUP)).to_have_count(count)

        row(page, MARKUP).first.get_by_role("link").click()
        wait_for_state(page, "done")
        assert f"run={runs.list()[0].id}" in page.url


BREAK_OFF_ONE_ANSWER = """
const send = window.fetch.bind(window);
addEventListener("rlnet:reconnected", () => (window.reconnected = true));
window.fetch = async (...request) => {
    if (!window.breakOff) return send(...request);
    window.breakOff = false;
    const body = new ReadableStream({ start: (stream) => stream.error(new TypeError("cut off")) });
    return new Response(body, { headers: { "Content-Type": "application/json" } });
};
"""


@pytest.mark.outage
def test_an_answer_that_breaks_off_counts_as_a_lost_connection(page, server):
    page.add_init_script(BREAK_OFF_ONE_ANSWER)
    page.goto(f"{server.url}/runs")
    page.locator("#runs-grid").wait_for()
    page.evaluate("window.breakOff = true")
    page.wait_for_function("window.reconnected")


@pytest.mark.outage
def test_an_open_page_follows_a_run_through_the_death_of_its_server(page, runs):
    runs.submit(endless_network(), ENDLESS, "Long")
    status = row(page, "Long").locator(".run-status")
    with serving(runs.folder, "--token", "sesame") as server:
        page.goto(f"{server.url}/runs")
        page.get_by_label("Token").fill("sesame")
        button(page, "Sign in").click()
        select(page, "Long")
        expect(status).to_have_text("Solving")
        server.kill()
        expect(page.locator("#offline")).not_to_be_empty()

    with serving(runs.folder, "--token", "sesame", port=server.port):
        expect(status).to_have_text("Interrupted")
        expect(page.locator("#runs-detail")).to_contain_text("The server stopped")
        button(page, "Keep improving").click()
        expect(status).to_have_text("Solving")
        button(page, "Stop").click()
        expect(status).to_have_text("Stopped")
