"""Where else? New candidates on the Plan page's map: clicked, or suggested."""

from typing import Any, TypedDict

from dash import ClientsideFunction, Dash, Input, Output, State, dcc, html, no_update, set_props

from rlnet import analysis
from rlnet.analysis import words
from rlnet.analysis.designs.routing import ready_to_route
from rlnet.analysis.new_sites.candidate import cost_in_words
from rlnet.errors import InputError
from rlnet.figures import outlines
from rlnet.network import Network
from rlnet.phrases import joined
from rlnet.runs import Runs, naming
from rlnet.web import widgets
from rlnet.web.plan import what_if
from rlnet.web.plan.result import Choice, Result, Shown, result

LOADING_SECONDS = 20


class Added(TypedDict):
    network: str
    sites: list[str]
    sentence: str


def layout() -> html.Div:
    menu = [
        widgets.button("Suggest sites", "suggest-sites", symbol="stars"),
        html.Small("Adds the three likeliest for this plan, and solves."),
        widgets.button("Add one on the map", "site-adding", symbol="plus-circle"),
        html.Small("Then click where it should be."),
    ]
    card = [
        html.Span(id="new-sites-said", role="status"),
        widgets.icon_button("x-lg", "Close this message", "new-sites-dismiss"),
    ]
    return html.Div(
        [
            widgets.popover("Where else?", *menu, label="Try sites that are not on the list"),
            html.Div(card, id="new-sites-card"),
            *(dcc.Store(id=f"new-sites-{name}") for name in ("spot", "added", "chosen", "wanted")),
        ],
        id="where-else",
        disable_n_clicks=True,
    )


def register(app: Dash, runs: Runs) -> None:
    state = State("network-id", "data"), State("shown", "data"), State("choice", "data")

    @app.callback(Input("new-sites-wanted", "data"), prevent_initial_call=True)
    def load_solver(_: bool) -> None:
        """While the planner reads the menu."""
        ready_to_route(wait=0)

    @app.callback(
        Input("suggest-sites", "n_clicks"), *state, running=what_if.BUSY, prevent_initial_call=True
    )
    def suggest(_: int, network_id: str, shown: Shown, choice: Choice) -> None:
        try:
            found = _current(runs, network_id, result(runs, shown, choice))
            suggestions = analysis.suggest_sites(found.front, found.plan)
        except InputError as error:
            return _say(str(error))
        # The notes may have changed since the solve, as when assumed values are accepted.
        old = set(found.front.network.notes)
        new = [note for note in suggestions.network.notes if note not in old]
        network = suggestions.network.replace(notes=[*runs.network(network_id).notes, *new])
        _announce(runs, network, suggestions.table["id"].tolist())
        return what_if.solve(runs, network)

    @app.callback(
        Input("new-sites-spot", "data"), *state, running=what_if.BUSY, prevent_initial_call=True
    )
    def add(spot: dict[str, float], network_id: str, shown: Shown, _: Choice) -> None:
        network, (x, y) = runs.network(network_id), (spot["x"], spot["y"])
        position = outlines.degrees(x, y) if network.on_globe else (round(x, 4), round(y, 4))
        try:
            network = analysis.add_candidate(network, position)
        except InputError as error:
            return _say(str(error))
        _announce(runs, network, network.facilities["id"].tolist()[-1:])
        (what_if.solve if shown and shown["version"] else what_if.load)(runs, network)
        return None

    # Only while the message is up does choosing a plan cost a request.
    app.clientside_callback(
        ClientsideFunction("places", "followPlan"),
        Output("new-sites-chosen", "data"),
        Input("shown", "data"),
        Input("choice", "data"),
        Input("network-id", "data"),
        prevent_initial_call=True,
    )

    @app.callback(
        Output("new-sites-said", "children"),
        Input("new-sites-chosen", "data"),
        State("new-sites-added", "data"),
        *state[1:],
        prevent_initial_call=True,
    )
    def say_outcome(_: Any, added: Added | None, shown: Shown, choice: Choice) -> Any:
        if not added or not shown or shown["network"] != added["network"]:
            return no_update
        found = result(runs, shown, choice)
        if not found or found.front.status.reason == "running":
            return no_update
        return [added["sentence"], " ", html.Strong(_outcome(found, added["sites"]))]


def _current(runs: Runs, network_id: str, found: Result | None) -> Result:
    if not found:
        raise InputError("Press Solve first: sites are suggested for a plan.")
    if not naming.same_inputs(found.front.network, runs.network(network_id)):
        raise InputError("The inputs have changed since this plan. Press Solve first.")
    if not ready_to_route(LOADING_SECONDS):
        raise InputError("The solver is still being prepared. Try again in a minute.")
    return found


def _say(message: str) -> None:
    set_props("new-sites-added", {"data": None})
    set_props("new-sites-said", {"children": message[0].upper() + message[1:].rstrip(".") + "."})


def _announce(runs: Runs, network: Network, sites: list[str]) -> None:
    new = network.facilities.set_index("id").loc[sites]
    each = " each" * (len(sites) > 1)
    cost = cost_in_words(new.iloc[0], network)
    sentence = f"Added {joined(new['name'].tolist())},{each} at an assumed {cost}."
    added: Added = {"network": runs.put_network(network), "sites": sites, "sentence": sentence}
    set_props("new-sites-added", {"data": added})
    set_props("new-sites-said", {"children": sentence})


def _outcome(found: Result, sites: list[str]) -> str:
    """What they save stands under the figures, as after any what-if."""
    network, names = found.plan.network, words.site_names(found.plan.network)
    if opened := [names[site] for site in found.plan.capacity["facility"] if site in sites]:
        return f"This plan opens {'them all' if len(opened) == len(sites) > 1 else joined(opened)}."
    is_new = network.facilities["id"].isin(sites).to_numpy()
    none = "none of them" if len(sites) > 1 else "no new site"
    if found.front.designs[:, is_new].any():
        return f"This plan opens {none}, though others on the front do."
    return f"At that cost, the front opens {none}."
