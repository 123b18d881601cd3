import pytest

import rlnet
from tests.support.stored_run import RUN, read_csv

FRONT = read_csv(RUN / "front.csv")


def exported(command, *choice):
    assert command("export", RUN, *choice, "--out", "plan").status == 0
    return read_csv("plan/summary.csv").iloc[0]


def middle_of_a_stretch():
    """Half way between the two neighbours of one design that lie furthest apart."""
    steps = FRONT["tardiness"].diff()[FRONT["design"].diff() == 0]
    return FRONT.loc[steps.idxmin() - 1 : steps.idxmin(), ["total_cost", "tardiness"]].mean()


def test_a_solution_is_that_row_of_the_front(command, tmp_path):
    summary = exported(command, "--solution", 3)
    assert summary["total_cost"] == pytest.approx(FRONT["total_cost"][2])
    names = {path.name for path in (tmp_path / "plan").glob("*.csv")}
    assert names == {"summary.csv", "capacity.csv", "flows.csv", "parts.csv"}


@pytest.mark.parametrize(("flag", "figure"), [("tardiness", "tardiness"), ("cost", "total_cost")])
def test_a_limit_between_two_rows_gives_their_mix(command, flag, figure):
    middle = middle_of_a_stretch()
    summary = exported(command, f"--max-{flag}", middle[figure])
    assert list(summary[middle.index]) == pytest.approx(list(middle))


def test_the_bound_is_for_the_limit_asked(command):
    limit = middle_of_a_stretch()["tardiness"]
    summary = exported(command, "--max-tardiness", limit)
    assert summary["lower_bound"] == pytest.approx(rlnet.load(RUN).lower_bound(limit))


@pytest.mark.parametrize(
    ("choice", "status", "message"),
    [
        (["--max-cost", 1], 3, "the cheapest costs"),
        (["--max-tardiness", -1], 3, "the least is"),
        (["--max-tardiness", "nan"], 2, "finite"),
        (["--max-cost", "inf"], 2, "finite"),
        (["--solution", 0], 2, "from 1 to"),
        (["--solution", 1, "--max-cost", 9], 2, "not allowed with"),
        ([], 2, "is required"),
    ],
)
def test_a_choice_without_a_plan_writes_nothing(command, tmp_path, choice, status, message):
    outcome = command("export", RUN, *choice, "--out", "plan")
    assert outcome.status == status
    assert message in outcome.err
    assert list(tmp_path.iterdir()) == []


def test_one_file_in_the_semicolon_dialect(command):
    assert command("export", RUN, "--solution", 1, "--semicolons", "--out", "a.csv").status == 0
    rows = read_csv("a.csv", sep=";", decimal=",")
    assert rows["total_cost"][0] == pytest.approx(FRONT["total_cost"][0])


def test_it_writes_over_its_own_plan_but_not_an_edited_one(command, tmp_path):
    exported(command, "--solution", 1)
    assert exported(command, "--solution", 2)["solution"] == 2
    (tmp_path / "plan" / "flows.csv").write_text("mine")
    assert command("export", RUN, "--solution", 1, "--out", "plan").status == 2
    assert (tmp_path / "plan" / "flows.csv").read_text() == "mine"


def test_one_csv_names_its_run_and_the_assignment_list_is_a_file_of_its_own(command):
    command("export", RUN, "--solution", 1, "--out", "plan.csv")
    assert set(read_csv("plan.csv")["run"]) == {RUN.name}
    command("export", RUN, "--solution", 1, "--assignment", "--out", "homes.csv")
    assert read_csv("homes.csv")["site"].nunique() == len(rlnet.load(RUN).network.stores)
    refused = command("export", RUN, "--solution", 1, "--assignment", "--out", "homes.zip")
    assert (refused.status, "writes a .csv file" in refused.err) == (2, True)
