import math

import pytest

from tests.support.lists import SITES, faults, network, refusal, remarks, sites, workbook


def column(*cells, header="fixed_cost", separator=",", x="1"):
    rows = [["id", "x", "y", header], *([f"S{n}", x, "2", c] for n, c in enumerate(cells))]
    return "".join(separator.join(f'"{cell}"' for cell in row) + "\n" for row in rows)


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["1,200.50", "3,400"], [1200.5, 3400]),
        (["1.200,50", "3.400"], [1200.5, 3400]),
        (["1,200", "1,234,567"], [1200, 1234567]),
        (["1,200", "0,125"], [1.2, 0.125]),
        (["1 200,5", "2\u202f000", "3'000"], [1200.5, 2000, 3000]),
        (["$1,200.00", "$ 30", "40 USD", "$ -"], [1200, 30, 40, 0]),
        (["1.200,- €", "30,5 €"], [1200, 30.5]),
        (["12,34,567", "1.5E+3", "１２", "0"], [1234567, 1500, 12, 0]),
        (["1.234", "850"], [1.234, 850]),
    ],
)
def test_the_whole_column_decides_how_numbers_are_written(cells, values):
    assert sites(column(*cells))["fixed_cost"].tolist() == values


@pytest.mark.parametrize("cell", ["", "NA", "n/a", "#N/A", "NULL", "-", "k.A.", "None", "NaN"])
def test_spellings_of_missing_are_missing(cell):
    assert math.isnan(sites(column(cell, "5"))["fixed_cost"].iloc[0])


@pytest.mark.parametrize(
    ("cell", "separator", "x"),
    [("1,200", ",", "1"), ("1,200", ";", "1"), ("1.200", ";", "1.5"), ("1.200", ",", "1.5")],
)
def test_a_number_that_could_be_either_is_a_question(cell, separator, x):
    text = column(cell, "850", separator=separator, x=x)
    assert f"line 2: '{cell}' in fixed_cost could be" in faults(text)
    found = {sites(text, decimal=mark)["fixed_cost"].iloc[0] for mark in ("point", "comma")}
    assert found == {1.2, 1200}


def test_the_other_columns_can_show_that_a_mark_groups_thousands():
    text = column("1,200", "850", x="1.5")
    assert sites(text)["fixed_cost"].tolist() == [1200, 850]
    assert "read '1,200' in fixed_cost as 1200" in remarks(text)


def test_a_sheets_own_numbers_are_never_in_doubt():
    rows = [["id", "x", "y", "returns"], ["A", 1, 2, 1.234], ["B", 1, 2, 850], ["C", 1, 2, "2,5"]]
    assert sites(workbook({"S": rows}))["returns"].tolist() == [1.234, 850, 2.5]


@pytest.mark.parametrize(
    "cell", ["inf", "1e999", "-5", "(5)", "5k", "5%", "#REF!", "1.2.3", "3-4", "2025-01-02", "1,5"]
)
def test_what_is_not_a_cost_makes_a_bad_row(cell):
    assert faults(column(cell, "5.5", "6.5")).startswith("list.csv, line 2: fixed_cost")


def test_two_currencies_are_not_added_up():
    assert "line 4" in faults(column("€5", "6 EUR", "$7"))


def test_nan_is_refused_where_an_empty_cell_would_pass_unnoticed():
    lanes = "from,to,cost\nC1,F1,NaN\n"
    assert "lanes.csv, line 2: cost must be a number" in refusal({"lanes.csv": lanes})
    assert "default_returns" in refusal({"sites.csv": SITES.replace(",10,", ",nan,")})


def test_units_that_change_the_value_are_converted():
    assert sites(column("1.5", header="Fixed cost (k€)"))["fixed_cost"].tolist() == [1500]
    for products in ("Product,Repair time (min)\np,90\n", "product,repair_hours\np,90 min\n"):
        assert network({"products.csv": products}).repair_hours.tolist() == [1.5]


def test_thousands_and_millions_may_be_letters():
    assert sites(column("$120k", "$1.2M", "$90,000.00"))["fixed_cost"].tolist() == [12e4, 12e5, 9e4]
    assert "must be a number" in faults(column("120k", header="Cost (k€)"))


@pytest.mark.parametrize(("header", "cost"), [("Fixed cost $000", 7000), ("Cost (€)", 7)])
def test_a_header_scales_a_cost_only_where_it_says_so(header, cost):
    assert sites(column("7", header=header))["fixed_cost"].tolist() == [cost]


@pytest.mark.parametrize("header", ["Rent (€/m²)", "Cost (USD/sq ft)", "Cost (€/m)"])
def test_a_price_for_an_area_is_not_the_cost_of_a_unit(header):
    assert f"{header} looks like a cost, and is not used" in remarks(column("7", header=header))


def test_a_cost_that_may_be_on_another_scale_gets_a_warning():
    assert "though the title says" in remarks("All figures in thousands\n\n" + column("7"))
