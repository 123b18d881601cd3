import numpy as np
import pytest

from rlnet.errors import InputError
from tests.support.lists import drafted, planned, told

LISTS = {
    "stores.csv": "Store,Returns\nS1,900\nS2,700\n",
    "depots.csv": "Depot,Fixed cost\nD1,9000\nD2,8000\n",
}
KM = np.array([[60, 510], [300, 280]])
PAIRS = [(f"S{i + 1}", f"D{j + 1}", KM[i, j]) for i in range(2) for j in range(2)]


def rows(headers, line):
    return "\n".join([headers, *(line.format(s=s, d=d, km=km, m=1000 * km) for s, d, km in PAIRS)])


@pytest.mark.parametrize(
    ("name", "text", "factor"),
    [
        ("distance_matrix.csv", "km,D1,D2\nS1,60,510\nS2,300,280\n", 1),
        ("table.csv", "Miles,S1,S2\nD1,60,300\nD2,510,280\n", 1.609344),
        ("Entfernungen.csv", ";D1;D2\nS1;60,0;510,0\nS2;300,0;280,0\n", 1),
        ("distances_mi.csv", "Store,D1,D2\nS1,60,510\nS2,300,280\n", 1.609344),
        ("DistanceMatrix.csv", "From/To,D1,D2\nS1,60 km,510 km\nS2,300 km,280000 m\n", 1),
        ("a.csv", "Road distances in miles\n\n,D1,D2\nS1,60,510\nS2,300,280\n", 1.609344),
        (
            "dist.csv",
            ",S1,S2,D1,D2\nS1,0,9,60,510\nS2,9,0,300,280\nD1,61,301,0,9\nD2,511,281,9,0\n",
            1,
        ),
        ("a.csv", "D2,km,D1,Remarks\n510,S1,60,far\n280,S2,300,ok\n", 1),
        ("km.csv", "Store,Name,D1,D2,Min\nS1,Leeds,60,510,60\nS2,York,300,280,280\n", 1),
        ("lanes.csv", rows("From,To,Distance (miles)", "{s},{d},{km}"), 1.609344),
        ("osrm.csv", rows("origin_id,destination_id,distance_m", "{s},{d},{m}"), 1),
        ("x.csv", rows("Warehouse,Customer,km", "{d},{s},{km}"), 1),
        ("x.csv", rows("Source,Destination,distanceKm", "{d},{s},{km}"), 1),
        ("x.csv", rows("Von,Nach,Entfernung hin und zurück (km)", "{s},{d},{km}"), 0.5),
        ("x.csv", rows("from,to,distance,unit", "{s},{d},{km},mi"), 1.609344),
        ("x.csv", rows("from,to,km", "{s},{d},{km}") + "\nS1,S2,5\nD1,S1,99\nD1,D1,0", 1),
        ("stores.csv", "Store,Returns,km to D1,km to D2\nS1,900,60,510\nS2,700,300,280\n", 1),
    ],
)
def test_distances_in_rows_or_a_matrix_need_no_positions(name, text, factor):
    routes = planned(LISTS | {name: text}).store_routes
    assert routes.distance == pytest.approx(KM * factor)
    assert routes.cost == pytest.approx(0.012 * KM * factor)


def test_a_distance_without_a_unit_is_in_the_networks_and_says_so():
    found = planned({"distances.csv": ",D1,D2\nS1,60,\n"}, settings={"distance_unit": "mi"})
    assert found.store_routes.distance[0, 0] == 60
    assert "names no unit, so it is taken as mi" in told(found)
    with pytest.raises(InputError, match="is it in metres"):
        planned({"distances.csv": ",D1,D2\nS1,60000,510000\n"})


def test_the_planner_may_say_what_a_matrix_holds():
    files = LISTS | {"Sheet2.csv": ",D1,D2\nS1,60,510\nS2,300,280\n"}
    assert "write km or hours in its corner cell" in told(planned(files))
    found = planned(files, contents={"sheet2": "distance"}, units={"distance": "mi"})
    assert found.store_routes.distance == pytest.approx(1.609344 * KM)


def test_pairs_without_a_lane_are_barred_only_when_told():
    files = LISTS | {"lanes.csv": "from,to,distance\nS1,D1,5\nS2,D1,6\nS2,D2,7\n"}
    with pytest.raises(InputError, match="missing_lanes=barred"):
        planned(files)
    found = planned(files, answers={"missing_lanes": "barred"})
    assert found.store_routes.allowed.tolist() == [[True, False], [True, True]]


def test_towns_that_are_both_stores_and_candidates_share_one_matrix():
    files = {
        "demand.csv": "Site,Demand,Rent\nA,5,100\nB,6,200\n",
        "km.csv": ",A,B\nA,0,40\nB,40,0\n",
    }
    found = drafted(files, candidates="all").network()
    assert found.store_routes.distance.tolist() == [[0, 40], [40, 0]]
    assert found.facilities["opening_cost"].tolist() == [100, 200]


def test_the_candidates_may_be_named_by_the_matrix_alone():
    files = {"stores.csv": LISTS["stores.csv"], "km.csv": ",D1,D2\nS1,60,510\nS2,300,280\n"}
    found = drafted(files, settings={"default_fixed_cost": 5, "unit_capacity_hours": 900}).network()
    assert found.facilities["id"].tolist() == ["D1", "D2"]
