"""How long a list of stores takes to read, and how that grows with its length."""

import time
from collections.abc import Callable

import numpy as np
import pandas as pd

from rlnet.files.reading import Choices, Source, draft
from rlnet.files.tables import csv_bytes, workbook_bytes

SIZES = (25_000, 100_000)


def stores(count: int) -> pd.DataFrame:
    random = np.random.default_rng(0)
    return pd.DataFrame(
        {
            "Store No.": [f"{n:06}" for n in range(count)],
            "Name": [f"Köln {n}" for n in range(count)],
            "Latitude": random.uniform(45, 55, count).round(5),
            "Longitude": random.uniform(5, 15, count).round(5),
            "Returns": random.integers(0, 20_000, count),
        }
    )


def german(table: pd.DataFrame) -> bytes:
    grouped = table["Returns"].map(lambda count: f"{count:,}".replace(",", "."))
    text = table.assign(Returns=grouped).to_csv(sep=";", decimal=",", index=False)
    return f"Filialen\n\n{text}".encode("cp1252")


def one_cell(table: pd.DataFrame) -> bytes:
    position = table["Latitude"].map("{}° N, ".format) + table["Longitude"].map("{}° E".format)
    return csv_bytes(table.drop(columns=["Latitude", "Longitude"]).assign(Position=position))


def tickets(count: int) -> pd.DataFrame:
    """A year's log of 2,000 stores and 5 products."""
    random = np.random.default_rng(0)
    at = stores(2_000).iloc[random.integers(0, 2_000, count)].reset_index(drop=True)
    days = pd.Timestamp("2025-01-01") + pd.to_timedelta(random.uniform(0, 365, count), unit="D")
    return at.assign(
        RMA=[f"R{n}" for n in range(count)],
        Date=days.strftime("%d/%m/%Y %H:%M"),
        Product=random.choice(list("ABCDE"), count),
        Returns=random.integers(1, 4, count),
    )


FORMS: dict[str, Callable[[pd.DataFrame], bytes]] = {
    "Plain CSV": csv_bytes,
    "Code page, title, 1.234,5": german,
    "Both coordinates in one cell": one_cell,
    "Workbook": lambda table: workbook_bytes({"Stores": table}),
}


def cpu_seconds(table: pd.DataFrame, data: bytes) -> float:
    start = time.process_time()
    found = draft([Source("stores", data)], Choices())
    seconds = time.process_time() - start
    read = found.sites.set_index("id").filter(like="returns").sum(axis=1).to_dict()
    if found.faults or read != table.groupby("Store No.")["Returns"].sum().to_dict():
        raise RuntimeError(f"the list was misread: {found.faults[:3]}")
    return seconds


def main() -> None:
    small, large = SIZES
    print(f"| Form | {small:,} rows (CPU s) | {large:,} rows (CPU s) | Ratio (4 is linear) |")
    print("| --- | --: | --: | --: |")
    tables = [stores(size) for size in SIZES]
    cases = [(name, write, tables) for name, write in FORMS.items()]
    cases.append(("Log of tickets", csv_bytes, [tickets(size) for size in SIZES]))
    for name, write, tables in cases:
        short, long = (cpu_seconds(table, write(table)) for table in tables)
        print(f"| {name} | {short:.2f} | {long:.2f} | {long / short:.1f} |")


if __name__ == "__main__":
    main()
