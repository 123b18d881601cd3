"""Time and peak memory as stores, candidates and units each grow tenfold."""

import multiprocessing
import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor

import numpy as np

import rlnet
from rlnet.model import Problem
from rlnet.solver import warm_up
from rlnet.solver.assignment.solver import AssignmentSolver

GAP = 0.02
SIZES = {  # stores, candidates, units, time limit
    "Base": (200, 10, 34, 30),
    "Stores × 10": (2_000, 10, 34, 30),
    "Candidates × 10": (200, 100, 34, 30),
    "Units × 10": (200, 10, 340, 30),
    "10,000 × 100": (10_000, 100, 334, 120),
}


def measure(stores: int, facilities: int, units: int, seconds: int) -> tuple[str, float, float]:
    warm_up()
    network = rlnet.generate(stores=stores, facilities=facilities, side=300)
    network = network.with_settings(unit_capacity_hours=network.repair_load / (units - 0.5))
    first: list[float] = []
    front = rlnet.solve(
        network, gap=GAP, time_limit=seconds, on_progress=lambda f: first.append(f.status.seconds)
    )
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    megabytes = peak / (1e6 if sys.platform == "darwin" else 1e3)

    assigner, designs = (
        AssignmentSolver(Problem.of(network)),
        front.designs[:: 1 + len(front.designs) // 10],
    )
    started = time.perf_counter()
    for design in designs:
        assigner.ends(design.astype(np.int64))
    one_design = (time.perf_counter() - started) / len(designs)
    gaps = front.table["gap"]
    row = f"{first[0]:.2f} | {front.status.seconds:.1f} | {len(front.designs):,} "
    return row + f"| {gaps.mean():.2%} / {gaps.max():.2%}", one_design, megabytes


def main() -> None:
    print(
        "| Size | First front, s | Ended, s | Designs | Gap, mean / worst | One design | Peak MB |"
    )
    print("| --- | --- | --- | --- | --- | --- | --- |")
    base = None
    for name, size in SIZES.items():
        # A process of its own, so that the peak is this size's alone. A spawned one inherits ours.
        with ProcessPoolExecutor(1, multiprocessing.get_context("forkserver")) as process:
            row, one_design, megabytes = process.submit(measure, *size).result()
        base = base or (one_design, megabytes)
        print(
            f"| {name} | {row} | {1000 * one_design:.1f} ms ({one_design / base[0]:.1f}×) "
            f"| {megabytes:,.0f} ({megabytes / base[1]:.1f}×) |",
            flush=True,
        )
