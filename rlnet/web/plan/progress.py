"""A run's progress, in words."""

import math

from rlnet.figures import formats
from rlnet.phrases import counted
from rlnet.runs import Run
from rlnet.web.stages import is_solved


def figures(run: Run) -> str:
    """Time, designs found and the proven gap."""
    if run.active and run.compiling:
        return "about half a minute, the first time only"
    if run.state == "queued":
        return "waiting its turn"
    seconds = f"{run.seconds:,.0f}" if run.active or run.seconds >= 10 else f"{run.seconds:.1f}"
    allowed = round(run.earlier_seconds) + run.options.time_limit
    parts = [f"{seconds} of {allowed:,g} s" if run.active else f"{seconds} s"]
    if is_solved(run) and run.summary and run.summary.reason == "time_limit":
        parts = [f"time limit, {seconds} s"]
    if run.summary:
        parts.append(counted(run.summary.designs, "design"))
        if run.summary.gap is not None:
            parts.append(_proof(run.summary.gap, run.active))
    return " · ".join(parts)


def _proof(gap: float, active: bool) -> str:
    if gap <= formats.LOOSE_GAP:
        return f"every plan within {formats.gap(gap)}"
    return f"proof {'under way' if active else 'unfinished'}, widest gap {math.ceil(100 * gap)}%"


def while_empty(run: Run | None) -> str:
    """What the front's panel says while it has no plan to draw."""
    if run is None:
        return "Press Solve to see what each level of service costs."
    if run.active and run.compiling:
        return "The solver is being set up for this machine. The solve starts by itself."
    if run.active:
        return "Looking for the first plans…"
    return "This run ended before it found a plan. Press Solve to try again."
