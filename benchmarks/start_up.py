"""Whole commands, from launch to exit; and the first front with nothing compiled.

Set RLNET_BASELINE to a checkout of another release to time it in turn with this one.
"""

import compileall
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from benchmarks._releases import BASELINE, CHECKOUT

REPEATS = 3
SOLVE = "solve network --gap 0.5 --out run"
"""So wide a gap is proven at once, which leaves only the start-up."""
COMMANDS = {
    "generate": "generate --example 1 --out network",
    "read": "read network/sites.csv",
    "solve": SOLVE,
    "export": "export run --solution 1 --out plan",
}


class Seconds(NamedTuple):
    clock: float
    processor: float
    """Of all its processes. Windows does not report it."""


def timed(checkout: Path, folder: Path, command: str) -> Seconds:
    own = {"PYTHONPATH": str(checkout), "RLNET_CACHE_DIR": str(folder / "cache")}
    started, before = time.perf_counter(), os.times()
    program = [sys.executable, "-m", "rlnet", *command.split()]
    subprocess.run(program, cwd=folder, env=os.environ | own, capture_output=True, check=True)
    after = os.times()
    user, system = (after[field] - before[field] for field in (2, 3))
    return Seconds(time.perf_counter() - started, user + system)


def row(name: str, command: str, folders: dict[Path, Path], repeats: int) -> str:
    rounds = [[timed(*place, command) for place in folders.items()] for _ in range(repeats)]
    medians = [
        Seconds(*map(statistics.median, zip(*times, strict=True)))
        for times in zip(*rounds, strict=True)
    ]
    cells = [f"{each.clock:.2f} ({each.processor:.2f})" for each in medians]
    sooner = f"{medians[-1].clock / medians[0].clock:.2f}"
    return f"| {name} | {' | '.join([*cells, sooner] if len(cells) > 1 else [*cells, '', ''])} |"


def main() -> None:
    checkouts = [CHECKOUT, *([BASELINE.resolve()] if BASELINE else [])]
    for checkout in checkouts:  # As installing does, and PYTHONDONTWRITEBYTECODE would prevent.
        compileall.compile_dir(checkout / "rlnet", quiet=1)
    print("| Command | Seconds (of processor) | The baseline's | Times sooner |")
    print("| --- | --- | --- | --- |")
    with tempfile.TemporaryDirectory() as scratch:
        folders = {checkout: Path(tempfile.mkdtemp(dir=scratch)) for checkout in checkouts}
        for place in folders.items():
            timed(*place, COMMANDS["generate"])
        print(row("`solve`, with nothing compiled", SOLVE, folders, 1), flush=True)
        for name, command in COMMANDS.items():
            print(row(f"`{name}`", command, folders, REPEATS), flush=True)
