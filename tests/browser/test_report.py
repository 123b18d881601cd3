"""The report as its reader gets it: a file on a disk."""

import pytest
from playwright.sync_api import expect

import rlnet

MARKUP = "</script><img src=x onerror=\"document.title='ran'\"> & <b>東京</b>"


@pytest.fixture(scope="module")
def report_file(tmp_path_factory):
    network = rlnet.sample("today").with_settings(currency="<i>€", period="<u>year")
    network = network.replace(sites=network.sites.assign(name=MARKUP))
    path = tmp_path_factory.mktemp("report") / "report.html"
    path.write_text(rlnet.report(rlnet.solve(network, gap=0.1), title=MARKUP), encoding="utf-8")
    return path


def test_the_report_draws_offline_and_names_stay_text(page, report_file):
    complaints = []
    page.on("console", lambda message: message.type == "error" and complaints.append(message.text))
    page.context.set_offline(True)
    page.goto(report_file.as_uri())
    for figure in ("front", "map", "map-today"):
        expect(page.locator(f"#{figure} .scatterlayer .point").first).to_be_visible()
    expect(page.locator("#map .js-fill").first).to_be_attached()  # the outlines of countries
    expect(page.locator("h1")).to_have_text(MARKUP)
    assert page.title() == MARKUP
    assert page.locator("main img, main i, main u").count() == 0
    assert not complaints

    page.emulate_media(media="print")
    page.set_viewport_size({"width": 695, "height": 1000})  # A4 within its margins
    assert page.evaluate("document.documentElement.scrollWidth") <= 695
