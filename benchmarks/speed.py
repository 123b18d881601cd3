"""Whole solves to a gap of 0.5%, on one core and on two: the median of three in turn.

Set RLNET_BASELINE to a checkout of another release to time it in turn with this one.
"""

from benchmarks._releases import BASELINE, CHECKOUT, Case, sized, solved

ROUNDS = 3
CASES = (
    Case("50 × 15", {"example": 2}),
    Case("50 × 15, another draw", sized(50, 15, 150, seed=1)),
    Case("80 × 20", {"example": 3}),
    Case("80 × 20, another draw", sized(80, 20, 200, seed=1)),
    Case("120 × 25 in five clusters", sized(120, 25, 250, clusters=5, seed=1)),
    Case("120 × 25, another draw", sized(120, 25, 250, clusters=5, seed=2)),
)


def main() -> None:
    print("| Network | Two cores | The baseline's | Times sooner | Two cores against one |")
    print("| --- " * 5 + "|")
    places = [(CHECKOUT, 2), (CHECKOUT, 1), *([(BASELINE, 2)] if BASELINE else [])]
    for case in CASES:
        rounds = [[solved(where, case, cores) for where, cores in places] for _ in range(ROUNDS)]
        two, one, *before = (sorted(results)[ROUNDS // 2] for results in zip(*rounds, strict=True))
        theirs = f"{before[0]} | {before[0].seconds / two.seconds:.1f}" if before else " | "
        print(f"| {case.name} | {two} | {theirs} | {one.seconds / two.seconds:.2f} |", flush=True)
