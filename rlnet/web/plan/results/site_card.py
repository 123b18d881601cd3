"""The what-ifs for the facility that was picked on the map or in the table."""

from typing import Any

from dash import Dash, Input, Output, State, ctx, dcc, html, set_props

from rlnet import analysis
from rlnet.analysis.rules import most_once_reopened
from rlnet.figures import formats
from rlnet.runs import Runs
from rlnet.web import widgets
from rlnet.web.plan.inputs.rule_forms import facility_rules
from rlnet.web.plan.what_if import BUSY


def layout() -> html.Div:
    return html.Div(
        [
            html.Strong(id="site-name"),
            widgets.button("Keep open", "site-keep"),
            widgets.button("Close this site", "site-close"),
            widgets.button("Limits…", "site-limits"),
            widgets.icon_button("x-lg", "Show all sites", "site-dismiss"),
            dcc.Store(id="site-named"),
        ],
        id="site-card",
        hidden=True,
    )


def register(app: Dash, runs: Runs) -> None:
    @app.callback(
        Output("site-card", "hidden"),
        Output("site-name", "children"),
        Output("site-name", "title"),
        Output("site-named", "data"),
        Input("site", "data"),
        Input("network-id", "data"),
        State("site-named", "data"),
    )
    def show(site: str | None, network_id: str, named: list[Any] | None) -> tuple[Any, ...]:
        facilities = runs.network(network_id).facilities
        name = "".join(formats.site_labels(facilities[facilities["id"] == site]))
        # Not by the trigger: a change of the network can overtake the answer to a new pick.
        if site and named and named[0] == site and named[1] != name:
            set_props("site", {"data": None})  # another network's F3 was not picked
            site, name = None, ""
        return not name, name, name, [site, name]

    @app.callback(
        Input("site-keep", "n_clicks"),
        Input("site-close", "n_clicks"),
        Input("site-dismiss", "n_clicks"),
        State("site", "data"),
        State("network-id", "data"),
        running=BUSY,
        prevent_initial_call=True,
    )
    def act(_: int, __: int, ___: int, site: str | None, network_id: str) -> None:
        network = runs.network(network_id)
        if site and ctx.triggered_id != "site-dismiss":
            cells = facility_rules(network, site)
            if ctx.triggered_id == "site-close":
                network = analysis.bound_units(network, site, max_units=0)
            else:
                fewest, most = cells["min_units"] or 1, cells["max_units"]
                most = most_once_reopened(network, site) if most == 0 else most
                network = analysis.bound_units(network, site, fewest, most)
            set_props("network-id", {"data": runs.put_network(network)})
        else:
            set_props("site", {"data": None})
