import re

import pytest

from rlnet import InputError
from rlnet.analysis import active_rules, add_candidate
from rlnet.files.reading import Choices, Source
from rlnet.runs import naming
from rlnet.web import assumed, sources
from rlnet.web.importing import carrying
from rlnet.web.plan.inputs import rule_forms
from tests.support.by_hand import three_stores

MARCH = "id,lat,lon,returns\nA,50.1,8.1,10\nB,51.1,9.1,20\nC,52.1,10.1,30\n"
APRIL = "id,lat,lon,returns\nA,50.1,8.1,11\nB,51.1,9.1,22\nD,53.1,9.5,44\n"
DEPOTS = "id,lat,lon,fixed_cost\nP,50.5,8.5,100.5\nQ,52.5,10.5,120\n"
ELSEWHERE = "id,kind,x,y,returns,fixed_cost\nA,collection,0,0,5,\nP,facility,3,4,,50\n"


def upload(files, loaded, keep=True, **choices):
    sent = [Source(name, text.encode()) for name, text in files.items()]
    found = carrying.drafted(sent, Choices(**choices), loaded, keep)
    return carrying.finished(found, list(files), loaded)


@pytest.fixture(scope="module")
def first():
    files = {"depots.csv": DEPOTS, "stores-march.csv": MARCH}
    return upload(files, sources.named_sample("us"), settings={"unit_capacity_hours": 400})


@pytest.fixture(scope="module")
def march(first):
    network = first.with_settings(alpha=0.6, cost_per_distance=0.05, max_facilities=2)
    for store in "AC":
        network = rule_forms.with_lane_rules(network, {"start": store, "end": "Q", "barred": True})
    return network.with_sites({"P": {"min_units": 1}})


def rules(network):
    return [rule.text for rule in active_rules(network)]


def test_a_first_upload_takes_nothing_of_the_sample_and_marks_every_default(first):
    assert (naming.name_of(first), first.settings.currency) == ("stores-march", None)
    assert assumed.marked(first).keys() == {
        "alpha", "expected_cycle_hours", "cost_per_distance", "hours_per_distance",
    }  # fmt: skip


def test_what_was_changed_on_a_sample_is_kept():
    loaded = sources.named_sample("us").with_settings(alpha=0.5)
    files = {"depots.csv": DEPOTS, "stores.csv": MARCH}
    network = upload(files, loaded, settings={"unit_capacity_hours": 400})
    assert (network.settings.alpha, network.settings.expected_cycle_hours) == (0.5, 30)
    assert "alpha" not in assumed.marked(network)


@pytest.mark.parametrize("more", [{}, {"depots.csv": DEPOTS}])
def test_next_months_stores_keep_the_candidates_parameters_rules_and_marks(march, more):
    april = upload({"stores-april.csv": APRIL} | more, march)
    assert (naming.name_of(april), april.returns.ravel().tolist()) == ("stores-april", [11, 22, 44])
    assert april.facilities.equals(march.facilities)
    assert dict(april.settings) == dict(march.settings)
    assert rules(april) == ["P stays open", "At most 2 facilities", "A to Q is barred"]
    assert assumed.marked(april).keys() == {"expected_cycle_hours", "hours_per_distance"}


def test_a_decimal_comma_chosen_for_the_new_file_does_not_touch_what_is_kept(march):
    german = APRIL.replace(",", ";").replace(".", ",")
    april = upload({"stores.csv": german}, march, decimal="comma")
    assert april.facilities.equals(march.facilities)


def test_new_candidates_alone_keep_the_stores(march):
    network = upload({"depots.csv": DEPOTS.replace("Q,52.5", "R,53.5")}, march)
    assert (network.stores.equals(march.stores), list(network.facilities["id"])) == (
        True,
        ["P", "R"],
    )


def test_what_a_file_gives_wins_and_kept_rates_follow_its_unit(march):
    network = upload({"settings.toml": "alpha = 0.9\ndistance_unit = 'mi'\n"}, march)
    assert (naming.name_of(network), network.settings.alpha) == ("stores-march", 0.9)
    assert network.store_routes.cost == pytest.approx(march.store_routes.cost)
    assert rules(network) == rules(march)


def test_another_network_with_the_same_ids_takes_no_site_rules_and_no_rates(march):
    network = upload({"sites.csv": ELSEWHERE}, march)
    assert (rules(network), len(network.sites)) == (["At most 2 facilities"], 2)
    assert (network.settings.alpha, network.settings.cost_per_distance) == (0.6, 0.1)


def test_the_planner_can_keep_nothing(march):
    files = {"stores.csv": APRIL, "depots.csv": DEPOTS}
    network = upload(files, march, keep=False, settings={"unit_capacity_hours": 9})
    assert (rules(network), network.settings.alpha) == ([], 0.8)


def test_volumes_alone_replace_those_of_the_loaded_stores(march):
    network = upload({"april.csv": "id,returns\nA,1\nB,2\nC,3\n"}, march)
    assert (naming.name_of(network), network.returns.ravel().tolist()) == ("april", [1, 2, 3])
    assert rules(network) == rules(march)


def test_a_size_that_was_only_suggested_is_suggested_afresh_for_another_network(march):
    loaded = assumed.with_size_assumed(march)
    assert assumed.UNIT_SIZE in assumed.marked(upload({"stores.csv": APRIL}, loaded))
    with pytest.raises(InputError, match="unit_capacity_hours"):
        upload({"sites.csv": ELSEWHERE}, loaded)


def test_stores_and_candidates_that_share_their_ids_keep_their_rules():
    stores, depots = (re.sub("^[AP],", "1,", text, flags=re.M) for text in (MARCH, DEPOTS))
    files = {"stores.csv": stores, "depots.csv": depots}
    first = upload(files, sources.named_sample("us"), settings={"unit_capacity_hours": 400})
    ruled = first.with_sites({first.facilities["id"][0]: {"min_units": 1}})
    barred = {"start": first.stores["id"][0], "end": first.facilities["id"][1], "barred": True}
    ruled = rule_forms.with_lane_rules(ruled, barred)
    again = upload({"stores.csv": stores}, ruled)
    assert rules(again) == rules(ruled)


@pytest.mark.parametrize(
    "files", [{"settings.toml": "alpha = 0.9"}, {"stores.csv": "id,returns\nA,1\nB,2\nC,3\n"}]
)
def test_a_network_of_lanes_alone_keeps_them(files):
    assert upload(files, three_stores()).lanes.equals(three_stores().lanes)


def test_a_site_that_was_added_at_an_assumed_cost_stays_marked(march):
    added = add_candidate(march, (51.0, 7.0))
    assert assumed.new_sites(upload({"stores.csv": APRIL}, added)) == assumed.new_sites(added) != []
    assert assumed.new_sites(upload({"depots.csv": DEPOTS}, added)) == []


def without_ids(*rows, last="returns"):
    places = {"Ulm": "48.4,10", "Kiel": "54.3,10.1", "Bonn": "50.7,7.1", "Jena": "50.9,11.6"}
    return f"name,lat,lon,{last}\n" + "".join(f"{name},{places[name]},10\n" for name in rows)


@pytest.fixture(scope="module")
def numbered():
    files = {
        "stores.csv": without_ids("Ulm", "Kiel", "Bonn", "Bonn"),
        "depots.csv": without_ids("Ulm", "Kiel", last="fixed_cost"),
    }
    network = upload(files, sources.named_sample("us"), settings={"unit_capacity_hours": 400})
    network = rule_forms.with_lane_rules(network, {"start": "C2", "end": "F1", "barred": True})
    return network.with_sites({"F2": {"min_units": 1}, "C2": {"current_facility": "F2"}})


def test_stores_without_ids_are_known_again_in_other_rows(numbered):
    april = upload({"stores.csv": without_ids("Jena", "Bonn", "Bonn", "Kiel")}, numbered)
    assert april.stores["id"].tolist() == ["C5", "C3", "C4", "C2"]
    assert rules(april) == rules(numbered)
    assert naming.mostly_same_sites(numbered, april)
    assert "Kept the ids of 3 sites, known again by name and position." in april.notes


def test_candidates_without_ids_keep_their_rules_and_their_stores_in_other_rows(numbered):
    april = upload({"depots.csv": without_ids("Kiel", "Jena", "Ulm", last="fixed_cost")}, numbered)
    assert april.facilities["id"].tolist() == ["F2", "F3", "F1"]
    assert april.stores["current_facility"].tolist() == ["", "F2", "", ""]
    assert rules(april) == rules(numbered)
