import pytest

from tests.support.lists import faults, remarks, sites, workbook

ROWS = "A,40.5,-100.25,10\nB,41.5,-101.25,20\n"
HEADER = "id,lat,lon,returns\n"
CLEAN = HEADER + ROWS
FORMS = {
    "semicolons": CLEAN.replace(",", ";").replace(".", ","),
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", " | "),
    "spaces": CLEAN.replace(",", " "),
    "aligned": CLEAN.replace(",", "   "),
    "sep line": "sep=^\n" + CLEAN.replace(",", "^"),
    "titles": "Store list, north\nYear,2025\n\n" + CLEAN,
    "empty rows and columns": "\n,,\n" + "".join(f",{r},,\n,,,\n" for r in CLEAN.splitlines()),
    "totals": CLEAN + "Total,,,30\n",
    "totals of every column": CLEAN + "Summe,82,-201.5,30\n",
    "unlabelled totals": CLEAN + ",,,30\n",
    "footnotes under a title": CLEAN + "\nOur stores\nCopyright 2026\nAcme\n",
    "subtotals": HEADER + ROWS.replace("\nB", "\nNorth total,,,10\nB"),
    "footnote": CLEAN + "\nSource: finance\n",
    "row count": HEADER + "--,---,---,---\n".replace("--,", "---,", 1) + ROWS + "(2 rows)\n",
    "repeated header": HEADER + ROWS.replace("\nB", f"\n{HEADER}B"),
    "units row": HEADER + ",deg,deg,pcs\n" + ROWS,
    "groups above": "Site,Position,,Load\n" + CLEAN,
    "padded quotes": HEADER + ' "A" , "40.5" ,-100.25,10\nB,41.5,-101.25,20,\n',
    "whole lines in quotes": "".join(f'"{row}"\n' for row in CLEAN.splitlines()),
    "row numbers": HEADER + "1," + ROWS.replace("\nB", "\n2,B"),
    "markdown": "```\n|id|lat|lon|returns|\n|---|---|---|---|\n|A|40.5|-100.25|10|\n"
    "|B|41.5|-101.25|20|\n```\n",
    "comments": "# made by hand\n" + HEADER + ROWS.replace("\nB", "\n# the south\nB"),
    "all in a sheet's first column": workbook({"S": [[row] for row in CLEAN.splitlines()]}),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_layout_gives_the_clean_list(form):
    found = sites(FORMS[form])[["id", "lat", "lon", "returns"]]
    assert found.to_numpy().tolist() == [["A", 40.5, -100.25, 10], ["B", 41.5, -101.25, 20]]


def test_a_last_row_for_all_sites_is_a_total_only_if_it_adds_up():
    assert len(sites(CLEAN + "All stores,41,-100.75,30\n")) == 2
    assert len(sites(CLEAN + "All Saints,41,-100.75,25\n")) == 3


def test_a_totals_row_is_left_out_with_a_note():
    assert "totals row on line 4" in remarks(FORMS["totals"])


def test_a_site_called_total_stays():
    assert sites("name,x,y\nShell,1,2\nEsso,7,9\nTotal,3,4\n")["name"].tolist()[-1] == "Total"
    assert len(sites("id,kind,x,y\nA,plant,1,2\nB,plant,2,2\nSum,plant,3,4\n")) == 3


@pytest.mark.parametrize("rows", ["Z,,,\n" + ROWS, ROWS + "Z,,,\n", ROWS + "Z\n"])
def test_a_site_without_figures_is_not_taken_for_units_or_a_footnote(rows):
    assert "Z has no position" in faults(HEADER + rows)


def test_lines_stay_right_after_a_quoted_line_break():
    text = 'id,name,x,y\nA,"Two\nlines",1,2\nB,b,oops,2\n'
    assert "line 4: x must be a number, not 'oops'" in faults(text)


def test_an_unclosed_quote_does_not_swallow_rows():
    assert "line 2: a quote" in faults('id,x,y,name\nA,1,2,"Open\nB,3,4,b\nC,5,6,c\n')


@pytest.mark.parametrize("row", ["A,1,5,2,7,", "A,1,5,2,,"])
def test_an_unquoted_separator_does_not_shift_values(row):
    text = f"id,x,y,returns,fixed_cost\n{row}\nB,1,2,3,\nC,1,2,3,\n"
    assert "line 2: the row has 6 cells" in faults(text)


def test_products_may_stand_under_a_merged_header():
    above = "id,x,y,Returns,\n,,,Phones,Tablets\nA,1,2,3,4\nB,2,3,5,6\n"
    below = "Site,,,Returns,\nid,x,y,Phones,Tablets\nA,1,2,3,4\nB,2,3,5,6\n"
    for text in (above, below):
        assert sites(text)[["returns_phones", "returns_tablets"]].sum().tolist() == [8, 10]


STACKED = [
    ["Stores"],
    ["Name", "Lat", "Lon", "Returns"],
    ["A", 50.1, 8.1, 10],
    [],
    ["Warehouses"],
    ["Name", "Lat", "Lon", "Fixed cost"],
    ["W", 48.3, 8.3, 30000],
]


def as_csv(rows):
    return "\n".join(",".join(map(str, row)) for row in rows)


@pytest.mark.parametrize(
    "file", [as_csv(STACKED), workbook({"Sheet1": STACKED})], ids=["csv", "xlsx"]
)
def test_tables_stacked_under_headings_are_read_apart(file):
    found = sites(file).fillna(0)[["kind", "returns", "fixed_cost"]]
    assert found.to_numpy().tolist() == [["collection", 10, 0], ["facility", 0, 30000]]


def test_a_second_table_without_a_heading_cannot_be_skipped_into_the_first():
    unnamed = as_csv(row for row in STACKED if len(row) != 1)
    assert "line 4: a second table starts here" in faults(unnamed, skip_bad_rows=True)


def test_a_row_of_averages_is_no_site():
    listed = "Store,Lat,Lon,Returns\nA,50.1,8.1,10\nB,50.3,8.3,30\nAverage,50.2,8.2,20\nTotal,,,40"
    assert sites(listed)["name"].tolist() == ["A", "B"]


def test_a_header_with_spaces_in_its_names_never_shifts_the_columns():
    rows = "".join(f"    {n}      4{n}      5{n}      {n}0\n" for n in range(1, 6))
    aligned = f"Depot list\nCUST NO.  XCOORD.  YCOORD.  DEMAND\n{rows}"
    assert sites(aligned)[["id", "x", "y", "returns"]].iloc[0].tolist() == ["1", 41, 51, 10]
    assert "5 words and the rows 4" in faults("CUST NO. X Y DEMAND\n1 41 51 10\n2 42 52 20\n")
