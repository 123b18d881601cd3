import csv
import io
import itertools
import zipfile

import numpy as np
import pandas as pd
import pytest
from python_calamine import CalamineWorkbook

from rlnet import InputError
from rlnet.files import formulas
from rlnet.files.tables import csv_bytes, workbook_bytes

FORMULAS = ["=1+1", "+SUM(A1)", "-2+3", "@cmd", "\t=1", "\r=1", "  =1", "＝1", "{=1+1}"]
AWKWARD_NUMBERS = [0.1 + 0.2, 1 / 3, -74.006, 1e-7, 123456789012.34567, 1e15, 0.0]


def cells(data, delimiter=","):
    return list(csv.reader(io.StringIO(data.decode("utf-8-sig"), newline=""), delimiter=delimiter))


def sheet(data, name):
    return CalamineWorkbook.from_filelike(io.BytesIO(data)).get_sheet_by_name(name).to_python()


def test_every_short_text_comes_back_from_its_escape():
    for length in range(5):
        for letters in itertools.product("'=- \ta", repeat=length):
            text = "".join(letters)
            assert formulas.unescape(formulas.escape(text)) == text
            assert not formulas.escape(text).lstrip(" ").startswith(("=", "-"))


def test_ordinary_text_is_left_alone():
    for text in ("'s-Hertogenbosch", "007", "A-1", "(F1,4)", "上海"):
        assert formulas.escape(text) == formulas.unescape(text) == text


def test_no_csv_cell_or_header_starts_a_formula_and_negative_numbers_stay_numbers():
    rows = cells(csv_bytes(pd.DataFrame({"=id": FORMULAS[:-1], "lon": -74.5})))
    assert rows == [["'=id", "lon"], *([f"'{text}", "-74.5"] for text in FORMULAS[:-1])]


def test_csv_opens_in_excel_with_its_accents():
    assert csv_bytes(pd.DataFrame({"name": ["Köln"]})) == b"\xef\xbb\xbfname\r\nK\xc3\xb6ln\r\n"


def test_counts_are_whole_and_missing_values_are_empty():
    table = pd.DataFrame({"a": [3.0, np.nan], "b": [1, 2], "c": pd.array([None, 7], dtype="Int64")})
    assert cells(csv_bytes(table))[1:] == [["3", "1", ""], ["", "2", "7"]]


def test_numpy_numbers_in_a_mixed_column_are_plain_numbers():
    table = pd.DataFrame({"value": ["km", np.float64(0.5), np.int64(3), True]})
    assert cells(csv_bytes(table))[1:] == [["km"], ["0.5"], ["3"], ["true"]]
    assert sheet(workbook_bytes({"s": table}), "s")[1:] == [["km"], [0.5], [3], ["true"]]


def test_semicolons_come_with_decimal_commas_in_numbers_only():
    table = pd.DataFrame({"name": ["St. Gallen; 1.5"], "cost": [1234.5]})
    assert cells(csv_bytes(table, semicolons=True), ";")[1] == ["St. Gallen; 1.5", "1234,5"]


def test_numbers_keep_every_digit():
    table = pd.DataFrame({"n": AWKWARD_NUMBERS})
    assert [float(cell) for (cell,) in cells(csv_bytes(table))[1:]] == AWKWARD_NUMBERS
    assert [cell for (cell,) in sheet(workbook_bytes({"s": table}), "s")[1:]] == AWKWARD_NUMBERS


def test_a_workbook_holds_text_as_text():
    texts = [*FORMULAS[:4], FORMULAS[-1], "007", "http://localhost/", "<r><t>x</t></r>"]
    data = workbook_bytes({"s": pd.DataFrame({"id": texts})})
    assert [cell for (cell,) in sheet(data, "s")[1:]] == texts
    xml = zipfile.ZipFile(io.BytesIO(data)).read("xl/worksheets/sheet1.xml")
    assert b"<f" not in xml
    assert b"hyperlink" not in xml


def test_a_table_too_long_for_a_sheet_is_refused_and_not_cut():
    with pytest.raises(InputError, match="rows in one sheet"):
        workbook_bytes({"s": pd.DataFrame({"n": np.zeros(2**20)})})
