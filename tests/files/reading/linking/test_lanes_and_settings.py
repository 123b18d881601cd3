import pytest

from tests.support.lists import SITES, drafted, network, refusal, workbook


@pytest.mark.parametrize(
    "lanes",
    [
        "Von;Nach;Kosten (€)\nC1;F1;1,5\nC1;F2;2\nC2;F1;3\nc2;F2;4\n",
        ",F1,F2\nC1,1.5,2\nC2,3,4\n",
        "cost,C1,C2\nF1,1.5,3\nF2,2,4\n",
        "Costs for a return\n\nfrom,F2,F1\nC2,4,3\nC1,2,1.5\n",
        ",C1,C2,F1,F2\nC1,0,9,1.5,2\nC2,9,0,3,4\nF1,1.5,3,0,9\nF2,2,4,9,0\n",
    ],
)
def test_lanes_as_rows_or_as_a_matrix(lanes):
    assert network({"lanes.csv": lanes}).store_routes.cost.tolist() == [[1.5, 2], [3, 4]]


def test_a_matrix_of_costs_and_one_of_hours_make_one_set_of_lanes():
    files = {"a.csv": "cost,F1,F2\nC1,1,x\nC2,3,4\n", "b.csv": "minutes,F1,F2\nC1,60,\nC2,30,90\n"}
    routes = network(files).store_routes
    assert routes.allowed.tolist() == [[True, False], [True, True]]
    assert (routes.cost[1].tolist(), routes.hours[1].tolist()) == ([3, 4], [0.5, 1.5])


def test_a_matrix_between_lists_that_share_numeric_ids():
    files = {
        "stores.csv": "id,x,y,returns\n1,0,0,5\n2,1,1,5\n",
        "warehouses.csv": "id,x,y,fixed_cost\n1,0,1,5\n2,1,0,5\n",
        "lanes.csv": ",1,2\n1,5,6\n2,7,8\n",
    }
    found = drafted(files, settings={"unit_capacity_hours": 50}).network()
    assert found.store_routes.cost.tolist() == [[5, 6], [7, 8]]


def test_lanes_may_name_sites_by_name():
    named = "name,kind,x,y,returns,fixed_cost\nOld Town,store,0,0,5,\nDock,depot,1,1,,9\n"
    found = network({"sites.csv": named, "lanes.csv": "from,to,hours\nOld Town,Dock,7\n"})
    assert found.store_routes.hours.tolist() == [[7]]


@pytest.mark.parametrize(
    ("lanes", "cause"),
    [
        ("from,cost\nC1,1\n", "line 1: the column to is missing"),
        ("from,to,cost\nF1,C1,1\n", "line 2: the lane from F1 to C1 must run"),
        ("from,to,cost\nC1,F1,1\nC1,F1,2\n", "line 3: the lane from C1 to F1 is repeated"),
        ("from,to,allowed\nC1,F1,maybe\n", "line 2: allowed must be yes or no"),
        (",F1,F2,F22\nC1,1,2,3\n", "no site 'F22'; did you mean F2?"),
    ],
)
def test_bad_lanes_are_named(lanes, cause):
    assert cause in refusal({"lanes.csv": lanes})


def test_a_header_alone_is_no_lanes():
    assert network({"lanes.csv": "from,to,cost\n"}).lanes.empty


def test_settings_typed_by_hand():
    text = (
        "[settings]\nAlpha\xa0= 0,7 # scale\nunit_capacity_hours = '1,200.5'\ndistance_unit = MI\n"
    )
    found = network({"settings.toml": text}).settings
    assert (found.alpha, found.unit_capacity_hours, found.distance_unit) == (0.7, 1200.5, "mi")


def test_settings_on_a_sheet_by_name_or_label():
    rows = [["Setting", "Value"], ["Promised turnaround (hours)", 48], ["current_units_paid", True]]
    found = network({"more.xlsx": workbook({"Parameters": rows})}).settings
    assert (found.expected_cycle_hours, found.current_units_paid) == (48, True)


@pytest.mark.parametrize(
    "line",
    [
        "alpha = nan",
        "alpha = true",
        "alpha =",
        "alpha",
        "road_factor = inf",
        "max_cycle_hours = 1,200",
    ],
)
def test_a_bad_setting_has_its_line(line):
    text = f"unit_capacity_hours = 9\n{line}\n"
    assert refusal({"settings.toml": text}).startswith("settings.toml, line 2: ")


def test_given_settings_override_or_lift_the_files():
    files = {"sites.csv": SITES, "settings.toml": "alpha = 7\nmax_facilities = 1\n"}
    given = {"alpha": "0.5", "max_facilities": None, "unit_capacity_hours": 9}
    found = network(files, settings=given).settings
    assert (found.alpha, found.max_facilities) == (0.5, None)


NUMBERED = {
    "stores.csv": "id,x,y,returns\n1,0,0,10\n2,4,3,20\n",
    "depots.csv": "id,x,y,fixed_cost,Returns handled\n1,1,1,500,7\n2,5,5,600,8\n",
    "settings.toml": "unit_capacity_hours = 100\n",
}


@pytest.mark.parametrize(
    "lanes",
    [
        "From depot,To store,Cost\n1,2,7\n",
        "warehouse_id,customer_id,cost\n1,2,7\n",
        "Store,Depot,Cost\n2,1,7\n",
        "Depot,1,2\n1,,7\n2,,\n",
        "Store,1,2\n1,,\n2,7,\n",
    ],
)
def test_headers_say_which_end_is_the_store_where_ids_are_shared(lanes):
    found = drafted(NUMBERED | {"lanes.csv": lanes}).network()
    assert found.lanes[["from", "to", "cost"]].to_numpy().tolist() == [["2", "F-1", 7]]


def test_a_matrix_that_fits_either_way_round_gets_a_warning():
    found = drafted(NUMBERED | {"lanes.csv": ",1,2\n1,1,2\n2,3,4\n"})
    assert "the rows are taken as the stores" in " ".join(found.findings.warnings)


def test_a_volume_in_the_list_of_facilities_is_no_product():
    assert drafted(NUMBERED).network().returns.tolist() == [[10], [20]]


@pytest.mark.parametrize(
    ("name", "text", "role"),
    [
        ("lanes.csv", "from,to,Cost (road),Cost (air)\nC1,F1,4,15\n", "cost"),
        ("products.csv", "product,Repair time (min),Repair time (max)\ntv,2,5\n", "repair_hours"),
    ],
)
def test_rival_columns_of_lanes_or_products_are_a_question(name, text, role):
    assert f"say which column is {role}" in refusal({name: text})
    assert network({name: text}, columns={role: 3})


def test_a_sheet_of_settings_with_two_columns_of_values_must_name_one():
    sheet = "Setting,Default,Ours\nalpha,0.8,0.7\n"
    assert "Default, Ours could hold the values" in refusal({"settings.csv": sheet})
    assert network({"settings.csv": sheet.replace("Ours", "Value")}).settings.alpha == 0.7
