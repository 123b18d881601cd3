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
