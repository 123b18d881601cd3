import pytest

from tests.support.lists import faults, remarks, sites


def stores(*headers, figures=None):
    figures = figures or ",".join(str(10 * n + 5) for n in range(len(headers)))
    return f"id,lat,lon,{','.join(headers)}\nA,50.1,8.1,{figures}\nB,50.2,8.2,{figures}\n"


def volumes(files, **choices):
    return sites(files, **choices).filter(like="returns").iloc[0].to_dict()


@pytest.mark.parametrize(
    "headers",
    [
        ("Min demand", "Max demand"),
        ("demand_mean", "demand_std"),
        ("Returns Mar", "Returns Apr"),
        ("Actual returns", "Planned returns"),
        ("Retouren Vorjahr", "Retouren Plan"),
        ("Order qty", "Shipped qty"),
        ("demand_week1", "demand_week2"),
        ("Gross returns", "Net returns"),
        ("Returns H1", "Returns H2"),
        ("Returns 202401", "Returns 202402"),
    ],
)
def test_versions_of_one_volume_are_a_question_and_never_added_up(headers):
    assert "say which column holds the returns" in faults(stores(*headers))
    assert volumes(stores(*headers), columns={"returns": headers[1]}) == {"returns": 15}


def test_a_listed_product_may_have_any_name():
    products = "product,repair_hours\nmax,2\ntotal,3\nbase,4\n"
    headers = ("Returns max", "Returns base", "returns_total")
    found = volumes({"stores.csv": stores(*headers), "products.csv": products})
    assert found == {"returns_max": 5, "returns_base": 15, "returns_total": 25}


def test_years_under_the_clean_headers_are_products_with_a_warning():
    listed = stores("returns_2023", "returns_2024")
    assert volumes(listed) == {"returns_2023": 5, "returns_2024": 15}
    assert "count as products, and add up" in remarks(listed)


def test_a_plain_volume_wins_over_its_statistics():
    assert volumes(stores("demand", "demand_std", "demand_cv")) == {"returns": 5}


@pytest.mark.parametrize(
    "headers",
    [
        ("returns_tv", "returns_pc", "returns_total"),
        ("Returns TV", "Returns PC", "All returns"),
        ("Retouren TV", "Retouren PC", "Retouren Summe"),
    ],
)
def test_a_total_beside_the_products_is_not_counted_again(headers):
    listed = stores(*headers, figures="5,15,20")
    assert volumes(listed) == {"returns_tv": 5, "returns_pc": 15}
    assert f"not used: {headers[2]}" in remarks(listed)
    assert "add up" not in remarks(listed)


@pytest.mark.parametrize("total", [12, 50])
def test_parts_that_miss_their_total_are_a_question(total):
    listed = stores("Returns", "Returns repaired", "Returns late", figures=f"{total},5,15")
    assert "do not add up to Returns" in faults(listed)
    assert volumes(listed, columns={"returns": "Returns"}) == {"returns": total}


def test_columns_are_never_added_up_in_silence():
    listed = stores("Sum of Returns TV", "Sum of Returns PC")
    assert volumes(listed) == {"returns_tv": 5, "returns_pc": 15}
    assert "count as products, and add up" in remarks(listed)
    products = "product,repair_hours\ntv,2\npc,3\n"
    assert "add up" not in remarks({"stores.csv": listed, "products.csv": products})


def test_sales_and_stock_are_not_returns():
    assert volumes(stores("Qty sold", "Qty in stock")) == {}


@pytest.mark.parametrize("header", ["Returns in thousands", "Returns '000", "Returns (k/year)"])
def test_a_scale_in_the_header_is_applied(header):
    assert volumes(stores(header)) == {"returns": 5000}


def test_a_pivot_table_names_each_site_once():
    pivot = "Store,Lat,Lon,Product,Returns\nA,50.1,8.1,pc,1\n,,,tv,2\nB,50.2,8.2,pc,3\n,,,tv,4\n"
    found = sites(pivot)[["name", "returns_pc", "returns_tv"]]
    assert found.to_numpy().tolist() == [["A", 1, 2], ["B", 3, 4]]
    assert "line 4" in faults(pivot.replace("B,", ",,,Subtotal,3\nB,"))


@pytest.mark.parametrize(
    "headers",
    [
        ("Qty bought", "Qty lent", "Qty returned"),
        ("Demand TV", "Demand PC", "Returns"),
        ("Menge", "Bedarf", "Retouren"),
    ],
)
def test_a_column_of_returns_wins_over_other_quantities(headers):
    assert volumes(stores(*headers)) == {"returns": 25}


@pytest.mark.parametrize(
    "header",
    [
        *("Returns (€)", "Return days", "Accepts returns", "Demand_kW"),
        *("Returns (lbs)", "Volume (pallets)", "Returns (per 1000)"),
    ],
)
def test_what_is_no_count_is_no_volume(header):
    assert volumes(stores(header)) == {}
