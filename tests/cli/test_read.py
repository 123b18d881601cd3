from pathlib import Path

UNTIDY = "Filialen\n\nNr;Name;Breite;Länge;Besucher\n007;Köln;50,9;6,9;1.200,5\n008;Ost;;;3\n"


def test_a_bad_row_is_named_and_nothing_is_printed(command):
    Path("list.csv").write_bytes(UNTIDY.encode("cp1252"))
    status, out, err = command("read", "list.csv")
    assert (status, out) == (2, "")
    assert "list.csv, line 5: 008 has no position" in err
    assert "--skip-bad-rows" in err


def test_the_list_is_printed_clean_and_reads_back_the_same(command):
    Path("list.csv").write_bytes(UNTIDY.encode("cp1252"))
    status, out, err = command("read", "list.csv", "--skip-bad-rows", "--column", "returns=5")
    assert (status, out) == (
        0,
        "id,kind,name,lat,lon,returns\n007,collection,Köln,50.9,6.9,1200.5\n",
    )
    assert "cp1252" in err
    Path("sites.csv").write_text(out, encoding="utf-8")
    assert command("read", "sites.csv") == (0, out, "")


def test_a_missing_cost_is_left_empty_and_said(command):
    Path("list.csv").write_text("x,y\n1,2\n")
    status, out, err = command("read", "list.csv", "--kind", "facility")
    assert (status, out) == (0, "id,kind,x,y,fixed_cost\nF1,facility,1,2,\n")
    assert "no cost (fixed_cost) for 1 of 1" in err


def test_solve_suggests_a_value_for_all_that_is_missing(command):
    Path("list.csv").write_text("x,y\n1,2\n3,4\n")
    status, _, err = command("solve", "list.csv", "--candidates", "1", "--out", "run")
    assert status == 2
    for name in ("default_returns", "unit_capacity_hours", "default_fixed_cost"):
        assert f"--set {name}=" in err


def test_a_file_that_is_written_or_redirected_keeps_its_accents_in_excel(command, monkeypatch):
    Path("list.csv").write_text("name,x,y\nKöln,1,2\n", encoding="utf-8")
    assert command("read", "list.csv", "--out", "clean.csv")[:2] == (0, "")
    with Path("redirected.csv").open("w") as file, monkeypatch.context() as patch:
        patch.setattr("sys.stdout", file)
        command("read", "list.csv")
    command("read", "list.csv", "--out", "clean.xlsx")
    assert "Köln" in command("read", "clean.xlsx").out
    for name in ("clean.csv", "redirected.csv"):
        assert Path(name).read_bytes().startswith(b"\xef\xbb\xbfid,")
        assert "Köln" in Path(name).read_text(encoding="utf-8")


def test_a_list_is_not_written_under_the_ending_of_another_format(command):
    Path("list.csv").write_text("x,y\n1,2\n")
    status, _, err = command("read", "list.csv", "--out", "clean.zip")
    assert (status, Path("clean.zip").exists()) == (2, False)
    assert ".csv or .xlsx" in err


def test_each_part_of_the_reading_can_be_changed_by_a_flag(command):
    Path("list.csv").write_text("Depot,x,y,Capacity per day,Cost\nD1,1,2,10,72\n")
    assert "--answer working_days=NUMBER" in command("read", "list.csv").err
    flags = (
        "--answer",
        "working_days=240",
        "--unit",
        "fixed_cost=k€ a year",
        "--set",
        "period=month",
    )
    status, out, err = command("read", "list.csv", "--table", "list=facility", *flags)
    assert (status, out.splitlines()[1]) == (0, "D1,facility,1,2,6000,1,200")
    assert "1 building, taken whole, 200 returns a month, 6,000 EUR a month." in err
    assert "--answer cost_is_for=unit" in err


def test_a_refusal_prints_no_endless_number(command):
    Path("list.csv").write_text("x,y,returns,cost\n1,2,5,5\n")
    err = command(
        "solve",
        "list.csv",
        "--candidates",
        "1",
        "--set",
        "unit_capacity_hours=1e-300",
        "--out",
        "r",
    ).err
    assert "5e+301 capacity units is past the limit" in err
