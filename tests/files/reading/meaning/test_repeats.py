from datetime import date, timedelta

import pytest

from rlnet.errors import InputError
from tests.support.lists import drafted, faults, planned, remarks, sites, told, workbook

AT = {"S1": "41.9,-87.6", "S2": "39.8,-86.2"}
BARE = "Store,Lat,Lon\nS1,41.9,-87.6\nS2,39.8,-86.2\nS3,38.6,-90.2\n"


def rows(headers, *lines):
    """Each line starts with a store, which gets its position."""
    placed = [f"{line[:2]},{AT[line[:2]]}{line[2:]}" for line in lines]
    return "\n".join([f"Store,Lat,Lon,{headers}", *placed])


def totals(text, **choices):
    return sites(text, **choices).filter(like="returns").sum(axis=1).round(2).tolist()


@pytest.mark.parametrize(
    ("header", "old", "new"),
    [
        ("Year", 2024, 2025),
        ("Jahr", "2024/25", "2025/26"),
        ("fiscal_year", "FY24", "FY25"),
        ("Period", 2024, 2025),
    ],
)
def test_of_a_row_for_each_year_the_latest_is_taken(header, old, new):
    text = rows(f"{header},Returns", f"S1,{new},9", f"S1,{old},8", f"S2,{old},6", f"S2,{new},7")
    assert totals(text) == [9, 7]
    assert "took the rows of 2025" in remarks(text)
    assert totals(text, answers={"year": 2024}) == [8, 6]


def test_a_store_without_the_latest_year_is_kept_with_a_warning():
    text = rows("Year,Returns", "S1,2024,8", "S1,2025,9", "S2,2024,6")
    assert totals(text) == [9, 6]
    assert "line 4 has no row for 2025" in remarks(text)


def test_years_with_products_with_costs_and_in_a_table_of_their_own():
    text = rows("Year,Product,Qty", "S1,2024,a,1", "S1,2024,b,2", "S1,2025,a,3", "S1,2025,b,4")
    assert totals(text) == [7]
    costs = "Depot,Lat,Lon,Year,Rent\nD1,41,-88,2025,6\nD1,41,-88,2024,5\n"
    own = "Store,Year,Demand\n" + "".join(
        f"S{s},{y},{y - 2020}\n" for s in "123" for y in (2024, 2025)
    )
    found = planned({"stores.csv": BARE, "history.csv": own, "depots.csv": costs})
    assert (found.returns.sum(), found.facilities["opening_cost"].tolist()) == (15, [6])


def test_a_year_of_opening_is_not_a_row_for_each_year():
    chain = "Name,Lat,Lon,Year,Date\nAldi,41,-87,1999,1999-03-01\nAldi,42,-86,2004,2004-05-02\n"
    assert len(sites(chain)) == 2


def test_the_base_scenario_is_taken_and_any_other_choice_is_asked_for():
    text = rows("Scenario,Returns", "S1,Base case,9", "S1,High,12", "S2,Base case,7", "S2,High,8")
    assert totals(text) == [9, 7]
    assert totals(text, answers={"scenario": "high"}) == [12, 8]
    assert "--answer scenario=Low|High" in faults(text.replace("Base case", "Low"))


def log(headers, line, days=365, step=1):
    """Tickets every few days of 2025, at two stores in turn."""
    each = [(n, date(2025, 1, 1) + timedelta(n)) for n in range(0, days, step)]
    return rows(
        headers,
        *(f"S{k % 2 + 1}," + line.format(n=10_000 + n, d=d) for k, (n, d) in enumerate(each)),
    )


@pytest.mark.parametrize(
    ("headers", "line", "total"),
    [
        ("RMA,Date,Qty", "R{n},{d},2", 730),
        ("Ticket ID,Created at", "T{n},{d}T09:30:00Z", 365),
        ("Return No,Return date,Cost", "{n},{d:%m/%d/%Y},45", 365),
        ("Auftragsnummer,Eingangsdatum,Menge", "{n},{d:%d.%m.%Y},2", 730),
        ("N° de commande,Date de retour,Quantité", "{n},{d:%d/%m/%y} 14:05,2", 730),
        ("id,received_on", "{n},{d:%d-%b-%Y}", 365),
        ("Order number,Customer ID,Order date", "{n},K{n},{d:%Y%m%d}", 365),
        ("Date,Units", '"{d:%B %d, %Y}",2', 730),
        ("Case,Opened", "C-{n},{d}", 365),
    ],
)
def test_tickets_are_added_up_by_store(headers, line, total):
    found = sites(log(headers, line))
    assert (found["id"].tolist(), found["returns"].sum()) == (["S1", "S2"], total)


def test_a_log_is_scaled_from_its_days_to_one_period():
    text = log("RMA,Date", "R{n},{d}", days=73)
    assert totals(text) == [185, 180]
    assert "73 days (2025-01-01 to 2025-03-14), so multiplied by 5 for a year" in remarks(text)
    assert sum(totals(text, settings={"period": "month"})) == pytest.approx(365 / 12, abs=0.01)


def test_under_four_weeks_is_a_question():
    text = log("RMA,Date", "R{n},{d}", days=10)
    assert "covers 10 days" in faults(text)
    assert totals(text, answers={"log_days": 10}) == [182.5, 182.5]


def test_an_order_of_day_and_month_that_matters_is_a_question():
    text = rows("RMA,Date", "S1,R1,01/02/2025", "S1,R2,12/03/2025", "S2,R3,05/03/2025")
    assert "--answer dates=day_first|month_first" in faults(text)
    assert "40 days" in remarks(text, answers={"dates": "day_first"})


@pytest.mark.parametrize(
    ("header", "stamps", "total"),
    [
        ("Month", ["2025-01", "2025-02", "2025-03"], 120),
        ("Month", ["1", "2", "3"], 120),
        ("Monat", ["Januar", "Februar"], 120),
        ("Date", ["2025-01-01", "2025-02-01", "2025-03-01"], 120),
        ("Date", ["31.01.2025", "28.02.2025"], 120),
        ("Week", ["2025-W01", "2025-W02", "2025-W03", "2025-W04"], 520),
        ("Week ending", ["2025-01-05", "2025-01-12", "2025-01-19", "2025-01-26"], 520),
        ("Quarter", ["Q1", "Q2"], 40),
        ("Year,Month", ["2024,12", "2025,1", "2025,12"], 120),
    ],
)
def test_a_row_for_each_month_is_a_log_of_whole_months(header, stamps, total):
    assert totals(rows(f"{header},Returns", *(f"S1,{stamp},10" for stamp in stamps))) == [total]


def test_a_log_keeps_its_products_and_names_its_bad_rows():
    lines = ("S1,R1,TV,2", "S1,R2,tv,", "S1,R3,PC,4", "S2,R4,PC,many", "S2,R5,PC,1")
    text = rows("RMA,Product,Qty", *lines)
    assert "line 5: Qty must be a number" in faults(text)
    found = sites(text, skip_bad_rows=True).fillna(0)
    assert found[["returns_TV", "returns_PC"]].to_numpy().tolist() == [[3, 4], [0, 1]]
    assert "no column of dates" in remarks(text)


def test_a_log_beside_the_list_of_stores():
    tickets = "Ticket,Store,Repair centre,Date\nT1,S1,D1,2025-01-01\n"
    tickets += "T2,S2,D1,2025-06-01\nT3,S1,D2,2025-12-31\n"
    found = planned({"stores.csv": BARE, "export (3).csv": tickets})
    assert found.returns.tolist() == [[2], [1], [0]]
    assert "no returns for 1 store without a row" in told(found)
    with pytest.raises(InputError, match="line 3: there is no store 'S22'"):
        planned({"stores.csv": BARE, "export.csv": tickets.replace("S2", "S22")})


def test_a_log_in_a_workbook_and_one_with_only_postcodes():
    def dated(sheet):
        for n in range(1, 4):
            sheet.write_number(n, 1, 45658 + 182 * (n - 1))

    cells = [
        ["RMA", "Date", "ZIP", "Country"],
        *([f"R{n}", "", z, "US"] for n, z in enumerate(["60614", "10001", "60614"])),
    ]
    assert totals({"a.xlsx": workbook({"Export": cells}, dated)}) == [2, 1]


def test_repeated_rows_with_nothing_to_tell_them_apart_are_added_up_when_told():
    text = rows("Qty", "S1,2", "S1,3", "S2,1")
    assert [each.name for each in drafted(text).decisions] == ["rows_are"]
    assert totals(text, answers={"rows_are": "tickets"}) == [5, 1]
    assert totals({"orders.csv": text}) == [5, 1]


@pytest.mark.parametrize(
    "headers",
    [
        "weight,volume,numberOfShipments",
        "Gewicht,Volumen,Sendungen",
        "Weight (kg),Volume (m3),Orders",
    ],
)
def test_beside_a_weight_the_volume_is_space_and_the_count_is_the_returns(headers):
    assert totals(rows(headers, "S1,1310,4.42,120")) == [120]


@pytest.mark.parametrize(
    ("header", "words"),
    [
        ("Echelon", ("Retail", "Service centre", "Factory")),
        ("Layer", ("Customer zone", "Regional DC", "OEM")),
        ("Role", ("Dealer (tier 1)", "3PL hub", "Supplier")),
        ("Tier", ("3", "2", "Plant")),
        ("node_type", ("Farm", "Dairy", "Vendor")),
        ("Ebene", ("Händler", "Reparaturzentrum", "Hersteller")),
    ],
)
def test_the_kind_of_a_site_in_any_trades_words(header, words):
    figures = ("900,", ",9000", ",")
    lines = [
        f"N{n},{word},4{n},-87,{each}"
        for n, (word, each) in enumerate(zip(words, figures, strict=True))
    ]
    text = "\n".join([f"Node,{header},Lat,Lon,Demand,Fixed cost", *lines])
    assert sites(text)["kind"].tolist() == ["collection", "facility", "plant"]


def test_a_word_for_a_kind_that_nothing_explains_is_asked_about():
    text = "Node,Layer,x,y\nA,Retail,1,1\nB,Depot,2,2\nC,Quarry,3,3\n"
    assert "--answer 'kind.Quarry=KIND'" in faults(text)
    assert sites(text, answers={"kind.Quarry": "plant"})["kind"].tolist()[2] == "plant"


def test_a_region_is_not_the_name():
    text = "city,lat,lng,country,admin_name\nLeeds,53.8,-1.5,GB,Yorkshire\n"
    assert sites(text)["name"].tolist() == ["Leeds"]


def test_a_stores_months_are_not_counted_as_tickets():
    text = rows("Month,Footfall", "S1,Jan,70", "S1,Feb,80", "S2,Jan,50", "S2,Feb,60")
    assert sites(text)["returns"].isna().tolist() == [True, True]


def test_a_log_named_for_repairs_is_no_list_of_repair_sites():
    assert totals({"repair_tickets.csv": log("RMA,Date", "R{n},{d}")}) == [183, 182]


@pytest.mark.parametrize("header", ["No. of returns", "Anzahl Retouren", "Nr Retouren", "Tickets"])
def test_a_count_of_tickets_is_not_a_tickets_number(header):
    assert totals(rows(f"Month,{header}", "S1,Jan,1000", "S1,Feb,2000")) == [18_000]


def test_a_stores_total_among_its_months_is_a_bad_row():
    text = rows("Month,Returns", "S1,Jan,10", "S1,Feb,10", "S1,Total,20", "S2,Jan,5")
    assert "line 4: Month must be a month, not 'Total'" in faults(text)
