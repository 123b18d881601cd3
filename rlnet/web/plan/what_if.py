"""Changing the network from anywhere on the Plan page. Call these from within a callback.

Each change is a step of the study, which Undo takes back.
"""

import time

from dash import Output, set_props

from rlnet.network import Network
from rlnet.runs import Runs
from rlnet.web import sources

BUSY = [(Output("plan", "aria-busy"), "true", "false")]
"""For a callback's `running`: while one change is on its way, a second would miss it."""


def load(runs: Runs, network: Network) -> str:
    """Make this the network in the form, and give its id."""
    network_id = runs.put_network(network)
    set_props("network-id", {"data": network_id})
    return network_id


def load_invented(runs: Runs, network: Network, study_id: str) -> None:
    """Load a sample or a generated network, but never over the planner's own study."""
    network_id = runs.put_network(network)
    if apart := sources.study_apart(runs, study_id, network_id):
        set_props("study-address", {"data": f"/?study={apart}"})
    else:
        set_props("network-id", {"data": network_id})


def solve(runs: Runs, network: Network) -> None:
    """Load the network and solve it. The shown run becomes the new run's `start_id`."""
    set_props("solve-wanted", {"data": {"network": load(runs, network), "at": time.time()}})
