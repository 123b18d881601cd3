import struct

import pytest

from rlnet.errors import InputError
from rlnet.files.reading import limits, read
from rlnet.limits import Limit
from tests.support.lists import SETTINGS, SITES, drafted, faults, remarks, sites, workbook, zipped

STORES = [["Store", "Lat", "Lon", "Returns"], [101, 48.1, 11.5, 5], [102, 52.5, 13.4, 6]]
DEPOTS = [["Code", "Lat", "Lon", "Rent"], ["W1", 50.1, 8.7, 900]]


def ods(rows, repeats=1):
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    body = "".join(
        f"<table:table-row>{''.join(map(cell.format, r))}</table:table-row>" for r in rows
    )
    body = body.replace(
        "<table:table-row", f'<table:table-row table:number-rows-repeated="{repeats}"'
    )
    content = (
        "<office:document-content><office:body><office:spreadsheet>"
        f'<table:table table:name="List">{body}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": kind, "content.xml": content, "META-INF/manifest.xml": "<m/>"})


def test_the_right_sheet_is_found_among_notes():
    book = workbook({"Read me": [["Exported on Monday"]], "Data": [["Our stores"], [], *STORES]})
    assert sites({"a.xlsx": book})["id"].tolist() == ["101", "102"]


def test_an_open_document_sheet_is_read():
    assert sites({"a.ods": ods(STORES)})["lat"].tolist() == [48.1, 52.5]


def test_a_sheet_for_each_kind():
    book = {"a.xlsx": workbook({"Filialen": STORES, "Warehouses": DEPOTS})}
    assert sites(book)["kind"].tolist() == ["collection", "collection", "facility"]
    assert sites(book, kind="facility")["id"].tolist() == ["W1"]


def test_two_sheets_that_could_be_the_list_are_a_question():
    book = {"a.xlsx": workbook({"2024": STORES[:2], "2025": STORES})}
    assert "there are sites in 2024, 2025 (--sheet NAME)" in faults(book)
    assert len(sites(book, sheet="2025")) == 2
    assert len(sites(book, contents={"a.xlsx [2025]": "collection"})) == 2
    assert "no sheet '2026'" in faults(book, sheet="2026")


def test_a_hidden_sheet_is_left_out():
    book = workbook({"New": STORES, "Old": STORES[:2]}, lambda s: s.name == "Old" and s.hide())
    assert len(sites(book)) == 2
    assert "hidden sheet Old" in remarks(book)


def test_an_error_in_a_sheet_is_not_an_empty_cell():
    book = workbook({"S": STORES}, lambda sheet: sheet.write_formula("D3", "=1/0", None, "#DIV/0!"))
    assert "line 3: Returns must be a number, not '#DIV/0!'" in faults(book)


def test_a_zip_is_read_wherever_its_files_lie_and_nothing_is_written(tmp_path):
    files = {"../net/Sites.CSV": SITES, "/net/settings.toml": SETTINGS, "__MACOSX/._sites.csv": "x"}
    (tmp_path / "in").mkdir()
    (path := tmp_path / "in" / "net.zip").write_bytes(zipped(files))
    assert len(read(path).sites) == 5
    assert sorted(file.name for file in tmp_path.rglob("*")) == ["in", "net.zip"]


def test_a_folders_other_files_are_left_out_with_a_note(tmp_path):
    for name, text in {
        "sites.csv": SITES,
        "sites old.csv": SITES,
        "settings.toml": SETTINGS,
    }.items():
        (tmp_path / name).write_text(text)
    assert read(tmp_path).notes == ("Left out sites old.csv: not named for a table.",)


def test_a_path_that_holds_nothing_is_named(tmp_path):
    with pytest.raises(InputError, match="there is no file or folder"):
        read(tmp_path / "absent.csv")
    with pytest.raises(InputError, match=r"no sites\.csv here"):
        read(tmp_path)


def test_a_file_past_the_limit_is_refused_unread(tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(int(limits.FILE_BYTES.most) + 1)
    with pytest.raises(InputError, match=r"huge\.csv: .* bytes in one file is past the limit"):
        read(tmp_path / "huge.csv")


def test_a_zip_that_would_unpack_past_the_limit_is_refused():
    data = bytearray(zipped({"sites.csv": SITES}))
    struct.pack_into("<I", data, data.index(b"PK\x01\x02") + 24, 2**31)
    assert "bytes once unpacked is past the limit" in faults({"a.zip": bytes(data)})


def test_a_stray_cell_far_from_the_table_is_refused_before_the_sheet_is_allocated():
    book = workbook({"S": STORES}, lambda sheet: sheet.write("XFD1048576", 1))
    assert "cells in one table is past the limit" in faults(book)


def test_too_many_rows_are_refused(monkeypatch):
    monkeypatch.setattr(limits, "ROWS", Limit(3, "rows in one table", ""))
    assert "rows in one table is past the limit of 3" in faults(SITES)


def test_a_bad_choice_is_refused():
    with pytest.raises(InputError) as caught:
        drafted(SITES, decimal="dot", encoding="hex", candidates=0)
    assert len(caught.value.faults) == 3


def test_repeated_rows_past_the_limit_are_refused_before_they_are_allocated():
    assert "cells in one table is past the limit" in faults(ods([["a"] * 30], repeats=1_000_000))


@pytest.mark.parametrize(
    ("finish", "warning"),
    [
        (lambda sheet: sheet.set_row(1, options={"hidden": True}), "filtered rows are read too"),
        (lambda sheet: sheet.write_formula("D2", "=10*12"), "may never have been calculated"),
        (lambda sheet: sheet.write_formula("D2", "=10*12", value=120), None),
    ],
)
def test_a_workbook_that_shows_other_values_than_it_holds_gets_a_warning(finish, warning):
    book = workbook({"Stores": [["id", "x", "y", "returns"], ["A", 0, 0, 5]]}, finish)
    warnings = drafted({"a.xlsx": book}).findings.warnings
    assert [warning in text for text in warnings] == [True] * bool(warning)


@pytest.mark.parametrize("choice", [{"sheet": 0}, {"columns": ["id"]}, {"settings": "a.toml"}])
def test_a_choice_of_the_wrong_type_is_refused_by_name(choice):
    with pytest.raises(InputError, match=f"{next(iter(choice))} must be a"):
        read("any.xlsx", **choice)


def test_the_limits_on_products_and_on_a_cell_are_named():
    wide = "id,x,y," + ",".join(f"returns_{n}" for n in range(5000)) + "\nA,1,2" + ",5" * 5000
    assert "5,000 products is past the limit of 1,000" in faults(wide)
    assert "past the limit of 131,072 characters" in faults(f"id,x,y\n{'a' * 140_000},1,2\n")
