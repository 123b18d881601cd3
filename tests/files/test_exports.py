import io
import zipfile

import numpy as np
import pandas as pd
import pytest

import rlnet
from rlnet import InputError
from rlnet.files.exports import EXPORTS, export
from tests.support.by_hand import three_stores
from tests.support.stored_run import RUN, read_csv


@pytest.fixture(scope="module")
def front():
    return rlnet.load(RUN)


def table(name, plans, **options):
    return read_csv(io.BytesIO(export(name, plans)), **options)


def test_one_csv_holds_the_flows_with_their_units_and_both_totals(front):
    plan = front.fastest()
    rows = table("plan.csv", plan)
    assert rows["quantity"].sum() == pytest.approx(front.network.returns.sum())
    assert (rows["quantity"] > 0).all()
    assert set(rows["total_cost"]) == {plan.total_cost}
    assert set(rows["total_tardiness"]) == {plan.tardiness}
    assert rows["tardiness"].sum() == pytest.approx(plan.tardiness)
    units = table("capacity.csv", plan).set_index("facility")["units"]
    assert rows.groupby("facility")["units"].first().to_dict() == units.to_dict()
    assert "Köln" in set(rows["site_name"])


def test_the_costs_in_the_tables_add_up_to_the_summary(front):
    plan = front.cheapest()
    costs = [table(name, plan)["cost"].sum() for name in ("capacity.csv", "plan.csv", "parts.csv")]
    summary = table("summary.csv", plan).iloc[0]
    assert costs == pytest.approx(list(summary[["fixed_cost", "transport_cost", "parts_cost"]]))
    assert sum(costs) == pytest.approx(summary["total_cost"])


def test_several_plans_share_each_table_under_their_names(front):
    plans = {"=lean": front.cheapest(), "quick": front.fastest()}
    summary = table("summary.csv", plans)
    assert summary.columns[0] == "plan"
    assert list(summary["plan"]) == ["'=lean", "quick"]
    assert list(summary["total_cost"]) == [plan.total_cost for plan in plans.values()]
    sizes = table("plan.csv", plans).groupby("plan").size()
    assert list(sizes) == [len(plan.flows) for plan in plans.values()]


def test_the_zip_and_the_workbook_hold_the_same_tables(front):
    plans = {"lean": front.cheapest(), "quick": front.fastest()}
    zipped = zipfile.ZipFile(io.BytesIO(export("plan.zip", plans, front)))
    sheets = pd.read_excel(io.BytesIO(export("plan.xlsx", plans, front)), None, engine="calamine")
    assert list(sheets) == ["summary", "capacity", "flows", "parts", "front", "settings"]
    assert zipped.namelist() == [f"{name}.csv" for name in list(sheets)[:-1]]
    for name in zipped.namelist():
        numbers = read_csv(zipped.open(name)).select_dtypes("number")
        in_sheet = sheets[name.removesuffix(".csv")][numbers.columns]
        pd.testing.assert_frame_equal(in_sheet, numbers, check_dtype=False, check_exact=True)


@pytest.mark.parametrize("name", [name for name in EXPORTS if name.endswith(".csv")])
def test_both_dialects_hold_the_same_figures(front, name):
    plain, other = (export(name, front.plan(2), front, semicolons=s) for s in (False, True))
    pd.testing.assert_frame_equal(
        read_csv(io.BytesIO(other), sep=";", decimal=","), read_csv(io.BytesIO(plain))
    )


def test_a_plan_without_plants_has_a_parts_table_of_headers_only(front, tmp_path):
    plan, network = front.cheapest(), front.network
    sites = network.sites.query("kind != 'plant'")
    bare = rlnet.Plan(network.replace(sites=sites, lanes=None), plan.units, plan.shares)
    rlnet.write_plan(bare, tmp_path)
    rlnet.write_plan(bare, tmp_path / "plan.xlsx")
    parts = read_csv(tmp_path / "parts.csv")
    assert (len(parts), list(parts)) == (0, ["facility", "plant", "product", "quantity", "cost"])


def test_nothing_to_export_is_an_error_and_not_an_empty_file(front):
    with pytest.raises(InputError, match="no plan"):
        export("plan.zip", {})
    with pytest.raises(InputError, match=r"no front\.csv"):
        export("front.csv", front.cheapest())


@pytest.mark.parametrize("parts_cost", ["by_flow", "every_site"])
def test_the_full_costs_add_up_to_the_total(front, parts_cost):
    plan = front.fastest()
    plan = rlnet.Plan(plan.network.with_settings(parts_cost=parts_cost), plan.units, plan.shares)
    rows = table("plan.csv", plan)
    assert rows["full_cost"].sum() == pytest.approx(plan.total_cost)
    assert (rows["full_cost"] > rows["cost"]).all()


def test_a_flow_bears_its_own_site_and_a_share_of_an_idle_one():
    plan = rlnet.Plan(three_stores(), np.array([2, 1, 3]), np.eye(3)[[0, 1, 0]])
    idle = 3 * 200 / 3
    assert list(table("plan.csv", plan)["full_cost"] - idle) == pytest.approx([110, 130, 120])


def test_each_plan_names_its_run(front):
    plans = {"lean": front.cheapest(), "quick": front.fastest()}
    rows = read_csv(io.BytesIO(export("plan.csv", plans, run={"lean": "May", "quick": "June"})))
    assert rows.groupby("plan")["run"].first().to_dict() == {"lean": "May", "quick": "June"}


def test_the_assignment_list_has_one_row_for_each_store_even_if_it_is_split_or_idle():
    network = three_stores().with_sites({"C": {"returns": 0}})
    plan = rlnet.Plan(network, np.array([2, 1, 1]), np.array([[1, 0, 0], [0.3, 0.6, 0.1]]))
    rows = table("assignment.csv", plan).astype(object).fillna("")
    columns = ["site", "facility", "returns", "share", "other_facilities"]
    assert rows[columns].to_numpy().tolist() == [
        ["A", "P", 10, 1, ""],
        ["B", "Q", 10, 0.6, "P; R"],
        ["C", "", 0, "", ""],
    ]
