import pytest

import rlnet
from rlnet.analysis import bound_units
from tests.support.by_hand import three_stores
from tests.support.stored_run import read_csv

# Scripts rely on these.
SWEEP_COLUMNS = [
    "value",
    *("cheapest_cost", "cheapest_tardiness", "cheapest_facilities"),
    *("balanced_cost", "balanced_tardiness", "balanced_facilities"),
    *("fastest_cost", "fastest_tardiness", "fastest_facilities"),
    *("gap", "status", "problem"),
]
SAFE_COLUMNS = ["facility", "name", "share_open", "least_share_open", "safe", "safe_units"]


@pytest.fixture
def sweep(command, tmp_path):
    network = bound_units(three_stores(max_cycle_hours=8), "P", max_units=3)
    rlnet.write_network(network, tmp_path / "network")
    return lambda *words: command("sweep", "network", "--out", "out", "--parameter", *words)


def test_a_sweep_writes_a_run_for_each_value_and_three_tables(sweep, command):
    assert sweep("transport_cost", "--values", 2, 1, "--gap", 0).status == 0
    table = read_csv("out/sweep.csv")
    assert table[["value", "cheapest_cost"]].to_numpy().tolist() == [[1, 350], [2, 400]]
    assert list(table) == SWEEP_COLUMNS
    assert set(read_csv("out/fronts.csv")["value"]) == {1, 2}
    safe = read_csv("out/safe_sites.csv")
    assert (list(safe), safe["facility"][0]) == (SAFE_COLUMNS, "P")
    assert command("export", "out/transport_cost-2", "--solution", 1, "--out", "plan").status == 0


def test_without_values_five_are_chosen(sweep):
    assert sweep("alpha").status == 0
    assert read_csv("out/sweep.csv")["value"].tolist() == [0.6, 0.7, 0.8, 0.9, 1]


def test_a_value_with_no_plan_is_reported_beside_the_others(sweep):
    outcome = sweep("volume", "--values", "1, 4")
    assert outcome.status == 0
    assert "max_units" in outcome.out
    assert read_csv("out/sweep.csv")["status"][1] == "no_plan"


def test_a_sweep_with_no_plan_at_all_exits_3(sweep, tmp_path):
    assert sweep("volume", "--values", 4, 5).status == 3
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("words", "cause"),
    [(["speed"], "cannot be swept"), (["alpha", "--values", "0,5"], "not a number")],
)
def test_a_bad_sweep_exits_2(sweep, words, cause):
    outcome = sweep(*words)
    assert outcome.status == 2
    assert cause in outcome.err


def test_a_sweep_never_writes_over_the_planners_file(sweep, tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "out" / "sweep.csv").write_text("mine")
    assert sweep("alpha").status == 2
    assert [path.read_text() for path in (tmp_path / "out").iterdir()] == ["mine"]
