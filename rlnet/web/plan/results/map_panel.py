"""The map: the chosen plan, or the bare sites until there is one.

`assets/plan_map.js` fetches each figure and draws it, so that a click need not wait for Dash.
"""

from typing import Any

import dash_bootstrap_components as dbc
from dash import ClientsideFunction, Dash, Input, Output, State, dcc, html, no_update, set_props
from flask import Response, request
from pydantic import BaseModel, ValidationError

from rlnet.errors import RlnetError
from rlnet.figures import formats, style
from rlnet.figures.map_facts import facts_of
from rlnet.figures.plan_map import plan_map_spec
from rlnet.figures.site_map import site_map_spec
from rlnet.runs import Runs
from rlnet.web import widgets
from rlnet.web.places import where_else
from rlnet.web.plan.result import Shown, choice_in, result, shown_front
from rlnet.web.plan.results import site_card

ROUTE = "/plan/map"
CONFIG = style.CONFIG | {
    "scrollZoom": True,
    "doubleClick": "reset",
    "modeBarButtons": [["zoomIn2d", "zoomOut2d", "resetScale2d"]],
}
EVERY_PRODUCT = "\t"  # no product's name, and not "", which a Select takes for no choice
ANY = {"label": "All products", "value": EVERY_PRODUCT}


class Version(BaseModel):
    run: str
    version: int


class View(BaseModel):
    """What the browser asks for: a plan of the `shown` front, or else the sites of a `network`."""

    shown: Version | None
    choice: dict[str, str | float]
    network: str | None = None
    site: str | None = None
    product: str = EVERY_PRODUCT
    late_only: bool = False
    parts: bool = True


def layout() -> html.Section:
    filters = [
        html.Label("Product", htmlFor="map-product", className="visually-hidden"),
        dbc.Select(id="map-product", options=[ANY], value=EVERY_PRODUCT, size="sm"),
        dbc.Checkbox(id="map-late", label="Late only", value=False),
        dbc.Checkbox(id="map-parts", label="Parts", value=True),
    ]
    tools = [
        where_else.layout(),
        widgets.popover(
            [widgets.icon("funnel"), "Filter"],
            html.Fieldset(filters, id="map-filters", disabled=True),
            label="Filter the map",
        ),
        widgets.icon_button("image", "Save the map as a picture", "map-picture"),
        widgets.icon_button("arrows-fullscreen", "Fill the window with the map", "map-fill"),
    ]
    graph = html.Div(html.Div(disable_n_clicks=True), id="map", disable_n_clicks=True)
    return widgets.panel(
        "Map",
        html.Div([graph, site_card.layout()], className="plot"),
        dcc.Store(id="site"),
        className="figure-panel map-panel",
        tools=tools,
    )


def _spec(runs: Runs, view: View) -> style.Spec:
    choice = choice_in({name: str(value) for name, value in view.choice.items()})
    found = result(runs, view.shown.model_dump() if view.shown else None, choice)
    if not found:
        return site_map_spec(runs.network(view.network or "").sites)
    plan = found.plan
    is_open = view.site in facts_of(plan.network).ids[plan.units > 0]
    return plan_map_spec(
        plan,
        product=view.product if view.product in plan.network.product_names else None,
        late_only=view.late_only,
        parts=view.parts,
        facility=view.site if is_open else None,
    )


def register(app: Dash, runs: Runs) -> None:
    @app.server.post(ROUTE)
    def send_map() -> Response:
        try:
            spec = _spec(runs, View.model_validate_json(request.get_data()))
        except ValidationError:
            return Response("This is not a view of the map.", 400, mimetype="text/plain")
        except RlnetError as error:
            spec = style.blank(formats.hover_lines(str(error))).to_dict()
        return Response(style.to_json(spec | {"config": CONFIG}), mimetype="application/json")

    app.clientside_callback(
        ClientsideFunction("map", "follow"),
        Output("map", "title"),  # never set; without an output, Dash calls it on other pages too
        Input("shown", "data"),
        Input("choice", "data"),
        Input("network-id", "data"),
        Input("site", "data"),
        Input("map-product", "value"),
        Input("map-late", "value"),
        Input("map-parts", "value"),
    )

    @app.callback(
        Output("map-product", "options"),
        Output("map-filters", "disabled"),
        Input("shown", "data"),
        State("map-product", "value"),
    )
    def offer_products(shown: Shown, product: str) -> tuple[Any, bool]:
        front = shown_front(runs, shown)
        if not front:
            return no_update, True
        names = front.network.product_names
        if product not in (EVERY_PRODUCT, *names):
            set_props("map-product", {"value": EVERY_PRODUCT})
        return [ANY, *({"label": n, "value": n} for n in names if len(names) > 1)], False
