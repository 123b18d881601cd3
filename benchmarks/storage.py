"""What it costs to store a live front, beside what it costs to list that front's plans."""

import time
from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd

import rlnet
from rlnet.files import stored
from rlnet.files.tables import csv_bytes
from rlnet.model import Status
from rlnet.model.bound import Bound
from rlnet.model.flows import SPLIT_FIELDS, FlowLog, Flows
from rlnet.model.front import ROW_FIELDS

PLANS, DESIGNS, MOVES_A_PLAN = 10_000, 1_000, 50
REPEATS = 3


def cpu_ms(work: Callable[[], object]) -> float:
    times = []
    for _ in range(REPEATS):
        began = time.process_time()
        work()
        times.append(time.process_time() - began)
    return 1000 * min(times)


def with_every_lane(network: rlnet.Network) -> rlnet.Network:
    ends = [network.stores["id"], network.facilities["id"]]
    lanes = pd.MultiIndex.from_product(ends, names=["from", "to"]).to_frame(index=False)
    cost, hours = np.random.default_rng(0).uniform(1, 50, (2, len(lanes)))
    return network.replace(lanes=lanes.assign(cost=cost, hours=hours))


def long_front(network: rlnet.Network) -> rlnet.Front:
    """Drawn and not solved, so that its size does not depend on the machine's speed."""
    random = np.random.default_rng(0)
    demands, facilities = np.count_nonzero(network.returns), len(network.facilities)
    homes = [random.integers(facilities, size=demands, dtype=np.int16)]
    for _ in range(PLANS - 1):
        homes.append(home := homes[-1].copy())
        moved = random.integers(demands, size=MOVES_A_PLAN)
        home[moved] = random.integers(facilities, size=MOVES_A_PLAN)
    rows = np.zeros(PLANS, ROW_FIELDS)
    rows["first"] = np.arange(PLANS)
    rows["design"] = 1 + rows["first"] * DESIGNS // PLANS
    for figure in ("total_cost", "tardiness", "parts_cost", "share_on_time"):
        rows[figure] = np.sort(random.random(PLANS))
    return rlnet.Front(
        network,
        Status("auto", "running", seconds=1, designs_tried=DESIGNS),
        random.integers(5, size=(DESIGNS, facilities)),
        rows,
        FlowLog.of([Flows(home, np.empty(0, SPLIT_FIELDS)) for home in homes]),
        Bound(*np.sort(random.random((3, PLANS)))),
    )


def network_row(label: str, network: rlnet.Network) -> str:
    # Copies, because a network that is in use is packed only once.
    copies = [network.replace() for _ in range(REPEATS)]
    data = stored.pack_network(network)
    pack = cpu_ms(lambda: stored.pack_network(copies.pop()))
    unpack = cpu_ms(lambda: stored.unpack_network(data))
    return row(label, data, pack, unpack, cpu_ms(network.replace))


def row(label: str, data: bytes, pack: float, unpack: float, baseline: float) -> str:
    return f"| {label} | {len(data) / 1e6:.2f} | {pack:.0f} | {unpack:.0f} | {baseline:.0f} |"


def main() -> None:
    retail = rlnet.generate(stores=3_000, facilities=85, products=1)
    front = long_front(retail)
    data = stored.pack_front(front)
    print("| Stored | MB | Pack, CPU ms | Unpack, CPU ms | Baseline, CPU ms |")
    print("| --- | --- | --- | --- | --- |")
    print(
        row(
            f"A front of {len(front):,} plans, 3,000 stores",
            data,
            cpu_ms(lambda: stored.pack_front(front)),
            cpu_ms(lambda: stored.unpack_front(data, retail)),
            cpu_ms(lambda: csv_bytes(replace(front).table)),
        )
    )
    print(network_row("A network of 3,000 stores", retail))
    lanes = with_every_lane(rlnet.generate(stores=1_000, facilities=100))
    print(network_row("A network of 100,000 lanes", lanes))
    print("\nThe baseline is writing front.csv, or building the network from its tables.")


if __name__ == "__main__":
    main()
