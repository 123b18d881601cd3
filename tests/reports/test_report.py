import base64
import html
import re

import pytest

import rlnet
from rlnet import InputError
from rlnet.analysis import bound_units, input_differences, route, vary
from rlnet.reports import report
from rlnet.web.assumed import with_assumed
from tests.support.by_hand import front_of, three_buildings, three_stores

TODAY = {"units": {"P": 1, "R": 2}, "homes": {"A": "P", "B": "R", "C": "R"}}


def words_of(page):
    body = page[page.index("<main>") : page.index("</main>")]
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", body)).split())


@pytest.fixture(scope="module")
def front():
    return front_of(three_stores(**TODAY, currency="EUR", max_facilities=3))


@pytest.fixture(scope="module")
def page(front):
    return report(front, title="Friday")


@pytest.mark.parametrize(
    "sentence",
    [
        "repairs 30 returns a year from 3 stores at 2 facilities, with 3 units of capacity: P (2)",
        "It costs 360 EUR a year: 320 for installation and 40 for transport.",
        "66.7% of returns are back within the promised 1 hours. The late ones miss it by 2 hours",
        "this plan costs 250 EUR (41.0%) less and has 70 return-hours (77.8%) less tardiness",
        "It is proven that no plan this punctual",
        "periods of random arrivals, it delivers",
        "The stated figure leaves out queues: with random arrivals, returns wait",
        "Capacity used Simulated wait (hours)",
        "This plan splits 0 stores.",
        "R closes 2 0",
        "B R Q 10 10 1",
        "Capacity runs out with any growth",
        "At most 3 facilities",
        "Total cost (EUR a year) Against this plan",
        "Cost of one unit (EUR a year)",
        "Size of a unit, b 10 hours a year",
    ],
)
def test_the_report_tells_of_the_balanced_plan(page, sentence):
    assert sentence in words_of(page)


def test_the_report_carries_its_own_inputs(page, front, tmp_path):
    (tmp_path / "network.zip").write_bytes(
        base64.b64decode(re.search('zip;base64,(.*?)"', page)[1])
    )
    again = rlnet.read(tmp_path / "network.zip")
    assert input_differences({"solved": front.network, "carried": again}).empty


def test_the_report_claims_no_proof_where_there_is_none():
    text = words_of(report(route(three_stores(), "P=3")))
    assert "Nothing is proven" in text
    assert "is proven within" not in text
    assert "today" not in text.lower()


def test_the_report_says_where_today_is_short():
    network = bound_units(three_stores(units={"P": 2}), "R", max_units=0)
    assert "short at P (by 10 hours)" in words_of(report(front_of(network)))


def test_assumed_values_are_flagged_before_the_plan(page):
    network = three_stores(default_fixed_cost=150).with_sites({"R": {"fixed_cost": None}})
    assert "Assumed 150 for a unit" in words_of(report(front_of(network))).split("The plan")[0]
    assert "did not give" not in words_of(page)


def test_a_plan_of_another_network_is_refused(front):
    other = route(vary(front.network, "volume", 0.5), "P=3").cheapest()
    with pytest.raises(InputError, match="different networks"):
        report(front, other)


def test_the_flag_names_and_counts_every_assumed_value():
    network = three_stores(default_fixed_cost=150).with_sites({"R": {"fixed_cost": None}})
    network = with_assumed(network, ["alpha", "expected_cycle_hours"])
    flag = words_of(report(front_of(network))).split("The plan")[0]
    assert "rest on 3 values" in flag
    assert flag.count("Assumed") == 3


def test_whole_buildings_are_not_counted_in_units_on_maps_or_beside_today():
    page = report(front_of(three_buildings(units={"P": 1, "R": 1})))
    told = words_of(page).split("Inputs and assumptions")[0]
    assert "The change from today" in told
    assert "the returns need room for 30, and there is room for 40" in told
    assert not re.search(r"\bunits?\b", told, re.IGNORECASE)
    assert "Open, with units" not in page
