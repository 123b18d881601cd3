"""The Plan page while a solve runs, and while its server comes and goes."""

import pytest
from playwright.sync_api import expect

import rlnet
from rlnet.runs import Runs
from rlnet.solver import Options
from tests.support.browser import button, marker, wait_for_state
from tests.support.server import serving, wait_until

Y_RANGE = "document.querySelector('#front .js-plotly-plot')._fullLayout.yaxis.range"


def tardiness(page):
    return float(page.locator("#tardiness").inner_text().replace(",", ""))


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
