import pytest

from rlnet.errors import InputError
from tests.support.lists import DEPOTS, STORES, drafted, planned, told, workbook, zipped


def cells(text):
    """Numbers become numbers, as a spreadsheet has them."""

    def typed(cell):
        return float(cell) if cell.lstrip("-").replace(".", "", 1).isdigit() else cell

    return [list(map(typed, line.split(","))) for line in text.splitlines()]


def book(sheets, **choices):
    choices.setdefault("settings", {"unit_capacity_hours": 9000})
    data = workbook({name: cells(text) for name, text in sheets.items()})
    return drafted({"study.xlsx": data}, **choices).network()


OTHERS = {
    "Results": "Depot,Lat,Lon,Throughput\nD1,41.5,-88.1,1600",
    "Flows": "From,To,Quantity,Cost\nS1,D1,900,5400",
    "Cost adjustments": "id,customerCountry,factor\n1,US,1.1",
    "Vehicles": "id,name,capacity,fixed cost\n1,Van,80,120",
    "Trailers": "id,name,capacity,fixed cost\n1,Van,80,120",
    "Products": "SKU,Price,Weight\nA,5,1",
    "Parameters": "Parameter,Value\nTruck speed,60\nDiscount rate,0.1",
    "Settings": "Option,Value\nSolver,CBC",
    "Cities": "City,Lat,Lon,Population\nChicago,41.8,-87.6,2700000",
    "Forecast": "Region,Demand\nNorth,5000",
    "Demand": "Store,Demand\nS1,5\nS2,6",
    "Orders": "Order ID,Date,Amount\n1,2025-01-01,5",
    "Routes": "Route,Driver\nR1,Sam",
    "Transport costs": "Mode,Cost per km\nRoad,0.4",
    "Lanes 2019": "From,To,Cost\nOld,Gone,4",
    "Costs": "Item,Cost\nFuel,1.5\nLabour,22",
    "Read me": "This study is about returns.",
}


@pytest.mark.parametrize("name", OTHERS)
def test_a_table_that_is_not_the_networks_is_left_out_with_a_note(name):
    files = {"stores.csv": STORES, "depots.csv": DEPOTS, f"{name}.csv": OTHERS[name]}
    found = [book({"Customers": STORES, "Warehouses": DEPOTS, name: OTHERS[name]})]
    if name != "Settings":  # A file of that name is surely meant.
        found.append(planned({"stores.csv": zipped(files), "depots.csv": zipped({"a.csv": "a"})}))
    for network in found:
        assert (len(network.sites), network.returns.sum(), len(network.lanes)) == (4, 1600, 0)
        assert any(note.startswith("Left out") and name in note for note in network.notes)


def test_a_file_that_cannot_be_read_blocks_only_a_network_that_lacks_it():
    files = {"stores.csv": STORES, "depots.csv": DEPOTS, "scratch.csv": ""}
    found = drafted({"all.zip": zipped(files)}, settings={"unit_capacity_hours": 900}).network()
    assert "Left out scratch.csv: the file is empty" in told(found)
    del files["depots.csv"]
    assert "scratch.csv: the file is empty" in map(str, drafted({"a.zip": zipped(files)}).faults)


def beside(*tables, gap=1):
    blocks = [table.splitlines() for table in tables]
    blank = ["," * max(line.count(",") for line in block) for block in blocks]
    height = max(map(len, blocks))
    full = [
        [line + "," * (len(empty) - line.count(",")) for line in block] + [empty] * height
        for block, empty in zip(blocks, blank, strict=True)
    ]
    return "\n".join(("," * (gap + 1)).join(block[n] for block in full) for n in range(height))


THREE = STORES + "S3,38.6,-90.2,0\n"


@pytest.mark.parametrize(
    "sheet",
    [
        beside(STORES, DEPOTS),
        beside(THREE + "Total,,,1600", DEPOTS + "\n,81.5,-171.1,17000"),
        beside(
            "Lat,Lon,Store,Returns\n41,-87,S1,1600",
            "Fixed cost,Depot,Lat,Lon\n9000,D1,41,-88\n8000,D2,40,-83",
        ),
        beside(DEPOTS, THREE, gap=3),
        beside(THREE, DEPOTS, gap=0),
        beside(
            "Stores\n" + STORES.replace("Store", "Name"),
            "Depots\n" + DEPOTS.replace("Depot", "Name"),
        ),
        beside(STORES.replace("Store", "id"), DEPOTS.replace("Depot", "id")),
        beside(STORES.replace("Store", "Customer ID"), "\n\n" + DEPOTS.replace("Depot", "DC name")),
        "Network study\n\n" + beside(STORES, DEPOTS, "Product,Repair hours\ntv,4", "Notes\nby Sam"),
        beside(STORES, DEPOTS, "km,D1,D2\nS1,5,6\nS2,7,8"),
        f"{STORES}\n{DEPOTS}",
        beside(STORES, DEPOTS) + "\n\nDistances\n,D1,D2\nS1,5,6\nS2,7,8",
    ],
)
def test_tables_may_stand_side_by_side_or_one_above_another(sheet):
    found = book({"Data": sheet})
    assert (found.returns.sum(), found.facilities["fixed_cost"].tolist()) == (1600, [9000, 8000])
    assert len(found.lanes) == 4 * ("D1,D2" in sheet)


def test_an_empty_column_within_a_table_does_not_part_it():
    found = book(
        {
            "Stores": STORES.replace(",Annual", ",,Annual")
            .replace(",900", ",,900")
            .replace(",700", ",,700"),
            "Depots": DEPOTS,
        }
    )
    assert found.returns.sum() == 1600


COSTS = ",1,2\n1,2,8\n2,5,4\n3,7,1"
TEXTBOOK = {
    "Returns": ",1,2\n1,40,30\n2,70,50\n3,20,10",
    "Transport cost": COSTS,
    "Fixed cost": "Facility,Cost\n1,1000\n2,900",
}


@pytest.mark.parametrize(
    "change",
    [
        {},
        {"Returns": ",1,2,3\n1,40,70,20\n2,30,50,10"},
        {"Returns": "Customer,Demand\n1,70\n2,120\n3,30"},
        {"Returns": ",1,2,3\nDemand,70,120,30"},
        {"Returns": "1,70\n2,120\n3,30"},
        {"Transport cost": ",1,2,3\n1,2,5,7\n2,8,4,1"},
        {"Transport cost": "i\\j,1,2\n1,2,8\n2,5,4\n3,7,1"},
        {"Fixed cost": ",1\n1,1000\n2,900"},
        {"Fixed cost": "j,f\n1,1000\n2,900"},
        {"Fixed cost": ",1,2\nFixed cost,1000,900"},
        {"Fixed cost": "1,2\n1000,900"},
    ],
)
def test_a_network_of_numbered_matrices(change):
    found = book(TEXTBOOK | change)
    assert found.returns.sum(axis=1).tolist() == [70, 120, 30]
    assert found.store_routes.cost.tolist() == [[2, 8], [5, 4], [7, 1]]
    assert found.facilities["fixed_cost"].tolist() == [1000, 900]


def test_further_sheets_give_capacities_repair_times_and_plants():
    more = {
        "Capacity": ",1\n1,150\n2,200",
        "Repair hours": ",1\n1,4\n2,6",
        "Parts cost": ",1\n1,3\n2,9",
        "Travel time (min)": ",1,2\n1,60,60\n2,60,60\n3,60,120",
    }
    found = book(TEXTBOOK | more, settings={})
    assert found.facilities["unit_capacity_returns"].tolist() == [150, 200]
    assert (found.repair_hours.tolist(), found.plant_routes.cost.tolist()) == ([4, 6], [[3], [9]])
    assert found.store_routes.hours[2].tolist() == [1, 2]


def test_what_names_and_shapes_do_not_tell_is_asked():
    square = TEXTBOOK | {"Returns": ",1\n1,40\n2,70", "Transport cost": ",1,2\n1,2,8\n2,5,4"}
    with pytest.raises(InputError, match="matrix_rows=stores"):
        book(square)
    assert book(square, answers={"matrix_rows": "facilities"}).store_routes.cost[0, 1] == 5
    unnamed = {"A": TEXTBOOK["Returns"], "B": COSTS, "C": ",1\n1,1000\n2,900"}
    with pytest.raises(InputError, match="say what the numbered tables hold"):
        book(unnamed)
    said = {
        "contents": {"A": "volumes", "B": "cost", "C": "facility"},
        "columns": {"facility.fixed_cost": 2},
    }
    found = book(unnamed, **said)
    assert (found.returns.sum(), found.facilities["fixed_cost"].sum()) == (220, 1900)


@pytest.mark.parametrize(
    "sheet",
    [
        "From/To,N,S,East,Fixed cost,Capacity\nA,2,5,7,1000,150\nB,8,4,1,900,200\nDemand,70,120,30",
        ",1,2,3,Capacity,Fixed cost\n1,2,5,7,150,1000\n2,8,4,1,200,900\nDemand,70,120,30",
        "Customer,A,B,Demand\nX,2,8,70\nY,5,4,120\nZ,7,1,30\nFixed cost,1000,900\nCapacity,150,200",
    ],
)
def test_a_textbooks_table_with_its_margins(sheet):
    found = book({"Sheet1": sheet}, settings={})
    assert found.returns.sum(axis=1).tolist() == [70, 120, 30]
    assert found.store_routes.cost.tolist() == [[2, 8], [5, 4], [7, 1]]
    assert found.facilities["unit_capacity_returns"].tolist() == [150, 200]


def test_positions_volumes_and_costs_may_each_have_a_sheet():
    found = book(
        {
            "Locations": "Name,Lat,Lon\nS1,41.9,-87.6\nS2,39.8,-86.2\nD1,41.5,-88.1\nElse,40,-80",
            "Customers": "Name,Segment\nS1,A\nS2,B",
            "Customer demand": "Customer,Quantity\nS1,900\nS2,700",
            "Warehouses": "Name,Owner\nD1,us",
            "Warehouse costs": "Warehouse,Rent,Capacity\nD1,9000,2000",
        },
        settings={},
    )
    assert (found.returns.sum(), found.sites["lat"].tolist()) == (1600, [41.9, 39.8, 41.5])
    assert found.facilities[["opening_cost", "unit_capacity_returns"]].iloc[0].tolist() == [
        9000,
        2000,
    ]


def test_a_report_is_read_where_nothing_else_gives_what_it_does():
    assert book({"Returns report": STORES, "Depots": DEPOTS}).returns.sum() == 1600
    assert len(book({"Stores": STORES, "Site summary": DEPOTS}).facilities) == 2
    bare = {"Stores": "Store,Returns\nS1,5", "Depots": "Depot,Rent\nD1,9"}
    assert len(book(bare | {"Router output": "From,To,km\nS1,D1,40"}).lanes) == 1


def test_of_tables_side_by_side_a_given_kind_takes_its_own():
    assert drafted(beside(STORES, DEPOTS), kind="facility").sites["id"].tolist() == ["D1", "D2"]
