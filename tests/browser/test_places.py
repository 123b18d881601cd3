"""Settling addresses in the import step, road distances, and "where else?"."""

import re

import pytest
from playwright.sync_api import expect

from rlnet.runs import Runs
from tests.browser.test_import import accept, add, upload
from tests.support.browser import (
    button,
    marker,
    open_plan,
    serving_to,
    settle,
    solve,
    wait_for_state,
)
from tests.support.road_servers import stand_in

STORES = """Store,City,State,Returns
S1,Springfield,,900
S2,Chicago,IL,700
S3,Denver,CO,800
S4,Nowheresville,KS,500
S5,Pittsburg,PA,400
S6,Salem,,300
"""
DEPOTS = "Depot,Lat,Lon,Fixed cost\nD1,41.52,-88.08,900\nD2,39.96,-83,800\n"
PLACED = """Store,Lat,Lon,Returns
S1,41.88,-87.63,900
S2,39.77,-86.16,900
S3,39.74,-104.98,9000
S4,38.83,-104.82,9000
"""
PIXEL = """([graph, lat, lon]) => {
    const plot = document.querySelector(`#${graph} .js-plotly-plot`);
    const north = Math.asinh(Math.tan(lat * Math.PI / 180)) * 180 / Math.PI;
    const [{ x, y }, box] = [internals.pixelOf(plot, lon, north), plot.getBoundingClientRect()];
    return [box.x + x, box.y + y];
}"""


def click_at(page, graph, lat, lon):
    page.mouse.click(*page.evaluate(PIXEL, [graph, lat, lon]))


def loaded(page, server):
    with Runs(server.data_dir) as runs:
        return runs.network(page.evaluate("rlnet.stored('network-id')"))


def asks_for(page, site):
    expect(page.locator("#place-prompt")).to_contain_text(f"Where is {site}?")
    settle(page)


def test_places_are_chosen_clicked_and_typed(page, server):
    upload(page, server, {"stores.csv": STORES, "depots.csv": DEPOTS})
    expect(page.locator("#place-counts")).to_contain_text("3 not placed")
    expect(button(page, "Use this network")).to_be_disabled()
    asks_for(page, "S1")
    page.get_by_role("button", name="Springfield, Illinois").click()
    asks_for(page, "S4")
    click_at(page, "place-map", 38.5, -98.5)
    asks_for(page, "S6")
    page.locator("#place-typed").fill("Salem")
    page.keyboard.press("Enter")
    expect(page.locator("#place-error")).to_contain_text("no one place")
    page.locator("#place-typed").fill("Salem, MA")
    page.keyboard.press("Enter")
    expect(page.locator("#place-counts")).to_contain_text("3 placed by you")
    settle(page)
    page.locator("#place-site").get_by_text("S6:").click()
    asks_for(page, "S6")
    button(page, "Take it back").click()
    expect(page.locator("#place-counts")).to_contain_text("1 not placed")
    asks_for(page, "S6")
    page.mouse.click(*marker(page, "place-map", "Choice", 0)["pixel"])
    expect(page.locator("#place-counts")).to_contain_text("3 placed by you")
    settle(page)
    accept(page, "6 stores · 2 candidates")
    stores = loaded(page, server).stores.set_index("id")
    assert stores["located_at"][["S1", "S6"]].tolist() == [
        "Springfield, Illinois, US",
        "Salem, Oregon, US",
    ]
    assert stores.loc["S4", ["lat", "lon"]].tolist() == pytest.approx([38.5, -98.5], abs=0.3)


def test_a_list_that_fits_several_countries_asks_which(page, server):
    stores = "Store,Postcode,Returns\nS1,10115,5\nS2,20095,6\n"
    upload(page, server, {"stores.csv": stores})
    expect(page.locator("#import-problems")).to_contain_text("Which country?")
    page.get_by_label("Country", exact=True).select_option("DE")
    expect(page.locator("#place-counts")).to_have_text("2 by postcode")
    add(page, {"stores.csv": "Store,PLZ,Ort,Returns\nS1,50667,Berlin,5\n"})
    expect(page.locator("#place-counts")).to_have_text("1 by postcode · 1 in doubt")
    asks_for(page, "S1")
    button(page, "It is right").click()
    expect(page.locator("#place-counts")).to_have_text("1 placed by you")


def test_a_site_is_suggested_or_clicked_and_priced_at_the_same_service(page, server):
    upload(page, server, {"stores.csv": PLACED, "depots.csv": DEPOTS})
    accept(page, "4 stores · 2 candidates")
    said = page.locator("#new-sites-said")
    page.get_by_text("Where else?").click()
    button(page, "Suggest sites").click()
    expect(said).to_contain_text("Press Solve first")
    solve(page)
    page.get_by_text("Where else?").click()
    button(page, "Suggest sites").click()
    expect(said).to_contain_text(
        re.compile(r"Colorado.* each at an assumed 900 .* This plan opens")
    )
    expect(page.locator("#what-if")).to_contain_text(re.compile("same service.* less"))
    expect(page.locator("#network-facts")).to_contain_text("the median candidate")
    settle(page)
    button(page, "Undo").click()
    expect(page.locator("#network-size")).to_contain_text("2 candidates")
    expect(said).to_be_hidden()
    settle(page)
    page.get_by_text("Where else?").click()
    button(page, "Add one on the map").click()
    click_at(page, "map", 39.74, -104.98)
    expect(said).to_contain_text("This plan opens Denver, Colorado.")
    wait_for_state(page, "done")
    assert loaded(page, server).facilities["id"].tolist() == ["D1", "D2", "NEW1"]


def test_roads_are_offered_only_where_the_operator_has_named_a_server(page, server, tmp_path):
    open_plan(page, server.url)
    expect(button(page, "Measure by road")).to_have_count(0)
    with stand_in() as osrm, serving_to(page, tmp_path, "--osrm", osrm.url) as own:
        upload(page, own, {"stores.csv": PLACED, "depots.csv": DEPOTS})
        accept(page, "4 stores · 2 candidates")
        osrm.troubles, osrm.gaps = [404], {(-104.82, 38.83): 4_000}
        button(page, "Measure by road").click()
        expect(page.locator("#roads-said")).to_contain_text("Nothing was changed")
        assert loaded(page, own).lanes.empty
        page.locator("#roads-close").click()
        button(page, "Measure by road").click()
        expect(page.locator("#roads-said")).to_contain_text("S4 is 4.0 km")
        settle(page)
        assert len(loaded(page, own).lanes) == 8
