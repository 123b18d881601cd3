"""The committed run of format 1: a real front that needs no solver."""

from pathlib import Path

import pandas as pd

FORMAT_1 = Path(__file__).parents[1] / "files" / "format_1"
RUN = FORMAT_1 / "run"


def read_csv(source, **options):
    if pd.__version__.startswith("2."):  # Unless asked, it may get a float's last digit wrong.
        options["float_precision"] = "round_trip"
    return pd.read_csv(source, encoding="utf-8-sig", **options)


def assert_same_network(one, other):
    for table in ("sites", "products", "lanes"):
        pd.testing.assert_frame_equal(getattr(one, table), getattr(other, table), check_exact=True)
    assert one.settings.model_dump() == other.settings.model_dump()
