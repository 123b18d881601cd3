import pytest

from rlnet.errors import InputError
from tests.support.lists import STORES, depots, faults, planned, sites, told


def returns(header, **choices):
    return planned({"stores.csv": STORES.replace("Annual returns", header)}, **choices)


@pytest.mark.parametrize(
    ("header", "factor"),
    [
        *[(h, 12) for h in ("Monthly returns", "Returns/month", "returns_per_month", "Demand pcm")],
        *[(h, 12) for h in ("avgMonthlyDemand", "Retouren je Monat", "Monatsbedarf", "月退货量")],
        *[(h, 12) for h in ("Retours mensuels", "Devoluciones (mes)", "Qty (units/mo)")],
        *[(h, 52) for h in ("Weekly returns", "demand_per_wk", "Wochenmenge", "Retours/semaine")],
        *[(h, 4) for h in ("Quarterly volume", "Retouren pro Quartal", "Returns last 3 months")],
        *[(h, 1) for h in ("Returns p.a.", "returns_phone", "Returns (12 months)", "Returns 2025")],
        *[(h, 1e3) for h in ("demand_thousands", "Returns (000s)", "demandK", "Menge in Tsd.")],
        *[("Returns Q1", 4), ("Returns March 2025", 12), ("Demand (half-year)", 2)],
        *[("Returns per fortnight", 26), ("Returns (73 days)", 5)],
        ("Monthly demand (k units)", 12e3),
    ],
)
def test_volumes_are_converted_to_a_year_with_a_note(header, factor):
    found = returns(header)
    assert found.returns.sum() == pytest.approx(1600 * factor)
    assert (f"by {factor:,.0f}," in told(found)) is (factor != 1)


def test_figures_are_converted_to_the_networks_own_period():
    found = planned({"depots.csv": depots("Rent per quarter", "900")}, settings={"period": "Month"})
    assert (found.returns.sum(), found.facilities["opening_cost"][0]) == pytest.approx(
        (400 / 3, 300)
    )


def test_daily_figures_need_the_working_days():
    with pytest.raises(InputError, match=r"working days.*--answer working_days=NUMBER"):
        returns("Returns per day")
    assert returns("Daily returns", answers={"working_days": "250"}).returns.sum() == 400_000
    assert returns("Daily returns", settings={"period": "day"}, units={"returns": "day"})
    with pytest.raises(InputError, match="working_days must be a number from 1 to 366"):
        returns("Daily returns", answers={"working_days": 2500})


def test_a_period_of_no_known_length_is_asked_about():
    with pytest.raises(InputError, match="how many of those make a year"):
        returns("Annual returns", settings={"period": "season"})
    found = returns("Annual returns", settings={"period": "season"}, answers={"periods_a_year": 2})
    assert found.returns.sum() == 800


def test_the_planner_may_give_a_unit_that_the_header_lacks_or_has_wrong():
    assert returns("Returns", units={"returns": "month"}).returns.sum() == 19_200
    assert returns("Returns (k)", units={"stores.returns": "weekly"}).returns.sum() == 83_200_000
    assert returns("Returns (k)", units={"returns": "x1"}).returns.sum() == 1600
    with pytest.raises(InputError, match="'fortnite' is no unit for returns"):
        returns("Returns", units={"returns": "fortnite"})


def test_an_answer_that_settles_nothing_is_not_passed_over():
    assert "no question working_day" in told(returns("Returns", answers={"working_day": 1}))
    assert "There is no table Sheet9" in told(returns("Returns", contents={"Sheet9": "unused"}))


def test_a_figure_without_a_period_beside_a_monthly_one_gets_a_warning():
    assert "no period is named for Fixed cost" in told(returns("Monthly returns"))


def test_a_title_or_a_column_may_name_the_period():
    listed = STORES.replace("Annual returns", "Returns")
    assert planned({"stores.csv": f"Monthly returns\n\n{listed}"}).returns.sum() == 19_200
    each = "Store,Lat,Lon,Returns,Period\nS1,41,-87,10,month\nS2,42,-87,10,per week\n"
    assert planned({"stores.csv": each}).returns.tolist() == [[120], [520]]
    costs = {"depots.csv": "Costs in EUR thousands\n\n" + depots("Fixed cost", "9")}
    assert planned(costs).facilities["fixed_cost"].tolist() == [9000]


@pytest.mark.parametrize(
    ("headers", "total"),
    [
        ("Jan,Feb,Mar,Apr,May,Jun", 12),
        ("Returns Q1,Returns Q2,Returns Q3,Returns Q4", 4),
        ("2025-01,2025-02,2025-03,2025-04", 12),
        ("KW1,KW2,KW3,KW4", 52),
    ],
)
def test_a_column_for_each_month_is_added_up(headers, total):
    ones = ",1" * len(headers.split(","))
    assert sites(f"Store,Lat,Lon,{headers}\nS1,41,-87{ones}\n")["returns"].tolist() == [total]


@pytest.mark.parametrize(
    ("axes", "unit", "km"),
    [
        ("Easting,Northing", "km", 30),
        ("x_m,y_m", "km", 30),
        ("X (metres),Y (metres)", "mi", 18.64114),
        ("X (ft),Y (ft)", "km", 9.144),
        ("Rechtswert,Hochwert", "km", 30),
    ],
)
def test_projected_coordinates_are_converted_and_get_the_rates_for_roads(axes, unit, km):
    files = {
        "stores.csv": f"Store,{axes},Returns\nS1,430000,433000,9\n",
        "depots.csv": f"Depot,{axes},Fixed cost\nD1,430000,403000,9\n",
    }
    found = planned(files, settings={"distance_unit": unit})
    assert found.store_routes.distance[0, 0] == pytest.approx(1.2 * km)
    assert found.store_routes.hours[0, 0] < 2


def test_bare_coordinates_that_look_like_metres_get_a_warning():
    listed = "id,X,Y,returns\nA,430000,5433000,9\nB,384000,5398000,7\n"
    files = {"stores.csv": listed, "depots.csv": "id,X,Y,cost\nD,430000,5403000,9\n"}
    assert "look like metres" in told(planned(files))
    assert planned(files, units={"x": "m"}).store_routes.distance[0, 0] == pytest.approx(36)


def test_a_time_that_is_surely_in_seconds_is_a_question():
    lanes = {"routes.csv": "origin,destination,duration\nS1,D1,5400\n"}
    assert "is it in seconds?" in faults(
        {"stores.csv": STORES, "depots.csv": depots("Rent", "5")} | lanes
    )
    assert planned(lanes, units={"hours": "s one way"}).lanes["hours"].tolist() == [3]


def test_a_listed_product_may_be_called_weekly():
    files = {
        "stores.csv": "id,lat,lon,returns_daily,returns_weekly\nS1,41,-87,5,6\n",
        "products.csv": "product,repair_hours\ndaily,1\nweekly,2\n",
    }
    assert planned(files).returns.tolist() == [[5, 6]]
