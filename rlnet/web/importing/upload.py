"""The import step: drop files, see how they are read, put that right, and accept or cancel."""

from typing import Any

from dash import (
    ALL,
    ClientsideFunction,
    Dash,
    Input,
    Output,
    Patch,
    State,
    ctx,
    dcc,
    html,
    no_update,
    set_props,
)

from rlnet.errors import InputError
from rlnet.figures.site_map import site_map
from rlnet.runs import Runs, limits
from rlnet.web import assumed, fields, widgets
from rlnet.web.importing import carrying, choosing, keeping, options, questions, review, templates
from rlnet.web.importing.pending import Pending, adding, nothing, read_pending
from rlnet.web.importing.previews import NO_ROLE, SHARED_ROLES, previews
from rlnet.web.places import settling

_DROPDOWNS = {"import-table": ALL, "place": ALL, "drawn": ALL}


def layout() -> html.Div:
    invitation: list[Any] = [
        widgets.button("Choose files", "import-choose", symbol="upload"),
        "or drop them here: stores, candidates, plants, products, lanes or distances, "
        "as CSV, text, Excel, ODS, GeoJSON or zip.",
    ]
    tables = [
        html.Div(id="import-problems"),
        options.skipping(),
        settling.layout(),
        html.Div(id="import-tables"),
        html.Div(id="import-notes"),
    ]
    summary = [
        html.Div(id="import-totals"),
        html.Div(id="import-decisions"),
        keeping.layout(),
        html.Div(id="import-picture"),
        html.Fieldset(id="import-questions"),
        options.layout(),
    ]
    body = [
        html.Div(invitation, className="import-drop", disable_n_clicks=True),
        html.Div(id="import-refusal", role="alert"),
        html.Div(id="import-files"),
        html.Div([html.Div(tables), html.Div(summary)], id="import-step", hidden=True),
    ]
    dialog = widgets.dialog(
        "import",
        "Upload a network",
        body,
        *templates.layout(),
        widgets.button("Cancel", "import-cancel"),
        widgets.button("Use this network", "import-accept", look="primary", disabled=True),
    )
    dialog.className, dialog.backdrop = "wide-dialog", "static"
    at_first = {
        "import-pending": {"data": nothing()},
        "import-refusal": {"children": None},
        "import-keep": {"value": True},
        **{c: {"value": v} for c, v in zip(options.CONTROLS, options.AT_FIRST, strict=True)},
    }
    stores = [
        dcc.Store(id="import-pending", data=dict(nothing())),
        dcc.Store(id="import-suggested", data={}),
        dcc.Store(id="import-suggested-anew", data={}),
        dcc.Store(id="import-at-first", data=at_first),
        dcc.Store(id="import-sent"),
        dcc.Store(id="import-most-bytes", data=limits.UPLOAD.most),
    ]
    # Outside the dialog, so that files dropped anywhere on the page can open it.
    return html.Div([dialog, dcc.Upload(id="import-upload", multiple=True), *stores])


def register(app: Dash, runs: Runs) -> None:
    _register_choosing(app, runs)
    _register_showing(app, runs)
    choosing.register(app)
    app.clientside_callback(
        ClientsideFunction("importing", "send"),
        Output("import-sent", "data"),
        Output("import-refusal", "children"),
        Input("import-upload", "contents"),
        State("import-upload", "filename"),
        State("import-most-bytes", "data"),
        State("import-at-first", "data"),
        prevent_initial_call=True,
    )

    app.clientside_callback(
        ClientsideFunction("importing", "toggle"),
        Input("import-open", "n_clicks"),
        Input("import-cancel", "n_clicks"),
        State("import-at-first", "data"),
        prevent_initial_call=True,
    )

    @app.callback(
        Input("import-accept", "n_clicks"),
        State("import-pending", "data"),
        State("network-id", "data"),
        State(questions.BOXES, "value"),
        State("import-suggested", "data"),
        *(State(control, "value") for control in options.CONTROLS),
        prevent_initial_call=True,
    )
    def accept(_: int, pending: Pending, network_id: str, *values: Any) -> None:
        _, suggested, *controls = values
        answers = questions.answers(ctx.states_list[2])
        chosen = options.chosen(*controls) | questions.as_settings(answers)
        try:
            found = read_pending(pending, runs, network_id, chosen)
            network = carrying.finished(found, list(pending["files"]), runs.network(network_id))
        except InputError as error:
            said = fields.complaints(error.faults)
            for name in answers:
                set_props(fields.error_id("import", name), {"children": said.get(name)})
            if said.keys() - answers.keys():
                raise
            return
        if assumed.UNIT_SIZE in answers.keys() - questions.own(answers, suggested).keys():
            network = assumed.with_size_assumed(network)
        set_props("network-id", {"data": runs.put_network(network)})
        set_props("import", {"is_open": False})


def _register_choosing(app: Dash, runs: Runs) -> None:
    @app.callback(
        Input("import-sent", "data"), State("import-pending", "data"), prevent_initial_call=True
    )
    def take_files(sent: dict[str, str] | None, pending: Pending) -> None:
        if sent:
            set_props("import-sent", {"data": None})
            set_props("import-pending", {"data": adding(sent, pending, runs)})

    @app.callback(Input({"import-remove": ALL}, "n_clicks"), prevent_initial_call=True)
    def remove_file(clicks: list[int | None]) -> None:
        if any(clicks) and ctx.triggered_id:
            pending = Patch()
            del pending["files"][ctx.triggered_id["import-remove"]]
            set_props("import-pending", {"data": pending})

    @app.callback(Input(_DROPDOWNS, "value"), prevent_initial_call=True)
    def take_roles(_: list[str]) -> None:
        pending = Patch()
        drawn = [(each["id"], each.get("value")) for each in ctx.inputs_list[0]]
        changed = [(id, value) for id, value in drawn if value != id["drawn"]]
        for id, value in changed:
            table = id["import-table"]
            if id["place"] < 0:
                pending["contents"][table] = value
                continue
            # A role belongs to one column, so the column that had it gives it up.
            roles = pending["roles"][table]
            for other, _role in drawn:
                if (other["import-table"], other["drawn"]) == (
                    table,
                    value,
                ) and value not in SHARED_ROLES:
                    roles[str(other["place"])] = ""
            roles[str(id["place"])] = "" if value == NO_ROLE else value
        if changed:
            set_props("import-pending", {"data": pending})


def _register_showing(app: Dash, runs: Runs) -> None:
    parts = ("files", "problems", "tables", "notes", "totals", "decisions", "picture", "questions")

    @app.callback(
        *(Output(f"import-{part}", "children") for part in parts),
        Output("import-step", "hidden"),
        Output("import-accept", "disabled"),
        Input("import-pending", "data"),
        *(Input(control, "value") for control in options.CONTROLS),
        State("network-id", "data"),
        State(questions.BOXES, "value"),
        State("import-suggested", "data"),
        prevent_initial_call=True,
        running=[
            (Output("import-step", "className"), "import-busy", ""),
            (Output("import-questions", "disabled"), True, False),  # about to be drawn again
        ],
    )
    def show(pending: Pending, *values: Any) -> tuple[Any, ...]:
        *controls, network_id, _, suggested = values
        if not pending["files"]:
            return *[None] * len(parts), True, True
        files = [_file_chip(name) for name in pending["files"]]
        try:
            found = read_pending(pending, runs, network_id, options.chosen(*controls))
        except InputError as error:
            return files, widgets.alert(error), *[no_update] * (len(parts) - 2), False, True
        faults, asked = review.obstacles(found)
        typed = questions.own(questions.answers(ctx.states_list[1]), suggested)
        suggested = questions.suggestions(asked)
        set_props("import-suggested", {"data": suggested})
        settling.show(found, pending["country"])
        placed = found.sites[["x", "lat"]].notna().any(axis=None)
        return (
            files,
            review.problems(found, faults),
            previews([table for table in found.tables if carrying.KEPT_FILE not in table.name]),
            review.assumptions(found),
            review.totals(found),
            choosing.decisions(found.decisions, pending["answers"]),
            widgets.graph("import-map", site_map(found.sites), "200px") if placed else None,
            questions.layout(suggested, typed, found.settings.period),
            False,
            bool(faults or found.faults),
        )

    app.clientside_callback(
        "stores => stores !== 'some'",
        Output("import-count-row", "hidden"),
        Input("import-stores", "value"),
    )


def _file_chip(name: str) -> html.Span:
    remove = widgets.icon_button("x-lg", f"Remove {name}", {"import-remove": name})
    return html.Span([name, remove], className="import-file")
