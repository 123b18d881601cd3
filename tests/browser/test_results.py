"""What the Plan page says of a plan unasked, and its what-ifs."""

import pandas as pd
import pytest
from playwright.sync_api import expect

import rlnet
from rlnet.analysis.words import percent
from tests.browser.test_plan_loop import exported, open_solved
from tests.support.browser import button, click_marker, expect_cost, settle, solve, wait_for_state
from tests.support.by_hand import three_stores


def share(page, id):
    return float(page.locator(id).inner_text().removesuffix("%"))


def test_a_full_plan_shows_what_it_delivers_and_one_press_plans_for_queues(page, server):
    network = three_stores(period_hours=30, expected_cycle_hours=4)
    open_solved(page, server, network)
    button(page, "Fastest").click()
    simulation = rlnet.analysis.simulate(rlnet.solve(network, gap=0).fastest())
    expect(page.locator("#on-time")).to_have_text("100.0%")
    expect(page.locator("#on-time-simulated")).to_have_text(percent(simulation.share_on_time))
    expect(page.locator("#queues")).to_contain_text("leaves out queues")
    longest = simulation.facilities["mean_wait_hours"].max()
    expect(page.get_by_role("gridcell", name=f"{longest:.1f}", exact=True)).to_be_visible()
    page.get_by_role("tab", name="Service").click()
    expect(page.locator("#chart")).to_contain_text(
        f"Simulated: {percent(simulation.share_on_time)}"
    )

    button(page, "Plan for queues").click()
    expect(page.locator("#rules")).to_contain_text("for queues")
    wait_for_state(page, "done")
    expect(page.locator("#queues")).to_contain_text("where the last delivered")
    assert share(page, "#on-time-simulated") >= share(page, "#on-time") - 1 > 90
    expect(button(page, "Plan for queues")).to_be_hidden()


def test_a_what_if_keeps_the_service_and_says_its_price(page, server):
    open_solved(page, server, three_stores())
    button(page, "Cheapest").click()
    expect_cost(page, 350)
    page.get_by_role("gridcell", name="R", exact=True).click()
    button(page, "Keep open").click()
    expect(page.locator("#rules li")).to_have_text(["R stays open"])
    solve(page)
    said = "At the same service (33.3% on time), this costs 90 (25.7%) more."
    expect(page.locator("#what-if")).to_have_text(said)
    expect_cost(page, 440)
    page.reload()
    expect(page.locator("#what-if")).to_have_text(said)
    button(page, "Fastest").click()
    expect(page.locator("#what-if")).to_have_count(0)

    page.get_by_label("Budget").fill("1")
    page.keyboard.press("Enter")
    expect(page.locator("#next-step")).to_contain_text("No plan is that cheap")
    page.get_by_label("Sample").select_option("example-1")
    expect(page.get_by_label("Budget")).to_have_value("")


def test_the_front_against_on_time_is_clicked_and_stepped(page, server):
    open_solved(page, server, three_stores())
    page.get_by_label("Draw the front as").select_option("share_on_time")
    expect(page.locator("#front")).to_contain_text("On time, within")
    settle(page)
    point = click_marker(page, "front", "Plans", 0)
    assert point["x"] == pytest.approx(1 / 3)
    expect_cost(page, 350)
    ring = page.locator("#ring").bounding_box()
    assert ring["x"] + ring["width"] / 2 == pytest.approx(point["pixel"][0], abs=1)
    page.keyboard.press("ArrowRight")
    expect_cost(page, 360)


def test_split_stores_are_counted_and_one_press_gives_an_assignment_list(page, server):
    open_solved(page, server, three_stores(unit_capacity_hours=15))
    page.get_by_role("tab", name="Designs").click()
    page.get_by_role("gridcell", name="P × 1, Q × 1", exact=True).click()
    expect(page.locator("#splits")).to_contain_text("1 store is split.")
    button(page, "Give each one facility").click()
    expect(page.locator("#rules")).to_contain_text("One facility for each store")
    expect(page.locator("#what-if")).to_contain_text("At the same service")
    wait_for_state(page, "done")
    expect(page.locator("#splits")).to_be_hidden()
    assert exported(page)["run"].notna().all()
    button(page, "More downloads").click()
    with page.expect_download() as download:
        page.get_by_text("Assignment list").click()
    homes = pd.read_csv(download.value.path())
    assert (list(homes["site"]), list(homes["share"])) == (["A", "B", "C"], [1, 1, 1])


def test_the_map_fills_the_window_and_saves_as_a_picture(page, server):
    open_solved(page, server, three_stores())
    button(page, "Fill the window with the map").click()
    assert page.locator("#map").bounding_box()["width"] > 1300
    with page.expect_download() as download:
        button(page, "Save the map as a picture").click()
    assert download.value.path().read_bytes().startswith(b"\x89PNG")
    page.keyboard.press("Escape")
    assert page.locator("#map").bounding_box()["width"] < 700


def test_any_pinned_plan_is_the_baseline_and_compare_shows_what_each_delivers(page, server):
    open_solved(page, server, three_stores(period_hours=30))
    for name, cost, count in (("Cheapest", 350, 1), ("Fastest", 450, 2)):
        button(page, name).click()
        expect_cost(page, cost)
        button(page, "Pin").click()
        expect(page.locator("#pinned")).to_have_text(f"{count} pinned")
    page.get_by_role("link", name="Compare").click()
    expect(page.locator("#change-words")).to_contain_text("costs 100 (28.6%) more")
    expect(page.get_by_role("rowheader", name="simulated")).to_have_count(2)
    page.get_by_label("Baseline").select_option(
        label=page.locator("#baseline option").last.inner_text()
    )
    expect(page.locator("#change-words")).to_contain_text("costs 100 (22.2%) less")
