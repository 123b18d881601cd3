"""`rlnet read`: a list of sites as it is understood."""

from argparse import ArgumentParser, Namespace

import pandas as pd

from rlnet.cli import shared
from rlnet.cli.progress import tell
from rlnet.errors import Fault, InputError
from rlnet.files.disk import path_of, write_file
from rlnet.files.reading import Choices, Draft, Source, draft
from rlnet.files.reading.summary import sentences
from rlnet.files.tables import csv_bytes, workbook_bytes
from rlnet.files.writing import form_of, without_empty
from rlnet.network import checks, columns


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=path_of, metavar="FILE", help="a list, or a whole network")
    parser.add_argument("--kind", choices=columns.KINDS, help="the kind of site that it lists")
    parser.add_argument(
        "--out",
        type=path_of,
        metavar="FILE",
        help="write it to a .csv or .xlsx file, for Excel",
    )
    shared.add_reading_arguments(parser)


def run(arguments: Namespace) -> None:
    if arguments.out and arguments.out.suffix.lower() not in (".csv", ".xlsx"):
        raise InputError(f"--out must name a .csv or .xlsx file, not {arguments.out}")
    source = Source.at(arguments.file, arguments.kind)
    options = shared.reading_options(arguments)
    choices = Choices(shared.settings_from(arguments), contents=options.pop("tables"), **options)
    found = draft([source], choices, whole=False)
    if found.faults:
        raise InputError(found.faults)
    sites = _clean(found)
    for remark in found.remarks:
        heading = "Warning" if remark in found.findings.warnings else "Note"
        tell(f"{heading}: {shared.with_flags(remark)}")
    for gap in _gaps(sites):
        tell(f"Note: {gap}")
    for sentence in sentences(found) if found.remarks else ():
        tell(sentence)
    if arguments.out is None:
        shared.print_table(sites)
    elif form_of(arguments.out) == "xlsx":
        write_file(arguments.out, workbook_bytes({"sites": sites}))
    else:
        write_file(arguments.out, csv_bytes(sites))


def _clean(found: Draft) -> pd.DataFrame:
    """The columns that hold anything, and those that a solve would need filled."""
    if found.sites.empty:
        raise InputError([*found.findings.bad_rows, Fault("no row is left to read")])
    products = columns.shape_products(found.products)
    sites = columns.shape_sites(found.sites, products)
    no_lanes = columns.shape_lanes(pd.DataFrame())
    faults = checks.table_faults(sites.assign(current_facility=""), products, no_lanes)
    if in_rows := [fault for fault in faults if fault.line]:
        raise InputError(in_rows)
    if not columns.returns_columns(found.sites):
        sites = sites.rename(columns={columns.returns_columns(sites)[0]: "returns"})
    kinds = set(sites["kind"])
    needed = [c for c in sites.columns if c.startswith("returns")] if "collection" in kinds else []
    return without_empty(sites, needed + ["fixed_cost"] * bool(_without_cost(sites)))


def _without_cost(sites: pd.DataFrame) -> int:
    """How many candidates that may open have no cost of any kind."""
    own = sites[sites["kind"] == "facility"].reindex(columns=columns.FACILITY_COLUMNS)
    return int(
        (own[["fixed_cost", "opening_cost"]].isna().all(axis=1) & (own["max_units"] != 0)).sum()
    )


def _gaps(sites: pd.DataFrame) -> list[str]:
    returns = sites[sites["kind"] == "collection"].filter(regex="^returns")
    lacking = {
        "returns": ("volume", "collection", returns.isna().all(axis=1).sum()),
        "fixed_cost": ("cost", "facility", _without_cost(sites)),
    }
    return [
        f"no {what} ({field}) for {count:,} of {(sites['kind'] == kind).sum():,} {kind} sites, so "
        f"it is left empty. Name its column with --column {field}=HEADER, or solve with "
        f"--set default_{field}=NUMBER."
        for field, (what, kind, count) in lacking.items()
        if count
    ]
