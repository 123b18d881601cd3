"""How long 100,000 stores take to read and place by their addresses, and in how much memory."""

import multiprocessing
import resource
import sys
import time
from collections.abc import Callable

import numpy as np
import pandas as pd

from rlnet.files.reading import Choices, Source, draft
from rlnet.files.tables import csv_bytes
from rlnet.places import gazetteer, globe

ROWS = 100_000


def addresses() -> pd.DataFrame:
    """Every row has its own street, in a ZIP code drawn at random, with the nearest town."""
    from scipy.spatial import KDTree

    random, country = np.random.default_rng(0), gazetteer.country("US")
    found = {country.postcode_up_to(f"{number:05}") for number in range(1_000, 100_000)}
    codes = pd.DataFrame(sorted(code for code in found if country.state_name(code.state)))
    towns = pd.DataFrame(country.towns)
    tree = KDTree(globe.on_sphere(towns["lat"], towns["lon"]))
    codes["town"] = towns["name"].to_numpy()[
        tree.query(globe.on_sphere(codes["lat"], codes["lon"]))[1]
    ]
    rows = codes.iloc[random.integers(len(codes), size=ROWS)].reset_index(drop=True)
    streets = [f"{number} Main St" for number in random.permutation(ROWS) % 20_000 + 1]
    named = {"code": "ZIP", "town": "City", "state": "State"}
    return rows.rename(columns=named).assign(Street=streets)


FORMS: dict[str, Callable[[pd.DataFrame], pd.DataFrame]] = {
    "ZIP code alone": lambda rows: rows[["ZIP"]],
    "Town and state": lambda rows: rows[["City", "State"]],
    "Street, town, state and ZIP code": lambda rows: rows[["Street", "City", "State", "ZIP"]],
    "The same in one cell": lambda rows: pd.DataFrame(
        {"Address": rows["Street"] + ", " + rows["City"] + ", " + rows["State"] + " " + rows["ZIP"]}
    ),
}


def measure(data: bytes) -> tuple[float, float, int]:
    """CPU seconds, peak megabytes and rows placed, in a process that has read no gazetteer."""
    start = time.process_time()
    found = draft([Source("stores.csv", data)], Choices(skip_bad_rows=True))
    seconds = time.process_time() - start
    if found.faults:
        raise RuntimeError(f"the list was misread: {found.faults[:3]}")
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return seconds, peak / (1e6 if sys.platform == "darwin" else 1e3), len(found.sites)


def main() -> None:
    print("| Form, with no country given | CPU s | Peak MB | Rows placed |")
    print("| --- | --: | --: | --: |")
    # Started first, since a new process inherits the peak of the one that starts it.
    with multiprocessing.get_context("forkserver").Pool(1, maxtasksperchild=1) as pool:
        rows = addresses()
        for name, form in FORMS.items():
            table = form(rows).assign(Store=[f"S{n}" for n in range(ROWS)], Returns=10)
            seconds, peak, placed = pool.apply(measure, [csv_bytes(table)])
            print(f"| {name} | {seconds:.1f} | {peak:.0f} | {placed:,} |", flush=True)


if __name__ == "__main__":
    main()
