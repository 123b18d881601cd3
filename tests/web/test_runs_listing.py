import shutil
from pathlib import Path

from rlnet.runs import Runs
from rlnet.runs.store.database import FILE_NAME
from rlnet.web.runs_page.listing import rows


def test_a_cost_is_listed_with_the_period_of_its_network(tmp_path):
    shutil.copy(Path(__file__).parents[1] / "runs" / "format_1" / FILE_NAME, tmp_path)
    with Runs(tmp_path) as runs:
        costs = [row["cost"] for row in rows(runs, None) if "least_cost" in row]
    assert costs
    assert all(cost.endswith(" a\N{NBSP}year") for cost in costs)
