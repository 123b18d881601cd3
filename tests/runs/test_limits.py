"""Requests that would exhaust a server are refused before they allocate."""

import subprocess
import sys

import pytest

resource = pytest.importorskip("resource")


def solve_within_6_gb(folder, count, *settings):
    rows = [f"S{n},collection,{n % 317},{n // 317},5," for n in range(count)]
    rows += [f"F{n},facility,{n % 317},{n // 317},,100" for n in range(count)]
    (folder / "sites.csv").write_text("\n".join(["id,kind,x,y,returns,fixed_cost", *rows]))
    capped = (
        f"import resource, sys; resource.setrlimit({resource.RLIMIT_AS}, (6 * 10**9,) * 2); "
        "from rlnet.cli import main; sys.exit(main())"
    )
    command = ["solve", folder / "sites.csv", "--out", folder / "run", "--set", *settings]
    return subprocess.run([sys.executable, "-c", capped, *command], capture_output=True, text=True)


@pytest.mark.parametrize(
    ("count", "unit_hours", "named"),
    [(100_000, 5000, "candidate facilities"), (3, 1e-9, "capacity units")],
)
def test_an_enormous_request_exits_2_and_names_its_limit(tmp_path, count, unit_hours, named):
    ended = solve_within_6_gb(tmp_path, count, f"unit_capacity_hours={unit_hours}")
    assert ended.returncode == 2
    assert f"{named} is past the limit" in ended.stderr
