import pytest

import rlnet
from rlnet.errors import InputError
from rlnet.files.reading.summary import sentences
from tests.support.lists import STORES, depots, drafted, planned, sites, told


def candidates(headers, *rows, **choices):
    """Read with no size of a unit given, so that needing one is a failure."""
    files = {"stores.csv": STORES, "list.csv": depots(headers, *rows)}
    return drafted(files, **choices).network().facilities.fillna(-1)


@pytest.mark.parametrize(
    ("headers", "row"),
    [
        ("Capacity,Fixed cost", "2400,120000"),
        ("Capacity (returns per year),Annual fixed cost", "2400,120000"),
        ("maxThroughputPerMonth,fixedCostKEUR", "200,120"),
        ("capacity_units_per_quarter,operating_cost_usd_per_month", "600,10000"),
        ("Kapazität (Stk./Monat),Fixkosten (T€)", "200,120"),
        ("Jahreskapazität,Jahreskosten in Mio. €", "2400,0.12"),
        ("Capacité mensuelle,Coût fixe annuel (k€)", "200,120"),
        ("Capacidad anual (miles),Costo fijo mensual", "2.4,10000"),
        ("Warehouse capacity ('000 units),Facility cost ($M)", "2.4,0.12"),
        ("Annual repair capacity,Total annual cost", "2400,$120k"),
        ("Max units per year,Vaste kosten", "2400,120000"),
        ("Max. capacity,Fixed costs p.a.", "2400,120000"),
    ],
)
def test_a_list_with_a_capacity_is_one_of_buildings_taken_whole(headers, row):
    found = candidates(headers, row)[["unit_capacity_returns", "fixed_cost", "max_units"]]
    assert found.iloc[0].tolist() == pytest.approx([2400, 120_000, 1])


@pytest.mark.parametrize(
    "header", ["Capacity (hours)", "capacity_hours", "Kapazität (Std./Jahr)", "Available hours"]
)
def test_a_capacity_is_in_hours_where_it_says_so(header):
    found = candidates(f"{header},Cost", "30000,5").iloc[0]
    assert (found["unit_capacity_hours"], found["unit_capacity_returns"]) == (30000, -1)


@pytest.mark.parametrize(
    ("headers", "row", "most"),
    [
        ("Capacity,Cost,Max units", "800,5000,3", 3),
        ("Capacity per line,Cost per line,Lines", "800,5000,3", 3),
        ("Unit capacity,Cost per unit", "800,5000", -1),
        ("unit_capacity_returns,fixed_cost", "800,5000", -1),
    ],
)
def test_a_list_that_gives_units_is_built_in_units(headers, row, most):
    found = candidates(headers, row)[["unit_capacity_returns", "fixed_cost", "max_units"]]
    assert found.iloc[0].tolist() == [800, 5000, most]


def test_the_planner_may_say_otherwise_what_a_cost_is_for():
    in_units = candidates("Capacity,Cost", "800,5", answers={"cost_is_for": "unit"})
    assert in_units["max_units"].tolist() == [-1]
    whole = candidates("Fixed cost", "9000", answers={"cost_is_for": "site"})
    assert whole[["fixed_cost", "opening_cost"]].iloc[0].tolist() == [-1, 9000]
    with pytest.raises(InputError, match="cost_is_for must be one of unit, site"):
        candidates("Fixed cost", "9000", answers={"cost_is_for": "all"})


@pytest.mark.parametrize(
    ("headers", "row"),
    [
        ("Annual rent", "120000"),
        ("Lease (£ pcm)", "10000"),
        ("monthlyLeaseCost", "10000"),
        ("Monatsmiete", "10000"),
        ("Loyer annuel (k€)", "120"),
        ("Alquiler mensual", "10000"),
        ("Rent,Opening cost", "100000,20000"),
        ("Rent ($/sq ft/yr),Size (sq ft)", "12,10000"),
        ("Miete (€/m²/Monat),Fläche (m²)", "10,1000"),
    ],
)
def test_rent_is_paid_once_and_needs_no_size(headers, row):
    found = candidates(headers, row)[["fixed_cost", "opening_cost"]]
    assert found.iloc[0].tolist() == pytest.approx([-1, 120_000])


def test_a_whole_sites_cost_is_charged_once_in_the_plan():
    listed = depots("Capacity,Annual cost,Unit cost", "1000,70000,2", "1700,90000,3", "900,10,4")
    network = drafted({"stores.csv": STORES, "depots.csv": listed}).network()
    plan = rlnet.solve(network, gap=0).cheapest()
    assert network.facilities["handling_cost"].tolist() == [2, 3, 4]
    assert sorted(plan.capacity["facility"]) == ["D1", "D3"]


@pytest.mark.parametrize(
    ("headers", "cells"),
    [
        ("Must open,Excluded", ("yes,no", "no,no", "no,yes")),
        ("Fixed,Available", ("1,1", "0,1", "0,0")),
        ("isMandatory,Exclude", ("x,", ",", ",x")),
        ("Status", ("Must open", "Candidate", "Excluded")),
        ("Status", ("Existing", "Potential", "Closed")),
        ("existing_or_candidate", ("existing", "candidate", "closed")),
        ("Type", ("Fixed", "Optional", "Excluded")),
        ("Status", ("Bestand", "Kandidat", "ausgeschlossen")),
        ("Existing?,Include", ("TRUE,yes", "FALSE,yes", "FALSE,no")),
    ],
)
def test_rules_in_the_planners_words(headers, cells):
    found = candidates(f"Capacity,Fixed cost,{headers}", *(f"2000,5,{each}" for each in cells))
    assert found[["min_units", "max_units"]].to_numpy().tolist() == [[1, 1], [-1, 1], [-1, 0]]
    assert found["fixed_cost"].tolist() == [5] * 3


def test_existing_sites_may_close_where_all_exist_or_the_planner_says_so():
    rows = ("2000,5,Existing", "2000,5,New")
    told_so = candidates("Capacity,Cost,Status", *rows, answers={"existing": "may_close"})
    assert told_so[["min_units", "current_units"]].to_numpy().tolist() == [[-1, 1], [-1, -1]]
    assert candidates("Capacity,Cost,Status", rows[0], rows[0])["min_units"].tolist() == [-1, -1]


def test_a_site_cannot_be_both_forced_and_excluded():
    with pytest.raises(InputError, match="line 2: the site must be open, and is excluded too"):
        candidates("Rent,Must open,Excluded", "5,yes,yes", "5,no,no")


def test_no_room_closes_a_site_and_no_limit_gives_it_room_for_all():
    found = candidates("Capacity,Cost", "0,5", "unlimited,5", ",5", "900,5")
    assert found["max_units"].tolist() == [0, 1, 1, 1]
    assert found["unit_capacity_returns"].tolist() == [-1, 3200, 3200, 900]


def test_a_capacity_in_pallets_is_a_question():
    with pytest.raises(InputError, match=r"each of its pallets.*capacity_rate"):
        candidates("Capacity (pallets),Cost", "50,5")
    found = candidates("Capacity (pallets),Cost", "50,5", answers={"capacity_rate": 40})
    assert found["unit_capacity_returns"].tolist() == [2000]


def test_volumes_and_capacities_in_one_unit_of_bulk_need_no_rate():
    files = {
        "stores.csv": STORES.replace("Annual returns", "Demand (tonnes)"),
        "depots.csv": depots("Capacity (t),Cost", "2000,5"),
    }
    found = drafted(files).network()
    assert (found.returns.sum(), found.facilities["unit_capacity_returns"][0]) == (1600, 2000)


def test_an_investment_may_be_spread_over_its_life():
    listed = {"depots.csv": depots("Construction cost", "900000")}
    assert "is charged in full to one year" in told(planned(listed))
    assert planned(listed, answers={"write_off": 10}).facilities["opening_cost"][0] == 90_000


def test_a_stores_capacity_or_rent_counts_only_if_stores_are_the_candidates():
    listed = "City,Lat,Lon,Demand,Capacity,Rent\nA,41,-87,900,2000,5\nB,42,-86,700,2500,6\n"
    assert "unit_capacity_returns" not in sites(listed)
    found = drafted(listed, candidates="all").network().facilities
    assert found[["unit_capacity_returns", "opening_cost"]].iloc[1].tolist() == [2500, 6]


@pytest.mark.parametrize(
    ("header", "cell", "look"),
    [
        ("Labour cost", "12", "a cost"),
        ("Personalkosten", "12", "a cost"),
        ("Capacity per hour", "12", "a capacity"),
        ("Min throughput", "12", "a capacity"),
        ("Open", "yes", "a rule"),
    ],
)
def test_an_important_column_that_is_not_used_stands_out(header, cell, look):
    found = drafted({"depots.csv": depots(f"Rent,{header},Floors,Cost centre", f"5,{cell},2,4711")})
    assert found.findings.warnings == [f"depots.csv: {header} looks like {look}, and is not used."]
    assert found.tables[0].overlooked == {4}


def test_the_reading_in_the_planners_words():
    listed = depots("Capacity,Cost (k€),Must open", "20000,720,yes", "25000,1050,no")
    assert sentences(drafted({"stores.csv": STORES, "depots.csv": listed})) == [
        "2 stores, 1,600 returns a year in all: 700 to 900 each.",
        "2 buildings, each taken whole, 20,000 to 25,000 returns a year, "
        "720,000 to 1,050,000 EUR a year.",
        "Together they hold 28 times the returns; 1 must be open.",
    ]


def test_plants_with_costs_are_the_candidates_where_there_are_no_others():
    files = {"stores.csv": STORES, "plants.csv": depots("Maximum volume,Fixed cost", "2000,5")}
    assert drafted(files).network().facilities["unit_capacity_returns"].tolist() == [2000]
