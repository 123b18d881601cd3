import pytest

from rlnet.errors import InputError
from rlnet.files.bundled import folder
from rlnet.files.reading import read
from rlnet.network import Settings
from tests.support.lists import SITES, drafted, faults, network, refusal, remarks, sites


@pytest.mark.parametrize(
    "header",
    [
        "Store No.;Store name;Type;LATITUDE (°);Lng;Annual returns [pcs]",
        "Filial-Nr;Bezeichnung;Art;Breitengrad;Längengrad;Retouren pro Jahr",
        "Code magasin;Nom du magasin;Catégorie;Latitude;Longitude;Nombre de retours",
        "Código;Nombre;Tipo;Latitud;Longitud;Devoluciones anuales",
        "siteID;siteName;siteType;geo_lat;geo_lon;demand",
        "#;City;kind;centroid_lat;centroid_lon;Qty",
    ],
)
def test_headers_in_the_usual_words(header):
    found = sites(f"{header}\n007;Nord;Store;48,1;11,5;0\n")
    row = found[["id", "name", "kind", "lat", "lon", "returns"]].iloc[0].tolist()
    assert row == ["007", "Nord", "collection", 48.1, 11.5, 0]


def test_ids_stay_text():
    text = 'id,x,y\n007,1,1\n7,1,1\nNA,1,1\n1e3,1,1\n"=""08""",1,1\n\'=A1,1,1\n'
    assert sites(text)["id"].tolist() == ["007", "7", "NA", "1e3", "08", "=A1"]


def test_a_code_that_repeats_is_no_id_but_an_id_that_repeats_is_a_fault():
    assert sites("code,x,y\nA1,1,1\nA1,1,1\n")["id"].tolist() == ["C1", "C2"]
    assert "line 3: the id A is repeated" in faults("id,x,y\nA,1,1\nA,2,2\n")
    assert len(sites("id,x,y\nA,1,1\nA,2,2\n", columns={"id": None})) == 2


def test_other_figures_are_not_taken_for_volumes():
    text = "id,x,y,duration,Population,Return rate,Return date,type\nA,1,2,3,4,5,6,Supercenter\n"
    assert "returns" not in sites(text)
    assert sites(text, columns={"returns": "population"})["returns"].tolist() == [4]
    assert "did you mean Population?" in faults(text, columns={"returns": "Populaton"})


@pytest.mark.parametrize("pair", ["Returns 2024,Returns 2025", "Demand,Volume"])
def test_two_columns_that_could_be_the_volume_are_a_question(pair):
    text = f"id,x,y,{pair}\nA,1,2,3,4\n"
    assert "say which column holds the returns" in faults(text)
    assert sites(text, columns={"returns": 5})["returns"].tolist() == [4]


def test_a_total_beside_the_products_is_not_counted_again():
    found = sites("id,x,y,Phone returns,Tablet returns,Total returns\nA,1,2,3,4,7\n")
    assert found.filter(like="returns").iloc[0].to_dict() == {
        "returns_phone": 3,
        "returns_tablet": 4,
    }


def test_a_misspelt_column_gets_a_suggestion():
    assert "did you mean max_units?" in remarks("id,x,y,max_unit\nA,1,2,3\n")
    assert "did you mean fixed_cost?" in refusal({"sites.csv": SITES.replace("fixed", "fixd")})


def test_a_row_for_each_site_and_product():
    text = "Store,x,y,Product,Qty\nA,1,2,Phone,3\nA,,,Tablet,4\nB,5,6,phone,7\n"
    found = sites(text).fillna(0)
    assert found[["name", "x", "returns_Phone", "returns_Tablet"]].to_numpy().tolist() == [
        ["A", 1, 3, 4],
        ["B", 5, 7, 0],
    ]
    assert "line 5: the site has a row for Phone already" in faults(text + "A,1,2,Phone,1\n")
    assert "line 5: x is 9" in faults(text + "B,9,6,Tablet,1\n")


def test_volumes_in_a_table_of_their_own():
    bare = {"sites.csv": SITES.replace(",10,", ",,").replace(",20,", ",,")}
    volumes = "site,product,returns\nC1,a,1\nC1,b,2\nC2,a,3\n"
    assert network(bare | {"demand.csv": volumes}).returns.tolist() == [[1, 2], [3, 0]]
    assert network(bare | {"v.csv": "store,returns\nC2,5\nC1,6\n"}).returns.tolist() == [[6], [5]]
    assert "did you mean C2?" in refusal(bare | {"demand.csv": volumes + "C22,b,1\n"})


def test_columns_may_be_named_for_the_listed_products():
    files = {
        "sites.csv": SITES.replace("returns", "PHONE"),
        "products.csv": "product,repair_hours\nPhone,2\n",
    }
    assert network(files).product_names == ("Phone",)


def test_a_misspelt_product_gets_a_suggestion():
    files = {
        "sites.csv": SITES.replace("returns", "returns_phone"),
        "products.csv": "product,repair_hours\nphoen,2\n",
    }
    assert "products.csv, line 2" in refusal(files)
    assert "did you mean phone?" in refusal(files)


def test_lists_that_share_ids_are_kept_apart(tmp_path):
    (tmp_path / "a.csv").write_text("id,x,y,returns,current_facility\n1,0,0,5,2\n2,1,1,6,1\n")
    (tmp_path / "b.csv").write_text("id,x,y,cost\n1,0,1,50\n2,1,0,60\n")
    found = read(
        collection=tmp_path / "a.csv",
        facility=tmp_path / "b.csv",
        settings={"unit_capacity_hours": 100},
    )
    assert found.sites["id"].tolist() == ["1", "2", "F-1", "F-2"]
    assert found.stores["current_facility"].tolist() == ["F-2", "F-1"]
    assert any("put F- before its ids" in note for note in found.notes)


def test_all_problems_come_at_once_with_file_and_line():
    said = refusal(
        {
            "sites.csv": SITES + "C1,collection,1,1,-4,\nC3,colection,1,1,4,\n",
            "products.csv": "product,repair_hours\np,0\n",
            "lanes.csv": "from,to,cost\nC2,F11,3\n",
            "settings.toml": "alpha = 2\nalfa = 1\nunit_capacity_hours = 5\n",
        }
    )
    for expected in (
        "sites.csv, line 7: the id C1 is repeated",
        "sites.csv, line 7: returns must be at least 0",
        "sites.csv, line 8: kind must be collection, facility or plant",
        "products.csv, line 2: repair_hours must be above 0",
        "lanes.csv, line 2: there is no site 'F11'; did you mean F1?",
        "settings.toml, line 1: alpha",
        "settings.toml, line 2: alfa is not a setting; did you mean alpha?",
    ):
        assert expected in said
    assert len(said.splitlines()) == 8  # with the offer to skip the bad rows


def test_a_mix_of_positions_is_refused_with_its_line():
    text = "id,kind,x,y,lat,lon\nC1,collection,1,1,,\nC2,collection,2,2,,\nF1,facility,,,4,5\n"
    assert "sites.csv, line 4: F1 mixes x/y with lat/lon" in refusal({"sites.csv": text})


def test_a_missing_kind_is_asked_for():
    text = "id,x,y,returns,fixed_cost\nC1,0,0,5,\nF1,1,1,,9\n"
    assert refusal({"sites.csv": text}).startswith("sites.csv, line 1: the column kind is missing")


def test_bad_rows_are_skipped_only_when_told_and_take_their_lanes_along():
    files = {"sites.csv": SITES + "C3,collection,x,1,4,\n", "lanes.csv": "from,to,cost\nC3,F1,3\n"}
    assert refusal(files).splitlines() == [
        "sites.csv, line 7: x must be a number, not 'x'",
        "mend the bad rows, or leave them out (--skip-bad-rows)",
    ]
    found = network(files, skip_bad_rows=True)
    assert (len(found.stores), len(found.lanes)) == (2, 0)
    assert "Skipped sites.csv, line 7" in found.notes[-1]


def test_what_is_missing_is_asked_for_with_suggestions():
    with pytest.raises(InputError, match="--candidates"):
        drafted("x,y\n0,0\n1,1\n").network()
    with pytest.raises(InputError) as caught:
        drafted("x,y\n0,0\n1,1\n", candidates="all").network()
    asked = {fault.field for fault in caught.value.faults if fault.suggestion}
    assert asked == {"default_returns", "default_fixed_cost", "unit_capacity_hours"}


def test_candidates_are_spread_by_volume():
    text = "x,y,returns\n" + "".join(f"{x},0,{30 if x < 10 else 1}\n" for x in range(110))
    found = sites(text, candidates=4)
    chosen = found[found["kind"] == "facility"]
    assert (chosen["x"] < 10).tolist() == [True, True, True, False]
    assert found["id"].is_unique
    assert len(sites(text, candidates="all")) == 220


def typed(*types):
    return "Name,Type,x,y\n" + "".join(f"S{n},{kind},{n},1\n" for n, kind in enumerate(types))


def test_a_kind_may_be_described_in_several_words():
    found = sites(typed("Retail Store", "Supermarket", "Regional repair centre", "Main plant"))
    assert found["kind"].tolist() == ["collection", "collection", "facility", "plant"]


def test_types_of_shop_are_not_kinds_of_site():
    assert len(sites(typed("Grocery Store", "Corner Store", "Grocery Store", "Delicatessen"))) == 4


def test_a_type_that_mixes_kinds_is_not_dropped_in_silence():
    assert "seems to mix kinds" in remarks(typed("Flagship", "Pop-up", "City store", "Warehouse"))


def test_a_store_listed_twice_without_an_id_gets_a_warning():
    listed = "Store,Lat,Lon,Returns\nA,50.1,8.1,10\nA,50.1,8.1,12\n"
    assert "line 3 has an earlier row's name and position" in remarks(listed)


def test_settings_given_as_an_object_override_only_what_they_set():
    network = read(folder("sample_data") / "example-1", settings=Settings(alpha=0.5))
    assert network.settings == read(folder("sample_data") / "example-1").settings.changed(alpha=0.5)


def test_a_list_of_candidates_may_be_called_costs():
    found = sites({"costs.csv": "Depot,Lat,Lon,Cost\nD1,50.1,8.1,900\n"})
    assert found[["id", "kind", "fixed_cost"]].to_numpy().tolist() == [["D1", "facility", 900]]


@pytest.mark.parametrize(
    ("header", "role", "value"),
    [
        ("Fixed cost 2025", "fixed_cost", 250),
        ("Fixed_Cost__c", "fixed_cost", 250),
        ("Returns__c", "returns", 250),
        ("Variable cost per unit", "handling_cost", 250),
        ("Handling cost (cents)", "handling_cost", 2.5),
    ],
)
def test_a_header_may_say_more_than_its_field(header, role, value):
    assert sites(f"id,lat,lon,{header}\nA,50.1,8.1,250\n")[role].tolist() == [value]


def test_an_id_that_a_spreadsheet_spoilt_does_not_pass_unnoticed():
    assert "the id is the spreadsheet error #REF!" in faults(SITES.replace("C2", "#REF!"))
    assert "a spreadsheet has rounded" in remarks(SITES.replace("C2", "4.01234E+12"))


def test_a_whole_id_is_found_though_a_program_gave_it_a_decimal():
    listed = "id,kind,x,y,current_facility\n1,collection,0,0,7.0\n7,facility,1,1,\n"
    assert sites(listed)["current_facility"].tolist() == ["7", ""]


def test_a_row_for_each_return_is_not_taken_for_stores_in_silence():
    listed = "id,name,lat,lon,qty\nR1,Leeds,53.8,-1.55,1\nR2,Leeds,53.8,-1.55,2\n"
    assert "line 3 has an earlier row's name and position" in remarks(listed)
