"""Where a run stands, in the same word or two on every page."""

from rlnet.runs import Run

STAGES = {
    "queued": "Queued",
    "running": "Solving",
    "proven": "Proven",
    "converged": "Converged without proof",
    "time_limit": "Out of time",
    "stopped": "Stopped",
    "interrupted": "Interrupted",
    "failed": "No result",
}


def stage(run: Run) -> str:
    if run.active and run.compiling:
        return "Preparing the solver"
    if run.state == "done" and run.summary:
        if run.summary.reason == "converged" and run.summary.gap is not None:
            return "Converged"
        return STAGES.get(run.summary.reason, "Done")
    return STAGES.get(run.state, "Done")
