"""A network as clean files that read back unchanged, and templates to fill in."""

from os import PathLike
from pathlib import Path
from typing import Any, Literal

import pandas as pd
import tomli_w

from rlnet.arguments import checks_kinds
from rlnet.files import disk
from rlnet.files.archive import zipped
from rlnet.files.tables import csv_bytes, workbook_bytes
from rlnet.network import Network, Settings, columns

Form = Literal["zip", "xlsx"]

NETWORK_FILES = ("sites.csv", "products.csv", "lanes.csv", "settings.toml")
TEMPLATES = {
    "network.xlsx": "A whole network, as a workbook",
    "network.zip": "A whole network, as CSV files",
    "sites.csv": "All sites in one list",
    "stores.csv": "Stores",
    "facilities.csv": "Candidate facilities",
    "plants.csv": "Plants",
    "products.csv": "Products",
    "lanes.csv": "Lanes",
}


@checks_kinds
def write_network(network: Network, path: str | PathLike[str], *, semicolons: bool = False) -> None:
    """Write a network to a folder, or to one file if the name ends in `.zip` or `.xlsx`."""
    path = disk.path_of(path)
    if form := form_of(path):
        disk.write_file(path, network_bytes(network, form, semicolons=semicolons))
    else:
        disk.refuse_file_name(path, "a .zip or .xlsx file")
        # A table left over from another network would become part of this one.
        absent = dict.fromkeys(NETWORK_FILES)
        disk.write_files(path, absent | network_files(network, semicolons=semicolons))


def check_can_write(path: Path) -> None:
    """Fail as `write_network` would, so that it can happen before long work and not after it."""
    if form_of(path):
        disk.check_writable(path.parent, [path.name])
    else:
        disk.refuse_file_name(path, "a .zip or .xlsx file")
        disk.check_writable(path, NETWORK_FILES)


def form_of(path: Path) -> Form | None:
    forms: dict[str, Form] = {".zip": "zip", ".xlsx": "xlsx"}
    return forms.get(path.suffix.lower())


def network_bytes(network: Network, form: Form, *, semicolons: bool = False) -> bytes:
    if form == "zip":
        return zipped(network_files(network, semicolons=semicolons))
    return workbook_bytes(_tables(network) | {"settings": settings_table(network)})


def network_files(network: Network, *, semicolons: bool = False) -> dict[str, bytes]:
    files = {
        f"{name}.csv": csv_bytes(table, semicolons=semicolons)
        for name, table in _tables(network).items()
    }
    return files | {"settings.toml": tomli_w.dumps(_settings(network)).encode()}


def sites_table(sites: pd.DataFrame) -> pd.DataFrame:
    """Sites without the optional columns that nobody filled in."""
    return without_empty(sites, ["id", "kind", *columns.returns_columns(sites), "fixed_cost"])


def settings_table(network: Network) -> pd.DataFrame:
    return pd.DataFrame(_settings(network).items(), columns=["setting", "value"])


def template(name: str, *, semicolons: bool = False) -> bytes:
    """One of `TEMPLATES`. Together they hold a small network that solves as it stands."""
    network = _template_network()
    if form := form_of(Path(name)):
        return network_bytes(network, form, semicolons=semicolons)
    lists = {kind: getattr(network, kind) for kind in ("stores", "facilities", "plants")}
    tables = _tables(network) | {kind: without_empty(rows, []) for kind, rows in lists.items()}
    return csv_bytes(tables[name.removesuffix(".csv")], semicolons=semicolons)


def _tables(network: Network) -> dict[str, pd.DataFrame]:
    tables = {
        "sites": sites_table(network.sites),
        "products": network.products,
        "lanes": without_empty(network.lanes, ["from", "to", "cost"]),
    }
    return {name: table for name, table in tables.items() if len(table)}


def without_empty(table: pd.DataFrame, keep: list[str]) -> pd.DataFrame:
    filled = (table.notna() & (table != "")).any()
    return table.loc[:, filled | table.columns.isin(keep)]


def _settings(network: Network) -> dict[str, Any]:
    return network.settings.model_dump(exclude_none=True)


def _template_network() -> Network:
    place = ["id", "name", "lat", "lon"]
    stores = pd.DataFrame(
        [
            ("S1", "Boston", 42.36, -71.06, 420, 150),
            ("S2", "Cleveland", 41.5, -81.7, 260, 90),
            ("S3", "Atlanta", 33.75, -84.39, 380, 120),
        ],
        columns=[*place, "returns_phone", "returns_laptop"],
    )
    facilities = pd.DataFrame(
        [("W1", "Harrisburg", 40.27, -76.88, 9000), ("W2", "Charlotte", 35.23, -80.84, 8000)],
        columns=[*place, "fixed_cost"],
    )
    plants = pd.DataFrame([("P1", "Memphis", 35.15, -90.05)], columns=place)
    kinds = zip(columns.KINDS, (stores, facilities, plants), strict=True)
    return Network(
        pd.concat([rows.assign(kind=kind) for kind, rows in kinds], ignore_index=True),
        pd.DataFrame({"product": ["phone", "laptop"], "repair_hours": [4, 9]}),
        pd.DataFrame(
            [("S1", "W1", 7.5, 20, "yes"), ("S1", "W2", None, None, "no")],
            columns=["from", "to", "cost", "hours", "allowed"],
        ),
        Settings(unit_capacity_hours=1800),
    )
