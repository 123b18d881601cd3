import io

import pytest
import xlsxwriter

from tests.support.lists import drafted, faults, ods, remarks, sites, workbook

LISTED = [["Depot", "x", "y", "Rent"], ["D1", 1, 1, 500], ["D2", 2, 2], ["D3", 3, 3, 700]]


def cell(attributes, shown):
    return f"<table:table-cell {attributes}><text:p>{shown}</text:p></table:table-cell>"


def text(value, more=""):
    return cell(f'office:value-type="string" {more}', value)


def as_ods(rows, columns=""):
    return ods([[c if str(c).startswith("<") else text(c) for c in row] for row in rows], columns)


def test_a_merged_cell_holds_for_all_its_rows():
    xlsx = workbook({"S": LISTED}, lambda sheet: sheet.merge_range(1, 3, 2, 3, 500))
    spanning = text(500, 'table:number-rows-spanned="2"')
    rows = [
        LISTED[0],
        ["D1", 1, 1, spanning],
        ["D2", 2, 2, "<table:covered-table-cell/>"],
        LISTED[3],
    ]
    for data in (xlsx, as_ods(rows)):
        assert sites(data)["opening_cost"].tolist() == [500, 500, 700]
        assert "1 merged cell" in remarks(data)


def test_a_header_merged_over_two_rows_stays_a_header():
    def merge(sheet):
        for column, name in enumerate(["Store", "x", "y"]):
            sheet.merge_range(0, column, 1, column, name)
        sheet.merge_range(0, 3, 0, 4, "Returns")

    rows = [[], ["", "", "", "Phones", "Tablets"], ["S1", 1, 1, 5, 6], ["S2", 2, 2, 7, 8]]
    assert sites(workbook({"S": rows}, merge)).filter(like="returns").sum().tolist() == [12, 14]


def test_a_hidden_column_gets_a_note():
    xlsx = workbook({"S": LISTED}, lambda sheet: sheet.set_column(3, 9, options={"hidden": True}))
    hidden = '<table:table-column table:number-columns-repeated="3"/>'
    hidden += '<table:table-column table:visibility="collapse"/>'
    for data in (xlsx, as_ods(LISTED, hidden)):
        assert "the hidden column D is read too" in remarks(data)


@pytest.mark.parametrize(
    "attributes",
    [
        'office:value-type="string" office:string-value="" calcext:value-type="error"',
        'office:value-type="float" office:value="0"',
    ],
)
def test_an_error_in_ods_is_an_error(attributes):
    error = cell(f'table:formula="of:=1/0" {attributes}', "#DIV/0!")
    assert "line 2: Rent must be a number, not '#DIV/0!'" in faults(
        as_ods([LISTED[0], ["D1", 1, 1, error], LISTED[3]])
    )


def repair_hours(data):
    return drafted({"products.xlsx": data}).products["repair_hours"].tolist()


@pytest.mark.parametrize("shown", ["[h]:mm:ss", "[h]:mm:ss.00", "h:mm", "[mm]:ss"])
@pytest.mark.parametrize("hours", [0.0001, 1.5, 24, 36.50001, 1000])
def test_a_duration_is_hours(shown, hours):
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Product", "Repair time (min)"])
        sheet.write_row(1, 0, ["tv", hours / 24], book.add_format({"num_format": shown}))
    assert repair_hours(buffer.getvalue()) == [pytest.approx(hours)]


@pytest.mark.parametrize(("stored", "hours"), [("PT36H30M00S", 36.5), ("PT01H00M01.8S", 1.0005)])
def test_a_duration_in_ods_is_hours(stored, hours):
    time = cell(f'office:value-type="time" office:time-value="{stored}"', "12:30")
    assert repair_hours(as_ods([["Product", "Repair time"], ["tv", time]])) == [
        pytest.approx(hours)
    ]
