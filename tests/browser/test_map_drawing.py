"""The stores that the Plan page's map draws itself, and what keeps a click quick."""

import base64

import pytest
from playwright.sync_api import expect

from rlnet.runs import Runs
from tests.support.browser import button, click_marker, marker, open_plan, settle
from tests.support.stored_run import RUN

DOTS_ARE_ON_THEIR_STORES = """() => {
    const plot = document.querySelector("#map > div"), corner = plot.getBoundingClientRect();
    const { x, y, marker } = plot.data.find((trace) => trace.name === "Stores");
    const paths = [...plot.querySelectorAll(".store-dots")];
    const dots = paths.flatMap((path) =>
        [...path.getAttribute("d").matchAll(/M([^,]+),([^h]+)/g)].map(([, across, down]) => ({
            at: new DOMPoint(+across, +down).matrixTransform(path.getScreenCTM()),
            colour: path.style.stroke,
        })),
    );
    const hasDot = (colour, n) => {
        const pixel = internals.pixelOf(plot, x[n], y[n]), { style } = new Option();
        style.color = colour;
        const away = (at) => Math.hypot(at.x - corner.x - pixel.x, at.y - corner.y - pixel.y);
        return dots.some((dot) => dot.colour === style.color && away(dot.at) < 0.5);
    };
    return dots.length === x.length && marker.color.every(hasDot);
}"""
STORES_IN_PICTURE = """async (png) => {
    const picture = Object.assign(new Image(), { src: `data:image/png;base64,${png}` });
    await picture.decode();
    const { width, height } = picture, pen = new OffscreenCanvas(width, height).getContext("2d");
    pen.drawImage(picture, 0, 0);
    const { data } = pen.getImageData(0, 0, width, height);
    let pale = 0;
    for (let n = 0; n < data.length; n += 4)
        pale += data[n] === 0xd5 && data[n + 1] === 0xdb && data[n + 2] === 0xe4;
    return pale;
}"""


@pytest.fixture
def plan_page(page, server):
    with Runs(server.data_dir) as runs:
        run_id = runs.open((RUN / "run.rlnet").read_bytes(), "run")
    open_plan(page, f"{server.url}/?run={run_id}")
    marker(page, "map", "Stores", 0)
    return page


def test_the_dots_follow_the_plan_the_zoom_and_the_size_of_the_map(plan_page):
    page = plan_page
    for act in (
        lambda: click_marker(page, "front", "Plans", 0),
        lambda: click_marker(page, "front", "Plans", 1),
        lambda: page.locator('#map [data-title="Zoom in"]').click(),
        lambda: button(page, "Fill the window with the map").click(),
    ):
        act()
        settle(page)
        page.wait_for_function(DOTS_ARE_ON_THEIR_STORES)


def test_a_store_without_a_marker_answers_a_hover(plan_page):
    plan_page.mouse.move(*marker(plan_page, "map", "Stores", 1)["pixel"])
    expect(plan_page.locator("#map .hovertext")).to_contain_text("returns to")


def test_the_saved_picture_has_the_stores(plan_page):
    page = plan_page
    click_marker(page, "map", "Open, with units", 1)  # which turns the stores of the rest pale
    page.locator('.store-dots[style*="rgb(213, 219, 228)"]').wait_for(state="attached")
    with page.expect_download() as download:
        button(page, "Save the map as a picture").click()
    png = base64.b64encode(download.value.path().read_bytes()).decode()
    assert page.evaluate(STORES_IN_PICTURE, png) > 100


def test_no_hover_rule_has_a_whole_plot_styled_again(plan_page):
    selectors = plan_page.evaluate(
        "[...document.styleSheets].flatMap((s) => [...s.cssRules].map((r) => r.selectorText ?? ''))"
    )
    assert not [s for s in selectors if ":hover" in s and ("> *" in s or "::file" in s)]
