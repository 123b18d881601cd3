"""What a planner does while an answer is on its way is neither lost nor overwritten."""

from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

from rlnet.runs import Runs
from tests.support.browser import CALLBACKS, button, open_plan, settle
from tests.support.by_hand import three_stores
from tests.support.server import finished


@pytest.fixture(scope="module", autouse=True)
def _solved(server):
    with Runs(server.data_dir) as runs:
        finished(runs, runs.submit(three_stores()))


@contextmanager
def slow(page, mentioning):
    """Holds back the first request that mentions the text. Gives a function that waits for it."""
    held = []

    def hold(route):
        if held or mentioning not in route.request.post_data:
            route.continue_()
        else:
            held.append(route)
            page.evaluate("window.holding = true")

    page.route(CALLBACKS, hold)
    yield lambda: page.wait_for_function("window.holding")
    held[0].continue_()
    settle(page)


def test_a_suggested_sweep_leaves_what_was_typed(page, server):
    parameter, values = page.get_by_label("Parameter"), page.locator("#sweep-values")
    with slow(page, "sweep-suggested") as asked:
        page.goto(f"{server.url}/sensitivity")
        asked()
        parameter.select_option("volume")
        values.fill("2, 3")
        page.get_by_label("Time for each value").fill("77")
    assert values.input_value() == "2, 3"
    parameter.select_option("alpha")
    expect(values).to_have_value("0.6, 0.7, 0.8, 0.9, 1")
    assert page.get_by_label("Time for each value").input_value() == "77"


def test_the_balanced_design_leaves_one_that_was_typed(page, server):
    design = page.get_by_label("Units at each facility")
    with slow(page, "own-candidates") as asked:
        page.goto(f"{server.url}/compare")
        page.get_by_text("Your own design").click()
        asked()
        design.fill("P = 3")
    assert design.input_value() == "P = 3"


def test_an_upload_keeps_every_file_and_every_figure_typed(page, server):
    def drop(name):
        file = {"name": name, "mimeType": "text/csv", "buffer": f"id,x,y\n{name},1,2".encode()}
        page.locator("#import-upload input").set_input_files(file)

    open_plan(page, server.url)
    with slow(page, "stores.csv") as asked:
        drop("stores.csv")
        asked()
        drop("plants.csv")
        expect(page.locator("#import-files")).to_contain_text("plants.csv")
    assert sorted(page.locator(".import-file").all_inner_texts()) == ["plants.csv", "stores.csv"]

    page.get_by_label("Stores as candidates").select_option("all")
    size = page.locator("#import-questions").get_by_label("Size of a unit")
    expect(size).to_be_editable()
    settle(page)
    with slow(page, "98765") as asked:  # more returns, for which a larger unit is suggested
        page.locator("#import-questions").get_by_label("Returns at each store").fill("98765")
        size.focus()
        asked()
        size.fill("42")
    assert size.input_value() == "42"


def test_an_example_fills_in_its_figures_without_the_server(page, server):
    open_plan(page, server.url)
    button(page, "Generate").click()
    stores = page.get_by_label("Stores, I")
    stores.wait_for()
    settle(page)
    page.route(CALLBACKS, lambda _: None)  # an answer could land on what is typed next
    page.get_by_label("Start from").select_option("2")
    expect(stores).to_have_value("50")
