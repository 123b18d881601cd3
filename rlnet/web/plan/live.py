"""Live: on a network that is quick to solve, a changed parameter solves again at once."""

from contextlib import suppress

import dash_bootstrap_components as dbc
from dash import Dash, Input, html, set_props

from rlnet.network import Network
from rlnet.runs import MissingError, Run, Runs, Study, naming
from rlnet.solver import Options
from rlnet.web.plan import solving
from rlnet.web.plan.solving import PAGE, Page

QUICK_SIZE = 20_000
"""Stores × products × candidates, up to which a network counts as quick whatever it took."""
QUICK_SECONDS = 5
ON_OFFER = "Once there is a result, a changed parameter solves again at once."
TOO_SLOW = "This network or method takes too long to solve at every change. Press Solve."


def layout(study: Study | None) -> html.Div:
    switch = dbc.Switch(id="live", label="Live", value=study.live if study else True)
    return html.Div(switch, id="live-switch", title=ON_OFFER)


def is_quick(network: Network, last: Run | None) -> bool:
    if last and last.options.method != "auto":
        return False
    if network.returns.size * len(network.facilities) <= QUICK_SIZE or (last and last.passing):
        return True
    return bool(
        last and last.summary and last.summary.reason == "proven" and last.seconds <= QUICK_SECONDS
    )


def offer(network: Network, last: Run | None) -> None:
    """From within a callback, let the switch say whether Live can work here."""
    quick = is_quick(network, last)
    set_props("live", {"disabled": not quick})
    set_props("live-switch", {"title": ON_OFFER if quick else TOO_SLOW})


def catch_up(runs: Runs, page: Page, network_id: str, options: Options | None = None) -> None:
    """Bring the result up to changed inputs: by a run that the study has of them, or by Live."""
    known = runs.latest(page["study"], network_id)
    if known and (known.version or known.active):
        set_props("watched", {"data": known.id})
    elif page["live"] and page["shown"]:
        with suppress(MissingError):
            last, network = runs.get(page["shown"]["run"]), runs.network(network_id)
            solved, options = runs.network(last.network_id), options or last.options
            changed = naming.mostly_same_sites(solved, network) and not naming.same_inputs(
                solved, network
            )
            if changed and is_quick(network, last) and options.method == "auto":
                run_id = solving.start(runs, page, network_id, options, passing=True)
                set_props("watched", {"data": run_id})


def register(app: Dash, runs: Runs) -> None:
    @app.callback(Input("live", "value"), PAGE, prevent_initial_call=True)
    def switch(on: bool, page: Page) -> None:
        runs.studies.begin(page["network"], study_id=page["study"])
        runs.studies.set_live(page["study"], on)
        set_props("study-id", {"data": page["study"]})
        if on:
            catch_up(runs, page, page["network"])
