"""The main loop, by mouse and by keyboard."""

import math
import re
from itertools import combinations, pairwise
from uuid import uuid4

import pandas as pd
import pytest
from playwright.sync_api import expect

import rlnet
from rlnet.files.writing import write_network
from rlnet.runs import Runs
from tests.support.browser import (
    button,
    click_marker,
    expect_cost,
    marker,
    open_plan,
    settle,
    solve,
    total_cost,
    wait_for_state,
)
from tests.support.by_hand import three_stores
from tests.support.server import finished

MARKUP = '<img src="//elsewhere.test/x" onerror="throw 1">'


def open_network(page, server, network):
    with Runs(server.data_dir) as runs:
        open_plan(page, f"{server.url}/?network={runs.put_network(network)}")


def open_solved(page, server, network):
    with Runs(server.data_dir) as runs:
        run = finished(runs, runs.submit(network, rlnet.solver.Options(gap=0), study=uuid4().hex))
    open_plan(page, f"{server.url}/?run={run.id}")


def exported(page):
    with page.expect_download() as download:
        button(page, "Export CSV").click()
    return pd.read_csv(download.value.path())


def test_generate_upload_solve_click_export_and_reload(page, server, tmp_path):
    open_plan(page, server.url)
    expect(page.locator("#status")).to_have_attribute("data-state", "idle")
    for name in ("Solve", "Stop", "Export CSV"):
        expect(page.get_by_role("button", name=name)).to_have_count(1)

    button(page, "Generate").click()
    page.get_by_label("Stores, I").fill("31")
    button(page, "Draw the network").click()
    expect(page.locator("#network-size")).to_contain_text("31 stores")

    network = rlnet.generate(stores=15, facilities=5, plants=0, seed=3)
    write_network(network, tmp_path / "network")
    page.locator("input[type=file]").set_input_files(list((tmp_path / "network").iterdir()))
    button(page, "Use this network").click()
    expect(page.locator("#network-size")).to_contain_text("15 stores")

    solve(page)
    expect(page.locator("#status")).to_contain_text("Proven")
    assert page.evaluate("document.documentElement.scrollHeight") <= 768
    point = click_marker(page, "front", "Plans", 1)
    expect_cost(page, point["y"])

    flows = exported(page)
    units = flows.groupby("facility")["units"].first()
    installation = network.facilities.set_index("id")["fixed_cost"] * units**0.8
    assert flows["quantity"].sum() == pytest.approx(network.returns.sum())
    assert flows["cost"].sum() + installation.sum() == pytest.approx(total_cost(page), abs=0.51)
    on_screen = float(page.locator("#tardiness").inner_text().replace(",", ""))
    assert flows["tardiness"].sum() == pytest.approx(on_screen, abs=0.51)

    page.reload()
    expect_cost(page, point["y"])
    second_tab = page.context.new_page()
    second_tab.goto(page.url)
    expect_cost(second_tab, point["y"])


def test_done_means_that_the_new_result_is_on_the_screen(page, server):
    open_solved(page, server, three_stores())
    wait_for_state(page, "done")
    assert total_cost(page) == 360
    page.get_by_label("Promised turnaround").fill("100")
    button(page, "Solve").click()
    assert page.locator("#status").get_attribute("data-state") != "done"
    page.wait_for_function("document.getElementById('status').dataset.state === 'done'")
    assert total_cost(page) == 350
    assert page.evaluate("document.querySelector('#front .js-plotly-plot').data[0].y") == [350]

    page.get_by_label("Promised turnaround").fill("soon")
    button(page, "Solve").click()
    expect(page.locator("#trouble")).to_contain_text("Promised turnaround")
    wait_for_state(page, "done")


def test_done_does_not_wait_for_the_page_to_run_out_of_patience(page, server):
    page.add_init_script("const frozen = Date.now(); Date.now = () => frozen")
    open_solved(page, server, three_stores())
    expect(page.locator("#status")).to_have_attribute("data-state", "done")


def test_a_click_takes_the_nearest_of_markers_that_touch(page, server):
    with Runs(server.data_dir) as runs:
        network = rlnet.generate(stores=12, facilities=4, seed=2)
        run = finished(runs, runs.submit(network, rlnet.solver.Options(method="scatter")))
    open_plan(page, f"{server.url}/?run={run.id}")
    points = [marker(page, "front", "Plans", n / 15) for n in range(16)]
    touching = [p for p, q in pairwise(points) if 0.1 < math.dist(p["pixel"], q["pixel"]) < 4]
    assert touching
    for point in touching[:4]:
        page.mouse.click(*point["pixel"])
        page.wait_for_function(
            "t => new URLSearchParams(location.search).get('tardiness') == t", arg=point["x"]
        )
        settle(page)  # or the next would be a double click


def test_the_loop_by_keyboard_alone(page, server):
    def tab_to(selector):
        for _ in range(60):
            page.keyboard.press("Tab")
            if page.locator(selector).evaluate("e => e === document.activeElement"):
                return
        pytest.fail(f"Tab never reaches {selector}")

    open_network(page, server, three_stores())
    tab_to("#solve")
    page.keyboard.press("Enter")
    expect_cost(page, 360)
    wait_for_state(page, "done")
    settle(page)
    tab_to("#front-keys")
    ring = "e => getComputedStyle(e, '::after').borderTopWidth"
    assert page.locator("#front-keys").evaluate(ring) == "2px"
    for key, cost in (("ArrowLeft", 450), ("ArrowRight", 360), ("ArrowRight", 350)):
        page.keyboard.press(key)
        expect_cost(page, cost)
    tab_to("[role=tab] >> nth=0")
    page.keyboard.press("ArrowRight")
    expect(page.locator("#table")).to_contain_text("Repaired at")
    tab_to("#export")
    with page.expect_download() as download:
        page.keyboard.press("Enter")
    assert set(pd.read_csv(download.value.path())["total_cost"]) == {350}


def test_each_way_of_choosing(page, server):
    open_solved(page, server, three_stores(units={"P": 4}, homes=dict.fromkeys("ABC", "P")))
    expect(page.locator("#next-step")).to_contain_text("For 90 more")
    expect(page.locator("#today")).to_contain_text("save 100")
    expect(page.get_by_label("Budget")).to_have_attribute("placeholder", "per year")
    click_marker(page, "front", "Today", 0)
    expect_cost(page, 350)
    for label, text, cost in (
        ("Budget", "400", 360),
        ("Budget", "1", 350),
        ("On time at least", "100%", 450),
        ("Budget", "500", 450),
        ("On time at least", "10", 350),
        ("Tardiness at most", "50", 360),
        ("An hour late costs", "5", 450),
        ("Budget", "449", 360),
        ("Budget", "355", 360),
    ):
        if not page.get_by_label(label).is_visible():
            page.get_by_title("More limits").click()
        page.get_by_label(label).fill(text)
        page.keyboard.press("Enter")
        expect_cost(page, cost)
        settle(page)
    expect(page.locator("#next-step")).to_contain_text("This service is 5 over budget")
    page.reload()
    expect(page.get_by_label("Tardiness at most")).to_have_value("50")
    button(page, "Fastest").click()
    expect_cost(page, 450)
    expect(page.get_by_label("Budget")).to_have_value("")
    page.get_by_role("tab", name="Designs").click()
    page.get_by_role("gridcell", name="P × 2, Q × 1").click()
    expect_cost(page, 360)


def test_a_changed_input_dates_the_result_and_a_bad_one_is_flagged(page, server):
    open_solved(page, server, three_stores())
    page.get_by_label("Live").uncheck()
    promise = page.get_by_label("Promised turnaround")
    promise.fill("soon")
    expect(page.locator(".field", has=promise)).to_contain_text("Should be a valid number")
    promise.fill("100")
    expect(page.locator("#out-of-date")).to_contain_text("Out of date")
    expect(page).to_have_url(re.compile("network="))
    assert exported(page)["tardiness"].sum() == 20
    page.reload()
    expect(promise).to_have_value("100")
    solve(page)
    expect(page.locator("#out-of-date")).to_be_empty()
    expect(page.locator("#next-step")).to_contain_text("already the least late")

    promise.fill("-1")
    expect(page.locator("#out-of-date")).to_contain_text("Out of date")
    button(page, "Add a rule").click()  # refills the form, which forgets the bad value
    page.get_by_label("Most open facilities").fill("2")
    button(page, "Apply the rule").click()
    expect(promise).to_have_value("100")
    solve(page)
    expect(page.locator("#out-of-date")).to_be_empty()


def test_rules_from_the_map_the_table_and_the_dialog(page, server):
    open_solved(page, server, three_stores())
    assert click_marker(page, "map", "Open, with units", 1)["customdata"] == "P"
    button(page, "Close this site").click()
    page.get_by_role("gridcell", name="R", exact=True).click()
    expect(page.locator("#site-name")).to_have_text("R")
    button(page, "Keep open").click()
    expect(page.locator("#rules li")).to_have_text(["P is closed", "R stays open"])
    solve(page)
    assert set(exported(page)["facility"]) == {"Q", "R"}

    button(page, "Add a rule").click()
    page.get_by_role("tab", name="One lane").click()
    expect(page.get_by_label("Barred")).to_be_visible()
    page.get_by_role("tab", name="Whole network").click()
    page.get_by_label("Longest turnaround allowed").fill("5")
    button(page, "Apply the rule").click()
    expect(page.locator("#rules li")).to_have_count(3)
    button(page, "Solve").click()
    wait_for_state(page, "failed")
    expect(page.locator("#front-message")).to_contain_text("allowed” (max_cycle_hours)")
    button(page, "Remove: P is closed").click()
    expect(page.locator("#rules li")).to_have_count(2)


def test_names_that_look_like_markup_stay_text(page, server):
    network = three_stores().with_sites({"P": {"name": MARKUP, "min_units": 1}})
    open_solved(page, server, network.with_settings(currency="<i>$"))
    expect(page.locator("#rules")).to_contain_text(MARKUP)
    expect(page.locator("#table")).to_contain_text(MARKUP)
    expect(page.locator("#front")).to_contain_text("<i>$")
    page.mouse.move(*marker(page, "map", "Open, with units", 1)["pixel"])
    expect(page.locator("#map .hovertext")).to_contain_text("<img src=")


def test_an_address_that_names_nothing_opens_the_sample_and_says_so(page, server):
    open_plan(page, f"{server.url}/?run=gone&budget=nan")
    expect(page.locator("#trouble")).to_contain_text("not on this server")
    expect(page.get_by_label("Sample")).to_have_value("us-queues")


def test_crowded_labels_step_aside_and_long_advice_moves_nothing(page, server):
    network = three_stores()
    sites = network.sites.assign(x=[0, 50, 100, 50, 50, 50], y=[0, 100, 0, 50, 50, 50])
    open_solved(page, server, network.replace(sites=sites.assign(name="Long name " * 40)))
    table_box = page.locator("#views").bounding_box()
    button(page, "Fastest").click()
    labels = page.locator("#map .traceunits .textpoint text:visible")
    expect(labels).to_have_text(["1", "1", "1"])
    settle(page)
    assert page.locator("#views").bounding_box() == table_box
    for a, b in combinations([label.bounding_box() for label in labels.all()], 2):
        assert abs(a["x"] - b["x"]) >= a["width"] or abs(a["y"] - b["y"]) >= a["height"]


def test_the_front_stays_put_when_its_legend_comes_or_goes(page, server):
    open_solved(page, server, three_stores())
    page.get_by_label("Simulated", exact=True).check()
    expect(page.locator("#front .legend")).to_be_visible()
    with_legend = marker(page, "front", "Plans", 0)["pixel"]
    page.locator("#front .js-plotly-plot").evaluate("p => Plotly.relayout(p, {showlegend: false})")
    assert marker(page, "front", "Plans", 0)["pixel"] == with_legend
