"""Editing sites and products in place, and downloading the network."""

from typing import Any

from dash import ClientsideFunction, Dash, Input, Output, State, ctx, dcc, html, set_props

from rlnet.errors import InputError
from rlnet.figures.headings import heading
from rlnet.files.writing import Form, network_bytes
from rlnet.network import Network
from rlnet.network.columns import KINDS
from rlnet.runs import Runs
from rlnet.web import assumed, widgets
from rlnet.web.glossary import plainly
from rlnet.web.importing import edits
from rlnet.web.importing.edits import Rows
from rlnet.web.relevance import matters

_TEXT = {"id", "kind", "name", "current_facility", "product"}
_FORMS: dict[str, Form] = {"edit-zip": "zip", "edit-xlsx": "xlsx"}
PASTING = "Click a cell to type in it, or to paste a block of cells from a spreadsheet."
_GRID = {
    "rowSelection": {"mode": "multiRow", "selectAll": "filtered"},
    "selectionColumnDef": {"pinned": "left", "width": 38},
    "singleClickEdit": True,
    "stopEditingWhenCellsLoseFocus": True,
}


def layout() -> html.Div:
    body = [
        html.Div(id="edit-problems"),
        html.P(PASTING, className="hint"),
        _section("site", "max(200px, 100vh - 430px)"),
        html.Div(
            [_section("product", "140px"), html.Div(id="edit-assumed")], className="edit-more"
        ),
    ]
    dialog = widgets.dialog(
        "edit",
        "Edit the network",
        body,
        widgets.button("Download workbook", "edit-xlsx", symbol="download"),
        html.Div(
            widgets.button("Download zip", "edit-zip", symbol="download"), className="me-auto"
        ),
        widgets.button("Cancel", "edit-cancel"),
        widgets.button("Save changes", "edit-save", look="primary"),
    )
    dialog.className, dialog.backdrop, dialog.keyboard = "wide-dialog", "static", False
    return html.Div([dialog, dcc.Download(id="edit-file")])


def _section(noun: str, height: str) -> html.Section:
    head = [
        html.H3(f"{noun.title()}s"),
        widgets.button(f"Add a {noun}", f"edit-add-{noun}", symbol="plus-lg"),
        widgets.button(f"Remove ticked {noun}s", f"edit-remove-{noun}", symbol="trash"),
    ]
    grid = widgets.grid(
        f"edit-{noun}s", height=height, options=_GRID, getRowId="`${params.data.key}`"
    )
    return html.Section([html.Div(head, className="import-table-head"), grid])


def _columns(network: Network, names: dict[str, str]) -> list[dict[str, Any]]:
    """Numbers are typed as text: a number cell would turn a slip into an empty cell."""
    place = {"function": "params.node.sourceRowIndex + 1"}
    columns = [{"headerName": "Row", "valueGetter": place, "pinned": "left", "filter": False}]
    columns[0] |= {"minWidth": 64, "maxWidth": 64}
    for field, name in names.items():
        header = heading(name, network)
        width = 220 if field == "name" else max(100, 48 + 3 * len(header))
        column = widgets.text_column(field, header, editable=True, minWidth=width)
        if field == "kind":
            column |= {"cellEditor": "agSelectCellEditor", "cellEditorParams": {"values": KINDS}}
            column["refData"] = dict(zip(KINDS, ("Store", "Candidate", "Plant"), strict=True))
        if field not in _TEXT:
            column |= {"type": "rightAligned", "comparator": {"function": "byNumber"}}
        columns.append(column)
    return columns


def register(app: Dash, runs: Runs) -> None:
    for noun in ("site", "product"):
        _register_rows(app, noun)

    @app.callback(
        Input("edit-open", "n_clicks"), State("network-id", "data"), prevent_initial_call=True
    )
    def open_editor(_: int, network_id: str) -> None:
        network = runs.network(network_id)
        products = edits.product_rows(network)
        site_columns = _columns(network, edits.site_fields(network, products))
        product_columns = _columns(network, {"product": "product", "repair_hours": "repair_hours"})
        set_props("edit-sites", {"rowData": edits.site_rows(network), "columnDefs": site_columns})
        set_props("edit-products", {"rowData": products, "columnDefs": product_columns})
        invented = [html.P(text, className="invented") for text in network.invented.values()]
        set_props("edit-assumed", {"children": invented})
        set_props("edit-problems", {"children": None})
        set_props("edit", {"is_open": True})

    @app.callback(
        Output("edit-sites", "columnDefs"),
        Input("edit-products", "rowData"),
        Input("edit-products", "cellValueChanged"),
        State("network-id", "data"),
        prevent_initial_call=True,
    )
    def follow_products(products: Rows, _: Any, network_id: str) -> list[dict[str, Any]]:
        network = runs.network(network_id)
        return _columns(network, edits.site_fields(network, products))

    @app.callback(Input("edit-cancel", "n_clicks"), prevent_initial_call=True)
    def cancel(_: int) -> None:
        set_props("edit", {"is_open": False})

    @app.callback(
        *(Input(button, "n_clicks") for button in ("edit-save", *_FORMS)),
        State("edit-sites", "rowData"),
        State("edit-products", "rowData"),
        State("network-id", "data"),
        prevent_initial_call=True,
    )
    def save_or_download(*values: Any) -> None:
        *_, sites, products, network_id = values
        try:
            network = edits.edited(loaded := runs.network(network_id), sites, products)
        except InputError as error:
            problems = widgets.alert(plainly(error), heading="To put right")
            set_props("edit-problems", {"children": problems})
            return
        set_props("edit-problems", {"children": None})
        if form := _FORMS.get(str(ctx.triggered_id)):
            _download(network, form)
        else:
            set_props("network-id", {"data": runs.put_network(_with_new_marks(loaded, network))})
            set_props("edit", {"is_open": False})


def _with_new_marks(before: Network, after: Network) -> Network:
    """A first plant, say, makes defaults matter that the planner has never been shown."""
    unseen = [name for name in assumed.at_defaults(after) if not matters(name, before)]
    return assumed.with_assumed(after, unseen)


def _download(network: Network, form: Form) -> None:
    file = dcc.send_bytes(network_bytes(network, form), f"network.{form}")
    set_props("edit-file", {"data": file})


def _register_rows(app: Dash, noun: str) -> None:
    grid = f"edit-{noun}s"
    app.clientside_callback(
        ClientsideFunction("importing", f"add{noun.title()}"),
        Output(grid, "rowData", allow_duplicate=True),
        Input(f"edit-add-{noun}", "n_clicks"),
        State(grid, "rowData"),
        prevent_initial_call=True,
    )
    app.clientside_callback(
        ClientsideFunction("importing", "remove"),
        Output(grid, "rowData", allow_duplicate=True),
        Input(f"edit-remove-{noun}", "n_clicks"),
        State(grid, "rowData"),
        State(grid, "selectedRows"),
        prevent_initial_call=True,
    )
