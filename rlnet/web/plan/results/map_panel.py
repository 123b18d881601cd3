"""The map: the chosen plan, or the bare sites until there is one."""

from typing import Any

import dash_bootstrap_components as dbc
from dash import (
    ClientsideFunction,
    Dash,
    Input,
    Output,
    State,
    ctx,
    dcc,
    html,
    no_update,
    set_props,
)

from rlnet.figures.plan_map import plan_map
from rlnet.figures.site_map import site_map
from rlnet.runs import Runs
from rlnet.web import widgets
from rlnet.web.plan.result import Choice, Shown, result, shown_front
from rlnet.web.plan.results import site_card

EVERY_PRODUCT = "\t"  # no product's name, and not "", which a Select takes for no choice
ANY = {"label": "All products", "value": EVERY_PRODUCT}


def layout() -> html.Section:
    filters = [
        html.Label("Product", htmlFor="map-product", className="visually-hidden"),
        dbc.Select(id="map-product", options=[ANY], value=EVERY_PRODUCT, size="sm"),
        dbc.Checkbox(id="map-late", label="Late only", value=False),
        dbc.Checkbox(id="map-parts", label="Parts", value=True),
    ]
    tools = [
        widgets.popover(
            [widgets.icon("funnel"), "Filter"],
            html.Fieldset(filters, id="map-filters", disabled=True),
            label="Filter the map",
        ),
        widgets.icon_button("image", "Save the map as a picture", "map-picture"),
        widgets.icon_button("arrows-fullscreen", "Fill the window with the map", "map-fill"),
    ]
    buttons = [["zoomIn2d", "zoomOut2d", "resetScale2d"]]
    graph = widgets.graph("map", scrollZoom=True, doubleClick="reset", modeBarButtons=buttons)
    return widgets.panel(
        "Map",
        html.Div([graph, site_card.layout()], className="plot"),
        dcc.Store(id="site"),
        className="figure-panel map-panel",
        tools=tools,
    )


def register(app: Dash, runs: Runs) -> None:
    @app.callback(
        Output("map", "figure"),
        Input("shown", "data"),
        Input("choice", "data"),
        Input("network-id", "data"),
        Input("site", "data"),
        Input("map-product", "value"),
        Input("map-late", "value"),
        Input("map-parts", "value"),
    )
    def draw(
        shown: Shown,
        choice: Choice,
        network_id: str,
        site: str | None,
        product: str,
        late_only: bool,
        parts: bool,
    ) -> Any:
        found = result(runs, shown, choice)
        if not found:
            return site_map(runs.network(network_id).sites)
        if list(ctx.triggered_prop_ids) == ["network-id.data"]:
            return no_update  # a result is drawn from its own inputs
        plan = found.plan
        return plan_map(
            plan,
            product=product if product in plan.network.product_names else None,
            late_only=late_only,
            parts=parts,
            facility=site if site in set(plan.capacity["facility"]) else None,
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

    app.clientside_callback(
        ClientsideFunction("results", "pickSite"),
        Input("map", "clickData"),
        prevent_initial_call=True,
    )
