"""The dialog with a control for every planning rule."""

from typing import Any

import dash_bootstrap_components as dbc
from dash import ALL, Dash, Input, Output, State, ctx, html, no_update, set_props

from rlnet.errors import InputError
from rlnet.figures import formats
from rlnet.network import Network, Settings
from rlnet.runs import Runs
from rlnet.web import fields, tabs, widgets
from rlnet.web.glossary import plainly
from rlnet.web.plan.inputs import rule_forms

FORM = "rule"
SCOPES = {"network": "Whole network", "facility": "One facility", "lane": "One lane"}


def layout() -> dbc.Modal:
    facility = fields.labelled("Facility", dbc.Select(id="rule-site", size="sm"))
    body = [
        tabs.layout("rule-scope", SCOPES),
        html.Div(facility, id="rule-site-row"),
        html.Fieldset(id="rule-fields"),
        html.Div(id="rule-trouble"),
    ]
    apply = widgets.button("Apply the rule", "rule-apply", look="primary")
    return widgets.dialog("rule-editor", "Add a rule", body, apply)


def _fields(network: Network, scope: str, site: str) -> list[html.Div]:
    if scope == "network":
        declared = {n: d for n, d in Settings.declarations().items() if d.group == "rules"}
        values = dict(network.settings)
    elif scope == "facility":
        declared = rule_forms.FacilityRules.declarations()
        values = rule_forms.facility_rules(network, site)
    else:
        declared, values = rule_forms.LaneRules.declarations(), {}
    return [fields.field(d, values.get(name), FORM, network) for name, d in declared.items()]


def _ruled(network: Network, scope: str, site: str, values: dict[str, Any]) -> Network:
    if scope == "network":
        return network.with_settings(
            **fields.checked(Settings, values).model_dump(include=set(values))
        )
    if scope == "facility":
        return rule_forms.with_facility_rules(network, site, values)
    return rule_forms.with_lane_rules(network, values)


def register(app: Dash, runs: Runs) -> None:
    tabs.register(app, "rule-scope")

    @app.callback(
        Output("rule-editor", "is_open"),
        Output("rule-scope", "data", allow_duplicate=True),
        Output("rule-site", "options"),
        Output("rule-site", "value"),
        Input("rule-open", "n_clicks"),
        Input("site-limits", "n_clicks"),
        State("site", "data"),
        State("network-id", "data"),
        prevent_initial_call=True,
    )
    def open_dialog(_: int, __: int, site: str | None, network_id: str) -> tuple[Any, ...]:
        facilities = runs.network(network_id).facilities
        ids, labels = facilities["id"].tolist(), formats.site_labels(facilities)
        options = [{"label": label, "value": id_} for id_, label in zip(ids, labels, strict=True)]
        scope = "facility" if ctx.triggered_id == "site-limits" else "network"
        return True, scope, options, site if site in ids else ids[0]

    @app.callback(
        Output("rule-fields", "children"),
        Output("rule-site-row", "hidden"),
        Output("rule-trouble", "children"),
        Input("rule-scope", "data"),
        Input("rule-site", "value"),
        State("network-id", "data"),
        # Until the answer, the fields are those of another facility or an older network.
        running=[(Output(id, "disabled"), True, False) for id in ("rule-fields", "rule-apply")],
    )
    def fill_in(scope: str, site: str, network_id: str) -> tuple[Any, ...]:
        return _fields(runs.network(network_id), scope, site), scope != "facility", None

    @app.callback(
        Output({"error": FORM, "name": ALL}, "children"),
        Input("rule-apply", "n_clicks"),
        State({"form": FORM, "name": ALL}, "value"),
        State("rule-scope", "data"),
        State("rule-site", "value"),
        State("network-id", "data"),
        prevent_initial_call=True,
    )
    def apply(_: int, __: Any, scope: str, site: str, network_id: str) -> list[Any]:
        values = fields.by_name(ctx.states_list[0])
        if ctx.triggered_id != "rule-apply":
            return [no_update] * len(values)
        try:
            network = _ruled(runs.network(network_id), scope, site, values)
        except InputError as error:
            said = fields.complaints(error.faults)
            elsewhere = None if said.keys() <= values.keys() else widgets.alert(plainly(error))
            set_props("rule-trouble", {"children": elsewhere})
            return [said.get(name) for name in values]
        set_props("network-id", {"data": runs.put_network(network)})
        set_props("rule-editor", {"is_open": False})
        set_props("site", {"data": None})
        return [None] * len(values)
