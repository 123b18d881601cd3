"""GeoJSON, in and out."""

import json

import numpy as np
import pandas as pd
import pytest

import rlnet
from rlnet.files.exports import export
from rlnet.model import Plan
from tests.support.lists import drafted, faults, remarks, sites


def feature(coordinates, kind="Point", **properties):
    geometry = coordinates and {"type": kind, "coordinates": coordinates}
    return {"type": "Feature", "properties": properties, "geometry": geometry}


def collection(*features, **more):
    return {"s.geojson": json.dumps({"type": "FeatureCollection", "features": features, **more})}


def test_longitude_comes_first_and_properties_are_columns():
    files = collection(
        feature([11.58, 48.14, 520], id="007", returns=1.250, LAT=0),
        feature([[6.96, 50.94]], "MultiPoint", id="8", name="Köln", returns=3),
    )
    found = sites(files)[["id", "name", "lat", "lon", "returns"]].to_numpy().tolist()
    assert found == [["007", "", 48.14, 11.58, 1.25], ["8", "Köln", 50.94, 6.96, 3]]


def test_a_feature_on_each_line_with_its_own_id():
    lines = [json.dumps(feature([8, 50 + n]) | {"id": f"S{n}"}) for n in range(2)]
    assert sites({"s.json": "\n".join(lines)})["id"].tolist() == ["S0", "S1"]


def test_a_feature_without_geometry_is_placed_by_its_address():
    files = collection(feature([8, 50], id="A"), feature(None, id="B", city="Kassel"))
    assert sites(files)["located_by"].tolist() == ["", "town"]


def test_lines_and_areas_are_left_out_with_a_warning():
    files = collection(feature([8, 50], id="A"), feature([[8, 50], [9, 51]], "LineString"))
    assert "left out 1 feature of the type LineString" in remarks(files)


@pytest.mark.parametrize(
    ("files", "said"),
    [
        (collection(), "there are no features"),
        (collection(feature([[[0, 0]]], "Polygon")), "no points, only Polygon"),
        (collection(feature([8], id="A")), "needs both lat and lon"),
        (collection(feature([8, "x"], id="A")), "line 2: lat must be a number"),
        (collection(feature([5e5, 5e6]), crs={"properties": {"name": "EPSG:25832"}}), "WGS 84"),
        ({"s.json": '{"stores": []}'}, "not GeoJSON"),
        ({"s.json": '{"type":\n"Feature",'}, "line 2: the JSON is broken"),
        ({"s.json": '{"a":' + "[" * 100_000}, "nested too deeply"),
    ],
)
def test_what_is_not_points_in_degrees_is_refused(files, said):
    assert said in faults(files)


@pytest.fixture
def plan():
    rows = [
        ("S1", "collection", -18.0, 178.0, 10, None),
        ("S2", "collection", -14.0, -172.0, 30, None),
        ("F1", "facility", -16.0, -178.0, None, 500),
        ("F2", "facility", -17.0, 177.0, None, 900),
        ("P1", "plant", -21.0, -175.0, None, None),
    ]
    table = pd.DataFrame(rows, columns=["id", "kind", "lat", "lon", "returns", "fixed_cost"])
    network = rlnet.Network(table, settings={"unit_capacity_hours": 1000})
    return Plan(network, np.array([1, 0]), np.array([[1.0, 0], [1, 0]]))


def test_a_plan_is_points_and_lines_whose_costs_add_up(plan, tmp_path):
    rlnet.write_plan(plan, tmp_path / "plan.geojson")
    features = json.loads((tmp_path / "plan.geojson").read_bytes())["features"]
    table = pd.DataFrame([each["properties"] for each in features])
    assert table["kind"].tolist() == [
        *("flow", "flow", "parts", "collection", "collection", "facility", "facility", "plant")
    ]
    assert table["cost"][table["kind"] != "collection"].sum() == pytest.approx(plan.total_cost)
    assert table["open"].dropna().tolist() == [True, False]
    assert features[3]["geometry"] == {"type": "Point", "coordinates": [178, -18]}
    assert features[0]["geometry"]["coordinates"] == [
        [[178, -18], [180, -17]],
        [[-180, -17], [-178, -16]],
    ]


def test_an_exported_plan_reads_back_as_its_sites(plan):
    found = drafted({"plan.geojson": export("plan.geojson", plan)}).sites
    columns = ["id", "kind", "lat", "lon"]
    assert found[columns].to_numpy().tolist() == plan.network.sites[columns].to_numpy().tolist()


def test_a_plan_on_a_plane_has_no_geojson(plan):
    sites = plan.network.sites.assign(x=1.0, y=2.0, lat=np.nan, lon=np.nan)
    with pytest.raises(rlnet.InputError, match="latitude and longitude"):
        export("plan.geojson", Plan(plan.network.replace(sites=sites), plan.units, plan.shares))
