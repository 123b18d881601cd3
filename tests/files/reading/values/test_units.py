import pytest

from tests.support.lists import SITES, drafted, faults, network, refusal, workbook


@pytest.mark.parametrize(
    "rows",
    [
        [["Setting", "Value"], ["Promised turnaround (days)", 1.5]],
        [["Setting", "Value", "Unit"], ["expected_cycle_hours", 1.5, "days"], ["alpha", 0.5, "d"]],
    ],
)
def test_a_setting_of_time_takes_the_unit_beside_it(rows):
    assert network({"a.xlsx": workbook({"Settings": rows})}).settings.expected_cycle_hours == 36


@pytest.mark.parametrize(
    "products",
    [
        "Product,Repair time,Unit\ntv,90,min\npc,2,h\n",
        "Product,Repair time,Unit\ntv,90 min,min\npc,2,h\n",
        "Product,Repair time (min),Unit\ntv,90,min\npc,120,min\n",
        "Product,Repair time,Unit\ntv,1.5,piece\npc,2,piece\n",
        "Product,Repair time\ntv,1:30\npc,02:00:00\n",
    ],
)
def test_repair_times_become_hours_however_their_unit_is_given(products):
    assert drafted({"products.csv": products}).products["repair_hours"].tolist() == [1.5, 2]


def test_costs_in_two_currencies_are_not_mixed():
    listed = "id,x,y,fixed_cost,Currency\nA,1,1,100,EUR\nB,2,2,100,€\nC,3,3,100,GBP\n"
    assert faults(listed).startswith("list.csv, line 4: fixed_cost must be in EUR, not GBP")


def test_a_lane_given_one_way_is_doubled():
    found = network({"lanes.csv": "From,To,Hours (one way),Cost\nC1,F1,3,5\n"})
    assert found.lanes[["hours", "cost"]].iloc[0].tolist() == [6, 5]
    assert "multiplied Hours (one way) by 2" in " ".join(found.notes)


@pytest.mark.parametrize("header", ["Cost (€/km)", "Cost per km"])
def test_a_rate_for_each_km_is_not_the_cost_of_a_lane(header):
    assert "cost, hours or allowed is missing" in refusal(
        {"lanes.csv": f"From,To,{header}\nC1,F1,3\n"}
    )


@pytest.mark.parametrize(
    ("unit", "cost"), [("$MM", 2e6), ("bn", 2e9), ("₹ lakh", 2e5), ("万元", 2e4), ("千円", 2e3)]
)
def test_the_scale_of_a_cost_is_applied(unit, cost):
    assert drafted(f"id,x,y,Fixed cost ({unit})\nA,1,1,2\n").sites["fixed_cost"].tolist() == [cost]


def test_a_rival_for_the_fixed_cost_gets_a_warning():
    found = drafted("id,x,y,Fixed cost,Operating cost\nA,1,1,70000,90000\n")
    assert "Operating cost looks like a cost, and is not used" in found.findings.warnings[0]


def lane(header, cell):
    return network({"lanes.csv": f"from,to,allowed,{header}\nC1,F1,yes,{cell}\n"})


@pytest.mark.parametrize(
    ("header", "cell", "hours"),
    [
        ("Lead time (weeks)", "2", 336),
        ("Transit days", "2", 48),
        ("duration_s", "5400", 1.5),
        ("One-way hours", "3", 6),
        ("Time (mm:ss)", "45:00", 0.75),
        ("Time (h:mm:ss)", "1:30", 1.5),
    ],
)
def test_a_lanes_time_is_converted_as_its_header_says(header, cell, hours):
    found = lane(header, cell)
    assert found.lanes["hours"].tolist() == [pytest.approx(hours)]
    assert "is taken as hours" not in " ".join(found.notes)


def test_a_time_without_a_unit_or_a_direction_is_not_guessed_in_silence():
    notes = " ".join(lane("duration", "54").notes)
    assert "duration is taken as hours" in notes
    assert "as a round trip's hours" in notes


def test_a_price_for_each_kilo_is_not_a_returns_cost():
    assert lane("Cost (EUR/kg)", "4").lanes["cost"].isna().all()


def test_headers_that_name_two_currencies_get_a_warning():
    listed = {"sites.csv": SITES.replace("fixed_cost", "Fixed cost (k€)")}
    for unit, mixed in (("$", True), ("EUR", False)):
        found = network(listed | {"lanes.csv": f"from,to,cost ({unit})\nC1,F1,4\n"})
        assert ("name EUR, USD" in " ".join(found.notes)) is mixed


def test_a_rate_for_each_mile_needs_miles_as_the_distance_unit():
    rates = {"settings.csv": "Setting,Value,Unit\nTransport cost,0.5,$/mile\n"}
    assert "is in $/mile, but distance_unit is km" in refusal(rates)
    assert network(rates, settings={"distance_unit": "mi"}).settings.cost_per_distance == 0.5
