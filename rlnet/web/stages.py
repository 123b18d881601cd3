"""Where a run stands, in the same word or two on every page."""

from rlnet.runs import Run, Sweep

UNFINISHED = ("stopped", "interrupted")
CLOSE_GAP = 0.05
"""A run that is proven this close to the best is solved, however it ended."""
STAGES = {
    "queued": "Queued",
    "running": "Solving",
    "proven": "Proven",
    "converged": "Finished without proof",
    "time_limit": "Out of time",
    "stopped": "Stopped",
    "interrupted": "Interrupted",
    "failed": "No result",
}


def is_solved(run: Run) -> bool:
    if run.state != "done" or not run.summary:
        return False
    gap = run.summary.gap
    return run.summary.reason == "proven" or (gap is not None and gap <= CLOSE_GAP)


def stage(run: Run) -> str:
    if run.active and run.compiling:
        return "Preparing the solver"
    if run.state == "done" and run.summary:
        if run.summary.reason != "proven" and is_solved(run):
            return "Solved"
        if run.summary.reason == "converged" and run.summary.gap is not None:
            return "Finished"
        return STAGES.get(run.summary.reason, "Done")
    return STAGES.get(run.state, "Done")


def sweep_state(sweep: Sweep) -> str:
    """One of a run's states, for the sweep as a whole."""
    states = {member.state for member in sweep.members}
    ending = (state for state in (*UNFINISHED, "done") if state in states)
    return "running" if sweep.active else next(ending, "failed")


def can_go_on(run: Run) -> bool:
    """Whether a member of a sweep was cut short."""
    return run.state in UNFINISHED or bool(run.summary and run.summary.reason == "time_limit")
