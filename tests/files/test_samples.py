import pytest

import rlnet
from rlnet import InputError
from rlnet.analysis.queues.delivery import delivered_along
from rlnet.files import bundled
from rlnet.files.samples import FIRST_SAMPLE, SAMPLES
from tests.support.stored_run import assert_same_network


def test_every_folder_is_a_listed_sample():
    folders = {path.name for path in bundled.folder("sample_data").iterdir() if path.is_dir()}
    assert folders == set(SAMPLES)


@pytest.mark.parametrize("name", SAMPLES)
def test_a_sample_needs_no_assumption_and_says_what_is_invented(name):
    network, description = rlnet.sample(name), SAMPLES[name].description
    assert (network.notes, network.invented) == ((), {})
    assert "invented" in description
    assert ("GeoNames" in description) == network.on_globe
    assert str(len(network.stores)) in description


@pytest.mark.parametrize("example", [1, 2, 3])
def test_the_examples_are_the_generators_with_seed_1(example):
    assert_same_network(rlnet.sample(f"example-{example}"), rlnet.generate(example, seed=1))


def test_an_unknown_sample_lists_the_others():
    with pytest.raises(InputError, match="choose from us-queues, us, today"):
        rlnet.sample("../us")


def test_the_united_states_show_a_real_trade_off():
    table = rlnet.solve(rlnet.sample("us"), gap=0.05, time_limit=120).table
    cheapest, fastest = table.iloc[0], table.iloc[-1]
    assert fastest["total_cost"] > 1.05 * cheapest["total_cost"]
    assert fastest["facilities"] >= 2 * cheapest["facilities"]
    assert cheapest["share_on_time"] < 0.7 < 0.99 < fastest["share_on_time"]


def test_todays_network_carries_its_volume_and_can_clearly_be_beaten():
    network = rlnet.sample("today")
    today = rlnet.analysis.today(network)
    gains = today.against(rlnet.solve(network, gap=0.02, time_limit=120))
    assert today.short.empty
    assert gains.saving > 0.08 * today.plan.total_cost


def test_the_opening_sample_has_sites_of_different_sizes_and_delivers_what_it_states():
    network = rlnet.sample(FIRST_SAMPLE)
    assert len(set(network.sizes.unit_hours)) > 1
    along = delivered_along(rlnet.solve(network, gap=0.05, time_limit=120))
    assert along["share_on_time"].min() < 0.6 < 0.95 < along["share_on_time"].max()
    assert (along["share_on_time"] >= along["stated_share_on_time"] - 0.01).all()
