"""Addresses as several countries write them. The positions expected are those of the towns."""

import subprocess
import sys

import pytest

from rlnet.places import gazetteer, nearby
from rlnet.places.addresses import Address
from rlnet.places.globe import km_between
from rlnet.places.placing import place

ADDRESSES = {
    "US": {
        "9 Main St Dallas TX 75201": (32.78, -96.8),
        "12345 Main St, Dallas TX": (32.78, -96.8),
        "Boston, MA 2134": (42.36, -71.1),
        "60614-3101": (41.92, -87.65),
        "Saint Louis, Missouri": (38.63, -90.2),
        "Springfield, Mass.": (42.1, -72.59),
        "Portland ME": (43.66, -70.26),
        "Atlanta, Georgia": (33.75, -84.39),
        "San Juan, PR": (18.45, -66.1),
        "Dover, DE": (39.16, -75.52),
    },
    "GB": {
        "10 Downing St, London SW1A 2AA": (51.5, -0.13),
        "eh11yz": (55.95, -3.19),
        "Leeds, West Yorkshire": (53.8, -1.55),
    },
    "CA": {"Montréal, QC": (45.5, -73.57), "V6B1A1": (49.28, -123.12), "London, ON": (43, -81.2)},
    "NL": {"Damrak 1, 1012 LG Amsterdam": (52.37, 4.9), "Den Haag": (52.08, 4.3)},
    "FR": {"1000 Bourg-en-Bresse": (46.2, 5.22), "67302 Schiltigheim CEDEX": (48.6, 7.75)},
    "DE": {
        "Am Ring 4, 1067 Dresden": (51.05, 13.73),
        "D-80331 Muenchen": (48.14, 11.58),
        "Cologne": (50.94, 6.96),
        "Frankfurt (Oder)": (52.35, 14.55),
    },
    "BR": {"Campinas/SP": (-22.9, -47.06), "22070-011": (-22.95, -43.18)},
    "JP": {"神奈川県横浜市西区": (35.45, 139.63), "０６０-０００１": (43.06, 141.35)},
    "AU": {"2000 Logan Rd, Brisbane QLD": (-27.47, 153.03), "Darwin NT 800": (-12.46, 130.84)},
    "NG": {"Lagos": (6.45, 3.4), "Kano": (12.0, 8.52)},
}


def placed(text, country=None, beside=()):
    return place([Address(text), *map(Address, beside)], country).placements[Address(text)]


@pytest.mark.parametrize("country", ADDRESSES)
def test_a_list_shows_its_country_and_is_placed_without_doubt(country):
    found = place(map(Address, ADDRESSES[country]))
    assert found.countries == [country]
    for text, position in ADDRESSES[country].items():
        placement = found.placements[Address(text)]
        assert placement.doubt == "", text
        assert km_between(placement.spot, position) < 12, text


def test_namesakes_of_like_size_are_choices_and_a_far_larger_one_is_taken():
    springfield = placed("Springfield", "US")
    assert (springfield.spot, springfield.doubt) == (None, "several_towns")
    assert "Springfield, Illinois, US" in [choice.label for choice in springfield.choices]
    houston = placed("Houston", "US")
    assert (houston.method, houston.spot.label) == ("largest town", "Houston, Texas, US")


@pytest.mark.parametrize(
    ("text", "country", "doubt", "is_placed", "choice"),
    [
        ("50667 Berlin", "DE", "town_disagrees", True, "Berlin, DE"),
        ("Chicago, IL 94110", "US", "state_disagrees", True, "Chicago, Illinois, US"),
        ("00000 Kassel", "DE", "postcode_unknown", True, None),
        ("Houston (West), TX", "US", "part_unknown", True, None),
        ("Chicgo, IL", "US", "unknown", False, "Chicago, Illinois, US"),
        ("Seattle, FL", "US", "not_in_state", False, "Seattle, Washington, US"),
        ("12 Rue de Paris", "FR", "unknown", False, "Paris, Île-de-France, FR"),
    ],
)
def test_each_doubt_has_its_choices(text, country, doubt, is_placed, choice):
    found = placed(text, country)
    assert (found.doubt, found.spot is not None) == (doubt, is_placed)
    assert choice is None or choice in [spot.label for spot in found.choices]


@pytest.mark.parametrize("text", ["Toronto, ON", "M5V 3L9"])
def test_a_site_over_the_border_is_placed_there_and_said_to_be(text):
    found = placed(text, beside=ADDRESSES["US"])
    assert (found.doubt, found.country) == ("abroad", "CA")


def test_a_list_of_two_countries_needs_no_question_where_its_states_tell():
    texts = {"Toronto, ON": "CA", "Calgary, AB": "CA", "Toronto, OH": "US", "Denver, CO": "US"}
    found = place(map(Address, texts)).placements
    assert {address.text: each.country for address, each in found.items()} == texts


def test_a_list_that_fits_several_countries_is_not_placed():
    found = place([Address(postcode="10115"), Address(postcode="20095")])
    assert "DE" in found.countries
    assert len(found.countries) > 1
    assert {each.doubt for each in found.placements.values()} == {"country_unknown"}


def test_two_letters_at_the_end_are_countries_only_where_no_state_fits():
    assert placed("Köln, DE", beside=["Lyon, FR"]).country == "DE"
    assert placed("Dover, DE", beside=["Chicago, IL"]).country == "US"


def test_a_spot_is_named_for_the_city_and_not_for_its_district():
    assert nearby.town_at(41.86, -87.62) == "Chicago, Illinois"
    assert nearby.town_at(-50, -130) == ""


def test_the_gazetteer_is_small_and_has_the_postcodes_of_every_country_in_geonames():
    assert gazetteer.FILE.stat().st_size < 8_000_000
    assert sum(entry["digits"] is not None for entry in gazetteer.countries().values()) == 121


def test_only_the_country_of_the_list_is_read_and_nothing_at_the_start():
    script = """
from rlnet.places import gazetteer
read, member = [], gazetteer._member
gazetteer._member = lambda name: read.append(name) or member(name)
import rlnet.files.reading
assert not read, read
from rlnet.places.placing import Address, place
place([Address(postcode="50667", town="Köln")], "DE")
assert {name[:2] for name in read if "/" in name} == {"DE"}, read
"""
    subprocess.run([sys.executable, "-X", "utf8", "-c", script], check=True)
