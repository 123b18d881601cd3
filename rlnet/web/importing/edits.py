"""A network as the rows of two grids, and those rows as a network again.

Rows go back through the reader, so that typing is checked as an uploaded file is. A row's `key`
never changes (a new site's is negative), which lets lanes follow a renamed site and volumes
a renamed product.
"""

from typing import Any

import pandas as pd

from rlnet.errors import Fault, InputError
from rlnet.files.reading import Choices, Source, draft
from rlnet.files.tables import csv_bytes
from rlnet.network import Network
from rlnet.network.columns import (
    FACILITY_COLUMNS,
    GLOBE,
    LOCATED,
    PLANE,
    RETURNS_PREFIX,
    returns_columns,
)

Rows = list[dict[str, Any]]


def volume_field(product: dict[str, Any]) -> str:
    return f"volume{product['key']}"


def site_fields(network: Network, products: Rows) -> dict[str, str]:
    """The column of a file that each of the grid's fields stands for."""
    first = ["id", "kind", "name", *(GLOBE if network.on_globe else PLANE)]
    volumes = {volume_field(p): RETURNS_PREFIX + (p.get("product") or "").strip() for p in products}
    last = [*FACILITY_COLUMNS, "current_facility"]
    return {name: name for name in first} | volumes | {name: name for name in last}


def product_rows(network: Network) -> Rows:
    hours = network.products.set_index("product")["repair_hours"]
    return [
        {"key": n, "product": name, "repair_hours": _text(hours.get(name))}
        for n, name in enumerate(network.product_names)
    ]


def site_rows(network: Network) -> Rows:
    sites = network.sites
    volumes = {name: volume_field({"key": n}) for n, name in enumerate(returns_columns(sites))}
    cells = sites.rename(columns=volumes).astype(object).map(_text)
    return [
        {"key": n} | {str(field): cell for field, cell in row.items() if cell}
        for n, row in enumerate(cells.to_dict("records"))
    ]


def _text(value: Any) -> str:
    if isinstance(value, str):
        return value
    return "" if pd.isna(value) else repr(float(value)).removesuffix(".0")


def edited(network: Network, sites: Rows, products: Rows) -> Network:
    """Raises `InputError` with every fault, each placed by its row in the grids."""
    if not products:
        raise InputError("Products: keep at least one product")
    before = network.sites["id"].tolist()
    renamed = {before[r["key"]]: (r.get("id") or "").strip() for r in sites if r["key"] >= 0}
    fields = site_fields(network, products)
    table = pd.DataFrame(sites, dtype=object).reindex(columns=list(fields)).fillna("")
    # A store whose facility of today is removed has none.
    now = dict.fromkeys(before, "") | renamed
    today = table["current_facility"].map(lambda site: now.get(site, site))
    lanes = network.lanes
    lanes = lanes.assign(**{end: lanes[end].map(renamed) for end in ("from", "to")})
    files = {
        "Sites": table.assign(current_facility=today).set_axis(list(fields.values()), axis=1),
        "Products": pd.DataFrame(products).reindex(columns=["product", "repair_hours"]),
        "Lanes": lanes.dropna(subset=["from", "to"]),
    }
    sources = [Source(name, csv_bytes(rows)) for name, rows in files.items() if len(rows)]
    settings = network.settings.model_dump(exclude_unset=True)
    try:
        result = draft(sources, Choices(settings, decimal="point")).network()
    except InputError as error:
        raise InputError(_by_row(f) for f in error.faults if f.code != "bad_rows") from None
    return result.replace(sites=_with_record(result.sites, network.sites), notes=network.notes)


def _with_record(sites: pd.DataFrame, before: pd.DataFrame) -> pd.DataFrame:
    """A site that has not moved is still where its postcode or town put it."""
    record = before[[*GLOBE, *LOCATED]].drop_duplicates(GLOBE)
    return sites.drop(columns=LOCATED).merge(record, on=GLOBE, how="left")


def _by_row(fault: Fault) -> Fault:
    """The fault as the editor shows it: by row, with no word of lines or of settings."""
    wordings = {"missing_value": "{lack}", "repeated_id": "the id {id} is repeated"}
    cause = wordings[fault.code].format(**fault.data) if fault.code in wordings else fault.cause
    place = f"{fault.file}, row {fault.line - 1}" if fault.line and fault.line > 1 else fault.file
    return Fault(cause, place, field=fault.field)
