import pytest

from tests.support.lists import faults, remarks, sites


def places(text, **choices):
    return sites(text, **choices)[["lat", "lon"]].round(4).to_numpy().tolist()


def listed(*rows):
    return "id,lat,lon\n" + "".join(f"S{n},{lat},{lon}\n" for n, (lat, lon) in enumerate(rows))


@pytest.mark.parametrize(
    ("lat", "lon"),
    [
        ("-33,51", "-70,755"),
        ("33.51 S", "70.755W"),
        ("S 33.51°", "W 70.755°"),
        ("33°30'36\"S", "70°45′18″ W"),
        ("-33 30 36", "-70:45:18"),
        ("33° 30.6' South", "70d45.3m west"),
        ("−33.51", "−70.755"),
        ("70.755 W", "33.51 S"),
    ],
)
def test_an_angle_in_any_notation(lat, lon):
    assert places(f"id\tlat\tlon\nA\t{lat}\t{lon}\n") == [[-33.51, -70.755]]


@pytest.mark.parametrize(
    "cell",
    [
        "-33.51, -70.755",
        "(-33.51,-70.755)",
        "-33,51; -70,755",
        "-33,51 -70,755",
        "-33,51,-70,755",
        "33.51° S, 70.755° W",
        "70°45'18\"W 33°30'36\"S",
        "S33.51 W70.755",
        "POINT (-70.755 -33.51)",
        "SRID=4326;Point Z(-70.755 -33.51 12)",
        "12 Main St (-33.51, -70.755)",
    ],
)
def test_both_coordinates_in_one_cell(cell):
    assert places(f"id\tWhere\nA\t{cell}\n") == [[-33.51, -70.755]]


def test_a_header_can_say_that_longitude_comes_first():
    assert places('id,Lon/Lat\nA,"2.35, 48.85"\n') == [[48.85, 2.35]]


def test_o_is_east_or_west_by_the_language():
    assert places("Name;Breite;Länge\nA;48,1 N;11,5 O\n") == [[48.1, 11.5]]
    assert places("Nombre;Latitud;Longitud\nA;40,4 N;3,7 O\n") == [[40.4, -3.7]]
    assert "write E or W" in faults("id;lat;lon\nA;40,4 N;3,7 O\n")


def test_zero_is_a_longitude():
    assert places(listed((51.5, 0))) == [[51.5, 0]]


def test_swapped_columns_are_put_right_with_a_note():
    text = listed((-74, 40.7), (-87.6, 41.9), (-118.2, 34))
    assert places(text) == [[40.7, -74], [41.9, -87.6], [34, -118.2]]
    assert "swapped latitude and longitude" in remarks(text)


def test_one_swapped_row_is_put_right_alone():
    text = listed((40.7, -74), (41.9, -87.6), (-118.2, 34))
    assert places(text) == [[40.7, -74], [41.9, -87.6], [34, -118.2]]


def test_one_mistyped_latitude_swaps_nothing():
    text = listed((48.1, 11.5), (52.5, 13.4), (95, 10))
    assert faults(text).splitlines()[0] == "list.csv, line 4: lat must be from -90 to 90, not 95"


def test_without_a_header_the_order_is_found_or_asked():
    assert places("-74.1,40.6,A\n-95.3,29.7,B\n") == [[40.6, -74.1], [29.7, -95.3]]
    europe = "Paris,2.35,48.85\nRome,12.5,41.9\n"
    assert "which of columns 2 and 3" in faults(europe)
    assert places(europe, columns={"lat": 3}) == [[48.85, 2.35], [41.9, 12.5]]


def test_degrees_are_preferred_to_map_coordinates():
    text = "id,X,Y,Latitude,Longitude\nA,1178461,1873949,41.8,-87.6\n"
    assert sites(text)[["x", "lat"]].isna().to_numpy().tolist() == [[True, False]]
    assert "not the x and y" in remarks(text)


def test_x_and_y_that_look_like_degrees_get_a_warning():
    text = "X,Y\n-87.6123,41.8123\n-87.7123,41.9123\n"
    assert "look like degrees" in remarks(text)
    assert places(text, columns={"lon": "X", "lat": "Y"})[0] == [41.8123, -87.6123]


def test_a_far_site_and_one_at_zero_get_a_warning():
    near = [(40, -74), (41, -87), (34, -118), (30, -95), (47, -122)]
    assert "far" not in remarks(listed(*near))
    said = remarks(listed(*near, (33, 84), (0, 0)))
    assert "line 7: S5 is far from all the others" in said
    assert "line 8: S6 is at 0, 0" in said


def test_a_list_of_addresses_is_told_what_it_lacks():
    assert "lat and lon, or x and y, are missing" in faults("name,address\nA,1 Main St\n")
    assert "the column y is missing" in faults("id,kind,x\nA,collection,1\n")


@pytest.mark.parametrize(
    "text",
    [
        "Lat,NS,Long,EW\n33.51,S,70.755,W\n",
        "LatD,LatM,LatS,NS,LonD,LonM,LonS,EW\n33,30,36,S,70,45,18,W\n",
        "Lat deg,Lat min,Lon deg,Lon min\n-33,30.6,-70,45.3\n",
        "Latitude (S),Longitude (W)\n33.51,70.755\n",
        "GEOID,INTPTLAT,INTPTLONG\n01,-33.51,-070.755\n",
        "X_WGS84,Y_WGS84\n-70.755,-33.51\n",
        'id,lat,lon,location\n1,,,"(-33.51, -70.755)"\n',
    ],
)
def test_positions_as_surveys_and_open_data_give_them(text):
    assert places(text) == [[-33.51, -70.755]]
