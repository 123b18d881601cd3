"""From a front to a decision, as a planner goes about it."""

import re

import pytest
from playwright.sync_api import expect

import rlnet
from rlnet.analysis import bound_units, words
from rlnet.runs import Runs
from rlnet.solver import Options
from tests.support.browser import (
    SOLVE_PATIENCE_MS,
    button,
    click_marker,
    open_plan,
    settle,
    solve,
    total_cost,
)
from tests.support.by_hand import three_stores
from tests.support.server import finished


@pytest.fixture
def runs(server):
    """The server's runs, with none left from another test."""
    with Runs(server.data_dir) as runs:
        for run in runs.list():
            runs.delete(run.id)
        for pin in runs.pins.list():
            runs.pins.delete(pin.id)
        yield runs


def solved(runs, network, name=None, **options):
    return finished(runs, runs.submit(network, Options(**options), name)).id


def go_to(page, name):
    page.get_by_role("navigation").get_by_role("link", name=name).click()
    settle(page)


def sweep_until(page, state):
    status = page.locator("#sweep-status")
    expect(status).to_have_attribute("data-state", state, timeout=SOLVE_PATIENCE_MS)


def row(page, within, name):
    return page.locator(f"{within} tr", has=page.get_by_role("rowheader", name=name))


def test_the_whole_story(page, server, runs):
    open_plan(page, server.url)
    page.get_by_label("Sample").select_option("today")
    settle(page)
    table_box = page.locator("#views").bounding_box()
    solve(page)
    expect(page.locator("#today")).to_contain_text(re.compile(r"you could save [\d,]+"))
    assert page.locator("#views").bounding_box() == table_box
    first_cost = total_cost(page)
    button(page, "Pin").click()
    settle(page)

    (first_run,) = runs.list()
    opened = rlnet.analysis.balanced(runs.front(first_run.id)).capacity
    closed = opened.sort_values("units")["name"].iloc[-1]
    page.locator("#table .ag-row", has_text=closed).first.click()
    button(page, "Close this site").click()
    settle(page)
    solve(page)
    second_cost = total_cost(page)
    button(page, "Pin").click()
    settle(page)

    go_to(page, "Compare")
    costs = row(page, ".side-by-side", "Total cost")
    for cost in (first_cost, second_cost):
        expect(costs).to_contain_text(words.number(cost))
    change = re.search(r"[+−][\d,]+", costs.locator(".change").last.inner_text())[0]
    shown = float(change.replace("−", "-").replace(",", ""))
    assert shown == pytest.approx(second_cost - first_cost, abs=1)
    expect(page.locator("#changes .ag-row", has_text=closed)).to_contain_text("closes")
    page.get_by_text("Stores that move").click()
    expect(page.locator("#changes [col-id=from]", has_text=closed).first).to_be_visible()
    expect(row(page, ".words", f"{closed} is closed")).to_contain_text("yes")

    go_to(page, "Sensitivity")
    page.get_by_label("Parameter").select_option("expected_cycle_hours")
    page.get_by_label("Values").fill("8, 16")
    page.get_by_label("Time for each value").fill("2")
    button(page, "Sweep").click()
    sweep_until(page, "done")
    settle(page)
    expect(row(page, "#held", "As solved")).to_contain_text(words.number(second_cost))
    expect(page.locator("#safe-sites")).to_contain_text("every front")
    click_marker(page, "overlay", "tₑ = 8 hours", 0)
    cheapest = runs.front(runs.sweeps.list()[0].members[0].id).cheapest()
    expect(page.locator("#overlay-words")).to_contain_text(words.number(cheapest.tardiness))
    expect(page.locator("#sweep-map-of")).to_have_text("tₑ = 8 hours")

    go_to(page, "Plan")
    with page.expect_download() as download:
        button(page, "Report").click()
    report = download.value.path().read_text(encoding="utf-8")
    assert f"<b>{words.number(second_cost)}</b>" in report
    assert f"{closed} is closed" in report
    assert "The change from today" in report


def test_empty_pages_say_what_to_do_first(page, server, runs):
    for path in ("compare", "sensitivity"):
        page.goto(f"{server.url}/{path}")
        expect(page.get_by_role("link", name="Go to the Plan page")).to_be_visible()


def test_pins_are_added_renamed_and_removed(page, server, runs):
    today = {"units": {"P": 1, "R": 2}, "homes": {"A": "P", "B": "R", "C": "R"}}
    run_id = solved(runs, three_stores(**today))
    page.goto(f"{server.url}/compare")
    button(page, "Today's network").click()
    expect(row(page, ".side-by-side", "Total cost")).to_contain_text("610")
    button(page, "Cheapest, balanced, fastest").click()
    expect(row(page, ".side-by-side", "Total cost")).to_contain_text("450−160 (26.2%)")

    page.get_by_label("Name of the plan").first.fill("<b>Friday</b>")
    page.keyboard.press("Enter")
    expect(page.get_by_role("columnheader", name="<b>Friday</b>")).to_be_visible()
    page.get_by_label("Compare Cheapest").uncheck()
    expect(page.locator(".maps .panel")).to_have_count(3)
    page.once("dialog", lambda dialog: dialog.accept())
    button(page, "Remove Balanced").click()
    expect(page.locator(".maps .panel")).to_have_count(2)

    runs.delete(run_id)
    page.reload()
    expect(page.locator(".maps h2")).to_have_text(["Today", "<b>Friday</b>"])


def test_fronts_are_overlaid_with_the_inputs_that_differ(page, server, runs):
    solved(runs, three_stores(), "Near")
    solved(runs, three_stores(expected_cycle_hours=3), "Lax")
    page.goto(f"{server.url}/compare")
    page.get_by_text("Fronts of runs").click()
    promise = row(page, "#run-inputs", "Promised turnaround")
    expect(promise.locator("td")).to_have_text(["1 hours", "3 hours"])
    settle(page)
    click_marker(page, "overlay", "Near", 1)
    for key, label, cost in (("Right", "Near", 360), ("Down", "Lax", 350)):
        settle(page)
        page.keyboard.press(f"Arrow{key}")
        expect(page.locator("#overlay-words")).to_contain_text(f"{label}Cost {cost}")
    page.get_by_role("link", name="Open", exact=True).click()
    expect(page.locator("#total-cost")).to_have_text("350")


def test_a_typed_design_is_set_against_the_front(page, server, runs):
    solved(runs, three_stores())
    page.goto(f"{server.url}/compare")
    page.get_by_text("Your own design").click()
    design = page.get_by_label("Units at each facility")
    expect(design).to_have_value("P = 2\nQ = 1")
    for text, place, answer in (
        ("Z = 1", "#own-error", "no candidate facility 'Z'"),
        ("P = 2", "#own-error", "10 hours short"),
        ("P = 2, R = 1", "#own-words", "80 (18.2%)"),
    ):
        design.fill(text)
        button(page, "Show its curve").click()
        expect(page.locator(place)).to_contain_text(answer)
    button(page, "Pin").click()
    expect(page.locator("#own-words")).to_contain_text("Pinned")
    assert [pin.total_cost for pin in runs.pins.list()] == [440]
    page.reload()
    expect(design).to_have_value("P = 2, R = 1")


def test_a_sweep_says_where_a_design_runs_out_and_where_no_plan_exists(page, server, runs):
    other = solved(runs, rlnet.generate(stores=3, facilities=2))
    bounded = bound_units(three_stores(max_cycle_hours=8), "P", max_units=3)
    finished(runs, runs.submit(bounded, study=runs.get(other).study_id))
    page.goto(f"{server.url}/sensitivity")
    page.get_by_label("Parameter").select_option("volume")
    settle(page)
    page.get_by_label("Values").fill("half")
    button(page, "Sweep").click()
    expect(page.locator("#sweep-error")).to_contain_text("'half' is not a number")
    page.get_by_label("Values").fill("0.5, 1.1, 4")
    button(page, "Sweep").click()
    sweep_until(page, "done")
    page.reload()
    expect(row(page, "#held", "× 0.5")).to_contain_text("100 (29.4%)")
    expect(row(page, "#held", "× 1.1")).to_contain_text("3 hours short")
    expect(page.locator("#sweep-members .why")).to_contain_text("max_units")

    page.get_by_label("Volume (±%)").fill("-50")
    page.get_by_label("Transport cost (±%)").fill("+100")
    button(page, "Try it").click()
    expect(row(page, "#held", "transport cost × 2")).to_contain_text("100 (27.8%)")

    # Another run's design must never be routed on this one's cases.
    page.get_by_label("Start from the run").select_option(other)
    expect(page.locator("#held")).to_contain_text("Sweep a parameter")
    settle(page)
    expect(page.locator("#trouble")).to_have_count(0, timeout=1000)  # before it would fade


def test_a_sweep_stops_and_continues(page, server, runs):
    solved(runs, rlnet.generate(3), gap=0, time_limit=1)
    page.goto(f"{server.url}/sensitivity")
    settle(page)
    page.get_by_label("Time for each value").fill("600")
    for start in ("Sweep", "Continue"):
        button(page, start).click()
        sweep_until(page, "running")
        button(page, "Stop").click()
        sweep_until(page, "stopped")
