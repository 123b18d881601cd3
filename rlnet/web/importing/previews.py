"""The first rows of each table, under a dropdown for each column's role."""

from typing import Any

import dash_bootstrap_components as dbc
from dash import html, stringify_id

from rlnet.files.reading.roles.column_roles import FIELDS, takes
from rlnet.files.reading.roles.contents import CONTENTS
from rlnet.files.reading.tables.table import Table
from rlnet.network.columns import RETURNS_PREFIX
from rlnet.phrases import counted

ROWS_SHOWN, COLUMNS_SHOWN, TABLES_SHOWN = 4, 150, 30
NO_ROLE = "unused"
_WORDS = {"lat": "latitude", "lon": "longitude", "position": "both coordinates"}


def previews(tables: list[Table]) -> list[html.Section]:
    in_use_first = sorted(tables, key=lambda table: table.content == "unused")
    return [_preview(table) for table in in_use_first[:TABLES_SHOWN]]


def _preview(table: Table) -> html.Section:
    head = [
        html.H3(table.name),
        html.Span(counted(len(table), "row"), className="import-count"),
        *_dropdown(table, -1, table.content, CONTENTS, f"What {table.name} holds"),
    ]
    parts = [html.Div(head, className="import-table-head")]
    if table.content != "unused":
        parts.append(html.Div(_first_rows(table), className="import-rows", tabIndex=0))
    return html.Section(parts, className="import-table")


def _first_rows(table: Table) -> html.Table:
    """Columns in use come first, since they may be the last of very many."""
    filled = [p for p, cells in enumerate(table.columns) if table.headers[p] or any(cells)]
    places = sorted(filled, key=lambda place: place not in table.roles)[:COLUMNS_SHOWN]

    def row(tag: Any, first: Any, cells: list[Any]) -> html.Tr:
        looks = [None if p in table.roles or not table.roles else "spare" for p in places]
        rest = (tag(cell, className=look) for cell, look in zip(cells, looks, strict=True))
        return html.Tr([tag(first, className="spare"), *rest])

    head = [row(html.Th, "Line", [table.label(place) for place in places])]
    if table.content in FIELDS and not table.is_matrix:
        head.append(row(html.Td, "", [_role_dropdown(table, place) for place in places]))
    body = [
        row(html.Td, line, [table.columns[place][n][:60] for place in places])
        for n, line in enumerate(table.lines[:ROWS_SHOWN])
    ]
    return html.Table([html.Thead(head), html.Tbody(body)])


def _role_dropdown(table: Table, place: int) -> list[Any]:
    role = table.roles.get(place, NO_ROLE)
    roles = {NO_ROLE: "not used"}
    roles |= {field: _WORDS.get(field, field.replace("_", " ")) for field in FIELDS[table.content]}
    own = role if role.startswith(RETURNS_PREFIX) else RETURNS_PREFIX + table.label(place)
    if takes(table.content, own):
        roles[own] = f"returns of {own.removeprefix(RETURNS_PREFIX)}"
    return _dropdown(table, place, role, roles, f"Role of {table.label(place)} in {table.name}")


def _dropdown(table: Table, place: int, value: str, texts: dict[str, str], label: str) -> list[Any]:
    """The id holds the value as drawn, so that a planner's change can be told from a redraw."""
    id = {"import-table": table.name, "place": place, "drawn": value}
    options = [{"label": text, "value": name} for name, text in texts.items()]
    return [
        html.Label(label, htmlFor=stringify_id(id), className="visually-hidden"),
        dbc.Select(id=id, options=options, value=value, size="sm"),
    ]
