"""Lists without coordinates, from their columns to the network."""

import pytest

import rlnet
from rlnet.cli import main
from tests.support.lists import drafted, faults, remarks, sites

SPRINGFIELD = "Store,City,Country,Returns\nS1,Springfield,US,9\nS2,Chicago,US,7\n"
DEPOTS = "Depot,Lat,Lon,Fixed cost\nD1,41.52,-88.08,900\n"
SETTINGS = {"unit_capacity_hours": 1000}


def position(found, row=0):
    return pytest.approx(found[["lat", "lon"]].iloc[row].tolist(), abs=0.12)


@pytest.mark.parametrize(
    ("text", "where"),
    [
        ("Store,Ship-to ZIP code,ST\nS1,2134,MA\n", [42.36, -71.13]),
        ("storenum,st,STRCITY,STRSTATE\n1,5,Rogers,AR\n", [36.33, -94.12]),
        ("Id,BillingCity,BillingCountry\n1,Munich,Germany\n", [48.14, 11.58]),
        ("Filiale;Straße;PLZ;Ort;Land\nS1;Ring 4;1067;Dresden;Sachsen\n", [51.05, 13.73]),
        ("Magasin;Adresse\nM1;3 rue Mercière, 69002 Lyon\n", [45.75, 4.83]),
        ("Negozio;CAP;Comune\nN1;20121;Milano\n", [45.46, 9.19]),
        ("Tienda;C.P.;Población\nT1;8001;Barcelona\n", [41.38, 2.17]),
        ('Depot,Location\nD1,"Springfield, IL"\n', [39.8, -89.65]),
        ("Store,City,Region\nS1,Denver,Sales West\n", [39.74, -104.98]),
        ("Store,City,Country\nS1,Windhoek,NA\n", [-22.56, 17.08]),
        ("Store,Email address,Postcode\nS1,a@b.example,M1 1AE\n", [53.48, -2.24]),
    ],
)
def test_the_columns_of_an_address_are_found(text, where):
    assert position(sites(text)) == where


def test_given_coordinates_win_and_each_site_records_how_it_was_placed():
    text = "id,lat,lon,zip,city\nA,40,-80,60614,Chicago\nB,,,60614,\nC,n/a,n/a,,Denver\n"
    found = sites(text)
    assert found["lat"].round().tolist() == [40, 42, 40]
    assert found["located_by"].tolist()[:2] == ["", "postcode"]
    assert found["located_at"].tolist() == ["", "60614, US", "Denver, Colorado, US"]
    assert "placed 1 row by postcode and 1 row by town" in remarks(text)


def test_the_record_survives_writing_and_reading(tmp_path):
    files = {"stores.csv": SPRINGFIELD, "depots.csv": DEPOTS}
    network = drafted(files, settings=SETTINGS, places={"S1": "Springfield, MA"}).network()
    rlnet.write_network(network, tmp_path)
    assert rlnet.read(tmp_path).sites.equals(network.sites)
    assert network.sites["located_by"].tolist() == ["planner", "largest town", ""]


def test_a_list_with_all_its_coordinates_is_read_as_before():
    found = drafted("id,lat,lon,city,zip\nA,40,-80,Nowhere,1\n")
    assert (found.sites["name"].tolist(), found.tables[0].address) == (["Nowhere"], {})


def test_a_doubtful_town_is_a_fault_with_its_row_and_choices():
    fault = drafted(SPRINGFIELD).faults[0]
    assert (fault.line, fault.code, fault.data["doubt"]) == (2, "unplaced", "several_towns")
    assert "Springfield, Illinois, US (39.8,-89.645)" in str(fault)
    assert sites(SPRINGFIELD, skip_bad_rows=True)["id"].tolist() == ["S2"]


@pytest.mark.parametrize("answer", ["Springfield, IL", "62701", "39.8,-89.65", (39.8, -89.65)])
def test_the_planner_settles_a_place(answer):
    assert position(sites(SPRINGFIELD, places={"S1": answer})) == [39.8, -89.65]


def test_an_answer_that_settles_nothing_is_not_passed_over():
    assert "fits one place, not 'Springfield'" in faults(SPRINGFIELD, places={"S1": "Springfield"})
    assert "S9 is not used" in remarks(SPRINGFIELD, places={"S9": "62701"})
    both = {"stores.csv": SPRINGFIELD, "depots.csv": "Depot,City,Fixed cost\nS1,Salem,5\n"}
    assert "write depots.csv:S1 or stores.csv:S1" in faults(both, places={"S1": "62701"})


def test_the_command_line_names_the_flag_that_answers(tmp_path, capsysbinary):
    (path := tmp_path / "stores.csv").write_text(SPRINGFIELD)
    assert main(["read", str(path)]) == 2
    assert b'--place "S1=37.215,-93.3"' in capsysbinary.readouterr().err
    assert main(["read", str(path), "--place", "S1=37.215,-93.3"]) == 0
    assert b"37.215,-93.3,9,planner" in capsysbinary.readouterr().out


def test_the_country_comes_from_the_setting_or_the_other_sites_or_is_asked():
    text = "Store,Postcode\nS1,10115\nS2,20095\n"
    assert [fault.code for fault in drafted(text).faults] == ["which_country"]
    assert position(sites(text, settings={"country": "de"})) == [52.53, 13.39]
    assert "country must be a code" in faults(text, settings={"country": "Narnia"})
    beside = {"stores.csv": text, "depots.csv": "Depot,Lat,Lon\nD1,51.3,9.5\n"}
    assert "to be in Germany" in remarks(beside)


def test_one_row_that_cannot_be_placed_is_a_bad_row_and_no_question_of_country():
    text = "id,lat,lon,city\nA,40,-80,\nB,48,11,\nC,,,Nowhere & Beyond\n"
    assert sites(text, skip_bad_rows=True)["id"].tolist() == ["A", "B"]


def test_a_postcode_that_disagrees_with_its_town_gets_a_warning():
    found = drafted("Filiale;PLZ;Ort\nS1;50667;Berlin\nS2;1067;Dresden\n")
    assert [note.data["doubt"] for note in found.findings.warnings] == ["town_disagrees"]
    assert "leading_zeros" in [note.code for note in found.findings.notes]


def test_towns_under_another_header_are_asked_about():
    text = "Plant,Returns\nDenver,1\nSeattle,2\nAtlanta,3\n"
    assert "--column town=1" in faults(text)
    assert sites(text, columns={"town": 1})["name"].tolist() == ["Denver", "Seattle", "Atlanta"]


def test_namesakes_stay_apart_in_a_list_without_ids():
    text = "City,State,Product,Returns\nPortland,ME,tv,1\nPortland,OR,tv,2\nPortland,OR,pc,3\n"
    assert sites(text)["returns_tv"].tolist() == [1, 2]
    named = "Name,City,Country\nNorth,Salem,US\nSouth,Salem,US\n"
    found = sites(named, places={"North": "Salem, MA", "South": "Salem, OR"})
    assert found["lon"].round().tolist() == [-71, -123]


def test_files_of_any_name_are_lists_unless_they_only_give_volumes():
    lists = {
        "a.csv": "Store,ZIP,Returns\nS1,60614,9\n",
        "b.csv": "Code,ZIP,Fixed cost\nD,07105,5\n",
    }
    assert sites(lists, settings={"country": "US"})["kind"].tolist() == ["collection", "facility"]
    volumes = {"stores.csv": "id,lat,lon\nS1,40,-80\n", "q3.csv": "Store,City,Returns\nS1,Erie,9\n"}
    assert sites(volumes)[["lat", "returns"]].to_numpy().tolist() == [[40, 9]]


def test_lanes_that_cover_every_trip_need_no_place_but_others_do():
    files = {"stores.csv": SPRINGFIELD, "depots.csv": DEPOTS}
    whole = files | {"lanes.csv": "from,to,cost,hours\nS1,D1,1,1\nS2,D1,1,1\n"}
    assert len(drafted(whole, settings=SETTINGS).network().stores) == 2
    with pytest.raises(rlnet.InputError, match="several towns called 'Springfield'"):
        drafted(files | {"lanes.csv": "from,to,cost\nS2,D1,1\n"}, settings=SETTINGS).network()


@pytest.mark.parametrize(
    ("rows", "slip"),
    [
        ("A,0.73094,-1.52943\nB,0.69412,-1.50378\n", "radians"),
        ("A,-87.63,41.88\nB,-86.16,39.77\n", "swap"),
        ("A,33.87,151.21\nB,27.47,153.03\n", "lat_sign"),
    ],
)
def test_a_list_far_from_any_town_is_told_the_likely_cause(rows, slip):
    assert drafted(f"id,lat,lon\n{rows}").findings.warnings[0].data["slip"] == slip


def test_one_site_far_from_the_others_is_told_the_likely_cause():
    text = "id,lat,lon\nA,41.9,-87.6\nB,39.8,-86.2\nC,40,-83\nD,38.6,-90.2\nE,39.1,84.5\n"
    assert "E is far from all the others; has the longitude the wrong sign?" in remarks(text)
