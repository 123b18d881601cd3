"""The import step's map of sites placed by address, where the doubtful and unknown are settled."""

from collections import Counter
from typing import Any, TypedDict

import dash_bootstrap_components as dbc
from dash import ALL, Dash, Input, Output, Patch, State, ctx, dcc, html, no_update, set_props

from rlnet.figures import outlines
from rlnet.figures.place_map import place_map
from rlnet.files.reading import Draft
from rlnet.files.reading.meaning.addresses import Unsure, spot_from
from rlnet.phrases import counted
from rlnet.places import gazetteer, nearby, wording
from rlnet.places.matching import Spot
from rlnet.runs import Runs
from rlnet.web import fields, widgets

MOST_LISTED = 200
AS_FOUND = "auto"
_STATES = {
    "lost": ("x-circle-fill", "not placed"),
    "doubt": ("question-circle-fill", "in doubt"),
    "settled": ("check-circle-fill", "placed by you"),
}


class Listed(TypedDict):
    """What the page keeps of a site in the list, so that choosing one reads no file again."""

    site: str
    country: str
    choices: list[Spot]
    now: Spot | None
    is_settled: bool
    traces: list[dict[str, Any]]
    """For the map's last two."""


def layout() -> html.Section:
    country = [
        html.Label("Country", htmlFor="place-country"),
        dbc.Select(id="place-country", size="sm"),
    ]
    head = [
        html.H3("Places"),
        html.Span(id="place-counts", className="import-count", role="status"),
        html.Div(country, id="place-country-row", hidden=True),
    ]
    hint = "A town, postcode or lat, lon, then Enter"
    settling = [
        dbc.RadioItems(id="place-site"),
        html.Label(id="place-prompt", htmlFor="place-typed"),
        html.Div(id="place-choices"),
        fields.text_input("place-typed", numeric=False, placeholder=hint),
        html.Div(id="place-error", role="alert"),
    ]
    picture = widgets.graph("place-map", height="300px", scrollZoom=True)
    review = [
        html.Div(settling, id="place-settling", hidden=True),
        html.Div(picture, id="place-picture", className="place-map", disable_n_clicks=True),
    ]
    parts = [
        html.Div(head, className="import-table-head"),
        html.Div(review, className="place-review", disable_n_clicks=True),
        *(dcc.Store(id=f"place-{name}") for name in ("listed", "spot", "figure")),
    ]
    return html.Section(parts, id="import-places", hidden=True, disable_n_clicks=True)


def show(found: Draft, country: str | None) -> None:
    """From within a callback. `country` is the one that the planner has chosen, if any."""
    in_use = any(table.address for table in found.tables)
    set_props("import-places", {"hidden": not in_use})
    if not in_use:
        return
    unsure = sorted(found.unsure, key=lambda site: list(_STATES).index(_state(site)))
    listed = unsure[:MOST_LISTED]
    doubtful = [(site.file, site.line) for site in unsure if _state(site) == "doubt"]
    figure, offers = place_map(
        found.sites, found.sites.index.isin(doubtful), [*map(_spots, listed)]
    )
    kept: dict[str, Listed] = {
        site.key: {
            "site": site.site,
            "country": site.placement.country,
            "choices": list(site.placement.choices),
            "now": site.placement.spot,
            "is_settled": _state(site) == "settled",
            "traces": offers[n] if offers else [],
        }
        for n, site in enumerate(listed)
    }
    set_props("place-counts", {"children": _counts(found)})
    set_props("place-map", {"figure": figure})
    set_props("place-picture", {"data-spots": "place-spot" if listed and offers else ""})
    set_props("place-settling", {"hidden": not listed})
    set_props("place-listed", {"data": {"sites": kept, "traces": len(figure.data)}})
    options = [{"label": _line(site), "value": site.key} for site in listed]
    set_props("place-site", {"options": options, "value": next(iter(kept), None)})
    _show_country(found, country)


def _state(site: Unsure) -> str:
    if site.placement.method == "planner":
        return "settled"
    return "doubt" if site.placement.spot else "lost"


def _spots(site: Unsure) -> list[Spot]:
    now = site.placement.spot
    return [*([now._replace(label="")] if now else []), *site.placement.choices]


def _line(site: Unsure) -> html.Span:
    where = html.Small(f" {site.file}, line {site.line}", className="import-count")
    return html.Span([widgets.icon(_STATES[_state(site)][0]), site.cause, where])


def _counts(found: Draft) -> str:
    ways = Counter(str(way).removeprefix("largest ") for way in found.sites.get("located_by", ()))
    states = Counter(map(_state, found.unsure))
    said = [f"{ways[way]:,} by {way}" for way in ("postcode", "town") if ways[way]]
    said += [f"{states[state]:,} {words}" for state, (_, words) in _STATES.items() if states[state]]
    if len(found.unsure) > MOST_LISTED:
        said.append(f"{counted(MOST_LISTED, 'site')} listed at a time")
    return " · ".join(said)


def _show_country(found: Draft, chosen: str | None) -> None:
    """Only where some address names none. Those that fit come first."""
    asked = [f.data["countries"] for f in found.faults if f.code == "which_country"]
    taken = [note.data["country"] for note in found.findings.notes if note.code == "country"]
    set_props("place-country-row", {"hidden": not (asked or taken or chosen)})
    if not (asked or taken or chosen):
        return
    first = "Choose…" if asked else ": ".join(["As found", *map(wording.country, taken)])
    fitting = asked[0] if asked else []
    codes = [*fitting, *sorted(gazetteer.countries().keys() - set(fitting), key=wording.country)]
    options = [{"label": wording.country(code), "value": code} for code in codes]
    options.insert(0, {"label": first, "value": AS_FOUND})
    set_props("place-country", {"options": options, "value": chosen or AS_FOUND})


def register(app: Dash, _: Runs) -> None:
    chosen = State("place-site", "value"), State("place-listed", "data")

    @app.callback(
        Output("place-prompt", "children"),
        Output("place-choices", "children"),
        Output("place-typed", "value"),
        Output("place-error", "children"),
        Output("place-map", "figure"),
        Input("place-site", "value"),
        Input("place-listed", "data"),
        prevent_initial_call=True,
    )
    def offer_choices(key: str | None, listed: dict[str, Any] | None) -> Any:
        if not listed or key not in listed["sites"]:
            return no_update
        site: Listed = listed["sites"][key]
        buttons = [
            widgets.button(f"{n + 1}. {Spot(*spot).label}", {"place-choice": str(n)})
            for n, spot in enumerate(site["choices"])
        ]
        if site["now"]:
            text, action = (
                ("Take it back", "undo") if site["is_settled"] else ("It is right", "keep")
            )
            buttons.insert(0, widgets.button(text, {"place-choice": action}))
        figure = Patch()
        for n, trace in enumerate(site["traces"]):
            figure["data"][listed["traces"] - len(site["traces"]) + n] = trace
        ways = (
            "Choose one, click the map, or type." if site["choices"] else "Click the map, or type."
        )
        return [html.Strong(f"Where is {site['site']}? "), ways], buttons, "", None, figure

    @app.callback(Input({"place-choice": ALL}, "n_clicks"), *chosen, prevent_initial_call=True)
    def take_choice(clicks: list[int | None], key: str, listed: dict[str, Any]) -> None:
        if any(clicks) and ctx.triggered_id:
            site: Listed = listed["sites"][key]
            spots = {str(n): spot for n, spot in enumerate(site["choices"])}
            _settle(key, (spots | {"keep": site["now"]}).get(ctx.triggered_id["place-choice"]))

    @app.callback(Input("place-spot", "data"), *chosen, prevent_initial_call=True)
    def take_click(click: dict[str, float], key: str, listed: dict[str, Any]) -> None:
        site: Listed = listed["sites"][key]
        drawn = site["traces"][-1]
        gaps = [
            abs(complex(x - click["x"], y - click["y"]))
            for x, y in zip(drawn["x"], drawn["y"], strict=True)
        ]
        if gaps and min(gaps) <= click["reach"]:
            _settle(key, site["choices"][gaps.index(min(gaps))])
        else:
            lat, lon = outlines.degrees(click["x"], click["y"])
            town = nearby.town_at(lat, lon)
            _settle(key, Spot(lat, lon, f"a spot near {town}" if town else ""))

    @app.callback(
        Input("place-typed", "n_submit"),
        State("place-typed", "value"),
        *chosen,
        prevent_initial_call=True,
    )
    def take_text(_: int, text: str, key: str, listed: dict[str, Any]) -> None:
        if spot := spot_from(text or "", listed["sites"][key]["country"]):
            _settle(key, spot)
        else:
            advice = "That is no one place. Add its state or country, or give a postcode."
            set_props("place-error", {"children": advice})

    @app.callback(
        Input("place-country", "value"), State("import-pending", "data"), prevent_initial_call=True
    )
    def take_country(code: str, pending: dict[str, Any]) -> None:
        if (country := None if code == AS_FOUND else code) != pending["country"]:
            change = Patch()
            change["country"] = country
            set_props("import-pending", {"data": change})


def _settle(key: str, spot: Spot | None) -> None:
    change = Patch()
    if spot:
        change["places"][key] = list(spot)
    else:
        del change["places"][key]
    set_props("import-pending", {"data": change})
