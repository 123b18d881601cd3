"""The gaps that hard networks are left with at a time limit.

Set RLNET_BASELINE to a checkout of another release to solve them in turn with this one.
"""

from benchmarks._releases import BASELINE, CHECKOUT, Case, sized, solved

CASES = (
    Case("80 × 20 in five clusters, t_e = 15", sized(80, 20, 200, clusters=5, seed=3), 10,
         {"expected_cycle_hours": 15}),
    Case("1,000 × 100", sized(1_000, 100, 500), 30),
    Case("1,000 × 100, another draw", sized(1_000, 100, 500, seed=1), 30),
    Case("800 × 80 in clusters of uneven stores", sized(800, 80, 500, clusters=8, seed=1), 30,
         unevenness=1),
    Case("300 × 50, at most five open", sized(300, 50, 350), 60, {"max_facilities": 5}),
    Case("600 × 80, at most eight open", sized(600, 80, 450), 60, {"max_facilities": 8}),
)  # fmt: skip


def main() -> None:
    print("| Network | Limit, s | This checkout | The baseline |")
    print("| --- " * 4 + "|")
    for case in CASES:
        ours, theirs = solved(CHECKOUT, case), solved(BASELINE, case) if BASELINE else ""
        print(f"| {case.name} | {case.seconds} | {ours} | {theirs} |", flush=True)
