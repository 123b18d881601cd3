"""Starting a solve from the Plan page. Call `start` from a callback that has `PAGE` as a state."""

from contextlib import suppress
from typing import Any

from dash import State, set_props

from rlnet.runs import MissingError, Runs
from rlnet.solver import Options

PAGE = {
    "study": State("plan-study", "data"),
    "study_stored": State("study-id", "data"),
    "network": State("network-id", "data"),
    "shown": State("shown", "data"),
    "started": State("started", "data"),
    "live": State("live", "value"),
}
Page = dict[str, Any]


def start(runs: Runs, page: Page, network_id: str, options: Options, passing: bool = False) -> str:
    """Solve from the run that is shown, or else from the study's last. Gives the new run's id."""
    last = runs.latest(page["study"])
    before = page["shown"]["run"] if page["shown"] else (last.id if last else None)
    if last is None:
        runs.studies.begin(page["network"], study_id=page["study"])
    elif not passing and last.id == before and not last.active and last.network_id != network_id:
        runs.keep(last.id)  # a Live result that a what-if is priced against must outlast it
    run_id = runs.submit(network_id, options, start=before, study=page["study"], passing=passing)
    if page["started"]:
        # Its question is no longer asked. A run that another tab started is left alone.
        with suppress(MissingError):
            runs.stop(page["started"])
    set_props("started", {"data": run_id})
    if not page["study_stored"]:
        set_props("study-id", {"data": page["study"]})
    return run_id
