"""Whole solves to a gap of 0.5%, on one core and on two, and the hard rows within a time limit.

Set RLNET_BASELINE to a checkout of another release to time it in turn with this one.
"""

import json
import os
import subprocess
import sys
from pathlib import Path
from typing import Any, NamedTuple

CHECKOUT = Path(__file__).parents[1]
PROGRAM = """
import json, os, sys
recipe, settings, seconds, cores = json.loads(sys.argv[1])
os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:cores])
import rlnet, rlnet.solver
rlnet.solver.warm_up()
front = rlnet.solve(rlnet.generate(**recipe).with_settings(**settings), time_limit=seconds)
print(json.dumps([front.status.seconds, len(front), front.table["gap"].mean(), front.gap]))
"""
"""It uses only what the first release had. Choosing cores needs Linux."""


class Case(NamedTuple):
    name: str
    recipe: dict[str, Any]
    settings: dict[str, Any]
    seconds: int


def sized(stores: int, facilities: int, side: int, **more: int) -> dict[str, int]:
    return {"stores": stores, "facilities": facilities, "side": side, **more}


TO_THE_END = (
    Case("50 × 15", {"example": 2}, {}, 60),
    Case("80 × 20", {"example": 3}, {}, 60),
    Case("80 × 20, another draw", sized(80, 20, 200, seed=1), {}, 60),
    Case("120 × 25 in five clusters", sized(120, 25, 250, clusters=5, seed=1), {}, 60),
)
HARD = (
    Case("80 × 20 in five clusters, t_e = 15", sized(80, 20, 200, clusters=5, seed=3),
         {"expected_cycle_hours": 15}, 10),
    Case("1,000 × 100", sized(1_000, 100, 500), {}, 30),
    Case("300 × 50, at most five open", sized(300, 50, 350), {"max_facilities": 5}, 60),
)  # fmt: skip


def solved(checkout: Path, case: Case, cores: int = 2) -> tuple[float, str]:
    """The seconds taken, and the result in words."""
    done = subprocess.run(
        [sys.executable, "-c", PROGRAM, json.dumps([*case[1:], cores])],
        cwd=checkout, capture_output=True, text=True, check=True,
    )  # fmt: skip
    seconds, plans, mean, worst = json.loads(done.stdout)
    return seconds, f"{seconds:.1f} s, {plans:,} plans, {mean:.2%} / {worst:.2%}"


def main() -> None:
    baseline = os.environ.get("RLNET_BASELINE")
    print("| Network | Two cores | The baseline's | Times sooner | Two cores against one |")
    print("| --- " * 5 + "|")
    for case in (*TO_THE_END, *HARD):
        seconds, result = solved(CHECKOUT, case)
        before, theirs = solved(Path(baseline), case) if baseline else (0.0, "")
        sooner = scaling = ""
        if case in TO_THE_END:
            sooner = f"{before / seconds:.1f}" if baseline else ""
            scaling = f"{solved(CHECKOUT, case, cores=1)[0] / seconds:.2f}"
        print(f"| {case.name} | {result} | {theirs} | {sooner} | {scaling} |", flush=True)
