import highspy
import pytest

import rlnet
from rlnet.cli import main
from rlnet.paper import write_model

NETWORK = (
    rlnet.generate(stores=6, facilities=4, seed=3)
    .with_sites({"F1": {"max_units": 0}, "F2": {"min_units": 1, "opening_cost": 500}})
    .with_settings(parts_cost="every_site", max_facilities=2)
)


def solved(path):
    solver = highspy.Highs()
    solver.silent()
    solver.setOptionValue("mip_rel_gap", 0)
    assert solver.readModel(str(path)) == highspy.HighsStatus.kOk
    solver.run()
    names, values = solver.getLp().col_names_, solver.getSolution().col_value
    return solver.getObjectiveValue(), dict(zip(names, values, strict=True))


@pytest.mark.parametrize("name", ["model.mps", "model.LP"])
def test_the_optimum_of_the_file_is_the_cheapest_plan_within_the_limit(tmp_path, name):
    front = rlnet.solve(NETWORK, gap=1e-6)
    limit = front.table["tardiness"].iloc[[0, -1]].mean()
    write_model(NETWORK, tmp_path / name, limit)
    cost, values = solved((tmp_path / name).rename(tmp_path / name.lower()))
    plan = front.cheapest(limit)
    assert cost == pytest.approx(plan.total_cost)
    for site in plan.capacity.itertuples():
        assert values[f"units_{site.facility}_{site.units}"] == pytest.approx(1)


def test_a_closed_site_leaves_no_row_without_terms(tmp_path):
    write_model(NETWORK, tmp_path / "model.lp")
    text = (tmp_path / "model.lp").read_text()
    assert "capacity_F2:" in text
    assert "capacity_F1:" not in text


def test_ids_that_a_model_file_cannot_hold_become_numbers(tmp_path):
    write_model(NETWORK, tmp_path / "plain.lp")
    write_model(NETWORK.with_sites({"F3": {"id": "Köln: Süd + 1"}}), tmp_path / "odd.lp")
    cost, values = solved(tmp_path / "odd.lp")
    assert cost == pytest.approx(solved(tmp_path / "plain.lp")[0])
    assert "share_C1_p1_3" in values


def test_the_command_writes_the_model_and_refuses_what_it_cannot(tmp_path, capsys):
    rlnet.write_network(NETWORK, tmp_path / "network")

    def command(name, *words):
        return main(["model", str(tmp_path / "network"), "--out", str(tmp_path / name), *words])

    assert command("model.mps", "--max-tardiness", "1e6") == 0
    assert "max_tardiness" in (tmp_path / "model.mps").read_text()
    assert command("model.txt") == 2
    assert ".mps or .lp" in capsys.readouterr().err
    assert command("model.lp", "--max-tardiness", "nan") == 2
    assert command("model.lp", "--set", "max_cycle_hours=1") == 3
    assert not (tmp_path / "model.lp").exists()
