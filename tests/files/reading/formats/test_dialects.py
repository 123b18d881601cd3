"""Random networks in random dialects read back equal, and random bytes give only clear errors."""

import csv
import io
import random
from contextlib import suppress

import numpy as np
import pandas as pd
import pytest

import rlnet
from rlnet.errors import InputError
from rlnet.files.writing import network_bytes, network_files, sites_table
from tests.support.lists import drafted, workbook, zipped

NAMES = {
    "utf-8": ["Zürich", "南园", 'The "Yard"', "a;b|c", "Two\nlines", "Total", "NA"],
    "cp1252": ["Köln", "València, Nord", "Évry"],
    "gbk": ["北京", "上海仓库"],
    "shift_jis": ["東京", "さいたま"],
}
NAMES["utf-16"] = NAMES["utf-8-sig"] = NAMES["utf-8"]
SYNONYMS = {
    "id": ["Site ID", "Standort-Nr."],
    "name": ["Nom", "Site name"],
    "kind": ["Type", "Tipo"],
    "lat": ["Latitude (°)", "Breitengrad"],
    "lon": ["Lng", "Longitud"],
    "fixed_cost": ["Fixkosten [€]", "Coût fixe"],
    "from": ["Origin", "Von"],
    "to": ["Destination", "Nach"],
    "repair_hours": ["Repair time (h)", "Reparaturzeit"],
}


def random_network(draw, names):
    network = rlnet.generate(
        stores=draw.randint(1, 12), facilities=draw.randint(1, 4), plants=draw.randint(0, 2),
        products=draw.randint(1, 3), seed=draw.randrange(1000),
    )  # fmt: skip
    sites = network.sites
    sites["id"] = [f"{n:04}" for n in range(len(sites))] if draw.random() < 0.5 else sites["id"]
    sites["name"] = draw.choices(names, k=len(sites))
    sites["returns_p1"] *= draw.choice([0, 1, 137])
    if draw.random() < 0.5:
        degrees = {"lat": (sites["y"] / 3 - 10).round(5), "lon": (sites["x"] - 130).round(5)}
        sites = sites.assign(x=np.nan, y=np.nan, **degrees)
    store, facility = sites["id"][0], sites["id"][len(network.stores)]
    lanes = pd.DataFrame([{"from": store, "to": facility, "cost": 1234.5, "allowed": "yes"}])
    settings = network.settings.changed(unit_capacity_hours=50_000)
    return network.replace(sites=sites, lanes=lanes, settings=settings)


def respelt(draw, table, encoding):
    """A table's bytes, and the decimal mark used."""
    separator = draw.choice(",;\t|")
    mark, group = draw.choice([(".", ""), (".", ","), (",", ""), (",", "."), (",", " ")])
    missing, case = draw.choice(["", "NA", "-"]), draw.choice([str, str.upper, str.title])
    as_sheet = draw.random() < 0.2

    def cell(value):
        if isinstance(value, str):
            return value
        if np.isnan(value):
            return missing
        text = f"{value:,}".removesuffix(".0").translate({ord(","): group, ord("."): mark})
        return value if as_sheet else text

    order = draw.sample(list(table.columns), len(table.columns))
    header = [case(draw.choice([name, *SYNONYMS.get(name, [])])) for name in order]
    if encoding in ("gbk", "shift_jis"):
        header = [
            said if said.isascii() else name for said, name in zip(header, order, strict=True)
        ]
    rows = [header, *([cell(value) for value in row] for row in table[order].to_numpy(object))]
    rows.insert(draw.randint(1, len(rows)), [""] * len(order))
    rows = draw.choice([[], [["Network study"], []]]) + rows
    if as_sheet:
        return workbook({"Sheet1": rows}), mark
    text = io.StringIO()
    quoting = draw.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    end = draw.choice(["\n", "\r\n"])
    csv.writer(text, delimiter=separator, quoting=quoting, lineterminator=end).writerows(rows)
    return text.getvalue().encode(encoding), mark


def assert_same(found, network):
    for table in ("sites", "products", "lanes"):
        pd.testing.assert_frame_equal(
            getattr(found, table), getattr(network, table), check_like=True, check_exact=True
        )
    assert found.settings.model_dump() == network.settings.model_dump()


@pytest.mark.parametrize("seed", range(40))
def test_a_network_in_any_dialect_reads_back_equal(seed):
    draw = random.Random(seed)
    encoding = draw.choice(list(NAMES))
    network = random_network(draw, NAMES[encoding])
    files = {"settings.toml": network_files(network)["settings.toml"]}
    files["sites.csv"], mark = respelt(draw, sites_table(network.sites), encoding)
    files["products.csv"], _ = respelt(draw, network.products, encoding)
    files["lanes.csv"], _ = respelt(draw, network.lanes, encoding)
    found = drafted({"network.zip": zipped(files)})
    if found.faults:
        assert {fault.field for fault in found.faults} == {"decimal"}, found.faults
        found = drafted(files, decimal="point" if mark == "." else "comma")
    assert_same(found.network(), network)


@pytest.mark.parametrize("seed", range(6))
def test_random_and_damaged_bytes_give_only_clear_errors(seed):
    draw = random.Random(seed)
    network = random_network(draw, NAMES["utf-8"])
    files = network_files(network)
    for _ in range(12):
        name = draw.choice(list(files))
        whole = network_bytes(network, draw.choice(["zip", "xlsx"]))
        noise = bytes(draw.choices(b'0123456789,;.\n\n\t"-eE xyNW\xb0\xff', k=draw.randint(1, 99)))
        for upload in (
            {"a.csv": draw.choice([draw.randbytes(draw.randint(1, 300)), noise])},
            {"a.zip": damaged(draw, whole)},
            files | {name: draw.choice([damaged(draw, files[name]), noise])},
        ):
            with suppress(InputError):
                assert len(drafted(upload, skip_bad_rows=draw.random() < 0.5).network().stores)


def damaged(draw, data):
    data = bytearray(data)
    for _ in range(draw.randint(1, 4)):
        start = draw.randrange(len(data) + 1)
        patch = draw.choice([b"", b",", b"\n", b'"', b"-", draw.randbytes(2)])
        data[start : start + draw.choice([0, 1, 2, 30])] = patch
    return bytes(data)
