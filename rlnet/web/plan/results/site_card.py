"""The what-ifs for the facility that was picked on the map or in the table."""

from typing import Any

from dash import Dash, Input, Output, State, ctx, html, set_props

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
        ],
        id="site-card",
        hidden=True,
    )


def register(app: Dash, runs: Runs) -> None:
    @app.callback(
        Output("site-card", "hidden"),
        Output("site-name", "children"),
        Output("site-name", "title"),
        Input("site", "data"),
        Input("network-id", "data"),
        State("site-name", "children"),
    )
    def show(site: str | None, network_id: str, picked: str | None) -> tuple[Any, ...]:
        facilities = runs.network(network_id).facilities
        name = "".join(formats.site_labels(facilities[facilities["id"] == site]))
        if site and list(ctx.triggered_prop_ids) == ["network-id.data"] and name != picked:
            set_props("site", {"data": None})  # another network's F3 was not picked
            name = ""
        return not name, name, name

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
