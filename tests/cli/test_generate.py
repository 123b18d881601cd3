import pytest

import rlnet
from tests.support.stored_run import assert_same_network


@pytest.mark.parametrize("out", ["net", "net.zip", "net.xlsx"])
def test_it_writes_the_example_with_its_changes(command, out):
    words = ["generate", "--example", 2, "--seed", 5, "--stores", 7, "--side", 42.5, "--out"]
    assert command(*words, out).status == 0
    assert_same_network(rlnet.read(out), rlnet.generate(2, seed=5, stores=7, side=42.5))


def test_every_bad_value_is_named_at_once_and_nothing_is_written(command, tmp_path):
    status, _, err = command("generate", "--stores", "0", "--side", "nan", "--out", "net")
    assert status == 2
    assert "stores should be greater than or equal to 1" in err
    assert "side should be a finite number" in err
    assert list(tmp_path.iterdir()) == []


def test_a_network_past_the_limit_is_refused_by_name(command):
    status, _, err = command("generate", "--stores", 10**5, "--facilities", 10**5, "--out", "net")
    assert status == 2
    assert "problem size" in err
