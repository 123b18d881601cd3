"""Plans and fronts as CSV files, a zip of them, or a workbook."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path

import pandas as pd

from rlnet.arguments import check_kind
from rlnet.errors import InputError
from rlnet.files import disk
from rlnet.files.archive import zipped
from rlnet.files.geojson import geojson_bytes
from rlnet.files.tables import csv_bytes, workbook_bytes
from rlnet.files.writing import form_of, settings_table
from rlnet.model import Front, Plan
from rlnet.model.assignment import assignment

Plans = Plan | Mapping[str, Plan]
"""One plan, or several by name. Several share each table, which gains a first column `plan`."""
RunName = str | Mapping[str, str]
"""The run that the plans come from, or that of each plan by its name."""

PLAN_TABLES = ("summary", "capacity", "flows", "parts")
EXPORTS = {
    "plan.csv": "Flows, with units and totals",
    "assignment.csv": "Assignment list: a row for each store",
    "capacity.csv": "Capacity",
    "parts.csv": "Parts",
    "summary.csv": "Summary",
    "front.csv": "The front",
    "plan.zip": "All tables, as a zip",
    "plan.xlsx": "All tables, as a workbook",
    "plan.geojson": "Sites and flows, as GeoJSON",
}


def export(
    name: str,
    plans: Plans,
    front: Front | None = None,
    *,
    semicolons: bool = False,
    run: RunName = "",
) -> bytes:
    """One of `EXPORTS`. A zip or a workbook has the front too, if one is given."""
    if name not in EXPORTS or (name == "front.csv" and front is None):
        raise InputError(f"there is no {name} to export")
    table, _, form = name.partition(".")
    if form == "geojson":
        check_kind(plans, Plan if isinstance(plans, Plan) else Mapping[str, Plan], "plan")
        return geojson_bytes(plans)
    if form == "csv":
        rows = front.table if front and table == "front" else _stacked(plans, table, run)
        return csv_bytes(rows, semicolons=semicolons)
    tables = _plan_tables(plans)
    if front is not None:
        tables["front"] = front.table
    if form == "zip":
        return zipped(_csv_files(tables, semicolons))
    return workbook_bytes(tables | {"settings": _stacked(plans, "settings")})


def write_plan(plan: Plans, path: str | PathLike[str], *, semicolons: bool = False) -> None:
    """Write a plan's tables to a folder, or to one `.csv`, `.zip`, `.xlsx` or `.geojson` file."""
    write_export(plan, disk.path_of(path), semicolons=semicolons)


def write_export(plans: Plans, path: Path, *, semicolons: bool, run: str = "") -> None:
    """`write_plan`, for plans whose run has a name."""
    if form_of(path) or path.suffix.lower() in (".csv", ".geojson"):
        name = f"plan{path.suffix.lower()}"
        disk.write_file(path, export(name, plans, semicolons=semicolons, run=run))
    else:
        disk.refuse_file_name(path, "a .csv, .zip, .xlsx or .geojson file")
        disk.write_files(path, _csv_files(_plan_tables(plans), semicolons))


def _plan_tables(plans: Plans) -> dict[str, pd.DataFrame]:
    """`PLAN_TABLES`, and under `single_sourcing` the assignment list too."""
    tables = {table: _stacked(plans, table) for table in PLAN_TABLES}
    each = [plans] if isinstance(plans, Plan) else plans.values()
    if any(plan.network.settings.single_sourcing for plan in each):
        tables["assignment"] = _stacked(plans, "assignment")
    return tables


def _csv_files(tables: Mapping[str, pd.DataFrame], semicolons: bool) -> dict[str, bytes]:
    return {f"{name}.csv": csv_bytes(rows, semicolons=semicolons) for name, rows in tables.items()}


def _stacked(plans: Plans, table: str, run: RunName = "") -> pd.DataFrame:
    if isinstance(plans, Plan):
        return _table(plans, table, str(run))
    if not isinstance(plans, Mapping) or not plans:
        raise InputError("there is no plan to export: give a plan, or a dict of plans by name")
    check_kind(plans, Mapping[str, Plan], "write_plan: plan")
    runs = dict.fromkeys(plans, run) if isinstance(run, str) else run
    each = {name: _table(plan, table, runs[name]) for name, plan in plans.items()}
    return pd.concat(each, names=["plan", None]).reset_index("plan")


def _table(plan: Plan, table: str, run: str) -> pd.DataFrame:
    if table == "settings":
        return settings_table(plan.network)
    if table == "assignment":
        return assignment(plan)
    return _whole_plan(plan, run) if table == "plan" else getattr(plan, table)


def _whole_plan(plan: Plan, run: str) -> pd.DataFrame:
    """The flows, each with its facility's units, the plan's totals and the two sites' names."""
    flows, sites = plan.flows, plan.network.sites.set_index("id")
    whole = flows.loc[:, :"tardiness"].assign(
        units=flows["facility"].map(plan.capacity.set_index("facility")["units"]),
        total_cost=plan.total_cost,
        total_tardiness=plan.tardiness,
        site_name=flows["site"].map(sites["name"]),
        facility_name=flows["facility"].map(sites["name"]),
        distance=flows["distance"],
        full_cost=_full_costs(plan),
        run=run,
    )
    return whole.join(flows.filter(["co2_kg"]))  # last, since it is not always there


def _full_costs(plan: Plan) -> pd.Series:
    """Each flow's cost, with its parts and its share of the site's installation, by repair hours.

    What belongs to no flow, such as a site that is kept open and idle, is spread over all returns.
    """
    flows, network = plan.flows, plan.network
    quantity, facility = flows["quantity"], flows["facility"]
    repair_hours = dict(zip(network.product_names, network.repair_hours, strict=True))
    hours = quantity * flows["product"].map(repair_hours)
    sites = plan.capacity.set_index("facility")
    installation = hours * facility.map(sites["cost"] / sites["load_hours"])
    parts = quantity * facility.map(plan.parts.groupby("facility")["cost"].sum() / sites["returns"])
    own = flows["cost"] + installation.fillna(0) + parts.fillna(0)
    return own + (plan.total_cost - own.sum()) * quantity / quantity.sum()
