"""The Plan page while it loads, while a solve runs, and while its server comes and goes."""

import pytest
from playwright.sync_api import expect

import rlnet
from rlnet.runs import Runs
from rlnet.solver import Options
from tests.support.browser import button, marker, open_plan, settle, wait_for_state
from tests.support.server import serving, wait_until

Y_RANGE = "document.querySelector('#front .js-plotly-plot')._fullLayout.yaxis.range"


def tardiness(page):
    return float(page.locator("#tardiness").inner_text().replace(",", ""))


@pytest.mark.outage
def test_a_click_and_a_zoom_outlast_updates_a_restart_and_stop(page, tmp_path):
    network = rlnet.generate(stores=150, facilities=40, products=1)
    with serving(tmp_path) as server, Runs(tmp_path) as runs:
        run_id = runs.submit(network, Options(gap=0, time_limit=900))
        page.goto(f"{server.url}/?run={run_id}")
        wait_until(lambda: runs.get(run_id).version > 2)
        wait_for_state(page, "running")
        x, y = marker(page, "front", "Plans", 0.3)["pixel"]
        page.mouse.click(x, y)
        page.wait_for_url("**tardiness=*")
        chosen = float(page.url.split("tardiness=")[1])
        page.mouse.move(x - 40, y - 40)
        page.mouse.down()
        page.mouse.move(x + 40, y + 10, steps=4)
        page.mouse.up()
        page.wait_for_function(f"{Y_RANGE.removesuffix('range')}autorange === false")
        zoomed = page.evaluate(Y_RANGE)

        server.kill()
        expect(page.locator("#offline")).to_contain_text("not answering")

    with serving(tmp_path, port=server.port), Runs(tmp_path) as runs:
        wait_for_state(page, "interrupted")
        expect(page.locator("#offline")).to_be_empty()
        warning, plot = (page.locator(s).bounding_box() for s in ("#front-warning", "#front"))
        assert 0 < warning["height"] <= plot["y"] - warning["y"]
        button(page, "Keep improving").click()
        wait_for_state(page, "running")
        button(page, "Stop").click()
        wait_for_state(page, "stopped")
        plan = runs.front(run_id).cheapest(chosen)
        wait_until(lambda: tardiness(page) == pytest.approx(plan.tardiness, abs=0.51), 30)
        assert page.evaluate(Y_RANGE) == zoomed


# The pick and the answer that names the first sample, in one turn of the browser's event loop.
PICK_AS_AN_ANSWER_LANDS = """() => {
    const list = document.getElementById("sample");
    list.value = "today";
    list.dispatchEvent(new Event("change", { bubbles: true }));
    dash_clientside.set_props("sample", { value: "us" });
}"""


def test_a_picked_sample_outlasts_a_late_answer_and_can_be_picked_again(page, server):
    size, stores = page.locator("#network-size"), len(rlnet.sample("today").stores)
    open_plan(page, server.url)
    page.evaluate(PICK_AS_AN_ANSWER_LANDS)
    expect(size).to_contain_text(f"{stores} stores")
    expect(page.get_by_label("Sample")).to_have_value("today")

    settle(page)
    button(page, "Generate").click()
    button(page, "Draw the network").click()
    expect(page.get_by_label("Sample")).to_have_value("")
    page.get_by_label("Sample").select_option("today")
    expect(size).to_contain_text(f"{stores} stores")
