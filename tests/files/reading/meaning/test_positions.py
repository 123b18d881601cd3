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
    assert "add one, or lat and lon" in faults("name,address\nA,1 Main St\n")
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


@pytest.mark.parametrize(
    "text",
    [
        "Lat,Lon\n33-30-00S,070-45-00.0W\n",
        "Lat,Lon\n333000S,0704500W\n",
        "Name,Coordinates\nA,3330S 07045W\n",
        "lat_rad,lon_rad\n-0.58468530,-1.23482045\n",
        "Name,Location\nA,\"{'longitude': '-70.75', 'latitude': '-33.5'}\"\n",
        'Name,Location\nA,"Lng: -70.75, Lat: -33.5"\n',
        "Szerokość geograficzna;Długość geograficzna\n-33,5;-70,75\n",
    ],
)
def test_rarer_notations(text):
    assert places(text) == [[-33.5, -70.75]]


def test_a_price_in_a_list_without_a_header_is_no_position():
    assert places("A,34.0522,-118.2437,0.75\nB,40.7128,-74.006,0.50\n")[0] == [34.0522, -118.2437]


def test_the_width_and_length_of_a_hall_are_no_position():
    assert "no columns give the position" in faults("Lager;Breite (m);Länge (m)\nA;12;30\n")


def test_degrees_under_unknown_headers_are_pointed_out():
    assert "--column lat=2 --column lon=3" in faults("Nimi,Leveys,Pituus\nA,60.17,24.94\n")


def test_map_coordinates_may_name_their_grid():
    assert sites("id,x_l93,y_l93\nA,652000,6862000\n")["x"].tolist() == [652000]
    assert "no columns give the position" in faults("id,size_x,size_y\nA,3,4\n")


@pytest.mark.parametrize(
    "rows", ["31.2304,121.4737\n39.9042,116.4074", "-87.63,41.88\n-74.01,40.7"]
)
def test_rounded_or_turned_degrees_under_x_and_y_get_the_warning_too(rows):
    assert "look like degrees" in remarks(f"X,Y\n{rows}\n")


def test_a_pair_in_square_brackets_gets_a_warning_until_its_order_is_named():
    text = 'Name,Coordinates\nA,"[2.35, 48.85]"\n'
    assert "may have the longitude first" in remarks(text)
    assert places(text.replace("Coordinates", "lonlat")) == [[48.85, 2.35]]


@pytest.mark.parametrize("cell", ["Lat: 33.5 S, Lon: 70.7 W", "lat=33,5; lon=70,7", "5331N 956E"])
def test_a_pair_is_never_read_in_part(cell):
    assert faults(f'Name,Location\nA,"{cell}"\n')


@pytest.mark.parametrize(
    ("headers", "signs"),
    [
        ("Lat (°S),Lon W", [-1, -1]),
        ("Latitude N/S,Longitude E/W", [1, 1]),
        ("Latitude(s),Longitude(s)", [1, 1]),
        ("Geo__Latitude__s,Geo__Longitude__s", [1, 1]),
    ],
)
def test_a_header_turns_the_sign_only_if_it_names_one_side(headers, signs):
    found = sites(f"id,{headers}\nA,50.1,8.1\n")[["lat", "lon"]].iloc[0]
    assert (found / [50.1, 8.1]).tolist() == signs
