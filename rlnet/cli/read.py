"""`rlnet read`: a list of sites as it is understood."""

import sys
from argparse import ArgumentParser, Namespace

import pandas as pd

from rlnet.cli import shared
from rlnet.cli.progress import tell
from rlnet.errors import Fault, InputError
from rlnet.files.disk import path_of
from rlnet.files.reading import Choices, Draft, Source, draft
from rlnet.files.tables import csv_bytes
from rlnet.files.writing import without_empty
from rlnet.network import checks, columns


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=path_of, metavar="FILE", help="a list, or a whole network")
    parser.add_argument("--kind", choices=columns.KINDS, help="the kind of site that it lists")
    shared.add_reading_arguments(parser)


def run(arguments: Namespace) -> None:
    source = Source.at(arguments.file, arguments.kind)
    found = draft([source], Choices(**shared.reading_options(arguments)), whole=False)
    if found.faults:
        raise InputError(found.faults)
    sites = _clean(found)
    for remark in found.remarks:
        tell(f"{'Warning' if remark in found.findings.warnings else 'Note'}: {remark}")
    for gap in _gaps(sites):
        tell(f"Note: {gap}")
    # UTF-8 whatever the terminal's encoding, since the output is a file to keep.
    text = csv_bytes(sites).decode("utf-8-sig").replace("\r\n", "\n")
    sys.stdout.flush()
    sys.stdout.buffer.write(text.encode())
    sys.stdout.buffer.flush()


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
    return without_empty(sites, [*needed, "fixed_cost"] if "facility" in kinds else needed)


def _gaps(sites: pd.DataFrame) -> list[str]:
    gaps = []
    for kind, field, what in (
        ("collection", "returns", "volume (returns)"),
        ("facility", "fixed_cost", "cost (fixed_cost)"),
    ):
        values = sites[sites["kind"] == kind].filter(regex=f"^{field}")
        if count := values.isna().all(axis=1).sum():
            gaps.append(
                f"no {what} for {count:,} of {len(values):,} {kind} sites, so it is left empty. "
                f"Name its column with --column {field}=HEADER, or solve with "
                f"--set default_{field}=NUMBER."
            )
    return gaps
